Option Explicit

Private WithEvents WxExcel As Application
Private described As Boolean

Private Sub Workbook_Open()
    Dim book As Workbook
    Set WxExcel = Application
    DescribeOnce
    For Each book In Application.Workbooks
        RepairOpened book
    Next book
End Sub

Private Sub WxExcel_WorkbookOpen(ByVal Wb As Workbook)
    RepairOpened Wb
End Sub

Private Sub WxExcel_WorkbookActivate(ByVal Wb As Workbook)
    DescribeOnce
End Sub

Private Sub RepairOpened(ByVal book As Workbook)
    If Not book.IsAddin Then WxRepairWorkbook book, False
End Sub

' MacroOptions can fail while no workbook is visible, as at start-up, so it is tried again later.
' It would also cancel a copy that the user is taking to another workbook.
Private Sub DescribeOnce()
    If described Then Exit Sub
    On Error GoTo later
    If Application.CutCopyMode <> 0 Then Exit Sub
    WxDescribeFunctions
    described = True
    ThisWorkbook.Saved = True
later:
End Sub
