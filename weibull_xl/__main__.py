"""`python -m weibull_xl` is the weibull-xl command."""

import sys

from weibull_xl.cli.main import main

if __name__ == "__main__":
    sys.exit(main())
