"""Settles the ready results that the blocks of a system from outside hold."""

import json
from collections.abc import Iterator
from typing import Any

from estimates.accounts.models import User
from estimates.kinds.presentation import Json
from estimates.kinds.system.links import COPIED_FIELDS, Sources
from estimates.models import Estimate, canonical_id
from reliability.engine.editions.edition import Edition
from reliability.engine.problems import Problem, Refusal, problems_under
from reliability.engine.schema import Accepts, Object, read_each
from reliability.engine.system.document import Link


def fill_links(document: Json, edition: Edition, user: User, system: Estimate) -> Json:
    blocks = document.get("blocks")
    return document | {"blocks": _Copies(user, system, edition).fill(blocks)} if isinstance(blocks, dict) else document


def copied_results(document: Json) -> Iterator[tuple[tuple[str, str], Json, Json]]:
    for name, block in document["blocks"].items():
        if block.get("result"):
            yield ("blocks", name), block["program"] | {"ways": None}, block["result"]


class _Copies:
    """A block's ready result is never the caller's: it comes from the linked revision, or from the saved system."""

    def __init__(self, user: User, system: Estimate, edition: Edition) -> None:
        self.sources, self.edition = Sources(user, system), edition
        saved = system.current.document.get("blocks", {}) if system.current else {}
        # A copied or imported project may hold copies whose estimates it does not have.
        self.saved = {_identity(block): _copied(block) for block in saved.values() if block.get("result")}

    def fill(self, blocks: Json) -> Json:
        with problems_under("blocks"):
            return dict(read_each(blocks.items(), lambda name, block: (name, self._filled(block))))

    def _filled(self, block: Any) -> Any:
        if not isinstance(block, dict) or (block.get("link") is None and block.get("result") is None):
            return block
        if kept := self.saved.get(_identity(block)):
            return block | kept
        if block.get("link") is None:
            raise Refusal(Problem("result_needs_link", field="result"))
        copy = self._linked(block["link"])
        if block.get("program") is not None and _text(block["program"]) != _text(copy["program"]):
            raise Refusal(Problem("link_differs", field="program"))
        return block | copy

    def _linked(self, given: Any) -> Json:
        with problems_under("link"):
            link = Accepts(Object(Link)).read(given, self.edition)
            estimate_id = canonical_id(link.estimate)
            if estimate_id and (copy := self.sources.copy(estimate_id, link.revision)):
                return copy
            raise Refusal(Problem("unknown_link"))


def _copied(block: Json) -> Json:
    return {field: block[field] for field in COPIED_FIELDS if block.get(field) is not None}


def _identity(block: Json) -> str:
    return _text([block.get("program"), block.get("link")])


def _text(part: Any) -> str:
    """The same for 1 and 1.0, which databases and JSON libraries turn into one another."""
    try:
        return json.dumps(json.loads(json.dumps(part), parse_int=float), sort_keys=True)
    except RecursionError:
        raise Refusal(Problem("nested_too_deep")) from None
