"""What LibreOffice loads first. It finds the rest in the pythonpath folder beside this file."""

import unohelper
from weibull_xl_calc import addin

g_ImplementationHelper = unohelper.ImplementationHelper()
g_ImplementationHelper.addImplementation(addin.Functions, addin.SERVICE, (addin.SERVICE,))
