"""The .xlam file: built without Excel, the same bytes each time, and read back for `doctor`."""

import io
import tempfile
import zipfile
from importlib.resources import files
from pathlib import Path
from typing import NamedTuple
from xml.dom.minidom import parseString

from pyopenvba import ExcelFile

from weibull_xl.hosts.excel import vba_code
from weibull_xl.hosts.excel.launch import FILE_NAME, Launch
from weibull_xl.hosts.excel.ribbon import ribbon_xml

RIBBON_PART = "customUI/customUI14.xml"
_RIBBON_RELATIONSHIP = "http://schemas.microsoft.com/office/2007/relationships/ui/extensibility"


class Built(NamedTuple):
    """What was fixed in an add-in when it was built."""

    stamp: str
    launch: Launch


def _parts_with_vba(launch: Launch) -> dict[str, bytes]:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, FILE_NAME)
        with ExcelFile.create_new(path) as file:
            project = file.vba_project()
            project.delete_module("Module1")
            for name, source in vba_code.modules(launch).items():
                source = source.replace("\n", "\r\n")
                if name in file.module_names():
                    file.set_module(name, source)
                else:
                    project.add_module(name, source)
            file.save()
        with zipfile.ZipFile(path) as archive:
            return {name: archive.read(name) for name in archive.namelist()}


def _with_ribbon(relationships: bytes) -> bytes:
    document = parseString(relationships)
    link = document.createElement("Relationship")
    link.setAttribute("Id", "rIdRibbon")
    link.setAttribute("Type", _RIBBON_RELATIONSHIP)
    link.setAttribute("Target", RIBBON_PART)
    document.getElementsByTagName("Relationships")[0].appendChild(link)
    return document.toxml(encoding="UTF-8", standalone=True)


def addin_bytes(launch: Launch) -> bytes:
    """The add-in, for both 32- and 64-bit Excel."""
    parts = _parts_with_vba(launch)
    parts["_rels/.rels"] = _with_ribbon(parts["_rels/.rels"])
    parts["docProps/core.xml"] = files(__package__).joinpath("properties.xml").read_bytes()
    parts[RIBBON_PART] = ribbon_xml()
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        for name, part in parts.items():
            # A bare ZipInfo carries a fixed date.
            archive.writestr(zipfile.ZipInfo(name), part, zipfile.ZIP_DEFLATED)
    return content.getvalue()


def read_built(path: Path) -> Built | None:
    """Read an add-in's own VBA. None if the file is damaged, or is not ours."""
    try:
        with ExcelFile(path) as file:
            source = file.get_module(vba_code.BUILT_MODULE)
        stamp, command, dll_folder = (
            vba_code.assigned_text(source, name)
            for name in ("WX_STAMP", "WxCommandLine", "WxDllFolder")
        )
    except Exception:  # Damage can surface from any layer: the zip, the OLE file or the VBA.
        return None
    return Built(stamp, Launch(command, dll_folder))
