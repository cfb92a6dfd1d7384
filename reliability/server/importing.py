"""Takes every import through the same steps: read and stage it, show what it would change, and apply it."""

import hashlib
import json
from abc import ABC, abstractmethod
from collections import Counter, defaultdict, deque
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from enum import StrEnum
from typing import Any, ClassVar, TypeVar

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from reliability.engine.problems import Refusal
from reliability.models import StagedImport
from reliability.server import staging
from reliability.wording.problems import problem_line

Record = TypeVar("Record")

# A form takes only so many fields, so further matches follow the choice for all.
_MAX_LISTED = 200
_MAX_ERRORS = 200


class Choice(StrEnum):
    UPDATE = "update"
    SKIP = "skip"
    ADD = "add"


@dataclass(frozen=True)
class Change:
    """Gives one field in words, before and after. An empty side means that the field is absent."""

    label: str
    before: str
    after: str


def changes_between(before: Mapping[str, str], after: Mapping[str, str]) -> list[Change]:
    """Compares two sets of worded fields, each by its label."""
    found = (Change(label, before.get(label, ""), after.get(label, "")) for label in {**before, **after})
    return [change for change in found if change.before != change.after]


@dataclass(frozen=True)
class Difference:
    """Says what an update would change in a record, or in its part of this `name`, or why it would not."""

    changes: Sequence[Change] = ()
    note: str = ""
    name: str = ""


@dataclass(frozen=True)
class Match:
    """Describes a record that the import's item at `place` seems to repeat."""

    place: int
    name: str
    # Identifies the record as it stands, in JSON's types. A choice holds only while this does.
    version: Any
    differences: Sequence[Difference] = ()

    @property
    def would_change(self) -> bool:
        return any(difference.changes for difference in self.differences)


class Plan(ABC):
    """Works out what a staged import would do to the records as they stand now, and does it."""

    template: ClassVar[str] = "imports/review.html"
    # Whether the user is shown the import even where it repeats nothing.
    always_asks: ClassVar[bool] = False
    matches: Sequence[Match]

    def context(self) -> dict[str, Any]:
        """Returns what the template shows beside the matches."""
        return {}

    @abstractmethod
    def apply(self, choices: Mapping[int, Choice]) -> str:
        """Writes the import, and returns where to go next. An item with no choice is new. Raises Refusal."""


def pair_up(keys: Iterable[Hashable], existing: Iterable[tuple[Hashable, Record]]) -> dict[int, Record]:
    """Finds the record under each key, by the key's place. Equal keys pair in order, and an empty one with nothing."""
    waiting: dict[Hashable, deque[Record]] = defaultdict(deque)
    for key, record in existing:
        waiting[key].append(record)
    return {place: waiting[key].popleft() for place, key in enumerate(keys) if key and waiting[key]}


def serve(
    request: HttpRequest,
    kind: str,
    read: Callable[[], StagedImport | None],
    make_plan: Callable[[StagedImport], Plan],
    show_form: Callable[[list[str]], HttpResponse],
) -> HttpResponse:
    """Serves an import at one address: its form, and with `?upload=` its review.

    `read` stages what the form sent, or raises Refusal. `show_form` takes the errors.
    """
    if "upload" in request.GET:
        if staged := staging.find(staging.uploads(request.user, kind), request.GET["upload"]):
            return review(request, make_plan(staged), request.path, used_up=staged)
        messages.info(request, _("That file has been imported already, or has expired."))
        return redirect(request.path)
    try:
        if request.method != "POST" or not (staged := read()):
            return show_form([])
        plan = make_plan(staged)
        if plan.matches or plan.always_asks:
            return redirect(f"{request.path}?upload={staged.pk}")
        try:
            return redirect(plan.apply({}))
        finally:
            staged.delete()
    except Refusal as refusal:
        return show_form(_lines(refusal))


def review(request: HttpRequest, plan: Plan, back_url: str, used_up: StagedImport | None = None) -> HttpResponse:
    """Shows the plan, and applies it once the user has chosen among the very matches that still stand."""
    listed = json.dumps([[match.place, match.version] for match in plan.matches], sort_keys=True)
    seen, errors = hashlib.sha256(listed.encode()).hexdigest(), []
    if request.method == "POST":
        if request.POST.get("matches-seen") != seen:
            errors = [_("Something has changed since you opened this page. Check the changes again.")]
        elif (choices := _choices(request, plan.matches)) is None:
            errors = [_("Choose what to do with those that are here already.")]
        else:
            try:
                next_url = plan.apply(choices)
            except Refusal as refusal:
                errors = _lines(refusal)
            else:
                if used_up:
                    used_up.delete()
                _report(request, plan.matches, choices)
                return redirect(next_url)
    context = {
        "errors": errors,
        "matches": plan.matches[:_MAX_LISTED],
        "match_count": len(plan.matches),
        "unlisted_matches": len(plan.matches[_MAX_LISTED:]),
        "matches_seen": seen,
        "back_url": back_url,
    }
    return render(request, plan.template, context | plan.context())


def _choices(request: HttpRequest, matches: Sequence[Match]) -> dict[int, Choice] | None:
    """Reads the choice for each match, by its place. To update one that would not change is to skip it."""
    choices = {}
    for match in matches:
        chosen = request.POST.get(f"matches-{match.place}") or request.POST.get("matches-all", "")
        if chosen not in tuple(Choice):
            return None
        choices[match.place] = Choice.SKIP if chosen == Choice.UPDATE and not match.would_change else Choice(chosen)
    return choices


def _report(request: HttpRequest, matches: Sequence[Match], choices: Mapping[int, Choice]) -> None:
    if matches:
        made = Counter(choices.values())
        text = _("Of those that were here already, updated: {update}, left as they were: {skip}, added again: {add}.")
        messages.info(request, text.format(**{choice.value: made[choice] for choice in Choice}))


def _lines(refusal: Refusal) -> list[str]:
    return [problem_line(problem) for problem in refusal.problems[:_MAX_ERRORS]]
