"""`weibull-xl report`: from a file of life data to its fit, in print and in a workbook."""
