"""Words the document on a log of testing, or on several."""

from collections.abc import Iterator, Sequence

from estimates.kinds.growth.classical import fits_table
from estimates.kinds.growth.summary import LogInput, count_text, time_text
from estimates.kinds.growth.working import model_working, working
from estimates.reports.blocks import Block, Chart, Paragraph, Section, Table, Text, figures_table
from estimates.reports.print.chapters import (
    PrintChapters,
    inputs_sections,
    named_reasons,
    no_requirement,
    not_for_certification,
    reasons_section,
    shown_results,
    verdict_in_brief,
    verdict_sentence,
    with_baseline,
    worked_for_baseline,
)
from estimates.reports.print.exhibits import Page, Words, shown
from reliability.engine.growth.result import GrowthResult
from reliability.wording import growth as words
from reliability.wording.figures import between, estimated_chance, number
from reliability.wording.language import gettext as _
from reliability.wording.ship import delay_text


def log_chapters(subjects: Sequence[LogInput], page: Page) -> PrintChapters:
    result, is_alone = subjects[0].result, len(subjects) == 1
    title = _("Forecast of the reliability of the program “{name}” from its testing")
    purpose = _(
        "The purpose of the calculation is to estimate the failure rate of the program “{name}” from the log of its "
        "testing, and to forecast how that rate will change."
    )
    if not is_alone:
        title = _("Comparison of failure logs")
        purpose = _("The purpose of the calculation is to compare logs of testing by their rates and release dates.")
        purpose = with_baseline(purpose, subjects)
    method = [
        _(
            "The forecast is relicast's own. It averages many growth curves, each weighed by how well it fits the log, "
            "with recent failures counting most. Its bands allow for bursts of failures and for the curves' own error."
        ),
        _(
            "The forecast is found numerically. For reference, the classical models of reliability growth are also "
            "fitted to the log, by maximum likelihood."
        ),
    ]
    limits = _(
        "The forecast assumes that testing goes on as before, with no new code. Its rates are those under the load of "
        "the test, and may differ in service. Anything more than half the log's length ahead is extrapolated."
    )
    results = _results(result, page) if is_alone else _side_by_side(page)
    others = [key for key in result.models if key != result.best_model]
    return PrintChapters(
        title=title,
        purpose=purpose,
        inputs=[*inputs_sections(subjects, page), *reasons_section(subjects, _reasons)],
        method=list(map(Paragraph, method)),
        working=[Section("working", _("The calculation"), [*worked_for_baseline(subjects), *_working(result)])],
        results=[Section("results", _("Results"), results)],
        findings=list(_findings(result)) if is_alone else list(_compared(subjects, page)),
        limits=[f"{limits} {not_for_certification()}"],
        gist=verdict_in_brief(ship.verdict)
        if is_alone and (ship := result.ship) and ship.verdict and not (result.bugs and result.bugs.has_too_many_open)
        else "",
        summary=[*results[:6], *page.remarks("given")],
        analysis=[
            *_analysis(page),
            Section("models", _("The other classical models"), working(result, others, with_method=False)),
        ],
        keywords=_("testing, reliability growth, forecast"),
    )


def _working(result: GrowthResult) -> list[Block]:
    if result.best_model is None:
        return [Paragraph(_("The log is too short for any classical model to be fitted."))]
    fits = Words(_("Parameters of the classical models"), _("The fitted parameters are given in table {number}."))
    chosen = _("The first model in the table has the least value of the criterion, and is worked through below.")
    apart = _("The results that follow are those of relicast's forecast, and need not agree with this model's.")
    return [
        *working(result, []),
        *shown(fits_table(result), *fits),
        Paragraph(chosen),
        model_working(result, result.best_model),
        Paragraph(apart),
    ]


def _side_by_side(page: Page) -> list[Block]:
    table = Words(_("Comparison of the logs"), _("The logs are compared in table {number}."))
    chart = Words(_("Number of failures recorded"), _("The failures of each log are shown in figure {number}."))
    return [*page.show("overview", table), *page.show("total", chart)]


def _figures(result: GrowthResult, page: Page) -> Table:
    is_serious, release, ship = bool(result.bugs and result.bugs.serious_only), result.release, result.ship
    rate = _("Present rate of serious failures, {unit}") if is_serious else _("Present failure rate, {unit}")
    rows: list[tuple[Text, ...]] = [
        (rate.format(unit=words.per_unit(result.unit)), number(result.goal_rate[1], 2), between(result.goal_rate))
    ]
    if release:
        rows.append((_("Probability that the goal is met already"), estimated_chance(release.chance), ""))
    if ship and ship.chance is not None and ship.verdict != "cannot_tell":
        rows.append((_("Probability that the goal is met at the release"), estimated_chance(ship.chance), ""))
    if ship:
        # These are the counts of failures before the release and after it.
        rows += [(tile.label, tile.value, tile.band) for tile in page.headline.tiles[1:]]
    return figures_table("", _("Figure"), (_("Value"), _("90% band")), rows)


def _backlog(page: Page) -> list[Block]:
    found = Words("", _("The bugs of each priority are counted in table {number}."))
    left = Words("", _("The bugs that are expected to be open at the release are given in table {number}."))
    return [*page.show("priorities", found), *page.show("closing", left), *page.remarks("closing")]


def _results(result: GrowthResult, page: Page) -> list[Block]:
    if result.basis == "nothing":
        return []
    total = Words(
        _("Number of failures and its forecast"),
        _("The failures that were recorded, and their forecast, are shown in figure {number}."),
    )
    delays = Words(_("Effect of delaying the release"), _("The effect of a delay is given in table {number}."))
    release = Words(
        _("Further testing that the goal needs"),
        _("The further testing that the goal needs is given in table {number}."),
    )
    rate = Words(_("Failure rate in the course of testing"), _("The failure rate is plotted in figure {number}."))
    ahead = Words(
        _("Expected number of failures"), _("The failures expected in further testing are given in table {number}.")
    )
    return [
        *shown_results(_figures(result, page)),
        *page.show("chart", total),
        *page.show("delays", delays),
        *(page.remarks("delays") if result.ship and result.ship.best_delay is not None else ()),
        *page.show("release", release, only=Table),
        *page.show("rate", rate),
        *page.show("next", ahead),
        *_backlog(page),
    ]


def _findings(result: GrowthResult) -> Iterator[str]:
    if result.basis == "nothing":
        yield _("The log holds nothing yet from which a forecast could be made.")
        return
    simulated = [_("These failures are simulated, and describe no real program.")] * bool(result.simulated)
    yield " ".join([*simulated, *_present_state(result)])
    yield " ".join([*_against_goal(result), *_open_bugs(result)])
    if result.prior and result.observed:
        yield predicted_and_found(result)
    if (ship := result.ship) and ship.best_delay is not None:
        best = next((one for one in ship.delays if one.delay == ship.best_delay), None)
        pays = _("At the costs given, the most economical delay of the release is {delay}.")
        yield pays.format(delay=delay_text(best, result.unit)) if best else _("At the costs given, no delay pays.")


def predicted_and_found(result: GrowthResult) -> str:
    assert result.prior
    low, middle, high = map(count_text, result.prior.by_now)
    return _(
        "For the testing done so far, the early estimate put the number of failures at {expected}, with a 90% band "
        "from {low} to {high}. The number found is {found}."
    ).format(expected=middle, low=low, high=high, found=count_text(result.failures))


def _present_state(result: GrowthResult) -> Iterator[str]:
    counted = _("The length of testing is {time}, and the number of failures recorded is {count}.")
    yield counted.format(time=time_text(result.observed, result), count=count_text(result.failures))
    low, middle, high = (number(rate, 2) for rate in result.goal_rate)
    rate = _("The present failure rate is {rate} {unit}, with a 90% band from {low} to {high}.")
    if result.bugs and result.bugs.serious_only:
        rate = _("The present rate of serious failures is {rate} {unit}, with a 90% band from {low} to {high}.")
    yield rate.format(rate=middle, unit=words.per_unit(result.unit), low=low, high=high)
    trends = {
        "improving": _("Failures are becoming rarer."),
        "worsening": _("Failures are becoming more frequent."),
        "unclear": _("No change in the failure rate has been shown."),
    }
    yield _("The log is too short for a trend to be judged.") if result.is_too_early else trends[result.trend.verdict]


def _against_goal(result: GrowthResult) -> Iterator[str]:
    release, ship = result.release, result.ship
    if not release:
        yield no_requirement()
        return
    goal = _(
        "The required mean time between failures is at least {time}, and the probability that it is reached "
        "already is {chance}."
    )
    yield goal.format(time=time_text(1 / release.limit, result), chance=estimated_chance(release.chance))
    if ship and ship.verdict and ship.chance is not None:
        on_the_day = _("On the planned date of release, {date}, that probability is {chance}.")
        if not ship.date:
            on_the_day = _("At the planned end of testing that probability is {chance}.")
        if ship.verdict != "cannot_tell":
            yield on_the_day.format(date=ship.date and words.date_text(ship.date), chance=estimated_chance(ship.chance))
        yield verdict_sentence(ship.verdict)
    likely = release.milestones[1]
    if not release.is_in_sight(likely.more):
        yield _("A probability of 80% is not reached within the span that can be forecast.")
    elif likely.more and likely.date:
        reached = _("A probability of 80% needs {time} of further testing, which ends on {date}.")
        yield reached.format(time=time_text(likely.more, result), date=words.date_text(likely.date))
    elif likely.more:
        yield _("A probability of 80% needs {time} of further testing.").format(time=time_text(likely.more, result))


def _open_bugs(result: GrowthResult) -> list[str]:
    if not (bugs := result.bugs) or bugs.serious_open is None:
        return []
    sentences = [_("The number of serious bugs that are still open is {count}.")]
    if bugs.has_too_many_open:
        sentences.append(_("That exceeds the limit of {limit}, so this condition of the release is not yet met."))
    elif bugs.max_serious_open is not None:
        sentences.append(_("That is within the limit of {limit}."))
    return [one.format(count=count_text(bugs.serious_open), limit=bugs.max_serious_open) for one in sentences]


def _compared(subjects: Sequence[LogInput], page: Page) -> Iterator[str]:
    yield page.headline.sentence
    for one in subjects:
        named = _("The log “{name}” gives the following results.").format(name=one.name)
        yield " ".join([named, *_findings(one.result)])


def _analysis(page: Page) -> list[Section]:
    plotted = Words(_("Trend statistic"), _("The trend statistic is plotted in figure {number}."))
    judged = Words(_("Test for a trend"), _("The result of the test for a trend is given in table {number}."))
    trend = [*page.show("trend", plotted, only=Chart), *page.show("trend", judged, only=Table), *page.remarks("trend")]
    past = Words(
        _("Check of the forecast on the log's past"),
        _(
            "To check the forecast, later parts of the log were forecast from earlier ones. Table {number} gives "
            "the results."
        ),
    )
    closed = Words("", _("The bugs found and closed are plotted in figure {number}."))
    curves = page.show(
        "curves",
        Words(
            _("Curves of the classical models"), _("The curves of the classical models are shown in figure {number}.")
        ),
        Words(_("Forecasts of the classical models"), _("Their forecasts are given in table {number}.")),
    )
    return [
        Section("trend", _("Trend"), trend),
        Section("closed", _("Found and closed"), page.show("closed", closed)),
        Section("past", _("Check of the forecast"), page.show("past", past)),
        Section("curves", _("Classical models"), curves),
    ]


def _reasons(subject: LogInput) -> list[tuple[str, str]]:
    names = {
        "observed": _("End of observation"),
        "since": _("Left out"),
        "planned": _("Planned length of testing"),
        "hours_a_day": _("Hours of testing a day"),
        "ship": _("Release date"),
        "delay_cost": _("Cost of delay"),
        "fault_cost": _("Extra cost of a bug that customers find"),
    }
    return named_reasons(subject.document.get("reasons"), names)
