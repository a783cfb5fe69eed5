Option Explicit
Option Private Module

' Reconnects a workbook's Weibull formulas. Excel saves each call with the add-in's path, and a
' file from another program has bare names that may be bound to nothing. Entering the formula
' again cures both.

Private Const CELLS_AT_ONCE As Long = 20000

' Which of our formulas to enter again. Each takes in those before it.
Private Const SHOWING_NAME_ERROR As Long = 1
Private Const WITH_A_PREFIX As Long = 2
Private Const EVERY_CALL As Long = 3

' Says what was done. Unless asked by the user, it leaves alone formulas that are connected.
Public Function WxRepairWorkbook(ByVal book As Workbook, ByVal asked As Boolean) As String
    Dim targets As Collection, staleLinks As Collection, sheet As Worksheet
    Dim linked As Boolean, rivals As Boolean, eventsWereOn As Boolean
    Dim reach As Long, summary As String
    Set targets = New Collection
    Set staleLinks = New Collection
    eventsWereOn = Application.EnableEvents
    On Error GoTo failed
    Application.EnableEvents = False
    ReadLinks book, staleLinks, linked, rivals
    If rivals Then
        ' Where other VBA is in use, a bare name that works may be that code's and not ours.
        reach = SHOWING_NAME_ERROR
    ElseIf linked And Not asked Then
        reach = WITH_A_PREFIX
    Else
        ' IFERROR hides a #NAME?, so with no link to this add-in every call is suspect.
        reach = EVERY_CALL
    End If
    summary = Relink(book, staleLinks)
    For Each sheet In book.Worksheets
        FindTargets sheet, reach, targets
    Next sheet
    If targets.Count > 0 Then summary = summary & RepairAll(targets)
    If Len(summary) = 0 Then summary = "This workbook has no Weibull formula to reconnect."
    WxRepairWorkbook = summary
    Application.EnableEvents = eventsWereOn
    Exit Function

failed:
    summary = Err.Description
    Application.EnableEvents = eventsWereOn
    WxRepairWorkbook = "Excel could not finish the repair: " & summary
End Function

Private Sub ReadLinks(ByVal book As Workbook, ByVal staleLinks As Collection, ByRef linked As Boolean, ByRef rivals As Boolean)
    Dim sources As Variant, source As Variant
    rivals = book.HasVBProject
    sources = book.LinkSources(xlExcelLinks)
    If Not IsArray(sources) Then Exit Sub
    For Each source In sources
        If StrComp(source, ThisWorkbook.FullName, vbTextCompare) = 0 Then
            linked = True
        ElseIf WxIsOurFile(source) Then
            staleLinks.Add source
        ElseIf InStr(1, Right$(source, 5), ".xla", vbTextCompare) > 0 Then
            rivals = True
        End If
    Next source
End Sub

' This also reaches what no cell holds, such as defined names. Protection can make it fail.
Private Function Relink(ByVal book As Workbook, ByVal staleLinks As Collection) As String
    Dim source As Variant
    On Error Resume Next
    For Each source In staleLinks
        book.ChangeLink CStr(source), ThisWorkbook.FullName, xlLinkTypeExcelLinks
        If Err.Number = 0 Then Relink = "The link to another copy of the add-in now leads to this one. "
        Err.Clear
    Next source
End Function

' Range.Find would be shorter, but it changes the settings of the user's Find dialog.
Private Sub FindTargets(ByVal sheet As Worksheet, ByVal reach As Long, ByVal targets As Collection)
    Dim formulas As Range, area As Range, firstRow As Long, rowCount As Long
    On Error Resume Next
    If sheet.ProtectContents Then
        ' SpecialCells fails on a protected sheet, as it does where there is no formula.
        Set formulas = sheet.UsedRange
    Else
        Set formulas = sheet.UsedRange.SpecialCells(xlCellTypeFormulas)
    End If
    On Error GoTo 0
    If formulas Is Nothing Then Exit Sub
    For Each area In formulas.Areas
        firstRow = 1
        Do While firstRow <= area.Rows.Count
            rowCount = CELLS_AT_ONCE \ area.Columns.Count
            If rowCount > area.Rows.Count - firstRow + 1 Then rowCount = area.Rows.Count - firstRow + 1
            FindInBlock area.Cells(firstRow, 1).Resize(rowCount, area.Columns.Count), reach, targets
            firstRow = firstRow + rowCount
        Loop
    Next area
End Sub

Private Sub FindInBlock(ByVal block As Range, ByVal reach As Long, ByVal targets As Collection)
    Dim texts As Variant, i As Long, j As Long
    ' A protected sheet may hide its formulas, and then they cannot be repaired either.
    On Error Resume Next
    texts = block.Formula
    On Error GoTo 0
    If IsArray(texts) Then
        For i = 1 To UBound(texts, 1)
            For j = 1 To UBound(texts, 2)
                If WxMayCallUs(texts(i, j)) Then Consider block.Cells(i, j), reach, targets
            Next j
        Next i
    ElseIf WxMayCallUs(texts) Then
        Consider block, reach, targets
    End If
End Sub

Private Sub Consider(ByVal cell As Range, ByVal reach As Long, ByVal targets As Collection)
    Dim formulaText As String, bare As String
    If Not cell.HasFormula Then Exit Sub
    If cell.HasArray Then
        If cell.Row <> cell.CurrentArray.Row Or cell.Column <> cell.CurrentArray.Column Then Exit Sub
    End If
    formulaText = WxFormulaOf(cell)
    bare = WxBareFormula(formulaText)
    If Len(bare) = 0 Then Exit Sub
    If reach = EVERY_CALL Or (reach = WITH_A_PREFIX And bare <> formulaText) Then
        targets.Add cell
    ElseIf WxShowsError(cell, xlErrName) Then
        targets.Add cell
    End If
End Sub

Private Function RepairAll(ByVal targets As Collection) As String
    Dim cell As Range, calculationWas As Long, repaired As Long, firstRefused As String, summary As String
    calculationWas = SetCalculation(xlCalculationManual)
    For Each cell In targets
        If EnterAgain(cell) Then
            repaired = repaired + 1
        ElseIf Len(firstRefused) = 0 Then
            firstRefused = cell.Address(False, False) & " on " & cell.Worksheet.Name
        End If
    Next cell
    SetCalculation calculationWas
    summary = "Weibull formulas reconnected: " & repaired & "."
    If Len(firstRefused) > 0 Then
        summary = summary & " Left as they were: " & (targets.Count - repaired) & ", starting at " & firstRefused & "."
        summary = summary & " Unprotect the sheet and try again, or select the formula, press F2 and enter it again."
    End If
    RepairAll = summary
End Function

' Returns the mode it replaced. Excel has none while no workbook is visible.
Private Function SetCalculation(ByVal wanted As Long) As Long
    On Error Resume Next
    SetCalculation = Application.Calculation
    Application.Calculation = wanted
    Err.Clear
End Function

' Excel refuses an array formula of over 255 characters, and then keeps the one it had.
Private Function EnterAgain(ByVal cell As Range) As Boolean
    Dim target As Range, formatWas As String, bare As String
    If cell.Worksheet.ProtectContents And cell.Locked Then Exit Function
    On Error GoTo restore
    Set target = cell
    If cell.HasArray Then Set target = cell.CurrentArray
    bare = WxBareFormula(WxFormulaOf(cell))
    If Len(bare) = 0 Then Exit Function
    formatWas = cell.NumberFormat
    ' In a cell formatted as text, the formula would become text.
    If formatWas = "@" Then cell.NumberFormat = "General"
    WxEnter target, bare, cell.HasArray
    EnterAgain = True
restore:
    RestoreFormat cell, formatWas
End Function

Private Sub RestoreFormat(ByVal cell As Range, ByVal formatWas As String)
    On Error Resume Next
    If Len(formatWas) > 0 And cell.NumberFormat <> formatWas Then cell.NumberFormat = formatWas
    Err.Clear
End Sub
