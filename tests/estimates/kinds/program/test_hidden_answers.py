"""No answer that the wizard does not show may go stale, and switching its path loses none."""

import pytest
from django.urls import resolve, reverse

from coefficients_admin.selectors import current_edition
from estimates import services
from estimates.models import Estimate, PastProject
from tests.helpers import result_of
from tests.pages import text_of
from tests.releases.drafts import form_at

pytestmark = pytest.mark.django_db
LAST_YEAR = {"similar.failures": "26", "similar.hours": "1 year", "similar.counts": "outages", "critical_share": "20%"}


class Pages:
    """Sends each page whole, as a browser with no script does."""

    def __init__(self, client, url):
        self.client, self.url = client, url

    @property
    def form(self):
        return form_at(self.client, self.url)

    @property
    def text(self):
        return text_of(self.client.get(self.url))

    def press(self, go, typed=None):
        self.url = self.client.post(self.url, self.form | (typed or {}) | {"go": go}).url
        return self

    def save(self, typed=None):
        self.press("report", typed)
        assert resolve(self.url).url_name == "estimate", self.text
        return Estimate.objects.get(pk=resolve(self.url).kwargs["estimate_id"])


@pytest.fixture
def edit(owner_client):
    return lambda estimate, step: Pages(owner_client, reverse("wizard-edit", args=[estimate.pk, step]))


@pytest.fixture
def add(project, owner):
    return lambda document: services.create_estimate(
        project=project, author=owner, document=document, edition=current_edition()
    )


@pytest.fixture
def plan(owner_client):
    def begin(points):
        return Pages(owner_client, "/new/plan/").press("next", {"area": "management", "function_points": points})

    return begin


def outages(estimate):
    return estimate.revision.result["monthly"]["outages"]


def similar(estimate):
    (past,) = estimate.revision.document["history"]
    return past


def test_a_similar_system_follows_a_corrected_size(plan):
    corrected = plan("42").press("plan", LAST_YEAR).save({"function_points": "420"})

    assert similar(corrected)["program"]["function_points"] == 420
    assert outages(corrected) == pytest.approx(outages(plan("420").save(LAST_YEAR)))


def test_it_still_follows_after_saving_and_so_does_its_record(plan, edit):
    estimate = edit(plan("42").save(LAST_YEAR), "plan").save({"function_points": "420", "team": "senior"})

    for program in (similar(estimate)["program"], PastProject.objects.get().entry["program"]):
        assert (program["function_points"], program["team"]) == (420, "senior")
    assert PastProject.objects.get().entry["program"]["method"] == "empirical"


def test_its_own_answers_stay_and_are_shown(plan, edit):
    own = {"similar.function_points": "100", "similar.team": "junior"}

    estimate = edit(plan("42").save(LAST_YEAR | own), "plan").save({"function_points": "420", "area": "telecom"})

    expected = {"name": "A similar system", "function_points": 100, "team": "junior", "area": "telecom"}
    assert similar(estimate)["program"] == expected
    assert own.items() <= edit(estimate, "goal").form.items()


def test_correcting_its_count_leaves_one_record_with_what_was_added_there(plan, edit):
    estimate = plan("420").save(LAST_YEAR)
    record = PastProject.objects.get()
    PastProject.objects.update(entry=record.entry | {"faults": 90}, tags={"Reviews": "yes"})

    estimate = edit(estimate, "goal").save({"similar.failures": "62", "similar.counts": "failures"})

    record = PastProject.objects.get()
    assert (similar(estimate)["failures"], record.entry["failures"]) == (62, 62)
    assert "counts" not in similar(estimate) | record.entry
    assert (record.entry["faults"], record.tags) == (90, {"Reviews": "yes"})


def test_emptying_it_leaves_it_out_and_keeps_its_record(plan, edit):
    estimate = edit(plan("420").save(LAST_YEAR), "goal").save({"similar.failures": "", "similar.hours": ""})

    assert "history" not in estimate.revision.document
    assert PastProject.objects.count() == 1


def test_a_finished_project_is_left_as_it_is_until_it_is_ticked_out(add, edit):
    past = {"program": {"name": "Billing", "lines": 900}, "failures": 3, "hours": 100}
    estimate = edit(add({"lines": 900, "history": [past]}), "program").save({"lines": "5000"})

    assert similar(estimate) == past
    assert "history" not in edit(estimate, "testing").save({"similar~dropped": "0"}).revision.document


def test_its_record_is_not_called_corrected_until_it_is(plan, owner_client):
    url = reverse("calibrate", args=[plan("420").save(LAST_YEAR).pk])

    def is_corrected():
        return owner_client.get(url).context["options"][0]["is_corrected"]

    assert not is_corrected()
    PastProject.objects.update(entry=PastProject.objects.get().entry | {"failures": 5})
    assert is_corrected()


def test_an_older_estimates_stale_answers_are_shown_and_can_be_cleared(add, edit):
    program = {"name": "Похожая система", "function_points": 42, "team": {"junior": 2}, "mips": 3000}
    past = {"program": program, "failures": 26, "hours": 8760, "id": "5f0c1b1e-8d55-4e0b-9d0e-3a1f6f0e2c11"}
    estimate = add({"method": "empirical", "function_points": 420, "history": [past]})
    tab = edit(estimate, "goal")

    assert tab.form["similar.function_points"] == "42"
    assert "Processor speed: 3,000" in tab.text
    assert similar(tab.save({"cost": "5"})) == past

    cleared = dict.fromkeys(("similar.function_points", "similar.team", "similar.others"), "")
    assert similar(edit(estimate, "goal").save(cleared))["program"] == {"name": program["name"], "function_points": 420}


def test_an_alternative_differs_from_the_similar_system_and_does_not_rewrite_it(plan, owner_client):
    original = plan("420").save(LAST_YEAR)
    tab = Pages(owner_client, reverse("wizard-edit", args=[original.pk, "check"]) + "?start=alternative")

    assert tab.press("goal").form["similar.function_points"] == "420"
    alternative = tab.press("plan").save({"team": "senior"})

    assert alternative != original
    assert similar(alternative) == similar(original)
    assert "team" not in PastProject.objects.get().entry["program"]
    assert outages(alternative) == pytest.approx(0.7 * outages(original))


RICH = {
    "area": "telecom",
    "lines": 120_000,
    "team": {"junior": 2, "senior": 1},
    "reuse": "20-40",
    "mips": 3000,
    "cpu_share": 0.5,
    "critical_share": 0.2,
    "mttr": 2,
    "requirement": {"mttf": 60},
    "test_rigs": 3,
}


@pytest.mark.parametrize("method", ["2020", "2019"])
def test_to_planning_and_back_changes_nothing(add, edit, method):
    estimate = add(RICH | {"method": method, "testing": 8})
    before = estimate.revision.document

    tab = edit(estimate, "program").press("switch").press("goal").press("switch").press("design").press("program")

    assert tab.save({"name": "Renamed"}).revision.document == before


def test_the_method_comes_back_even_after_the_plan_was_saved(add, edit):
    planned = edit(add({"method": "2020", "lines": 9000}), "program").press("switch").save()

    assert planned.revision.document["method"] == "empirical"
    assert edit(planned, "plan").press("switch").save().revision.document["method"] == "2020"


def test_a_band_of_ready_made_modules_reaches_planning(plan):
    tab = plan("420").press("switch").press("design").press("switch", {"reuse": "60-plus"})

    assert tab.form["reuse"] == "60-plus"
    assert tab.save().revision.result["S"] == 0.28


def test_the_published_method_takes_a_reused_share_by_its_band(plan):
    tab = plan("420").press("plan").press("switch", {"reuse~scope": "~all", "reused_share": "70%"}).press("design")

    assert tab.form["reused_share"] == "70%"
    assert "60% or more”" in tab.text
    # Table 5 of the 2021 paper.
    assert tab.save().revision.result["S"] == result_of({"lines": 9, "reused_share": 0.7}).S == 0.55


def test_a_share_that_was_taken_back_does_not_return_on_the_other_path(plan):
    tab = plan("420").press("plan").press("plan", {"reuse~scope": "~all", "reused_share": "70%"})

    estimate = tab.press("switch", {"reuse~scope": "~new"}).save()

    assert "reused_share" not in estimate.revision.document
