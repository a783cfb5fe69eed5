"""The extension's configuration files that come from the declarations."""

from collections.abc import Mapping
from xml.etree import ElementTree

from weibull_xl.functions import FUNCTIONS
from weibull_xl.functions.declare import Argument, Function
from weibull_xl.workbooks.actions import ACTIONS

_CALC = "com.sun.star.sheet.SpreadsheetDocument"


class Entry(dict[str, object]):
    """A node that the extension adds to a set. A plain dict is a node that is already there."""


class Text(str):
    """A value that LibreOffice keeps for each language."""


def _fill(parent: ElementTree.Element, members: Mapping[str, object]) -> None:
    for name, member in members.items():
        if isinstance(member, dict):
            node = ElementTree.SubElement(parent, "node", {"oor:name": name})
            if isinstance(member, Entry):
                node.set("oor:op", "replace")
            _fill(node, member)
        else:
            language = {"xml:lang": "en-US"} if isinstance(member, Text) else {}
            prop = ElementTree.SubElement(parent, "prop", {"oor:name": name})
            ElementTree.SubElement(prop, "value", language).text = str(member)


def _document(name: str, members: Mapping[str, object]) -> str:
    root = ElementTree.Element(
        "oor:component-data",
        {
            "xmlns:oor": "http://openoffice.org/2001/registry",
            "oor:package": "org.openoffice.Office",
            "oor:name": name,
        },
    )
    _fill(root, members)
    ElementTree.indent(root)
    return ElementTree.tostring(root, "utf-8", xml_declaration=True).decode()


def parameter(argument: Argument) -> str:
    """An argument's name in the IDL, where words such as `type` and `optional` are reserved."""
    return "a" + argument.name.title().replace("_", "")


def _argument(argument: Argument) -> Entry:
    # The Function Wizard calls every argument of type `any` optional, so we say which are.
    if argument.optional:
        return Entry(DisplayName=Text(f"[{argument.name}]"), Description=Text(argument.help))
    return Entry(DisplayName=Text(argument.name), Description=Text(f"Required. {argument.help}"))


def _function(function: Function) -> Entry:
    return Entry(
        DisplayName=Text(function.name),
        Description=Text(function.summary),
        Category="Add-In",
        # The name under which an .xlsx file holds the function.
        CompatibilityName=Text(function.name),
        Parameters={parameter(a): _argument(a) for a in function.arguments},
    )


def functions() -> str:
    """CalcAddIns.xcu: names and help for the Function Wizard."""
    declared = {name: _function(function) for name, function in FUNCTIONS.items()}
    service = {"org.weibullxl.Functions": Entry(AddInFunctions=declared)}
    return _document("CalcAddIns", {"AddInInfo": service})


def _items() -> dict[str, Entry]:
    """The buttons, with a line after the charts. LibreOffice sorts them by these names."""
    items = []
    for action, previous in zip(ACTIONS, (ACTIONS[0], *ACTIONS), strict=False):
        if previous.kind == "chart" != action.kind:
            items.append(Entry(URL="private:separator", Context=_CALC))
        url = f"org.weibullxl:{action.key}"
        items.append(Entry(URL=url, Title=Text(action.label), Target="_self", Context=_CALC))
    return {f"item{number:02}": item for number, item in enumerate(items)}


def buttons() -> str:
    """Addons.xcu: the Weibull menu and toolbar."""
    menu = Entry(Title=Text("Wei~bull"), Context=_CALC, Submenu=_items())
    interface = {
        "OfficeMenuBar": {"org.weibullxl.menu": menu},
        "OfficeToolBar": {"org.weibullxl.toolbar": Entry(_items())},
    }
    return _document("Addons", {"AddonUI": interface})
