Option Explicit
Option Private Module

' What is fixed when the add-in is built. Being code, no workbook can change it.

Public Const WX_STAMP As String = ${stamp}
Public Const WX_FILE_NAME As String = ${file_name}

Public Function WxCommandLine() As String
    WxCommandLine = ${command}
End Function

Public Function WxDllFolder() As String
    WxDllFolder = ${dll_folder}
End Function

Public Function WxFunctionNames() As String
    WxFunctionNames = ${names}
End Function

' A quick first sieve, since every formula of every opened workbook comes through here.
Public Function WxMayCallUs(ByRef content As Variant) As Boolean
    If VarType(content) <> vbString Then Exit Function
    If InStr(content, "(") = 0 Then Exit Function
    WxMayCallUs = ${sieve}
End Function

' Each function has a procedure of its own, since VBA limits the size of one.
Public Sub WxDescribeFunctions()
${describe_each}
End Sub

Private Sub Describe(ByVal functionName As String, ByVal summary As String, ByVal argumentHelp As Variant)
    Application.MacroOptions Macro:="'" & ThisWorkbook.Name & "'!" & functionName, Description:=summary, Category:="${category}", ArgumentDescriptions:=argumentHelp
End Sub

${descriptions}