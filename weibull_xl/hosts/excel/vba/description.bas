Private Sub Describe${name}()
    Describe "${name}", ${summary}, Array( _
        ${argument_help})
End Sub
