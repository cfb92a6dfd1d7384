"""Builds the answer for one program, which fits a screen and a printed page."""

import math
from collections.abc import Sequence

from estimates.kinds.program.report import ProgramInput
from estimates.kinds.program.report.caveats import by_severity, is_severe, own_judgement, plain_warning, usual_caveat
from estimates.kinds.program.report.requirement import verdict_blocks
from estimates.kinds.program.report.uncertainty import accuracy_link, is_untested, supported_swings
from estimates.reports.blocks import (
    Block,
    ByMedium,
    Caution,
    Content,
    Headline,
    Link,
    Paragraph,
    Section,
    Strong,
    Text,
    Tile,
)
from reliability.engine.program.document import HOURS_PER_MONTH
from reliability.engine.program.factor_spec import OWN_FACTOR
from reliability.engine.program.methods import EMPIRICAL
from reliability.engine.program.result import ProgramResult, Swing
from reliability.engine.program.testing import effectiveness_of
from reliability.wording import headline, monthly
from reliability.wording.answers import factor_range, factor_title
from reliability.wording.figures import at_least, at_most, between, number, percent, short_duration, times
from reliability.wording.language import gettext as _
from reliability.wording.language import label
from reliability.wording.terms import factor_name
from reliability.wording.verdicts import stated_share
from reliability.wording.warnings import warning_message

_LONGER = 1.5


def answer(subject: ProgramInput) -> Content:
    result = subject.result
    warnings = [warning for warning in by_severity(result) if not _is_told_as_a_change(warning.code, result)]
    caveat = warning_message(warnings.pop(0)) if warnings and is_severe(warnings[0]) else usual_caveat(result)
    opening = Headline(
        headline.headline(result), _context(result), _tiles(subject), caveat, (_rates(result), accuracy_link())
    )
    notes = [*(plain_warning(warning, result) for warning in warnings), *_own_factors(result)]
    sections = [
        Section("changes", _("What would change it most"), _changes(result)),
        Section("notes", _("Keep in mind"), [Caution(note, is_minor=True) for note in notes]),
    ]
    return Content([opening, *verdict_blocks(subject)], sections)


def _is_told_as_a_change(code: str, result: ProgramResult) -> bool:
    return code == "beyond_evidence" and result.testing_seen >= result.Q


def _context(result: ProgramResult) -> Text:
    if result.method.forecasts_service:
        return headline.similar_systems(result) or headline.measure_sentence(result)
    link = Link(_("See the same answers as incidents, by the empirical method."), f"./?tab={EMPIRICAL.name}")
    return headline.measure_sentence(result), ByMedium((" ", link))


def _tiles(subject: ProgramInput) -> list[Tile]:
    result, band = subject.result, subject.result.interval
    assert result.monthly
    assert band.monthly
    asked = subject.document.get("requirement") or {}

    def count(label: str, typical: float | None, ends: Sequence[float] | None, goal: str = "") -> list[Tile]:
        if typical is None or ends is None:
            return []
        most = monthly.upper_end(typical, ends)
        return [
            Tile(
                label,
                number(typical, 2),
                band=between((ends[0], most)),
                worst=(_("up to"), number(most, 2)),
                goal=goal,
                leads=True,
            )
        ]

    limit = result.requirement.limit * HOURS_PER_MONTH if result.requirement else math.inf
    # A goal of availability stands under its own figure.
    goal = at_most(limit) if math.isfinite(limit) and asked.keys() - {"availability", "counts"} else ""
    on_outages = result.requirement is not None and result.requirement.counts == "outages"
    tiles = [
        *count(_("Bugs found in testing"), result.faults_found, band.faults_found),
        *count(_("Bugs that escape"), result.faults_remaining, band.faults_remaining),
        *count(monthly.failures_title(result), result.monthly.failures, band.monthly_failures, goal * (not on_outages)),
        *count(_("Outages a month"), result.monthly.outages, band.monthly_outages, goal * on_outages),
    ]
    down, ends = result.monthly.downtime_minutes, band.monthly.downtime_minutes
    if down is None or ends is None:
        return tiles
    share = asked.get("availability")
    up, time = monthly.month_availability, monthly.month_downtime
    return [
        *tiles,
        Tile(
            _("Downtime a month"),
            time(down),
            band=between(ends, time),
            worst=(_("up to"), time(ends[-1])),
            goal=time((1 - share) * HOURS_PER_MONTH * 60) if share else "",
            leads=True,
        ),
        Tile(
            _("Availability"),
            up(down),
            band=between(ends[::-1], up),
            worst=(_("down to"), up(ends[-1])),
            goal=stated_share(share) if share else "",
        ),
    ]


def _rates(result: ProgramResult) -> str:
    words = _(
        "Ranges are 90% bands: 1 case in 20 is worse. "
        "λ = {rate} per hour ({band}); MTTF {time}; P({hours} h) = {chance}."
    )
    return words.format(
        rate=number(result.rate, 2),
        band=between(result.interval.rate),
        time=short_duration(result.mttf),
        hours=headline.SHIFT_HOURS,
        chance=headline.shift_chance(result.rate),
    )


def _changes(result: ProgramResult) -> list[Block]:
    """Says what longer testing does, and which other answer would change the result most."""
    swings = [one for one in supported_swings(result) if not one.name.startswith("testing")]
    other = _swing(result, swings[0]) if swings else _costliest_answer(result)
    return [Paragraph(text) for text in (_testing(result), other) if text]


def _testing(result: ProgramResult) -> Text:
    asked, usual = result.requirement, result.factors["testing"].default
    if asked and not asked.met and asked.length_needed is not None and math.isfinite(asked.length_needed):
        length = at_least(asked.length_needed)
        if asked.Q_needed > result.testing_seen:
            rest = _("It would take {length} times the usual test time, beyond anything in public data.")
            return Strong(_("Testing alone will not meet it.")), " ", rest.format(length=length)
        action = _("Test {length} times as long as usual.").format(length=length)
        return Strong(action), " ", _("That gives an even chance of meeting the requirement.")
    if not (usual and result.test_length and math.isfinite(result.test_length)):
        return ""
    rate = result.lambda_initial / effectiveness_of(result.test_length * _LONGER, usual)
    effect = _("Typically {fewer} a month, instead of {now}.").format(
        fewer=monthly.counted_text(result, rate), now=number(monthly.counted_a_month(result, result.rate), 2)
    )
    return Strong(_("Test {share} longer.").format(share=percent(_LONGER - 1))), " ", effect


def _swing(result: ProgramResult, swing: Swing) -> Text:
    words = {
        "low": number(monthly.counted_a_month(result, swing.low), 2),
        "high": monthly.counted_text(result, swing.high),
        "range": factor_range(result.factors[swing.name]),
    }
    if swing.answered:
        action, effect = _("Narrow down “{name}”."), _("Given as {range}, it means {low} – {high} a month.")
    else:
        action, effect = _("Answer “{name}”."), _("Depending on it, typically {low} – {high} a month.")
    return Strong(action.format(name=factor_name(swing.name, result.trace))), " ", effect.format(**words)


def _costliest_answer(result: ProgramResult) -> Text:
    plans = [one for metric in ("D", "S") for one in result.factors_of(metric) if not is_untested(result, one.name)]
    worst = max(plans, key=lambda factor: factor.effect)
    if worst.effect <= 1:
        return ""
    effect = _("Against a typical project it makes failures {times} as frequent.").format(times=times(worst.effect, 2))
    return Strong(_("Look again at “{name}”.").format(name=factor_title(worst))), " ", effect


def _own_factors(result: ProgramResult) -> list[str]:
    own = [one for one in result.trace if own_judgement(one)]
    listed = "; ".join(
        f"{label(one.title) if one.title else one.name.removeprefix(OWN_FACTOR)} {times(one.value)}" for one in own
    )
    return [_("These factors are the team's own judgement, not data: {factors}.").format(factors=listed)] if own else []
