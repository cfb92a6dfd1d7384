"""Holds the examples in the API's description. The tests send every one."""

from typing import Any

from estimates.kinds.registry import PRESENTATIONS
from reliability.engine.kinds import DEFAULT_KIND
from reliability.wording.language import gettext_noop as N_

COMPARISON = {"kind": "comparison", "alternatives": [{"lines": 50000}, {"lines": 50000, "team": "senior"}]}

# By name: a marked title, and the body.
Examples = dict[str, tuple[str, Any]]

_KINDS: Examples = {name: (kind.singular, kind.api_example) for name, kind in PRESENTATIONS.items()}
DOCUMENTS: Examples = _KINDS | {
    "comparison": (N_("A comparison"), COMPARISON),
    "list": (N_("A list"), [{"lines": 10000}, {"lines": 20000, "area": "aviation"}]),
}
NEW_ESTIMATES: Examples = {name: (title, {"document": document}) for name, (title, document) in _KINDS.items()}
_title, DEFAULT_DOCUMENT = _KINDS[DEFAULT_KIND]
NEW_REVISION: Examples = {DEFAULT_KIND: (_title, {"revision": 1, "document": DEFAULT_DOCUMENT | {"lines": 150000}})}
NAMING: Examples = {"name": (N_("Name"), {"name": "Autopilot"})}
NEW_SHARE_LINK: Examples = {
    "week": (N_("for a week"), {"estimates": ["3f2b8c1e-5d47-4a9b-8e60-7c1d2a4b9f35"], "days": 7})
}
