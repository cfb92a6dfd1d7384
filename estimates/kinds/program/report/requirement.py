"""Shows a program against its requirement: the verdict, its mark on charts, and the ways to meet it."""

import math
from collections.abc import Sequence
from itertools import islice
from typing import Any, NamedTuple

from estimates.kinds.program.report import ProgramInput
from estimates.reports.blocks import Aside, Block, ByMedium, Callout, Paragraph, Strong, Text, Tone, figures_table
from reliability.engine.program.result import Factor, ProgramResult
from reliability.engine.requirement import Verdict
from reliability.wording import headline
from reliability.wording.answers import describe_change
from reliability.wording.figures import at_least, at_most, number
from reliability.wording.language import gettext as _
from reliability.wording.monthly import counted_share
from reliability.wording.verdicts import describe_requirement, verdict_title
from reliability.wording.ways import way_chance, ways_found

VERDICT_TONES: dict[Verdict, Tone] = {"likely": "good", "open": "warning", "unlikely": "bad", "cannot_tell": "warning"}
_MAX_MARKS, _LONGEST_NAME = 3, 14


def verdict_blocks(subject: ProgramInput) -> list[Block]:
    asked = subject.result.requirement
    if not asked:
        return []
    text = (
        f"{requirement_sentence(subject)} {headline.verdict(subject.result)} {headline.against_limit(subject.result)}"
    )
    return [Callout(text, VERDICT_TONES[asked.verdict], verdict_title(asked.verdict))]


def verdict_line(subject: ProgramInput) -> Text:
    """Returns the verdict, the requirement and the chance of meeting it, or nothing if none is stated."""
    asked = subject.result.requirement
    if not asked:
        return ""
    title, limit = Strong(f"{verdict_title(asked.verdict)}."), headline.against_limit(subject.result)
    return title, f" {requirement_sentence(subject)} {headline.verdict(subject.result)}", ByMedium("", f" {limit}")


def requirement_sentence(subject: ProgramInput) -> str:
    counts_outages = subject.result.requirement is not None and subject.result.requirement.counts == "outages"
    # Availability is about outages in any case.
    needs_saying = counts_outages and subject.document["requirement"].keys() - {"availability", "counts"}
    stated = _("Required for outages: {requirement}.") if needs_saying else _("Required: {requirement}.")
    return stated.format(requirement=describe_requirement(subject.document["requirement"], bool(subject.result.year)))


class StatedRequirement(NamedTuple):
    """Holds a document's `requirement`, and the alternatives that state it."""

    asked: dict[str, Any]
    owners: list[ProgramInput]


def stated_requirements(subjects: Sequence[ProgramInput]) -> list[StatedRequirement]:
    found: dict[object, StatedRequirement] = {}
    for subject in subjects:
        if subject.result.requirement:
            asked = {field: value for field, value in subject.document["requirement"].items() if value is not None}
            found.setdefault(frozenset(asked.items()), StatedRequirement(asked, [])).owners.append(subject)
    return list(found.values())


def rate_limits(subjects: Sequence[ProgramInput]) -> dict[float, str]:
    """Returns the requirements as limits on λ itself, which is what charts show, each with its label."""
    first = subjects[0].result
    if len(subjects) == 1 and first.year and first.requirement and 1 < first.requirement.Q_needed < 1e100:
        # A year's goal is no one rate, so this is the rate at which its worst month has an even chance.
        return {first.lambda_initial / first.requirement.Q_needed: _("even chance of the goal")}
    owners_of: dict[float, list[ProgramInput]] = {}
    for subject in subjects:
        asked = subject.result.requirement
        if asked and not subject.result.year and math.isfinite(asked.limit) and asked.limit > 1e-100:
            owners_of.setdefault(asked.limit / counted_share(subject.result), []).append(subject)
    return {limit: _label(limit, owners, subjects) for limit, owners in islice(owners_of.items(), _MAX_MARKS)}


def _label(limit: float, owners: Sequence[ProgramInput], subjects: Sequence[ProgramInput]) -> str:
    """Labels a limit in few enough letters for a phone."""
    if len(owners) < len(subjects):
        name = owners[0].name if len(owners[0].name) <= _LONGEST_NAME else f"{owners[0].name[: _LONGEST_NAME - 1]}…"
        return _("requirement") + " (" + _("“{name}”").format(name=name) + "…" * (len(owners) > 1) + ")"
    # A limit on outages is scaled up by their share, and so differs from the verdict's.
    if counted_share(owners[0].result) < 1:
        return _("requirement: λ ≤ {limit}").format(limit=at_most(limit))
    return _("requirement")


def _change(factor: Factor) -> str:
    return describe_change(factor) + (f" (Q = {number(factor.value)})" if factor.name == "testing" else "")


def ways_blocks(result: ProgramResult) -> list[Block]:
    """Returns the table of ways for a document that asks for `ways` itself."""
    assert result.ways is not None
    ways = result.ways.found or ([result.ways.nearest] if result.ways.nearest else [])
    headings = (_("λ, per hour"), _("Chance of meeting it"), _("Labour, person-days"), _("Testing, hours"))
    rows: list[tuple[Text, ...]] = [
        (
            tuple(Aside(_change(factor)) for factor in way.factors) or _("No change"),
            number(way.rate, 2),
            way_chance(way),
            number(way.labour_days, 2),
            at_least(way.test_hours),
        )
        for way in ways
    ]
    # The empirical method knows no test hours.
    width = len(headings) - (not math.isfinite(result.test_hours))
    rows = [row[: width + 1] for row in rows]
    table = figures_table(_("Ways to meet the requirement"), _("Changes"), headings[:width], rows)
    return [Paragraph(ways_found(result.ways), quiet=True), table]
