"""The Weibull tab: the buttons of `ACTIONS`, put into the groups of ribbon.xml."""

from importlib.resources import files
from xml.dom.minidom import Element, parseString

from weibull_xl.workbooks.actions import ACTIONS
from weibull_xl.workbooks.templates import TEMPLATES

CALLBACK = "WxRibbon.WxOnAction"

_GROUPS = {"chart": "WxChartsGroup", "template": "WxWorkbooksGroup"}
_OTHER_GROUP = "WxFormulasGroup"
# Office's own pictures, by an action's key.
_PICTURES = {
    "probability": "ChartTypeXYScatterInsertGallery",
    "overview": "ChartTypeAreaInsertGallery",
    "compare": "ChartTypeLineInsertGallery",
    "distribution_id": "ChartTypeOtherInsertGallery",
    "warranty": "ChartTypeColumnInsertGallery",
    "life_stress": "ChartTrendline",
    "template": "FileNew",
    "explain": "ErrorChecking",
    "repair": "Refresh",
    "help": "Help",
}
_OTHER_PICTURE = "ChartInsert"


def _add(parent: Element, kind: str, **attributes: str) -> Element:
    assert parent.ownerDocument is not None
    element = parent.ownerDocument.createElement(kind)
    for name, value in attributes.items():
        element.setAttribute(name, value)
    return parent.appendChild(element)


def _add_templates(menu: Element) -> None:
    for template in TEMPLATES:
        _add(
            menu,
            "button",
            id=f"WxTemplate_{template.key}",
            # In a menu, one ampersand marks the next letter as the access key.
            label=template.title.replace("&", "&&"),
            tag=f"template:{template.key}",
            onAction=CALLBACK,
        )


def ribbon_xml() -> bytes:
    """The add-in's customUI part."""
    document = parseString(files(__package__).joinpath("ribbon.xml").read_bytes())
    groups = {group.getAttribute("id"): group for group in document.getElementsByTagName("group")}
    for action in ACTIONS:
        group = groups[_GROUPS.get(action.kind, _OTHER_GROUP)]
        looks = {
            "id": f"WxAction_{action.key}",
            "label": action.label,
            "size": "large",
            "imageMso": _PICTURES.get(action.key, _OTHER_PICTURE),
            "screentip": action.label,
            "supertip": action.tip,
        }
        if action.kind == "template":
            _add_templates(_add(group, "menu", **looks))
        else:
            _add(group, "button", **looks, tag=f"{action.kind}:{action.key}", onAction=CALLBACK)
    return document.toxml(encoding="UTF-8")
