Option Explicit
Option Private Module

' The chart buttons. Python writes a workbook of one sheet; this copies the sheet in and enters
' the formulas that tie it to the selection.

Public Sub WxAddChart(ByVal chartKey As String)
    Dim block As Range, book As Workbook, plan As Variant, taken As Variant, problem As String
    Set block = SelectedBlock()
    Set book = block.Worksheet.Parent
    If book.ProtectStructure Then
        Refuse "The chart needs a new sheet, and this workbook is protected. Choose Review > Protect Workbook to lift that."
    End If
    If book.Excel8CompatibilityMode Then
        Refuse "The chart cannot go into an Excel 97-2003 workbook. Save it as .xlsx, then close it and open it again."
    End If
    plan = WxAsk("chart", Array(chartKey, block.Worksheet.Name, block.Row, block.Column, block.Value2, SheetNames(book)))
    For Each taken In SheetNames(book)
        ' Excel would give the copy another name, and the links would go into the user's sheet.
        If StrComp(taken, plan(0, 1), vbTextCompare) = 0 Then Refuse "Rename the sheet " & taken & ", and try again."
    Next taken
    problem = Build(book, plan)
    If Len(problem) > 0 Then Refuse problem
End Sub

Private Sub Refuse(ByVal reason As String)
    Err.Raise WX_INPUT_ERROR, WX_SOURCE, reason
End Sub

Private Function SelectedBlock() As Range
    Dim block As Range, lastRow As Long, lastColumn As Long
    If TypeName(Application.Selection) <> "Range" Then Refuse "Select the cells that hold your data, or one cell inside their table."
    Set block = Application.Selection
    If block.Areas.Count > 1 Then Refuse "Select one block of cells, with its columns side by side, or one cell inside the table."
    If block.CountLarge = 1 Then Set block = block.CurrentRegion
    ' Whole columns and rows end where the sheet's contents do.
    lastRow = block.Row + block.Rows.Count - 1
    lastColumn = block.Column + block.Columns.Count - 1
    With block.Worksheet
        If lastRow = .Rows.Count Then lastRow = WxLastUsedRow(block.Worksheet)
        If lastColumn = .Columns.Count Then lastColumn = .UsedRange.Column + .UsedRange.Columns.Count - 1
    End With
    If lastRow < block.Row Then lastRow = block.Row
    If lastColumn < block.Column Then lastColumn = block.Column
    Set SelectedBlock = block.Resize(lastRow - block.Row + 1, lastColumn - block.Column + 1)
End Function

Private Function SheetNames(ByVal book As Workbook) As Variant
    Dim found() As Variant, i As Long
    ReDim found(0 To book.Sheets.Count - 1)
    For i = 1 To book.Sheets.Count
        found(i - 1) = book.Sheets(i).Name
    Next i
    SheetNames = found
End Function

' The plan's first row is the file and its sheet. Each later row is a range, its formula, and
' whether that is an array formula. If a step fails, this says why, and leaves no half-linked sheet.
Private Function Build(ByVal book As Workbook, ByRef plan As Variant) As String
    Dim scratch As Workbook, sheet As Worksheet, i As Long, eventsWereOn As Boolean
    eventsWereOn = Application.EnableEvents
    On Error GoTo failed
    Application.ScreenUpdating = False
    Application.EnableEvents = False
    Set scratch = Application.Workbooks.Open(Filename:=CStr(plan(0, 0)), UpdateLinks:=0, ReadOnly:=True)
    scratch.Worksheets(1).Copy After:=book.ActiveSheet
    Set sheet = book.Worksheets(CStr(plan(0, 1)))
    For i = 1 To UBound(plan, 1)
        WxEnter sheet.Range(CStr(plan(i, 0))), CStr(plan(i, 1)), CBool(plan(i, 2))
    Next i
    sheet.Calculate
    Tidy scratch, CStr(plan(0, 0)), eventsWereOn
    book.Activate
    sheet.Activate
    Exit Function

failed:
    Build = WxReason(Err.Source, Err.Description)
    Discard sheet
    Tidy scratch, CStr(plan(0, 0)), eventsWereOn
End Function

Private Sub Discard(ByVal sheet As Worksheet)
    If sheet Is Nothing Then Exit Sub
    On Error Resume Next
    Application.DisplayAlerts = False
    sheet.Delete
    Application.DisplayAlerts = True
    Err.Clear
End Sub

Private Sub Tidy(ByVal scratch As Workbook, ByVal scratchPath As String, ByVal eventsWereOn As Boolean)
    On Error Resume Next
    If Not scratch Is Nothing Then scratch.Close SaveChanges:=False
    Application.EnableEvents = eventsWereOn
    Application.ScreenUpdating = True
    WxAsk "discard", Array(scratchPath)
    Err.Clear
End Sub
