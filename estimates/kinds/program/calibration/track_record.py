"""Lists a user's finished projects, and says how well the model predicted them."""

from collections.abc import Sequence
from operator import attrgetter

from django.contrib.auth.decorators import login_required
from django.core.paginator import Paginator
from django.http import HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from coefficients_admin.selectors import current_edition
from estimates import access
from estimates.kinds.program.past_projects import entries_of, latest_of_each_name
from estimates.reports.axes import SERIES, log_axis
from estimates.reports.blocks import Block, Callout, Chart, Column, Guide, Paragraph, Point, PointChart, Table, Tone
from estimates.reports.html.page import blocks_html
from estimates.web import SignedInRequest
from reliability.engine.editions.edition import Edition
from reliability.engine.problems import Refusal
from reliability.engine.program.calibration import MIN_COUNT
from reliability.engine.program.document import PastProject
from reliability.engine.program.methods import Method, methods_in
from reliability.engine.program.track_record import (
    ENOUGH_PROJECTS,
    OUTLIER_FACTOR,
    TrackRecord,
    Trial,
    finding,
    own_testing,
    scores,
    track_record,
)
from reliability.engine.results import Notice
from reliability.engine.year.document import HOURS_PER_MONTH
from reliability.reading.tags import uniform
from reliability.wording.accuracy import score_cells, score_headings
from reliability.wording.calibration import describe_own_testing, describe_past
from reliability.wording.evidence import answer_name
from reliability.wording.figures import exact, number, times
from reliability.wording.language import gettext as _
from reliability.wording.terms import method_name
from reliability.wording.warnings import warning_message

_A_PAGE = 50
_OUTLIERS_NAMED = 10


@login_required
@require_safe
def history(request: SignedInRequest) -> HttpResponse:
    edition, records = current_edition(), list(access.past_projects(request.user))
    counted = latest_of_each_name(records)
    entries, methods = entries_of(counted, edition), {one.name: one for one in methods_in(edition)}
    projects, tags, own_methods, unreadable = [], [], [], []
    for record, entry, tagged in zip(counted, entries, uniform([one.tags for one in counted]), strict=True):
        try:
            projects.append(PastProject.read(entry, edition))
            tags.append(tagged)
            own_methods.append(methods.get(entry["program"].get("method")))
        except Refusal:
            unreadable.append(str(record))
    # A record names the method of the estimate that it came from. One that names none goes by the others'.
    has_months = any(entry.get("hours") == HOURS_PER_MONTH for entry in entries)
    fitting = [one for one in methods.values() if has_months and one.forecasts_service]
    usual = next(iter([*fitting, *filter(None, reversed(own_methods)), *methods.values()]))
    chosen = methods.get(request.GET.get("method", ""))
    scored_by = [chosen or own or usual for own in own_methods]
    record_of, names = _track_record(projects, edition, scored_by), [past.program.name for past in projects]
    is_mixed = len({own or usual for own in own_methods}) > 1
    headings = [
        heading
        for heading in dict.fromkeys(heading for tagged in tags for heading in tagged)
        if len({tagged[heading] for tagged in tags if heading in tagged}) <= len(SERIES)
    ]
    colour_by = request.GET["colour"] if request.GET.get("colour") in headings else ""
    answers = [tagged.get(colour_by, "") for tagged in tags]
    parts = [(_("Faults"), record_of.faults), (_("Failures in service"), record_of.failures)]
    passed_over = sorted({name for past in projects for name in past.program.passed_over(edition)})
    counted_ids = {record.pk for record in counted}
    page = Paginator(records, _A_PAGE).get_page(request.GET.get("page"))
    context = {
        "page": page,
        "rows": [(record, describe_past(record.entry, edition)) for record in page],
        "sections": [
            {
                "title": title,
                "html": blocks_html([*_scores(title, trials, names), *_chart(title, trials, names, answers)]),
            }
            for title, trials in parts
            if trials
        ],
        "headings": headings,
        "colour_by": colour_by,
        "unreadable": unreadable,
        "passed_over": passed_over
        and warning_message(Notice(code="answers_passed_over", params={"questions": passed_over})),
        "has_deleted": access.past_projects(request.user, deleted=True).exists(),
        "method": chosen.name if chosen else "" if is_mixed else (scored_by or [usual])[0].name,
        "methods": [("", _("Each by its own method"))] * is_mixed
        + [(name, method_name(one)) for name, one in methods.items()],
        "repeated": list(dict.fromkeys(str(record) for record in records if record.pk not in counted_ids)),
        "without_share": [
            past.program.name for past in projects if past.counts_outages and not past.program.critical_share
        ],
        "own_testing": describe_own_testing(own) if (own := own_testing(entries)) else "",
        "edition": edition.name,
    }
    return render(request, "kinds/program/calibration/list.html", context)


def _track_record(projects: Sequence[PastProject], edition: Edition, methods: Sequence[Method]) -> TrackRecord:
    """Scores each project by its own method, under which it is also calibrated on all the others."""
    whole = TrackRecord([], [])
    for method in set(methods):
        scored = track_record(projects, edition, method)
        whole.faults.extend(trial for trial in scored.faults if methods[trial.place] == method)
        whole.failures.extend(trial for trial in scored.failures if methods[trial.place] == method)
    return TrackRecord(*(sorted(trials, key=attrgetter("place")) for trials in (whole.faults, whole.failures)))


def _scores(title: str, trials: Sequence[Trial], names: Sequence[str]) -> list[Block]:
    by_tables, calibrated = scores(trials)
    rows = [(_("By the tables"), *score_cells(by_tables))]
    if len(trials) > 1:
        rows.append((_("Calibrated on the other projects"), *score_cells(calibrated)))
    columns = [Column(""), *(Column(heading, numeric=True) for heading in score_headings())]
    return [_finding(trials), *_outliers(trials, names), Table(title, columns, rows)]


def _finding(trials: Sequence[Trial]) -> Callout:
    before, after = (times(score.median_error_factor, 2) for score in scores(trials))
    sentences: dict[str, tuple[str, Tone]] = {
        "too_few": (
            _("Too few projects to tell whether calibration helps: that takes {enough}, and you have {count}."),
            "warning",
        ),
        "helps": (_("Calibration helps: the median error falls from {before} to {after}."), "good"),
        "does_not_help": (
            _("Calibration does not help here: the median error is {before} without it and {after} with it."),
            "warning",
        ),
    }
    sentence, tone = sentences[finding(trials)]
    return Callout(sentence.format(before=before, after=after, enough=ENOUGH_PROJECTS, count=len(trials)), tone)


def _is_outlier(trial: Trial, trials: Sequence[Trial]) -> bool:
    """Returns whether a project stands out. Of two that disagree, neither does."""
    return trial.is_outlier and len(trials) > 2


def _outliers(trials: Sequence[Trial], names: Sequence[str]) -> list[Block]:
    odd = [names[trial.place] for trial in trials if _is_outlier(trial, trials)]
    advice = _(
        "More than {factor} times off even after calibration, and drawn as a diamond: {names}. Check how lines and "
        "faults were counted there. Nothing is left out unless you untick or delete it."
    )
    listed = "; ".join(odd[:_OUTLIERS_NAMED]) + ("…" if odd[_OUTLIERS_NAMED:] else "")
    return [Callout(advice.format(factor=OUTLIER_FACTOR, names=listed))] if odd else []


def _chart(title: str, trials: Sequence[Trial], names: Sequence[str], answers: Sequence[str]) -> list[Block]:
    """Plots actual against predicted. `answers` are those of the column that colours the points, or all empty."""
    numbers = {answer: place for place, answer in enumerate(sorted(set(answers) - {""}), 1)}
    points, rows = [], []
    for trial in trials:
        guess, name = trial.by_tables, names[trial.place]
        note = _("predicted {predicted}, actual {actual}").format(
            predicted=number(guess.predicted, 2), actual=exact(guess.actual)
        )
        at, is_odd = (guess.predicted, guess.actual or MIN_COUNT), _is_outlier(trial, trials)
        if answer := answers[trial.place]:
            # The legend lists the points' names.
            points.append(Point(answer_name(answer), *at, f"{name}: {note}", numbers[answer], is_odd))
            name = f"{name} ({answer_name(answer)})"
        else:
            points.append(Point(name, *at, note, stands_out=is_odd))
        rows.append((name, exact(guess.actual), number(guess.predicted, 3), number(trial.left_out.predicted, 3)))
    # Wide enough for the ×10 lines to show.
    values = [value * room for point in points for value in (point.x, point.y) for room in (1 / 4, 4)]
    x, y = log_axis(_("Predicted by the tables"), values), log_axis(_("Actual"), values)
    guides = [Guide("", (x.low, x.low), (x.high, x.high))]
    for factor in (2, 10):
        guides.append(Guide(f"×{factor}", (x.low, x.low * factor), (x.high / factor, x.high)))
        guides.append(Guide(f"÷{factor}", (x.low * factor, x.low), (x.high, x.high / factor)))
    columns = [
        Column(_("Project")),
        *(Column(text, numeric=True) for text in (y.title, x.title, _("Calibrated on the other projects"))),
    ]
    note = _("A point on the solid line was predicted exactly. Above it, there were more than predicted.")
    return [
        Paragraph(note, quiet=True),
        Chart(PointChart(x, y, points, guides), Table(title, columns, rows)),
    ]
