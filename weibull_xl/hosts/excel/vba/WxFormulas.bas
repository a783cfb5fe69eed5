Option Explicit
Option Private Module

' Reading and entering formulas, in Excel with dynamic arrays and without.

Private Const SEPARATORS As String = " =+-*/^&<>,;:(){}@%"
Private Const UNBOUND_PREFIX As String = "_xludf."

' The cell is an Object so that this compiles in an Excel that has no Formula2.
Public Function WxFormulaOf(ByVal cell As Object) As String
    If HasFormula2(cell) Then
        WxFormulaOf = cell.Formula2
    Else
        WxFormulaOf = cell.Formula
    End If
End Function

' Formula would put an @ before each of our functions, and so cut a table to its first cell.
Public Sub WxEnter(ByVal target As Object, ByVal formulaText As String, ByVal asArray As Boolean)
    If asArray Then
        target.FormulaArray = formulaText
    ElseIf HasFormula2(target.Cells(1, 1)) Then
        target.Formula2 = formulaText
    Else
        target.Formula = formulaText
    End If
End Sub

Private Function HasFormula2(ByVal cell As Object) As Boolean
    On Error Resume Next
    HasFormula2 = Not IsObject(cell.Formula2)
    Err.Clear
End Function

Public Function WxShowsError(ByVal cell As Range, ByVal code As Long) As Boolean
    If IsError(cell.Value2) Then WxShowsError = (CStr(cell.Value2) = CStr(CVErr(code)))
End Function

' The formula with bare names for our functions, or "" if it calls none of them. Text in quotes,
' sheet names, table columns and other add-ins' functions stay as they are.
Public Function WxBareFormula(ByVal formulaText As String) As String
    Dim position As Long, wordStart As Long, letter As String, word As String, bare As String
    Dim rebuilt As String, callsUs As Boolean
    position = 1
    wordStart = 1
    Do While position <= Len(formulaText)
        letter = Mid$(formulaText, position, 1)
        If letter = """" Or letter = "'" Then
            position = InStr(position + 1, formulaText & letter, letter)
        ElseIf letter = "[" Then
            position = ClosingBracket(formulaText, position)
        ElseIf InStr(SEPARATORS & vbCr & vbLf, letter) > 0 Then
            word = Mid$(formulaText, wordStart, position - wordStart)
            If letter = "(" Then
                bare = OurName(word)
                If Len(bare) > 0 Then
                    word = bare
                    callsUs = True
                End If
            End If
            rebuilt = rebuilt & word & letter
            wordStart = position + 1
        End If
        position = position + 1
    Loop
    If callsUs Then WxBareFormula = rebuilt & Mid$(formulaText, wordStart)
End Function

' Inside a table reference, an apostrophe takes away the meaning of the next character.
Private Function ClosingBracket(ByVal formulaText As String, ByVal position As Long) As Long
    Dim depth As Long
    Do While position <= Len(formulaText)
        Select Case Mid$(formulaText, position, 1)
            Case "'"
                position = position + 1
            Case "["
                depth = depth + 1
            Case "]"
                depth = depth - 1
        End Select
        If depth = 0 Then Exit Do
        position = position + 1
    Loop
    ClosingBracket = position
End Function

Private Function OurName(ByVal word As String) As String
    Dim bang As Long
    bang = InStrRev(word, "!")
    If bang > 0 Then
        If Not WxIsOurFile(Replace(Left$(word, bang - 1), "'", "")) Then Exit Function
        word = Mid$(word, bang + 1)
    End If
    If StrComp(Left$(word, Len(UNBOUND_PREFIX)), UNBOUND_PREFIX, vbTextCompare) = 0 Then
        word = Mid$(word, Len(UNBOUND_PREFIX) + 1)
    End If
    If InStr(1, WxFunctionNames(), " " & word & " ", vbTextCompare) > 0 Then OurName = word
End Function

Public Function WxIsOurFile(ByVal filePath As String) As Boolean
    filePath = Replace(filePath, "/", "\")
    WxIsOurFile = (StrComp(Mid$(filePath, InStrRev(filePath, "\") + 1), WX_FILE_NAME, vbTextCompare) = 0)
End Function
