"""Builds the report on several architectures. The first is the baseline."""

import math
from collections.abc import Iterator, Sequence
from itertools import islice

from estimates.kinds.architecture.studies import RUN_WARNINGS
from estimates.reports.axes import axis_around, can_be_drawn
from estimates.reports.blocks import (
    PANELS_CSS,
    Aside,
    Bar,
    BarChart,
    Block,
    Chart,
    Headline,
    Paragraph,
    Report,
    Section,
    Strong,
    Text,
    figures_table,
)
from estimates.reports.notices import comparison_warnings
from estimates.reports.report_input import ReportInput
from reliability.engine.architecture.result import ArchitectureResult
from reliability.engine.comparison import Comparison
from reliability.engine.results import divide
from reliability.wording import architecture as words
from reliability.wording.architecture import (
    FIGURES,
    call_reliability,
    chance_text,
    input_name,
    long_run_availability,
    published_availability,
    time_text,
)
from reliability.wording.figures import NO_VALUE, number, times
from reliability.wording.language import gettext as _

Subjects = Sequence[ReportInput[ArchitectureResult]]

_MAX_DIFFERENCES = 30


def architecture_comparison(subjects: Subjects, comparison: Comparison, names: Sequence[Text]) -> Report:
    results = [subject.result for subject in subjects]
    long_run = [
        (
            name,
            Strong(long_run_availability(result.long_run)),
            times(divide(result.unavailability, results[0].unavailability)),
            time_text(result.long_run.uptime, result.time_unit),
            time_text(result.long_run.downtime, result.time_unit),
            number(result.cost) if result.cost else NO_VALUE,
        )
        for name, result in zip(names, results, strict=True)
    ]
    long_run_headings = (
        _("Availability"),
        _("Time down, against “{name}”").format(name=subjects[0].name),
        *(_(FIGURES[name]) for name in ("long_run.uptime", "long_run.downtime", "cost")),
    )
    published = [
        (
            name,
            time_text(result.TR, result.time_unit),
            time_text(result.MTTF, result.time_unit),
            published_availability(result),
            call_reliability(result),
            chance_text(result.Rs_modified),
        )
        for name, result in zip(names, results, strict=True)
    ]
    published_headings = ("TR", "MTTF", _("Availability"), _("Reliability"), _("Modified reliability"))
    overview = figures_table(_("The alternatives"), _("Alternative"), long_run_headings, long_run)
    as_published = figures_table(_("As published"), _("Alternative"), published_headings, published)
    sections = [
        Section("overview", overview.caption, [overview]),
        Section("down", _("Share of time down: shorter is better"), [_down_chart(subjects)]),
        Section("changes", _("What differs"), list(_differences(subjects))),
        Section("published", as_published.caption, [as_published]),
    ]
    # A comparison shows no simulated figures, so the warnings about them would only confuse.
    quiet = [ReportInput(one.name, {}, _without_run_warnings(one.result)) for one in subjects]
    opening = [_headline(subjects), *comparison_warnings(quiet, comparison)]
    return Report.one_page(_("Comparison of alternatives"), opening, sections, PANELS_CSS, "architecture.css")


def _without_run_warnings(result: ArchitectureResult) -> ArchitectureResult:
    return result.model_copy(update={"warnings": [one for one in result.warnings if one.code not in RUN_WARNINGS]})


def _headline(subjects: Subjects) -> Headline:
    baseline, best = subjects[0], min(subjects, key=lambda subject: subject.result.unavailability)
    if all(math.isclose(subject.result.unavailability, baseline.result.unavailability) for subject in subjects):
        sentence = _("These alternatives are equally available.")
    elif math.isclose(best.result.unavailability, baseline.result.unavailability):
        sentence = _("No alternative is more available than “{name}”.").format(name=baseline.name)
    else:
        sentence = _("“{name}” is the most available: {best} of the time, against {other} for “{baseline}”.").format(
            name=best.name,
            best=long_run_availability(best.result.long_run),
            other=long_run_availability(baseline.result.long_run),
            baseline=baseline.name,
        )
    return Headline(sentence, words.which_to_plan_with())


def _down_chart(subjects: Subjects) -> Chart:
    shares = [share if can_be_drawn(share := subject.result.unavailability) else 0 for subject in subjects]
    bars = [
        Bar(subject.name, share, words.share_text(share), tone=place)
        for place, (subject, share) in enumerate(zip(subjects, shares, strict=True), 1)
    ]
    title = _("Share of time down")
    table = figures_table(title, _("Alternative"), (title,), [(bar.name, bar.note) for bar in bars])
    return Chart(BarChart(axis_around(title, shares, is_share=True, from_zero=True), bars), table)


def _differences(subjects: Subjects) -> Iterator[Block]:
    baseline = _inputs(subjects[0].result)
    for subject in subjects[1:]:
        yield Paragraph(Strong(subject.name))
        rows = list(islice(_changes(baseline, _inputs(subject.result)), _MAX_DIFFERENCES + 1))
        if not rows:
            yield Paragraph(_("The same answers as “{name}”.").format(name=subjects[0].name), quiet=True)
            continue
        yield figures_table(subject.name, _("Input"), (subjects[0].name, subject.name), rows[:_MAX_DIFFERENCES])
        if len(rows) > _MAX_DIFFERENCES:
            yield Paragraph(_("There are more differences than are listed here."), quiet=True)


# The system's own settings, each component's numbers and each link's, by what they belong to.
_Inputs = dict[tuple[str, ...], dict[str, float | str]]


def _inputs(result: ArchitectureResult) -> _Inputs:
    names = [component.name for component in result.components]
    settings: dict[str, float | str] = {
        _("No repair"): _("no") if result.repair else _("yes"),
        _("Unit of time"): words.unit_choices()[result.time_unit or ""],
    }
    labels = {name: input_name(name) for name in ("PU", "PF", "TU", "TA", "TC", "TE", "R_mul", "level", "cost")}
    versions, spread = _("Versions"), input_name("PL")
    inputs: _Inputs = {(): settings}
    for one in result.components:
        numbers = {label: value for name, label in labels.items() if (value := getattr(one, name)) is not None}
        inputs[(one.name,)] = {versions: len(one.versions or [None]), **numbers}
    return inputs | {(names[origin], names[target]): {spread: PL} for origin, target, PL in result.links}


def _changes(before: _Inputs, after: _Inputs) -> Iterator[tuple[Text, str, str]]:
    def shown(value: float | str | None) -> str:
        return NO_VALUE if value is None else value if isinstance(value, str) else number(value, 7)

    for owner in before | after:
        title, old, new = " → ".join(owner), before.get(owner, {}), after.get(owner, {})
        if len(owner) == 1 and not (old and new):
            yield title, _("present") if old else NO_VALUE, _("present") if new else NO_VALUE
        elif old != new and all((end,) in before and (end,) in after for end in owner):
            for label in old | new:
                if old.get(label) != new.get(label):
                    yield (title, Aside(label)) if title else label, shown(old.get(label)), shown(new.get(label))
