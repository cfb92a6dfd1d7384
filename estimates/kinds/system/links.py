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
    """Holds a failure log's rate per hour and, for a running service, the mean hours of an outage."""

    estimate: Estimate
    rate: float
    mttr: float | None

    @property
    def fields(self) -> dict[str, Any]:
        return {"lambda": self.rate, "source": source_of(self.estimate)}


def measured_among(estimates: QuerySet[Estimate]) -> dict[str, Measured]:
    """Finds those that give a rate per hour, by id. A log's document may be long, and is not read."""
    logs = estimates.filter(kind__in=_KINDS).select_related("current").defer("current__document")
    figures = ((log, *_measured_in(log.revision.result)) for log in logs)
    return {str(log.pk): Measured(log, rate, mttr) for log, rate, mttr in figures if rate}


def _measured_in(stored: dict[str, Any]) -> tuple[float | None, float | None]:
    """Returns the rate and the repair time that a stored result has measured."""
    # A log's document is large, and its result is read without it.
    kind, result = KINDS[stored["kind"]], read_result(stored, {})
    return kind.measured_rate(result) if kind.measured_rate else None, kind.measured_repair_time(result)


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
        is_same = reference.matches(estimate.revision) and (
            not log or self.repair_time(block, log.mttr) == block.get("mttr")
        )
        return None if is_same else estimate

    def repair_time(self, block: Mapping[str, Any], offered: float | None) -> Any:
        """Returns the repair time of a block whose new source offers one: that one, unless the user gave their own."""
        own = block.get("mttr")
        return offered if offered is not None and own in (None, self._copied_repair_time(block)) else own

    def offered_repair_time(self, block: Mapping[str, Any]) -> Any:
        """Returns the repair time of the block's program, or the latest of its failure log."""
        return log.mttr if (log := self.log_behind(block)) else block.get("program", {}).get("mttr")

    def _copied_repair_time(self, block: Mapping[str, Any]) -> Any:
        if log := self.log_behind(block):
            copied = log.estimate.revisions.filter(number=block["source"]["revision"]).values_list("result", flat=True)
            return next((_measured_in(stored)[1] for stored in copied), None)
        return block.get("program", {}).get("mttr")

    def update(self) -> None:
        """Saves the system with the latest revisions of its estimates."""
        document = self.system.revision.document
        blocks = {
            name: self._latest(block, estimate) if (estimate := self.newer(block)) else block
            for name, block in document["blocks"].items()
        }
        _save(self.system, self.system.revision.number, self.user, document | {"blocks": blocks})

    def _latest(self, block: dict[str, Any], estimate: Estimate) -> dict[str, Any]:
        log, revision = self.log_behind(block), estimate.revision
        mttr = self.repair_time(block, log.mttr if log else revision.document.get("mttr"))
        return block | (log.fields if log else copy_of(revision)) | ({} if mttr is None else {"mttr": mttr})

    def require(self, estimate_id: str, base: int, limit: float) -> Estimate | None:
        """Makes `limit` the estimate's requirement, in place of any that its revision `base` had. Raises Conflict."""
        estimate = self._reachable(Action.EDIT).select_related("current").filter(pk=estimate_id).first()
        if not estimate:
            return None
        document = estimate.revision.document | {"requirement": {"lambda": limit}}
        return _save(estimate, base, self.user, document)


def _save(estimate: Estimate, base: int, author: User, document: dict[str, Any]) -> Estimate:
    edition = published_edition(estimate.revision.edition_id)
    return services.save_estimate(estimate=estimate, base=base, author=author, document=document, edition=edition)
