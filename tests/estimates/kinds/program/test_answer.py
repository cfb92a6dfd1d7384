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
from estimates.reports.report_input import ReportInput
from tests.estimates.reports.samples import PAYMENTS, file_of
from tests.helpers import result_of
from tests.pages import charts_of, html_of, text_of, whole_report

LAST_YEAR = {"program": {"area": "management", "function_points": 420}, "failures": 26, "hours": 8766}


@pytest.fixture
def opened(owner_client, make_estimate):
    def open_(tab="", **answers):
        return owner_client.get(make_estimate(**{"lines": None} | PAYMENTS | answers).get_absolute_url(), {"tab": tab})

    return open_


def test_the_answer_runs_from_bugs_to_availability(opened):
    # 420 · 53 lines · 0.004 = 89.04 bugs, a tenth of which escape and cause 0.00068 · 730.5 incidents each.
    # The bands are ×6.64 for bugs and ×9.10 for rates: 10 to the power 1.645 · 0.5, and 1.645 · √(0.5² + 0.3²).
    text = text_of(opened()) + text_of(opened("analysis"))

    for expected in [
        "Typically 99.88% available, with 0.88 outages in the first month. In a bad case, 98.9% and 9 outages.",
        "Caution Some projects do far worse",
        "Bugs found in testing 80 12 – 530 Bugs that escape 8.9 1.3 – 59",
        "Incidents a month 4.4 0 – 41",
        "Downtime a month 53 min 5.8 min – 8 h",
        "May or may not meet the requirement. Required: availability at least 99.9%. The chance of meeting it is 44%.",
        "It allows 0.731 outages a month.",
        # (10 · 0.8846 / 0.7312 − 1) / 9 = 1.233.
        "Test 1.24 times as long as usual",
    ]:
        assert expected in text


def test_the_length_that_it_advises_meets_the_requirement():
    assert result_of(PAYMENTS | {"testing": {"length": 1.24}}).requirement.met


def test_it_does_not_invite_discounting_reuse_twice_and_names_an_assumed_language(opened):
    text = text_of(opened(language=None, requirement=None))

    assert "Answer “Team experience”." in text
    assert "The size assumes 53 lines of code a function point." in text


def test_testing_is_not_advised_past_the_evidence(opened):
    text = text_of(opened(requirement={"per_month": 0.01}))

    assert "Required for outages: at most 0.01 a month." in text
    assert "Testing alone will not meet it" in text


@pytest.mark.parametrize(
    ("answers", "caveat"),
    [
        ({"history": [LAST_YEAR | {"counts": "outages"}]}, "missed the requirement themselves"),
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


def test_similar_systems_untested_tables_and_own_factors_are_told(opened):
    answers = {"history": [LAST_YEAR | {"counts": "outages"}], "tools": "high-level/wan", "factors": {"Reviews": 0.8}}
    text = text_of(opened(**answers))

    assert "Similar systems in service had 2.2 outages a month" in text
    alone = text_of(opened(**answers | {"history": []}))
    assert re.search(r"the model's own ([\d.]+) outages", text)[1] == re.search(r"with ([\d.]+) outages", alone)[1]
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


def test_the_test_plan_gives_the_length_beside_the_hours_with_one_chart(owner_client, make_estimate):
    # Q must be 4.015 / 0.04 = 100.4, which takes 99.4 / 49 = 2.03 times the usual ln(50) / 0.004062 = 963 h.
    page = owner_client.get(make_estimate(requirement={"lambda": 0.04}).get_absolute_url(), {"tab": "analysis"})

    assert "2.03 × the usual time (Q = 101). That is 1,960 h" in text_of(page)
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

    assert "Testing is taken as 2.00 times the usual length. Typically 26 incidents" in text_of(preview)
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

    assert re.findall(r"(\w+) (\w+) to meet the requirement", text) == [("Strict", "Unlikely"), ("Lax", "Likely")]


def test_a_projects_list_gives_an_empirical_estimate_in_its_own_units(owner_client, make_estimate, project):
    make_estimate(**{"lines": None} | PAYMENTS)

    assert "Incidents a month 4.4 Availability 99.88%" in text_of(owner_client.get(project.get_absolute_url()))


def test_chances_near_one_are_told_apart(owner_client, make_estimate):
    estimate = make_estimate(method="2019", lines=1, testing=1, reference_product={"faults": 1, "lambda": 1e-14})
    failure = -math.expm1(-8 * estimate.revision.result["lambda"])
    assert 1e-16 < failure < 1e-14

    assert re.search(r"with no failure 1 − [\d.]+×10⁻¹⁵", text_of(owner_client.get(estimate.get_absolute_url())))


@pytest.mark.slow
@pytest.mark.parametrize("language", ["en", "ru"])
def test_the_answer_is_the_first_page_of_a_download(language):
    document = PAYMENTS | {"history": [LAST_YEAR | {"counts": "outages"}], "factors": {"Reviews": 0.8}}
    last, purpose = {"en": ("Reviews", "Purpose"), "ru": ("Reviews", "Назначение")}[language]

    first, second = (
        page.extract_text() for page in PdfReader(io.BytesIO(file_of("pdf", [document], language))).pages[:2]
    )
    paragraphs = docx.Document(io.BytesIO(file_of("docx", [document], language))).paragraphs

    assert last in first
    assert second.startswith(f"1 {purpose}")
    before = next(place for place, one in enumerate(paragraphs) if 'w:type="page"' in one._p.xml)
    assert last in paragraphs[before - 1].text
    assert paragraphs[before + 1].text == purpose
