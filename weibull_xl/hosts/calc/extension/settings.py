"""What the builder wrote into this copy of the extension."""

import json
from pathlib import Path

from .link import Link

_SETTINGS = json.loads(Path(__file__).with_name("settings.json").read_text(encoding="utf-8"))

# Each function's arguments, as (name, optional).
ARGUMENTS: dict[str, list[tuple[str, bool]]] = _SETTINGS["arguments"]
# Each button's (kind, label).
ACTIONS: dict[str, tuple[str, str]] = _SETTINGS["actions"]
WORKER = Link(_SETTINGS["command"], _SETTINGS["edition"])
