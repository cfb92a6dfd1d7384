import math
import re

import plotly.graph_objects as go
import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse
from hypothesis import example, given

from estimates import services
from estimates.kinds.program.report.service_working import ServiceCalculation
from estimates.kinds.program.report.single import program_report
from estimates.models import Revision
from estimates.reports.axes import SERIES, ticks
from estimates.reports.blocks import Axis
from estimates.reports.notation import sides_of
from estimates.reports.report_input import ReportInput
from reliability.engine.editions.bundled import bundled_edition
from reliability.paths import ASSETS
from tests.engine.program.strategies import programs
from tests.estimates.reports.samples import PAYMENTS, keyed_in
from tests.helpers import result_of
from tests.pages import charts_of, html_of, text_of, whole_report


@pytest.fixture
def report(owner_client, make_estimate):
    return lambda headers=None, **answers: whole_report(
        owner_client, make_estimate(**answers).get_absolute_url(), headers=headers
    )


@pytest.fixture
def compare(owner_client, project):
    return lambda **query: whole_report(owner_client, reverse("comparison", args=[project.pk]), query)


def test_the_report_says_what_a_manager_and_a_reviewer_need(report):
    text = text_of(report(novelty="A", reuse=1, reasons={"reuse": "Nothing to reuse"}))

    for expected in [
        "About one failure every 12 hours of running; 53% chance of an 8-hour shift without one.",
        "not only an outage",
        "at the tables' reference load",
        "0.0128 Borovikov 2021, table 2 published",
        "Decree 91 (2007), appendix 5 second-hand",
        "Expert's value Nothing to reuse",
        "B = EL · L = 10 · 77,231 = 772,300",
        "4.015 50 = 0.08030 per hour",
        "Method 2020",
        "taken as typical: Organisation (1)",
        "Size does not change the failure rate",
        "no evidence for a safety certification",
    ]:
        assert expected in text
    assert "2019" not in text


def test_method_2019_leaves_out_the_facts_that_do_not_apply(report):
    text = text_of(report(method="2019"))

    assert "hundreds of times lower" in text
    assert "Size does not change" not in text


def test_an_extrapolated_rate_gives_way_to_fault_counts(report):
    text = text_of(report(mips=3000))

    assert "Expected faults: about 990 before testing, and 20 left after it." in text
    assert "About one failure" not in text


def test_outages_get_their_own_sentence(report):
    assert (
        "If 10% of failures stop the service, that is about one outage every 120 hours (90% band: 19 h – 830 h)."
        in text_of(report(critical_share=0.1))
    )


def test_the_report_shows_the_stored_result_and_does_not_recompute(owner_client, estimate):
    old = estimate.revision
    estimate.current = Revision.objects.create(
        estimate=estimate,
        number=2,
        document=old.document,
        edition=old.edition,
        author=old.author,
        engine_version=0,
        result=old.result | {"mttf": 77},
    )
    estimate.save()

    assert "every 77 hours" in text_of(owner_client.get(estimate.get_absolute_url()))


def test_a_remembered_report_follows_the_language_the_name_and_the_revision(owner_client, owner, estimate):
    url = estimate.get_absolute_url()
    assert "every 12 hours" in text_of(owner_client.get(url))

    assert "на 12 часов" in text_of(owner_client.get(url, headers={"Accept-Language": "ru"}))
    services.rename(item=estimate, name="Renamed", author=owner)
    assert "<h1>Renamed" in owner_client.get(url).text
    services.save_estimate(estimate=estimate, base=1, author=owner, document={"lines": 5}, edition=bundled_edition())
    assert "every 11 hours" in text_of(owner_client.get(url))


ADDED = {"reused_share": 0.3, "testing": {"length": 1.7}, "factors": {"CI": 0.8}, "cost": 900, "fault_cost": 70}


@example(PAYMENTS | ADDED)
@example(PAYMENTS | ADDED | {"service": {"change": 2.17, "age": 18}, "minute_cost": 3, "miss_cost": 70})
@example(PAYMENTS | ADDED | {"method": "2020", "critical_share": None})
@given(programs())
def test_every_worked_line_adds_up_from_the_numbers_shown(document):
    subject = ReportInput("x", document, result_of(document))
    for equation in ServiceCalculation(subject).printed:
        if len(sides := sides_of(equation)) == 4:
            is_chance = equation.result.symbol == "P(t)"
            assert keyed_in(sides[2]) == pytest.approx(keyed_in(sides[3]), rel=3e-3, abs=1e-3 * is_chance)


@pytest.mark.parametrize(
    "answers",
    [
        {"lines": 1e9, "base_density": 1, "load": 1000, "mips": 1e9, "testing": 1, "team": 100, "expansion": 1},
        {"lines": 1, "base_density": 1e-6, "load": 0.01, "mips": 0.001, "cpu_share": 1e-9, "testing": 1e6},
        {"lines": 9, "method": "2019", "reference_product": {"faults": 1e-320, "lambda": 1e15}},
        {"lines": 9, "testing": {"methods": 100}},
        {"lines": 9, "hours": []},
    ],
)
def test_extreme_answers_still_make_a_report(answers):
    built = program_report(ReportInput("x", answers, result_of(answers)))
    page = html_of(built)

    assert "The methods disagree" in page
    assert not re.search(r"\b(nan|inf|None)\b", page)


def test_charts_are_valid_plotly_figures_with_a_table_each(report, compare):
    for page in (report(team="senior"), report(mips=3000), compare()):
        figures = [go.Figure(chart) for chart in charts_of(page)]

        assert len(figures) == page.text.count('<details class="numbers') >= 2


def test_the_survival_curve_is_the_exponential_in_russian_too(report):
    curve = charts_of(report({"Accept-Language": "ru"}))[0]["data"][0]

    assert curve["y"] == pytest.approx([math.exp(-0.08030066688 * hours) for hours in curve["x"]], abs=1e-5)


def test_the_factor_chart_runs_from_the_average_program_to_this_one(report):
    bars = charts_of(report(team="senior", mips=2000, cpu_share=0.01))[1]["data"][0]

    assert bars["base"][0] + bars["x"][0] == pytest.approx(0.09214832592)
    assert bars["base"][-1] + bars["x"][-1] == pytest.approx(0.08030066688 * 0.7 * 2)


def test_log_ticks_are_written_as_powers_of_ten():
    assert [label for _, label in ticks(Axis("", 1.8e-5, 2.2e-4, is_log=True))] == [
        "2×10⁻⁵",
        "5×10⁻⁵",
        "0.0001",
        "0.0002",
    ]


def test_markers_and_charts_share_their_colours():
    assert (
        tuple(re.findall(r"\.series-\d \{ background: (#\w+)", (ASSETS / "static/relicast.css").read_text())) == SERIES
    )


def test_the_comparison_explains_the_ratio(compare, make_estimate):
    make_estimate("Plan", team="junior")
    better = make_estimate("Better", team="senior", reuse="60-plus")

    text = text_of(compare())

    assert "“Better” fails least often: about once every 32 hours, against 9.6 hours for “Plan”." in text
    assert "Team experience Junior developer 1.3 Senior developer 0.7 ▼ ×0.538 51% of the change" in text
    assert "No alternative fails less often than “Better”." in text_of(compare(baseline=better.pk))


def test_the_comparison_flags_mixed_methods(compare, make_estimate):
    make_estimate(), make_estimate(method="2020")

    assert "different methods (2020, 2021)" in text_of(compare())


def test_one_alternative_is_not_a_comparison(compare, estimate):
    assert compare().url == estimate.project.get_absolute_url()


def test_a_comparison_takes_fifty_with_no_more_queries(compare, make_estimate):
    def queries():
        with CaptureQueriesContext(connection) as captured:
            compare()
        return len(captured)

    make_estimate(), make_estimate()
    # The first request of a session also looks its account up.
    compare()
    for_two = queries()
    for testing in range(1, 50):
        make_estimate(testing=testing)

    assert queries() == for_two
    first_tab, _survival, analysis, *_rest = charts_of(compare())
    assert [len(chart["data"][0]["x"]) for chart in (first_tab, analysis)] == [6, 50]
    assert "holds up to 50" in text_of(compare())


def test_users_text_stays_text(report, compare, owner_client, project):
    name = "</script><b>x</b>{0}"
    pages = [
        report(name=name, reuse=1, reasons={"reuse": name}),
        report(name=name),
        compare(),
        owner_client.get(project.get_absolute_url()),
    ]

    for page in pages:
        assert "<b>x" not in page.text
        assert name in text_of(page)
    assert "&lt;b&gt;x" in charts_of(compare())[0]["layout"]["annotations"][0]["text"]
