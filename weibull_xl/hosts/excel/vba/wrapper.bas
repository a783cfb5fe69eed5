Public Function ${name}(${parameters}) As Variant
    ${name} = WxCall("${name}", ${returns_table}, Array(${arguments}))
End Function
