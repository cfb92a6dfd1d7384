"""A finished project in a service's own terms: function points, outages, a first month, and faults that escaped."""

import pytest
from django.urls import reverse

from estimates import services
from estimates.models import Estimate, PastProject
from reliability.engine.editions.bundled import bundled_edition
from tests.forms import choose
from tests.pages import charts_of, text_of

pytestmark = pytest.mark.django_db

SIZED = {"name": "Billing", "area": "management", "function_points": "420", "language": "java"}
PROGRAM = SIZED | {"function_points": 420}


@pytest.fixture
def add(owner_client):
    return lambda **fields: owner_client.post(reverse("add-past"), SIZED | fields)


@pytest.fixture
def calibrate(owner_client):
    def send(estimate, **fields):
        page = owner_client.post(reverse("calibrate", args=[estimate.pk]), {"base": 1, **fields})
        return page, Estimate.objects.get(pk=estimate.pk).revision

    return send


@pytest.mark.parametrize(
    ("typed", "outcome"),
    [
        ({"faults_before": "95", "faults_after": "5"}, {"faults": 100, "escaped": 5}),
        ({"first_month": "0"}, {"failures": 0, "hours": 730.5}),
        ({"outages": "26", "hours": "1 year"}, {"failures": 26, "hours": 8760, "counts": "outages"}),
    ],
)
def test_an_outcome_is_typed_imported_and_saved_again_alike(owner_client, add, typed, outcome):
    add(**typed, reused_share="30%")
    record, expected = PastProject.objects.get(), {"program": PROGRAM | {"reused_share": 0.3}, **outcome}
    assert record.entry == expected

    url = reverse("edit-past", args=[record.pk])
    shown = {field.name: field.value() for field in owner_client.get(url).context["form"]}
    assert (
        owner_client.post(url, {name: value for name, value in shown.items() if value is not None}).status_code == 302
    )
    assert PastProject.objects.get().entry == expected

    cells = SIZED | typed | {"reused_share": "30%"}
    preview = owner_client.post(
        reverse("import-past"), {"pasted": f"{';'.join(cells)}\n{';'.join(cells.values())}"}, follow=True
    )
    choose(owner_client, preview, "add")
    assert [(one.entry, one.tags) for one in PastProject.objects.all()] == [(expected, {})] * 2
    assert "420 function points" in text_of(preview)


@pytest.mark.parametrize(
    ("typed", "field"),
    [
        ({"faults": "9", "lines": "9000"}, "function_points"),
        ({"faults": "9", "function_points": ""}, "lines"),
        ({"faults": "9", "faults_before": "8"}, "faults_before"),
        ({"faults": "9", "faults_after": "10"}, "faults_after"),
        ({"faults_after": "1"}, "faults_before"),
        ({"outages": "26"}, "hours"),
        ({"outages": "26", "failures": "99", "hours": "9"}, "outages"),
        ({"first_month": "2", "hours": "9"}, "first_month"),
        ({"faults": "9", "testing": "20", "testing.length": "2"}, "testing.length"),
    ],
)
def test_a_contradiction_is_shown_at_its_box(add, typed, field):
    assert list(add(**typed).context["form"].errors) == [field]
    assert not PastProject.objects.exists()


def test_a_first_month_is_scored_by_the_empirical_method(owner_client, add):
    add(first_month="4")
    add(name="Portal", outages="26", hours="8766")

    page = text_of(owner_client.get(reverse("history")))

    assert "Billing 4 4.42" in page
    assert "add the share of failures that stop the service: Portal" in page


@pytest.mark.parametrize(("method", "testing"), [("2021", 19), ("empirical", {"length": 2})])
def test_the_teams_own_q_is_offered_and_used(owner_client, add, calibrate, make_estimate, method, testing):
    add(faults_before="100", faults_after="4")
    add(name="Portal", faults_before="80", faults_after="6")
    assert "testing found 94.7% of the faults: a Q of 19." in text_of(owner_client.get(reverse("history")))

    _page, revision = calibrate(make_estimate(method=method), own_q="on")

    assert (revision.document["testing"], revision.result["Q"]) == (testing, 19)
    assert "In 2 finished projects" in revision.document["reasons"]["testing"]


def test_testing_is_not_counted_twice_nor_outages_without_their_share(add, calibrate, estimate):
    add(faults_before="100", faults_after="4", outages="26", hours="8766")
    ticked = {"past": PastProject.objects.get().pk}

    for fields, says in [
        ({"own_q": "on"}, "already reflects how well you test"),
        ({}, "Billing: It counts outages only"),
    ]:
        page, revision = calibrate(estimate, **ticked, **fields)
        assert says in text_of(page)
        assert revision.number == 1


def save_again(client, record, query="", **changes):
    url = reverse("edit-past", args=[record.pk]) + query
    shown = {field.name: field.value() for field in client.get(url).context["form"] if field.value() is not None}
    assert client.post(url, shown | changes).status_code == 302
    return PastProject.objects.get().entry


@pytest.mark.parametrize(("typed_as", "totals"), [("faults_before", [91, 93]), ("faults", [83, 83])])
def test_a_count_reopens_as_it_was_typed(owner_client, add, typed_as, totals):
    add(**{typed_as: "83"})
    record = PastProject.objects.get()

    assert [save_again(owner_client, record, faults_after=after)["faults"] for after in ("8", "10")] == totals
    assert ("before release" in owner_client.get(reverse("export-past", args=["csv"])).text) == (totals[0] == 91)


def test_the_end_of_testing_does_not_overwrite_a_corrected_count(owner_client, estimate):
    url = reverse("outcome", args=[estimate.pk]) + "?faults=83"
    assert owner_client.get(url).context["form"]["faults_before"].value() == "83"
    owner_client.post(url, SIZED | {"faults_before": "70", "faults_after": "2"})

    assert float(owner_client.get(url).context["form"]["faults_before"].value()) == 70


def test_two_records_of_one_name_do_not_both_count(owner_client, add, calibrate, estimate):
    add(faults="10"), add(name="BILLING", faults="90")

    _page, revision = calibrate(estimate, past=[record.pk for record in PastProject.objects.all()])

    assert "history" not in revision.document
    assert charts_of(owner_client.get(reverse("history")))[0]["data"][0]["y"] == [90]


def test_each_record_is_scored_by_its_estimates_method(owner_client, owner, project):
    predicted = []
    for method in ("empirical", "2021"):
        document = {"method": method, "area": "management", "function_points": 420, "language": "java"}
        made = services.create_estimate(project=project, author=owner, document=document, edition=bundled_edition())
        predicted.append(made.revision.result["faults_initial"])
        owner_client.post(reverse("outcome", args=[made.pk]), SIZED | {"name": method, "faults": "50"})

        assert charts_of(owner_client.get(reverse("history")))[0]["data"][0]["x"] == pytest.approx(predicted)
    by_one = charts_of(owner_client.get(reverse("history"), {"method": "2021"}))[0]["data"][0]["x"]
    assert by_one == pytest.approx([predicted[1]] * 2) != predicted
