import json
import re
from urllib.parse import parse_qs, urlsplit

import pytest
from django.urls import reverse

from estimates.kinds.growth.service.drafts import ServiceEditor
from estimates.kinds.growth.service.example import simulated_project
from estimates.kinds.growth.service.summary import service_inputs
from estimates.kinds.registry import PRESENTATIONS
from estimates.kinds.reports import report_on
from estimates.models import Estimate
from estimates.pages.transfer.exporting import export_project
from estimates.reports.report_input import ReportInput
from reliability.wording.language import use_language
from tests.engine.growth.logs import periods
from tests.engine.growth.service.test_forecast import COUNTS, JUDGED, LOG
from tests.estimates.kinds.growth.logs import WEEKLY, Editor
from tests.estimates.pages.transfer.projects import send
from tests.estimates.reports import samples
from tests.helpers import result_of
from tests.pages import html_of, text_of, whole_report
from tests.releases.drafts import form_at

DATED = JUDGED | {"start": "2024-01-01"}
PRICED = DATED | {"incident_cost": 400, "minute_cost": 90, "miss_cost": 5000, "currency": "€", "incident_hours": 3}


def test_a_few_typed_months_and_their_outages_give_a_year(owner_client):
    typed = {f"periods.{row}.failures": str(count) for row, count in enumerate((12, 9, 14, 11))}
    typed |= {"periods.0.end": "Jan 2024", "outages.0.at": "2024-02", "outages.0.minutes": "1.5 h"}
    typed |= {
        "outages.1.at": "2024-04-15 23:50",
        "outages.1.ended": "2024-04-16 00:25",
        "outages.2.at": "16 April 2024",
    }

    saved = Editor(owner_client, query="?start=service").save(typed, availability="99.9%", mttr="45 min")

    assert (saved.document["start"], saved.document["periods"]) == ("2024-01-01", periods(12, 9, 14, 11))
    assert [one.get("minutes") for one in saved.document["outages"]] == [90, 35, None]
    assert [month["downtime_minutes"] for month in saved.result["past"]] == [0, 90, 0, 80]
    assert (saved.result["until"], saved.result["year"]["goal"]["availability"]) == ("2024-04-30", 0.999)


@pytest.mark.parametrize(
    "document",
    [
        PRICED | {"service": {"months": 6, "pace": [0, 0], "testing_length": 2}, "cost": 10, "since": 2},
        LOG | {"service": {"pace": [0, 0.5, 2]}, "outages": [], "mttr": 0.5, "ahead": [3], "simulated": True},
        LOG | {"service": {"pace": [2] * 12}, "requirement": {"per_month": 20, "counts": "failures", "mttf": 0.01}},
        JUDGED | {"requirement": {"per_month": 3}},
        ServiceEditor.empty_log
        | {"unit": "days", "start": "2024-03-02", "periods": periods(5, 6, length=7), "observed": 20},
    ],
)
def test_opening_and_saving_changes_nothing(document, edit):
    assert edit(document).save().number == 1


@pytest.mark.parametrize(
    ("typed", "name", "cause"),
    [
        (
            {"outages.24.at": "2024-03-05 14:00", "outages.24.ended": "2024-03-05 13:10"},
            "outages.24.ended",
            "ends before",
        ),
        ({"outages.24.at": "3", "outages.24.minutes": "-5"}, "outages.24.minutes", "ends before"),
        ({"outages.24.at": "2024-03-05", "outages.24.ended": "2024-03-06"}, "outages.24.ended", "the hour"),
        ({"outages.24.at": "2025-01"}, "outages.24.at", "after the end"),
        ({"outages.24.at": "2023-12"}, "outages.24.at", "before the first day"),
        ({"periods.12.end": "2199-01", "periods.12.failures": "2"}, "periods.12.end", "not over"),
        ({"settings.0.pace": "0; fast"}, "settings.0.pace", "fast"),
    ],
)
def test_an_error_stands_at_its_place_and_nothing_is_lost(typed, name, cause, edit):
    editor = edit(DATED)
    editor.press("report", typed)
    (error,) = editor.page.context["errors"]

    assert error["url"].endswith(f"#input-{name}")
    assert cause in error["message"]
    assert editor.fields[name] == typed[name]


@pytest.mark.parametrize("counts", ["failures", "outages"])
def test_a_monthly_limit_counts_what_the_editor_says(counts, edit):
    editor = edit(DATED)
    assert editor.fields["settings.0.counts"] == "failures"
    assert editor.save(per_month="15", counts=counts).result["year"]["goal"]["counts"] == counts


def test_a_month_with_no_row_is_pointed_out(edit):
    editor = edit(DATED)
    editor.press("stay", {"periods.12.end": "2025-02", "periods.12.failures": "4"})
    assert (
        'data-note="periods.12.end" data-label="Month, or end of the period" class="note caution"' in editor.page.text
    )


def test_a_lever_opens_a_comparison_and_is_made_once(owner_client, add_log):
    log = add_log(PRICED | {"cost": 5})
    first, again = (owner_client.post(reverse("try-lever", args=[log.pk]), {"lever": "freeze"}) for _ in range(2))
    frozen = Estimate.objects.exclude(pk=log.pk).get()

    assert first.url == again.url
    assert parse_qs(urlsplit(first.url).query)["e"] == [str(log.pk), str(frozen.pk)]
    assert (frozen.revision.document["service"], "cost" in frozen.revision.document) == ({"pace": [0, 0, 0]}, False)
    assert "a freeze for 3 months" in text_of(owner_client.get(first.url))


def test_a_plan_with_no_cost_is_told_what_it_may_cost(owner_client, add_log):
    log = add_log(LOG | {"incident_cost": 1000, "currency": "€"})
    page = owner_client.post(reverse("try-lever", args=[log.pk]), {"lever": "testing"}, follow=True)
    # It saves 18% of some 145 incidents.
    assert re.search(r"under 2[5-7],000\s€", text_of(page))
    assert "each alternative needs a cost" not in text_of(page)


def test_testing_goes_on_as_a_service_with_a_log_of_its_own(owner_client, add_log):
    tested = add_log(WEEKLY)
    onward = re.search(r'href="([^"]+)">Testing is over', owner_client.get(tested.get_absolute_url()).text)[1]
    page = owner_client.get(onward).url
    owner_client.post(page, form_at(owner_client, page) | {"name": "Live", "go": "report"})
    service = tested.project.estimates.get(name="Live")
    compared = owner_client.get(reverse("comparison", args=[tested.project_id]), {"kind": "growth"})

    assert service.revision.document["phase"] == "service"
    assert "not ranked" in text_of(compared)


def test_the_example_says_that_it_is_simulated(owner_client):
    project = owner_client.post(reverse("add-example", args=["service"]), follow=True)
    log = Estimate.objects.order_by("position").first()

    assert "Simulated" in text_of(project)
    assert "simulated, and describe no real service" in text_of(whole_report(owner_client, log.get_absolute_url()))
    assert all(document["simulated"] for document in simulated_project()[1].values())


@pytest.mark.parametrize("language", ["en", "ru"])
@pytest.mark.parametrize(
    "document",
    [
        PRICED,
        LOG,
        LOG | {"periods": periods(12, 9), "outages": [{"at": 1, "minutes": 3}], "requirement": {"availability": 0.999}},
        LOG | {"outages": [], "requirement": {"lambda": 1}, "service": {"months": 1}, "since": 1},
        ServiceEditor.empty_log,
    ],
)
def test_a_share_link_shows_the_whole_report(document, language):
    result, shared = result_of(document), PRESENTATIONS["growth"].shared_document(document | {"imported": {"a": "b"}})
    with use_language(language):
        shown = html_of(report_on(ReportInput("Shop", shared, result)))
        assert shown == html_of(report_on(ReportInput("Shop", document, result)))
    assert "imported" not in shared
    assert "nan" not in shown.lower().replace("maintenance", "")


@pytest.mark.parametrize("extension", ["pdf", "docx", "xlsx"])
def test_a_download_holds_the_year(extension):
    text = samples.text_of(samples.file_of(extension, [PRICED]))
    assert "Minutes of downtime" in text
    assert extension == "xlsx" or f"Incidents: {sum(COUNTS)}" in text


@pytest.mark.slow
@pytest.mark.parametrize("extension", ["pdf", "docx", "xlsx"])
@pytest.mark.parametrize("other", [PRICED | {"service": {"pace": [0]}, "cost": 1}, WEEKLY, ServiceEditor.empty_log])
def test_any_two_logs_can_be_downloaded_together(extension, other):
    assert "Plan 2" in samples.text_of(samples.file_of(extension, [PRICED, other]))


def test_a_project_file_brings_a_service_back_with_its_figures(owner_client, add_log):
    log = add_log(PRICED | {"service": {"pace": [0]}})
    page = send(owner_client, json.loads(export_project(log.project)))

    assert "gave the same figures" in text_of(page)
    assert page.context["project"].estimates.get().revision.result == log.revision.result


def test_another_alternative_is_made_in_the_editor(owner_client, add_log):
    log = add_log(DATED)
    editor = Editor(owner_client, log)
    editor.url += "?start=alternative"
    editor.press("report", pace="2x", pace_months="6", cost="0")

    alternative = Estimate.objects.exclude(pk=log.pk).get()
    assert alternative.revision.document["service"] == {"pace": [2] * 6}
    assert alternative.name.startswith("Plan: ")
    assert log.revisions.count() == 1


@pytest.mark.parametrize(("name", "expected"), [("", "Months to forecast: 9"), ("Months to forecast: 6 at first",) * 2])
def test_a_name_that_states_an_answer_follows_its_correction(name, expected, owner_client, add_log):
    log = add_log(DATED)
    editor = Editor(owner_client, log)
    editor.url += "?start=alternative"
    editor.press("report", {"name": name}, months="6")
    alternative = Estimate.objects.exclude(pk=log.pk).get()

    Editor(owner_client, alternative).save(months="9", incident_cost="5")

    alternative.refresh_from_db()
    assert alternative.name == expected

    owner_client.post(reverse("restore-revision", args=[alternative.pk, 1]), {"base": 2})

    alternative.refresh_from_db()
    assert (alternative.revision.number, alternative.name) == (3, name or "Months to forecast: 6")


def test_projects_that_were_given_no_name_are_told_apart(owner_client):
    for count in ("3", "4"):
        Editor(owner_client, query="?start=service").press("report", {"periods.0.failures": count})

    assert sorted(Estimate.objects.values_list("project__name", "name")) == [
        ("Running service", "Running service"),
        ("Running service 2", "Running service"),
    ]


@pytest.mark.parametrize(
    ("goal", "expected"),
    [
        # Two months are 1,461 hours.
        ({"mttf": 2}, "λ at most 0.000684 per hour (at least 2 months between failures)"),
        ({"per_month": 12}, "at most 12 incidents a month"),
    ],
)
def test_the_inputs_give_a_goal_as_it_was_typed(goal, expected):
    document = ServiceEditor.empty_log | {"periods": periods(9, 7, 11, 6), "requirement": goal}

    assert service_inputs(document, result_of(document))["Goal"].replace("\xa0", " ") == expected


def test_two_services_with_the_same_total_are_not_one_log(owner_client, add_log, project):
    for counts in ((9, 7, 11, 6, 8, 9), (1, 3, 8, 9, 12, 17)):
        add_log(ServiceEditor.empty_log | {"periods": periods(*counts)})
    address = reverse("comparison", args=[project.pk])

    assert "Each service has a band of its own" in text_of(owner_client.get(address, {"kind": "growth"}))
    assert "Entries of the log" in text_of(owner_client.get(address, {"kind": "growth", "tab": "inputs"}))


@pytest.mark.parametrize(("outages", "is_told"), [(1, True), (8, False)])
def test_an_outage_assumed_longer_than_any_so_far_is_explained(outages, is_told, owner_client, add_log):
    lengths = [{"at": 0.5 + place / 2, "minutes": 50} for place in range(outages)]
    log = add_log(ServiceEditor.empty_log | {"periods": periods(9, 7, 11, 6, 8), "outages": lengths})

    assert ("longer than those so far" in text_of(owner_client.get(log.get_absolute_url()))) == is_told


def test_services_are_listed_and_compared_apart_from_logs_of_testing(owner_client, add_log, project):
    tested, *services = add_log(WEEKLY, "Beta"), add_log(DATED, "Shop"), add_log(PRICED, "Bank")
    address = reverse("comparison", args=[project.pk])

    assert re.search("Failure logs Beta.*Running services.*Shop", text_of(owner_client.get(project.get_absolute_url())))
    assert address not in owner_client.get(tested.get_absolute_url()).text
    assert f"{address}?kind=growth&amp;phase=service" in owner_client.get(services[0].get_absolute_url()).text
    assert owner_client.get(address, {"kind": "growth", "phase": "service"}).context["estimates"] == services
    other = add_log(WEEKLY, "Gamma")
    assert owner_client.get(address, {"kind": "growth", "phase": ""}).context["estimates"] == [tested, other]
