"""The code that runs inside LibreOffice, copied into the .oxt as the package `weibull_xl_calc`.

LibreOffice's own Python may be as old as 3.10 and has no numpy. So these modules import only the
standard library, UNO and each other.
"""
