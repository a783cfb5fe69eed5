Option Explicit
Option Private Module

' The ribbon's one callback. A button's tag is its kind, a colon, and its key.

Public Sub WxOnAction(control As IRibbonControl)
    Dim parts() As String
    On Error GoTo failed
    parts = Split(control.Tag, ":")
    Select Case parts(0)
        Case "chart"
            WxAddChart parts(1)
        Case "template"
            Application.Workbooks.Open CStr(WxAsk("template", Array(parts(1))))
        Case "explain"
            If TypeName(Application.Selection) = "Range" Then
                Tell WxExplanation(Application.ActiveCell)
            Else
                Tell "Select the cell that shows the error."
            End If
        Case "repair"
            If Application.ActiveWorkbook Is Nothing Then
                Tell "Open the workbook to repair. If Excel shows Enable Editing, press that first."
            Else
                Tell WxRepairWorkbook(Application.ActiveWorkbook, True)
            End If
        Case "help"
            ThisWorkbook.FollowHyperlink CStr(WxAsk("help", Array(parts(1))))
    End Select
    Exit Sub

failed:
    MsgBox WxReason(Err.Source, Err.Description), vbExclamation, "Weibull"
End Sub

' A message box drops whatever follows its first thousand characters or so.
Private Sub Tell(ByVal message As String)
    Dim cut As Long
    Do While Len(message) > 1000
        cut = InStrRev(message, " ", 990)
        If cut = 0 Then cut = 990
        MsgBox Left$(message, cut) & "...", vbInformation, "Weibull"
        message = Mid$(message, cut + 1)
    Loop
    MsgBox message, vbInformation, "Weibull"
End Sub
