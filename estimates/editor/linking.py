"""Offers the project's estimates as sources of figures that a cell can copy."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Any
from uuid import UUID

from django.db.models import QuerySet

from estimates import access
from estimates.access import Action, Person
from estimates.links import program_snapshot, source_of
from estimates.models import Estimate
from reliability.engine.kinds import DEFAULT_KIND

_MAX_OFFERED = 200


@dataclass(frozen=True)
class Linkable:
    person: Person
    project_id: UUID | None

    def _programs(self) -> QuerySet[Estimate]:
        return access.estimates(self.person, Action.VIEW).filter(project=self.project_id, kind=DEFAULT_KIND)

    @cached_property
    def _offered(self) -> dict[str, tuple[str, int]]:
        newest = self._programs().order_by("-position").values_list("pk", "name", "current__number")[:_MAX_OFFERED]
        return {str(pk): (name, revision) for pk, name, revision in reversed(list(newest))}

    @cached_property
    def _fetched(self) -> dict[str, Estimate]:
        return {}

    @cached_property
    def names(self) -> dict[str, str]:
        return {pk: name for pk, (name, _revision) in self._offered.items()}

    def copy(self, estimate_id: str, figure: str) -> dict[str, Any] | None:
        """Copies a figure of the estimate's result, or with no `figure` its document and result whole."""
        if estimate_id not in self._offered:
            return None
        if estimate_id not in self._fetched:
            self._fetched[estimate_id] = self._programs().select_related("current").get(pk=estimate_id)
        estimate = self._fetched[estimate_id]
        value = estimate.revision.result[figure] if figure else program_snapshot(estimate.revision)
        return {"source": source_of(estimate), "value": value}

    def outdated(self, sources: Iterable[dict[str, Any]]) -> list[str]:
        """Names the estimates that have been saved again since a value was copied from them."""
        latest = {
            source["estimate"]: offered[0]
            for source in sources
            if (offered := self._offered.get(source["estimate"])) and offered[1] != source["revision"]
        }
        return list(latest.values())

    def account_of(self, copies: list[tuple[str, dict[str, Any]]], editor_url: str) -> dict[str, Any]:
        """Fills editor/sheets/sources.html, from what each value is of and the source that it was copied from."""
        listed = [
            {
                "of": of,
                "name": self.names.get(source["estimate"], source.get("name", "")),
                "revision": source["revision"],
            }
            | {"id": source["estimate"] if source["estimate"] in self.names else ""}
            for of, source in copies
        ]
        return {
            "copies": listed,
            "outdated": self.outdated(source for _of, source in copies),
            "sources_url": editor_url,
        }
