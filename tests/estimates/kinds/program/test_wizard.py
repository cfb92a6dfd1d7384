import pytest
from django.urls import reverse
from hypothesis import given

from estimates import services
from estimates.kinds.program.wizard.form import WizardForm, answers_for
from estimates.models import Draft, Estimate
from reliability.engine.editions.bundled import bundled_edition
from reliability.wording.language import use_language
from tests.engine.program.strategies import programs
from tests.helpers import result_of
from tests.pages import signed_state, text_of, value_of

pytestmark = pytest.mark.django_db
HTMX = {"HX-Request": "true"}
RUSSIAN = {"Accept-Language": "ru"}


def edit_url(estimate, step):
    return reverse("wizard-edit", args=[estimate.pk, step])


def saved(estimate):
    return Estimate.objects.get(pk=estimate.pk).revision


@given(programs())
def test_a_document_survives_the_trip_through_the_fields(document):
    document |= {"cpu_share": 0.07} if "mips" in document else {}
    for language in ("en", "ru"):
        with use_language(language):
            form = WizardForm.read(answers_for(document, bundled_edition()), bundled_edition())

        assert form.problems == {}
        assert form.result.rate == result_of(document).rate


def test_a_visitor_gets_a_report_from_area_and_size(client):
    page = client.post("/new/program/", {"area": "aviation", "lines": "77k", "go": "report"}, follow=True)

    assert "About one failure every 12 hours of running; 53% chance of an 8-hour shift without one." in text_of(page)


def test_every_step_in_turn_builds_the_document(owner_client):
    steps = {
        "program": {"area": "telecom", "lines": "120 000", "name": "Router", "method": "2021"},
        "team": {
            "organisation": "embedded",
            "team": "~parts",
            "team.junior": "2",
            "team.middle": "3",
            "team.senior": "1",
        },
        "design": {
            "complexity": "~parts",
            "complexity~ticks": ["", "interactive", "complex-data", "cryptography", "portability"],
            "novelty": "B-os",
            "tools": "high-level/wan",
            "reuse": "~own",
            "reuse~own": "0,77",
            "reasons.reuse": "Measured last year",
            "novelty~own": "left in a hidden box",
        },
        "testing": {"testing": "", "mips": "", "cpu_share": ""},
        "check": {"name": "Router"},
    }
    url = "/new/program/"
    for step, answers in steps.items():
        assert url == f"/new/{step}/"
        url = owner_client.post(url, answers).url

    estimate = Estimate.objects.get()
    assert (url, estimate.project.name) == (estimate.get_absolute_url(), "Router")
    assert estimate.revision.result["lambda"] == pytest.approx(0.14885440711841708)
    assert estimate.revision.document["reasons"] == {"reuse": "Measured last year"}
    assert not Draft.objects.filter(has_changes=True).exists()


def live_panel(client, step, answers):
    return client.post(f"/panel/{step}/", {"signed_state": signed_state(client.get(f"/new/{step}/")), **answers})


def test_the_live_panel_joins_this_steps_answers_to_the_drafts(client):
    client.post("/new/program/", {"area": "aviation", "lines": "77k"})

    fragment = live_panel(client, "team", {"team": "~own", "team~own": "0,5"})

    assert "<html" not in fragment.text
    assert all(figure in text_of(fragment) for figure in ("25 h", "0.040", "490", "Read as 0.5"))
    assert client.post("/panel/team/", {"signed_state": "forged"}).status_code == 400


def test_the_rate_shows_before_the_size_is_known(client):
    text = text_of(live_panel(client, "program", {"area": "aviation"}))

    assert "0.080" in text
    assert "Faults before testing —" in text


def test_autosave_keeps_what_was_typed(client):
    assert client.post("/new/program/", {"lines": "77k"}, headers=HTMX).status_code == 204
    assert value_of(client.get("/new/program/"), "lines") == "77k"


def test_a_get_is_always_a_whole_page_and_writes_nothing(client):
    assert "<html" in client.get("/new/team/", headers=HTMX).text
    assert not Draft.objects.exists()


@pytest.mark.parametrize(
    ("step", "answers", "says"),
    [
        ("program", {"lines": ""}, "Size: This needs an answer."),
        ("program", {"lines": "many"}, "Size: “many” is not a number. Enter a number from 1 to 1,000,000,000."),
        ("program", {"lines": "5", "name": "x" * 201}, "Name: Too long"),
        ("program", {"lines": "5", "area": "nowhere"}, "Application area: “nowhere” is not one of the choices."),
        ("team", {"team": "~own", "team~own": "0"}, "Team experience: Zero has no meaning here."),
        ("team", {"team": "~parts", "team.junior": "0"}, "Team experience: The team needs at least one person."),
        ("team", {"organisation": "~own", "organisation~own": "nan"}, "from 0.5 to 2"),
        ("testing", {"mips": "3000"}, "Share of the processor in use: Fill in both boxes"),
        ("testing", {"critical_share": "95"}, "Did you mean 95%?"),
        ("testing", {"testing": "~parts", "testing.effort": "~own", "testing.effort~own": "-3"}, "from 0.01 to 100"),
    ],
)
def test_an_error_names_its_question_and_keeps_what_was_typed(client, step, answers, says):
    page = client.post(f"/new/{step}/", answers, follow=True)

    assert page.request["PATH_INFO"] == f"/new/{step}/"
    assert says in text_of(page)
    assert answers.items() <= Draft.objects.get().answers.items()
    assert says in text_of(client.post("/new/check/", {"go": "report"}, follow=True))


def test_previous_keeps_even_a_bad_answer(client):
    assert client.post("/new/team/", {"team": "~own", "team~own": "oops", "go": "program"}).url == "/new/program/"
    assert value_of(client.get("/new/team/"), "team~own") == "oops"


def test_a_number_keeps_its_meaning_when_the_language_changes(owner_client):
    owner_client.post("/new/program/", {"lines": "5"})
    owner_client.post("/new/testing/", {"testing": "~own", "testing~own": "1,250"}, headers=RUSSIAN)

    assert "Read as 1.25" in text_of(owner_client.get("/new/testing/"))
    owner_client.post("/new/testing/", {"testing": "~own", "testing~own": "1,250", "go": "report"})
    assert Estimate.objects.get().revision.result["Q"] == 1.25


def test_russian_fields_show_saved_numbers_with_a_comma(owner_client, make_estimate):
    page = owner_client.get(edit_url(make_estimate(novelty=1.4), "design"), headers=RUSSIAN)

    assert value_of(page, "novelty~own") == "1,4"


def test_method_2019_swaps_in_its_own_questions(client):
    assert 'name="input_data"' not in client.get("/new/design/").text
    client.post("/new/program/", {"lines": "5", "method": "2019"})

    assert 'name="input_data"' in client.get("/new/design/").text
    assert 'name="mips"' not in client.get("/new/testing/").text


@pytest.mark.parametrize(
    ("amount", "unit"), [("0.00125", "hour"), ("1250", "million-hours"), ("1.25e6", "fit"), ("800", "mttf")]
)
def test_a_rate_may_be_typed_in_any_unit(amount, unit):
    answers = {
        "reference_product.faults": "52",
        "reference_product.lambda": amount,
        "reference_product.lambda~unit": unit,
    }

    assert WizardForm.read(answers, bundled_edition()).document["reference_product"]["lambda"] == 0.00125


def test_check_answers_links_to_each_question(owner_client, make_estimate):
    estimate = make_estimate(novelty="C", base_density=0.005, reasons={"base_density": "Our own count"})

    page = owner_client.get(edit_url(estimate, "check"))

    assert "Extends a product line; familiar platform Kнов = 0.63 Change" in text_of(page)
    assert "Application area Aviation" in text_of(page)
    assert "Our own count A = 0.005" in text_of(page)
    assert f'href="{edit_url(estimate, "design")}?{page.context["editor"].draft.query}&amp;check=#novelty"' in page.text


def test_a_draft_leaves_the_estimate_alone_until_it_is_saved(owner_client, estimate):
    owner_client.post(edit_url(estimate, "team"), {"team": "senior"}, headers=HTMX)

    assert saved(estimate).number == 1
    assert "changes that are not in this report" in text_of(owner_client.get(estimate.get_absolute_url()))
    owner_client.post(edit_url(estimate, "check"), {"go": "report"})
    assert (saved(estimate).number, saved(estimate).result["D"]) == (2, 0.7)


def test_saving_with_no_change_makes_no_revision_and_keeps_unasked_fields(owner_client, make_estimate):
    estimate = make_estimate(hours=[2], seed=7, team={"junior": 2}, reuse=0.5, reasons={"reuse": "why"})

    owner_client.post(edit_url(estimate, "check"), {"go": "report", "name": "Renamed"})

    assert (saved(estimate).number, Estimate.objects.get().name) == (1, "Renamed")


def test_discarding_returns_to_the_saved_answers(owner_client, estimate):
    owner_client.post(edit_url(estimate, "program"), {"lines": "5"}, headers=HTMX)
    owner_client.post(edit_url(estimate, "program"), {"go": "discard"})

    assert value_of(owner_client.get(edit_url(estimate, "program")), "lines") == "77 231"


@pytest.fixture
def overtaken(owner_client, owner, estimate):
    """A page opened at revision 1 is saved after revision 2 gave its question another answer."""
    theirs = {"lines": 2, "team": 1}
    services.save_estimate(estimate=estimate, base=1, author=owner, document=theirs, edition=bundled_edition())
    return owner_client.post(edit_url(estimate, "team"), {"base": "1", "team": "senior", "go": "report"}, follow=True)


def test_a_stale_save_conflicts_and_keeps_the_input(overtaken, estimate):
    assert "saved again while you were editing" in text_of(overtaken)
    assert "Senior developer" in text_of(overtaken)
    assert saved(estimate).document == {"format": 1, "lines": 2, "team": 1}


def test_a_conflict_can_become_a_new_alternative(overtaken, owner_client, estimate):
    owner_client.post(edit_url(estimate, "check"), {"go": "save-as-new"})

    assert [(one.name, one.revision.result["D"]) for one in Estimate.objects.all()] == [
        ("Baseline", 1),
        ("Application area, Team experience, Size…", 0.7),
    ]


def test_a_conflict_can_replace_the_version_that_was_shown(overtaken, owner_client, estimate):
    owner_client.post(edit_url(estimate, "check"), {"go": "replace", "latest": value_of(overtaken, "latest")})

    assert (saved(estimate).number, saved(estimate).result["D"]) == (3, 0.7)


@pytest.mark.parametrize(("headers", "status"), [(HTMX, 401), ({}, 302)])
def test_answers_sent_after_the_sign_in_expired_are_there_after_signing_in(client, estimate, password, headers, status):
    url = edit_url(estimate, "program")

    assert client.post(url, {"signed_in": "1", "lines": "42k"}, headers=headers).status_code == status
    page = client.post(reverse("sign-in"), {"username": "owner", "password": password, "next": url}, follow=True)

    assert value_of(page, "lines") == "42k"


def test_visitors_do_not_see_each_others_drafts(client, owner_client):
    client.post("/new/program/", {"lines": "42k"})

    assert value_of(type(client)().get("/new/program/"), "lines") == ""
    assert value_of(owner_client.get("/new/program/"), "lines") == ""


def test_an_old_tab_conflicts_even_when_a_newer_draft_exists(owner_client, estimate):
    owner_client.post(edit_url(estimate, "team"), {"base": "1", "team": "senior", "go": "report"})
    owner_client.post(edit_url(estimate, "team"), {"base": "2", "team": "junior"})

    page = owner_client.post(edit_url(estimate, "team"), {"base": "1", "team": "middle", "go": "report"}, follow=True)

    assert "saved again while you were editing" in text_of(page)
    assert saved(estimate).document["team"] == "senior"


def test_switching_the_language_keeps_what_was_typed(client):
    page = client.post(
        "/new/program/", {"lines": "42k", "language": "ru"}, headers={"Referer": "/new/program/"}, follow=True
    )

    assert (value_of(page, "lines"), "Каким будет" in page.text) == ("42k", True)
