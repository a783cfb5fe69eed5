"""What the add-in runs: xlwings' COM server, under the id that the DLL is waiting for."""

import os
import sys


def main(class_id: str = "") -> None:
    """Serve until Excel closes. With no id, only load what serving needs, for `doctor`."""
    # Excel's current folder is some workbook's, which could not be renamed while we sat in it.
    os.chdir(os.environ.get("SYSTEMROOT", os.sep))
    # xlwings imports these wherever they are installed, which costs a second for nothing.
    for unused in ("pandas", "matplotlib"):
        sys.modules[unused] = None  # type: ignore[assignment]

    # Imported now, so that a broken package fails to start instead of failing every call.
    import scipy.special  # noqa: F401
    from xlwings.com_server import serve

    import weibull_xl.hosts.excel.server  # noqa: F401

    if class_id:
        serve(class_id)


if __name__ == "__main__":
    main(*sys.argv[1:])
