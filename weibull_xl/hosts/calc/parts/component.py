"""What LibreOffice loads first. It finds the rest in the pythonpath folder beside this file."""

import unohelper
from weibull_xl_calc import addin, buttons, typing_aid

g_ImplementationHelper = unohelper.ImplementationHelper()
for maker, service in (
    (addin.Functions, addin.SERVICE),
    (buttons.Buttons, buttons.SERVICE),
    (typing_aid.TypingAid, typing_aid.SERVICE),
):
    g_ImplementationHelper.addImplementation(maker, service, (service,))
