"""Links blocks to copies of the project's estimates."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from django.db.models import QuerySet

from coefficients_admin.selectors import published_edition
from estimates import access, services
from estimates.access import Action
from estimates.accounts.models import User
from estimates.links import program_snapshot, source_of
from estimates.models import Estimate, Revision
from reliability.engine.formats import read_result
from reliability.engine.kinds import KINDS
from reliability.engine.references import references

# What a block takes from an estimate.
COPIED_FIELDS = ("program", "result", "link")

_KINDS = [name for name, kind in KINDS.items() if kind.measured_rate]


@dataclass(frozen=True)
class Measured:
    estimate: Estimate
    rate: float

    @property
    def fields(self) -> dict[str, Any]:
        return {"lambda": self.rate, "source": source_of(self.estimate)}


def measured_among(estimates: QuerySet[Estimate]) -> dict[str, Measured]:
    """Finds those that give a rate per hour, by id. A log's document may be long, and is not read."""
    logs = estimates.filter(kind__in=_KINDS).select_related("current").defer("current__document")
    return {str(log.pk): Measured(log, rate) for log in logs if (rate := _rate_of(log.revision))}


def _rate_of(revision: Revision) -> float | None:
    measure = KINDS[revision.result["kind"]].measured_rate
    # A log's document is large, and its result is read without it.
    return measure(read_result(revision.result, {})) if measure else None


def copy_of(revision: Revision) -> dict[str, Any]:
    """Copies a program with its result, so that the block has its very figures on any edition."""
    return program_snapshot(revision) | {"link": {"estimate": str(revision.estimate_id), "revision": revision.number}}


class Sources:
    """Finds the programs that a person may link a system to: those of its own project."""

    def __init__(self, user: User, system: Estimate) -> None:
        self.user, self.system = user, system
        self._revisions: dict[tuple[str, int], dict[str, Any] | None] = {}

    def _reachable(self, action: Action, deleted: bool = False) -> QuerySet[Estimate]:
        return access.estimates(self.user, action, deleted).filter(project=self.system.project_id, kind="program")

    @cached_property
    def estimates(self) -> dict[str, Estimate]:
        return {str(estimate.pk): estimate for estimate in self._reachable(Action.VIEW).select_related("current")}

    @cached_property
    def logs(self) -> dict[str, Measured]:
        return measured_among(access.estimates(self.user, Action.VIEW).filter(project=self.system.project_id))

    def log_behind(self, block: Mapping[str, Any]) -> Measured | None:
        return self.logs.get(block["source"]["estimate"]) if block.get("source") else None

    def copy(self, estimate_id: str, number: int) -> dict[str, Any] | None:
        """Copies a revision that was linked earlier, even if its estimate has changed or been deleted since."""
        if (estimate_id, number) not in self._revisions:
            holders = self._reachable(Action.VIEW, deleted=estimate_id not in self.estimates).filter(pk=estimate_id)
            revision = Revision.objects.filter(estimate__in=holders, number=number).first()
            self._revisions[estimate_id, number] = copy_of(revision) if revision else None
        return self._revisions[estimate_id, number]

    def behind(self, block: Mapping[str, Any]) -> Estimate | None:
        return self.estimates.get(block["link"]["estimate"]) if block.get("link") else None

    def newer(self, block: Mapping[str, Any]) -> Estimate | None:
        """Returns the block's estimate, if it has changed since it was copied."""
        estimate = log.estimate if (log := self.log_behind(block)) else self.behind(block)
        if estimate is None:
            return None
        (reference,) = references({"kind": "system", "blocks": [block]})
        return None if reference.matches(estimate.revision) else estimate

    def update(self) -> None:
        """Saves the system with the latest revisions of its estimates."""
        document = self.system.revision.document
        blocks = {
            name: self._latest(block, estimate) if (estimate := self.newer(block)) else block
            for name, block in document["blocks"].items()
        }
        _save(self.system, self.system.revision.number, self.user, document | {"blocks": blocks})

    def _latest(self, block: dict[str, Any], estimate: Estimate) -> dict[str, Any]:
        return block | log.fields if (log := self.log_behind(block)) else _updated(block, estimate.revision)

    def require(self, estimate_id: str, base: int, limit: float) -> Estimate | None:
        """Makes `limit` the estimate's requirement, in place of any that its revision `base` had. Raises Conflict."""
        estimate = self._reachable(Action.EDIT).select_related("current").filter(pk=estimate_id).first()
        if not estimate:
            return None
        document = estimate.revision.document | {"requirement": {"lambda": limit}}
        return _save(estimate, base, self.user, document)


def repair_time(block: Mapping[str, Any], program: Mapping[str, Any]) -> Any:
    """Returns the repair time of a block that takes another program: that one's, unless the user gave their own."""
    own = block.get("mttr")
    return own if own not in (None, block.get("program", {}).get("mttr")) else program.get("mttr", own)


def _updated(block: dict[str, Any], revision: Revision) -> dict[str, Any]:
    mttr = repair_time(block, revision.document)
    return block | copy_of(revision) | ({} if mttr is None else {"mttr": mttr})


def _save(estimate: Estimate, base: int, author: User, document: dict[str, Any]) -> Estimate:
    edition = published_edition(estimate.revision.edition_id)
    return services.save_estimate(estimate=estimate, base=base, author=author, document=document, edition=edition)
