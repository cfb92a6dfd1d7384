import io
import json
from pathlib import Path

import openpyxl
import plotly.graph_objects as go
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from estimates.kinds.program.calibration.accuracy import fault_rows, month_rows
from estimates.kinds.program.past_projects import entries_of
from estimates.models import Estimate, PastProject
from estimates.pages.sharing.services import create_share
from reliability.engine.editions.bundled import bundled_edition
from tests.forms import choose
from tests.pages import charts_of, text_of, value_of, whole_report

pytestmark = pytest.mark.django_db
IMPORT = "/history/import/"


def saved(estimate):
    return Estimate.objects.get(pk=estimate.pk)


@pytest.fixture
def add_past(owner_client):
    def add(name="Billing", **fields):
        owner_client.post(reverse("add-past"), {"name": name, "lines": "10k", **fields})
        return PastProject.objects.last()

    return add


@pytest.fixture
def calibrate(owner_client):
    return lambda estimate, *keys: owner_client.post(
        reverse("calibrate", args=[estimate.pk]), {"past": keys, "base": saved(estimate).revision.number}, follow=True
    )


def test_an_estimate_takes_its_outcome_with_its_answers(owner_client, make_estimate):
    estimate = make_estimate(team={"junior": 2}, testing={"low": 20, "value": 50, "high": 90})
    url = reverse("outcome", args=[estimate.pk])
    outcome = {"name": "Done", "testing": "50", "area": "aviation", "team": "~", "lines": "90k", "faults": "0"}

    assert "One executable source line" in text_of(owner_client.get(url))
    owner_client.post(url, outcome)
    owner_client.post(url, outcome | {"faults": "310"})

    program = {"name": "Done", "area": "aviation", "lines": 90_000, "team": {"junior": 2}, "testing": 50}
    assert PastProject.objects.get().entry == {"program": program | {"method": "2021"}, "faults": 310}
    assert "No finished projects yet" in text_of(owner_client.get(reverse("calibrate", args=[estimate.pk])))


@pytest.mark.parametrize(
    ("fields", "says"),
    [
        ({}, "Give the faults found"),
        ({"failures": "3"}, "“Failures in service” needs this too."),
        ({"faults": "2,5"}, "whole number"),
    ],
)
def test_a_bad_outcome_is_refused_and_kept_in_the_form(owner_client, fields, says):
    page = owner_client.post(reverse("add-past"), {"name": "x", "lines": "10k", **fields})

    assert says in text_of(page).partition("or both.")[2]
    assert value_of(page, "lines") == "10k"
    assert not PastProject.objects.exists()


def test_calibration_shows_before_and_after_and_later_edits_do_not_move_it(owner_client, estimate, add_past, calibrate):
    record, _ = add_past(faults="696"), add_past("Not chosen", faults="1")

    calibrate(estimate, record.pk)
    text = text_of(whole_report(owner_client, estimate.get_absolute_url()))

    assert "Faults before testing 989 150 – 6,600 ×2 1,980 330 – 12,000" in text
    assert "Calibration of faults kF From finished projects 2" in text
    owner_client.post(reverse("edit-past", args=[record.pk]), {"name": "Billing", "lines": "10k", "faults": "5"})
    owner_client.post(reverse("delete-past", args=[record.pk]))
    assert "×2 1,980" in text_of(whole_report(owner_client, estimate.get_absolute_url()))
    calibrate(estimate, "kept-0")
    assert "×2 1,980" in text_of(whole_report(owner_client, estimate.get_absolute_url()))
    calibrate(estimate)
    assert "calibration" not in saved(estimate).revision.result


def test_a_link_shows_the_factors_and_the_count_but_not_the_projects(client, estimate, owner, add_past, calibrate):
    calibrate(estimate, add_past("Secret billing", faults="696", failures="17", hours="4321").pk)

    share = create_share(project=estimate.project, estimates=[saved(estimate)], author=owner)

    assert "Calibrated on 1 finished project" in text_of(whole_report(client, share.get_absolute_url()))
    assert not any(private in json.dumps(share.snapshot) for private in ("Secret", '"history"', "4321.0", "696.0"))


def test_anothers_records_are_neither_offered_nor_usable(estimate, calibrate, make_user, owner_client):
    other = PastProject.objects.create(
        owner=make_user("other"), entry={"program": {"lines": 5, "name": "Theirs"}, "faults": 1}
    )

    calibrate(estimate, other.pk)

    assert "history" not in saved(estimate).revision.document
    assert "Theirs" not in owner_client.get(reverse("history")).text


def test_the_short_way_is_offered_and_a_difference_from_it_counts(owner_client, make_estimate):
    estimate = make_estimate(mips=3000, cpu_share=1)
    edit = f"{estimate.get_absolute_url()}edit/"
    assert f"{edit}testing/?check#history" in owner_client.get(estimate.get_absolute_url()).text

    similar = {"similar.failures": "10", "similar.hours": "1000", "similar.team": "~none"}
    owner_client.post(edit + "testing/", similar | {"go": "team"})
    page = owner_client.post(edit + "team/", {"team": "senior", "go": "report"}, follow=True)

    assert saved(estimate).revision.result["lambda"] == pytest.approx(0.007)
    assert "is extrapolated:" not in text_of(page).replace("Labour is extrapolated:", "")
    assert entries_of([PastProject.objects.get()], bundled_edition()) == saved(estimate).revision.document["history"]

    owner_client.post(edit + "testing/", {"similar.failures": "", "similar.hours": "", "go": "report"})
    assert "history" not in saved(estimate).revision.document


def test_nothing_is_imported_until_each_bad_row_is_left_out(owner_client):
    preview = owner_client.post(
        IMPORT, {"pasted": "Name\tLines\tFaults\nGood\t20k\t61\nBad\tlots\t3\nEmpty\t5\t\n"}, follow=True
    )

    assert "Row 3, column B (Lines): “lots” is not a number" in text_of(preview)
    assert "Row 4: Give the faults found" in text_of(preview)
    assert "Nothing was imported" in text_of(choose(owner_client, preview, leave_out=["3"]))
    assert not PastProject.objects.exists()
    for _ in range(2):
        choose(owner_client, preview, leave_out=["3", "4"])
    assert PastProject.objects.get().entry == {"program": {"name": "Good", "lines": 20_000}, "faults": 61}
    assert "already" in text_of(owner_client.post(IMPORT, {"pasted": "name,lines,faults\nGood,20000,61"}, follow=True))


@pytest.mark.parametrize("language", ["en", "ru"])
@pytest.mark.parametrize("ending", ["csv", "xlsx"])
def test_a_filled_in_template_imports(owner_client, ending, language):
    content = owner_client.get(reverse("past-template", args=[ending]), headers={"Accept-Language": language}).content
    row = ["Old", 5000, "", "", 12, *[""] * 7, "Авиация", "", "senior", "", "В"]
    if ending == "csv":
        content += (";" if language == "ru" else ",").join(map(str, row)).encode()
    else:
        workbook, buffer = openpyxl.load_workbook(io.BytesIO(content)), io.BytesIO()
        workbook.worksheets[0].append(row)
        workbook.save(buffer)
        content = buffer.getvalue()

    preview = owner_client.post(IMPORT, {"file": SimpleUploadedFile(f"a.{ending}", content)}, follow=True)
    choose(owner_client, preview)

    assert PastProject.objects.get().entry["program"] == {
        "name": "Old",
        "lines": 5000,
        "area": "aviation",
        "team": "senior",
        "novelty": "C",
    }


def test_the_track_record_says_what_it_can_and_points_out_an_outlier(owner_client, add_past):
    for faults in (20, 22, 25):
        add_past(f"With {faults}", faults=faults)
    assert "Too few projects to tell" in text_of(owner_client.get(reverse("history")))

    add_past(faults=18), add_past("<b>Odd</b>", faults=5000)
    page = owner_client.get(reverse("history"))

    chart = go.Figure(charts_of(page)[0])
    assert "drawn as a diamond: <b>Odd</b>." in text_of(page)
    assert (chart.data[0].x, chart.data[0].y) == (pytest.approx([87] * 5), (20, 22, 25, 18, 5000))
    assert sorted(round(line.y0 / line.x0, 6) for line in chart.layout.shapes) == [0.1, 0.5, 1, 2, 10]


def test_every_report_links_to_the_accuracy_figures_which_match_the_docs(client):
    assert reverse("accuracy") in client.get(reverse("example")).text
    assert "Tier A · Method 2021 56 ×1.8 57% 82%" in text_of(client.get(reverse("accuracy")))
    docs = (Path(__file__).parents[4] / "docs/accuracy.md").read_text(encoding="utf-8")
    for row in (*fault_rows("tables"), *fault_rows("calibrated"), *month_rows()):
        assert f"| {' | '.join(row)} |" in docs


def test_the_short_way_follows_on_any_way_of_leaving_and_is_recorded_once(owner_client, estimate):
    edit, similar = f"{estimate.get_absolute_url()}edit/", {"similar.failures": "10", "similar.hours": "1000"}
    owner_client.post(edit + "testing/", similar, headers={"HX-Request": "true"})
    owner_client.get(edit + "team/")
    owner_client.post(edit + "team/", {"team": "senior"})

    owner_client.post(edit + "testing/", similar | {"go": "report"})

    assert saved(estimate).revision.result["lambda"] == pytest.approx(10 / 1000)
    assert PastProject.objects.count() == 1


def test_a_second_similar_system_counts_though_it_fared_like_the_first(owner_client, estimate):
    step = f"{estimate.get_absolute_url()}edit/testing/"
    similar = {"similar.failures": "0", "similar.hours": "1 year"}
    owner_client.post(step, similar | {"go": "team"})
    second = similar | {"similar.2.failures": "0", "similar.2.hours": "1 year"}

    owner_client.post(step, second | {"go": "team"})
    owner_client.post(step, second | {"go": "report"})

    history = saved(estimate).revision.document["history"]
    assert [(past["failures"], past["hours"]) for past in history] == [(0, 8760), (0, 8760)]
    assert {str(record) for record in PastProject.objects.all()} == {"A similar system", "A similar system 2"}


def test_an_open_draft_keeps_a_calibration_made_meanwhile(owner_client, estimate, add_past, calibrate):
    edit = f"{estimate.get_absolute_url()}edit/"
    owner_client.post(edit + "team/", {"team": ""})

    assert "not in this report yet" not in text_of(calibrate(estimate, add_past(faults="696").pk))
    owner_client.post(edit + "team/", {"team": "senior", "go": "report"})
    assert saved(estimate).revision.result["lambda"] == pytest.approx(0.08030066688 * 2 * 0.7)


def test_a_form_sent_twice_and_a_repeated_row_add_one_record(owner_client, add_past):
    page_id = value_of(owner_client.get(reverse("add-past")), "id")
    add_past(faults="5", id=page_id), add_past(faults="5", id=page_id)

    assert PastProject.objects.count() == 1
    assert "Row 3: This project is in an earlier row" in text_of(
        owner_client.post(IMPORT, {"pasted": "name,lines,faults\na,5,1\na,5,1"}, follow=True)
    )
