"""The first tab of a program's report, and what the empirical method adds to the others."""

import io
import json
import math
import re

import docx
import pytest
from django.urls import reverse
from pypdf import PdfReader

from estimates.kinds.program.report.single import program_report
from estimates.pages.sharing.services import create_share
from estimates.reports.html.page import report_context
from estimates.reports.report_input import ReportInput
from tests.estimates.reports.samples import PAYMENTS, file_of
from tests.helpers import result_of
from tests.pages import charts_of, html_of, text_of, whole_report

LAST_YEAR = {"program": {"area": "management", "function_points": 420}, "failures": 26, "hours": 8766}
FORTNIGHTLY = {"function_points": None, "language": None, "lines": 6500, "critical_share": 0.07, "mttr": 0.75}
FORTNIGHTLY |= {"service": {"change": 2.17, "age": 18}}


@pytest.fixture
def opened(owner_client, make_estimate):
    def open_(tab="", **answers):
        return owner_client.get(make_estimate(**{"lines": None} | PAYMENTS | answers).get_absolute_url(), {"tab": tab})

    return open_


def test_a_plans_answer_is_its_year(opened):
    # These are the figures of the case "a release every fortnight for 18 months", at 400 an incident.
    page = opened(**FORTNIGHTLY, incident_cost=400, cost=2000, currency="EUR")
    text = text_of(page)

    assert "miss 99.9% in about 6 months of 12; all 12 in a bad year" in text
    assert "44% in the worst month, and 8% in all 12" in text
    assert re.search(r"Incidents in the year typically 3\d0 on average 800 ", text)
    assert "Cost in the year on average 320,000 EUR" in text
    assert "795 × 400 318,000" in text
    assert all(
        assumed in text
        for assumed in ("2.17 such releases a month", "18 mo", "halve in 5 mo", "7% are outages", "45 min")
    )
    assert (page.text.count("<dt>"), len(charts_of(page))) == (3, 1)
    assert "λ" not in text


def test_a_plans_chain_and_months_are_under_analysis(opened):
    # 420 · 53 lines · 0.004 = 89.04 bugs, a tenth of which escape and cause 0.00068 · 730.5 incidents each.
    # The bands are ×6.64 for bugs and ×9.10 for rates: 10 to the power 1.645 · 0.5, and 1.645 · √(0.5² + 0.3²).
    text = text_of(opened("analysis", critical_share=0.05, mttr=8))

    for expected in [
        "in the worst month is 73%",
        "Month by month",
        "Bugs found in testing 80 12 – 530 Bugs that escape 8.9 1.3 – 59",
        "Incidents in the first month 4.4 0 – 41",
        "per hour 0.0061 0.00067 – 0.055",
        "P(t)",
    ]:
        assert expected in text


def test_a_papers_answer_keeps_the_rate_and_the_chain_first(opened):
    page = opened(method="2021", function_points=None, language=None, area="aviation", lines=77231)

    # The 2021 paper's aviation program has λ = 0.0803, and a fifth of that stops it for an hour: 1 / 1.01606.
    assert "per hour 0.080 " in text_of(page)
    assert "Long-run availability coefficient: 98.4%" in text_of(page)
    assert charts_of(page)[0]["layout"]["yaxis"]["title"]["text"] == "P(t)"


def test_no_months_are_promised_on_testing_beyond_the_evidence(opened):
    text = text_of(opened(testing={"length": 100}))

    assert "Cannot tell whether" in text
    assert "Expect to" not in text


@pytest.mark.parametrize("tab", ["", "analysis", "calculation"])
@pytest.mark.parametrize("answers", [{}, {"incident_cost": 5, "fault_cost": 9, "history": [LAST_YEAR]}])
def test_a_plan_stored_with_no_year_still_shows(tab, answers):
    result = result_of(PAYMENTS | answers | {"incident_cost": None}).to_json()
    stored = {name: value for name, value in result.items() if name not in ("year", "service")}

    shown = report_context(program_report(ReportInput.stored("x", PAYMENTS, stored)), tab)

    assert len(shown["sections"]) >= 3
    assert ("in the first month. In a bad case" in shown["opening"]) == (tab == "")


def test_the_length_that_it_advises_meets_the_requirement(opened):
    length = float(re.search(r"Test ([\d.]+) times as long", text_of(opened(**FORTNIGHTLY)))[1])

    met = [
        result_of(PAYMENTS | FORTNIGHTLY | {"testing": {"length": one}}).requirement.met
        for one in (length - 0.02, length)
    ]

    assert met == [False, True]


def test_it_does_not_invite_discounting_reuse_twice_and_names_an_assumed_language(opened):
    text = text_of(opened(language=None, requirement=None))

    assert "Answer “Team experience”." in text
    assert "The size assumes 53 lines of code a function point." in text


def test_testing_is_not_advised_past_the_evidence(opened):
    text = text_of(opened(requirement={"mttf": 1e6}))

    assert "outage rate at most 10⁻⁶ per hour" in text
    assert "Testing alone will not meet it" in text


@pytest.mark.parametrize(
    ("answers", "caveat"),
    [
        ({}, "Only the first month is checked"),
        ({"area": "aviation", "tools": "high-level/wan"}, "borrowed from them"),
        ({"area": "aviation", "testing": 50}, "Q is given as 50"),
        ({"method": "2021"}, "Only the count of bugs is checked"),
        ({"method": "2021", "testing": {"hours": 200_000}}, "is beyond public data"),
    ],
)
def test_the_gravest_caveat_is_told_once_as_a_caution(opened, answers, caveat):
    page = opened(**answers).text

    assert caveat in re.search(r'<div class="callout callout-warning">.*?</div>', page)[0]
    assert page.count(caveat) == 1


def test_the_answer_says_that_it_is_calibrated(opened):
    history = [LAST_YEAR | {"failures": 300}]
    ratio = result_of(PAYMENTS | {"history": history}).rate / result_of(PAYMENTS).rate

    told = f"Calibrated on 1 project: ×{ratio:.2g} against the tables."
    assert told in text_of(opened(history=history))
    assert "alibrated" not in text_of(opened())


@pytest.mark.parametrize(("method", "folded"), [("empirical", ["labour", "methods"]), ("2021", [])])
def test_a_plan_folds_away_labour_and_the_other_methods(opened, method, folded):
    page = opened("analysis", method=method)

    assert re.findall(r'<details class="fold" id="(\w+)">', page.text) == folded
    assert all(told in text_of(page) for told in ("by the decree's norms", "Method 2020"))
    assert ("Development tools" in str(charts_of(page))) is (method == "2021")


def test_the_analysis_links_its_terms_to_the_glossary(opened):
    linked = re.findall(r'class="term" href="[^"#]*#(\w+)"', opened("analysis").text)

    assert {"fault", "lambda", "outage", "availability", "band", "q"} <= set(linked)


def test_similar_systems_untested_tables_and_own_factors_are_told(opened):
    answers = {"history": [LAST_YEAR | {"counts": "outages"}], "tools": "high-level/wan", "factors": {"Reviews": 0.8}}
    text = text_of(opened(**answers))

    assert "Outages are calibrated on similar" in text
    assert "Projects calibrated on: 1" in text
    assert "87" not in text.partition("Inputs")[2]
    assert "Similar systems in service had 2.2 outages a month." in text_of(opened("analysis", **answers))
    assert "untested" in text
    assert "the team's own judgement, not data: Reviews ×0.8." in text
    assert "0.8 The team's own judgement, not data" in text_of(opened("calculation", **answers))


def test_one_method_gives_the_verdict_and_no_ratio_crosses_the_line(opened):
    assert "2020" not in text_of(opened(method="2021")).partition("Answer Analysis")[2]
    analysis = text_of(opened("analysis"))

    assert analysis.count("not comparable") == 2
    assert "Empirical method Reported incidents, per calendar hour of the first month 10" in analysis


def test_the_working_covers_points_reuse_length_and_the_month(opened):
    text = text_of(opened("calculation", reused_share=0.5, testing={"length": 2}, factors={"Reviews": 0.8}))

    for expected in [
        "420 · 53 = 22,260",
        "0.1 ) · 0.5 = 0.55",
        "1 · 1 · 0.8 = 0.8",
        "10 − 1 ) · 2 = 19",
        "· 730.5 = 1.024",
    ]:
        assert expected in text


@pytest.mark.parametrize(
    ("limit", "expected"),
    [
        # Q must be 4.015 / 0.16 = 25.1, which takes 24.1 / 49 of the usual time.
        (0.16, "falls to even at 49.2% of the usual time (Q = 25.1)."),
        (5, "Even with no testing, the chance of meeting the requirement is at least even. To prove"),
    ],
)
def test_a_requirement_that_is_met_asks_for_no_shorter_testing(owner_client, make_estimate, limit, expected):
    page = owner_client.get(make_estimate(requirement={"lambda": limit}).get_absolute_url(), {"tab": "analysis"})

    assert expected in text_of(page)


def test_the_test_plan_gives_the_length_beside_the_hours_with_one_chart(owner_client, make_estimate):
    # Q must be 4.015 / 0.04 = 100.4, which takes 99.4 / 49 = 2.03 times the usual ln(50) / 0.004062 = 963 h.
    page = owner_client.get(make_estimate(requirement={"lambda": 0.04}).get_absolute_url(), {"tab": "analysis"})

    assert "must take 203% of the usual time (Q = 101). That is 1,960 h" in text_of(page)
    (curve,) = next(chart for chart in charts_of(page) if "Testing, hours" in str(chart))["data"][:1]
    assert curve["y"] == pytest.approx([4.015 / (1 + 49 * hours / 963) for hours in curve["x"]], rel=1e-3)
    assert re.search(r'id="test-plan".*?</section>', page.text, re.S)[0].count("<figure") == 1


def test_a_limit_on_outages_is_told_with_the_line_that_charts_draw(owner_client, make_estimate):
    page = whole_report(owner_client, make_estimate(critical_share=0.05, requirement={"mttf": 800}).get_absolute_url())

    assert "outages per hour, against a limit of 0.00125, which is 0.025 for all failures" in text_of(page)
    lines = [chart["layout"] for chart in charts_of(page) if chart["layout"]["shapes"]]
    assert lines[0]["shapes"][0]["x0"] == pytest.approx(0.025)
    assert lines[0]["annotations"][-1]["text"] == "requirement: λ ≤ 0.025"


def test_a_papers_report_links_to_the_same_answers_under_the_empirical_method(client, make_estimate, project, owner):
    # Twice the usual 963.2 h, so Q is 19, and 988.6 / 19 · 0.00068 · 730.5 = 25.8.
    estimate = make_estimate(testing={"hours": 1926.4})
    url = create_share(project=project, estimates=[estimate], author=owner).get_absolute_url()
    assert 'href="./?tab=empirical"' in client.get(url).text

    preview = client.get(url, {"tab": "empirical"})

    # The year has 6.71 such months, and its mean is 2.46 times that.
    assert "Testing is taken as 2.00 times the usual length. Typically 170 incidents a year" in text_of(preview)
    assert "on average 430" in text_of(preview)
    assert "report.pdf" not in preview.text
    assert estimate.revisions.count() == 1


def test_a_result_without_the_new_fields_gives_the_same_report():
    document = {"lines": {"low": 5e4, "value": 7e4, "high": 9e4}, "critical_share": 0.1, "mttr": 2}
    document |= {"testing": {"low": 20, "value": 40, "high": 90}, "requirement": {"availability": 0.999}}
    result = result_of(document).to_json()
    old = json.loads(json.dumps(result))
    for part, fields in (
        (old, ("lines", "faults_found", "test_length", "monthly")),
        (old["interval"], ("faults_found", "monthly", "monthly_failures", "monthly_outages")),
        (old["requirement"], ("length_needed",)),
    ):
        for field in fields:
            del part[field]

    new_report, old_report = (program_report(ReportInput.stored("x", document, one)) for one in (result, old))

    assert "Downtime a month" in html_of(old_report)
    assert html_of(old_report) == html_of(new_report)


def test_a_projects_list_shows_each_verdict(owner_client, make_estimate, project):
    (
        make_estimate("Strict", requirement={"mttf": 500}),
        make_estimate("Lax", requirement={"mttf": 1}),
        make_estimate("None"),
    )

    text = text_of(owner_client.get(reverse("project", args=[project.pk])))

    assert re.findall(r"(\w+) (\w+ikely) to meet the requirement", text) == [("Strict", "Unlikely"), ("Lax", "Likely")]


def test_a_projects_list_gives_an_empirical_estimate_in_its_own_units(owner_client, make_estimate, project):
    make_estimate(**{"lines": None} | PAYMENTS | {"critical_share": 0.05, "mttr": 8})

    text = text_of(owner_client.get(project.get_absolute_url()))

    assert re.search(
        r"Incidents in the year \(typical\) 30 Downtime in the year \(typical\) \S+ h Chance in the worst month 73%",
        text,
    )


def test_chances_near_one_are_told_apart(owner_client, make_estimate):
    estimate = make_estimate(method="2019", lines=1, testing=1, reference_product={"faults": 1, "lambda": 1e-14})
    failure = -math.expm1(-8 * estimate.revision.result["lambda"])
    assert 1e-16 < failure < 1e-14

    assert re.search(r"with no failure 1 − [\d.]+×10⁻¹⁵", text_of(owner_client.get(estimate.get_absolute_url())))


@pytest.mark.slow
@pytest.mark.parametrize("language", ["en", "ru"])
def test_the_answer_is_the_first_page_of_a_download(language):
    document = PAYMENTS | {"history": [LAST_YEAR | {"counts": "outages"}], "factors": {"Reviews": 0.8}}
    document |= {"cost": 12_000, "incident_cost": 400, "minute_cost": 150, "miss_cost": 5000, "currency": "EUR"}
    last, purpose = {"en": ("Reviews", "Purpose"), "ru": ("Reviews", "Назначение")}[language]

    first, second = (
        page.extract_text() for page in PdfReader(io.BytesIO(file_of("pdf", [document], language))).pages[:2]
    )
    paragraphs = docx.Document(io.BytesIO(file_of("docx", [document], language))).paragraphs

    assert all(given in first for given in (last, "420", "× 400", "EUR"))
    assert second.startswith(f"1 {purpose}")
    before = next(place for place, one in enumerate(paragraphs) if 'w:type="page"' in one._p.xml)
    assert last in paragraphs[before - 1].text
    assert paragraphs[before + 1].text == purpose
