"""LibreOffice Calc, through a UNO extension and a worker process."""
