import math
import re

import pytest
from django.conf import settings
from django.urls import reverse

from benchmarks.architecture import random_architecture
from coefficients_admin.selectors import current_edition
from estimates import services
from estimates.kinds.registry import PRESENTATIONS
from estimates.models import Draft, Estimate
from tests.engine.architecture.documents import architecture, component, layered, link
from tests.pages import text_of, value_of

STEPS = ("components/", "links/", "matrix/", "versions/", "studies/")
STARTERS = [(kind, starter) for kind in ("architecture", "topology") for starter in PRESENTATIONS[kind].starters]


def inputs_of(response):
    return dict(re.findall(r'<input [^>]*name="(\w+\.\d+\.\w+)"[^>]* value="([^"]*)"[^>]* spellcheck', response.text))


@pytest.mark.parametrize("language", ["en", "ru"])
@pytest.mark.parametrize(("kind", "starter"), STARTERS)
def test_a_starter_sent_back_as_shown_saves_unchanged(edit, kind, starter, language):
    editor = edit(starter.document())
    editor.client.cookies[settings.LANGUAGE_COOKIE_NAME] = language
    before = editor.estimate.revision.result

    for step in STEPS if kind == "architecture" else [""]:
        editor.press("stay", inputs_of(editor.get(step)), step)
    assert not Draft.objects.get().has_changes
    editor.save()

    assert editor.estimate.revision.result == before


def test_typed_cells_and_options_reach_the_document(edit):
    editor = edit(architecture(component("a"), seed=7, reasons={"components": "From the design review"}))
    row = {"name": " b ", "level": "2", "PU": "25%", "PF": "1,5·10^-3", "TU": "2k", "TA": "0", "TC": "1,5", "TE": "3"}

    document = editor.save(
        {f"components.9.{field}": text for field, text in row.items()}
        | {"components.0.PU": "0,75", "settings.0.no_repair": "1", "settings.0.ticks": "10 000", "name": "Split"}
    )

    assert document["components"][1] == component("b", level=2, PU=0.25, PF=0.0015, TU=2000, TA=0, TC=1.5, TE=3)
    assert (document["repair"], document["simulate"], editor.estimate.name) == (False, {"ticks": 10_000}, "Split")
    assert (document["seed"], document["reasons"]) == (7, {"components": "From the design review"})


def test_errors_show_in_their_cells_and_keep_what_was_typed(edit):
    editor = edit(layered())

    page = editor.press("report", {"components.1.PF": "95", "components.2.TU": "0", "components.3.TA": ""})

    notes = editor.notes(page)
    assert set(notes) == {"components.1.PF", "components.2.TU", "components.3.TA"}
    assert "95%?" in notes["components.1.PF"]
    assert inputs_of(page)["components.1.PF"] == "95"
    assert "Components: Time of use TU, row 3. Zero has no meaning" in text_of(page)
    assert editor.estimate.revisions.count() == 1


def test_the_live_panel_stores_nothing_and_says_how_a_number_was_read(edit):
    editor = edit(architecture(component("a")))

    panel = editor.client.post(editor.url + "?live", {"components.0.TU": "1,250"})

    assert "12,500 ticks" in text_of(panel)
    assert editor.notes(panel) == {"components.0.TU": "Read as 1250"}
    assert not Draft.objects.exists()


def test_counts_of_calls_normalise(edit):
    editor = edit(layered())

    page = editor.press("stay", {f"components.{row}.PU": text for row, text in enumerate(("500", "1", "1", "1"))})
    assert "add up to 503, not to 1. Normalise" in text_of(page)
    editor.press("normalise")

    assert [one["PU"] for one in editor.save()["components"]] == pytest.approx([500 / 503, *[1 / 503] * 3])


def test_links_follow_a_renaming_and_go_with_their_component(edit):
    editor = edit(layered(allow_unnormalised=True))

    for name in ("", "ui", "gateway"):
        editor.press("stay", {"components.1.name": name})
    editor.press("remove:components:3")

    assert editor.save()["links"] == [link("gateway", "ui", 0.6), link("solver", "gateway", 0.3)]


def test_the_matrix_and_the_list_are_one_set_of_links(edit):
    editor = edit(layered())

    page = editor.press("stay", {"matrix.1.0": "", "matrix.0.2": "oops", "matrix.2.3": "0"}, "matrix/")
    assert list(editor.notes(page)) == ["matrix.0.2"]
    links = editor.save({"matrix.0.2": "0,25"})["links"]

    assert links == [*layered()["links"][1:], link("ui", "solver", 0.25)]


def test_versions_replace_the_typed_PF(edit):
    editor = edit(architecture(component("a")))
    versions = {"versions.0.component": "a", "versions.0.PF": "0.1", "versions.1.component": "a", "versions.1.PF": "2"}

    assert list(editor.notes(editor.press("stay", versions, "versions/"))) == ["versions.1.PF"]
    editor.save({"versions.1.PF": "0.2", "components.0.R_mul": "0.5"})

    assert editor.estimate.revision.result["components"][0]["R"] == pytest.approx(0.49)


def test_a_run_past_the_limit_is_an_error_at_its_field(edit):
    editor = edit(layered())

    page = editor.press("report", {"settings.0.ticks": "1e12"}, "studies/")

    assert "100,000,000 calls" in editor.notes(page)["settings.0.ticks"]


def test_PF_comes_from_an_estimate_and_stays_until_it_is_taken_again(edit, estimate, owner):
    editor, rate = edit(architecture(component("a"))), estimate.revision.result["lambda"]

    page = editor.press("report", {"rates.0.component": "a", "rates.0.estimate": estimate.pk})
    assert "unit of time" in editor.notes(page)["settings.0.time_unit"]
    document = editor.save({"settings.0.time_unit": "min"})
    assert editor.estimate.revision.result["components"][0]["PF"] == pytest.approx(1 - math.exp(-rate / 2))
    assert document["components"][0]["source"] == {"estimate": str(estimate.pk), "revision": 1, "name": "Baseline"}

    harder = estimate.revision.document | {"testing": 100}
    services.save_estimate(estimate=estimate, base=1, author=owner, document=harder, edition=current_edition())
    assert "Saved again since a value was copied: Baseline" in text_of(
        editor.client.get(editor.estimate.get_absolute_url())
    )
    assert editor.save({"rates.0.estimate": estimate.pk})["components"][0]["lambda"] == rate
    editor.press("latest-values")
    assert editor.save()["components"][0]["lambda"] == pytest.approx(rate / 2)


def test_only_this_projects_programs_can_be_linked(edit, make_user):
    stranger = make_user("stranger")
    secret = services.create_estimate(
        project=services.create_project(owner=stranger, name="Other"),
        author=stranger,
        name="Secret plan",
        document={"lines": 5},
        edition=current_edition(),
    )
    editor = edit(architecture(component("a"), time_unit="h"))

    for wrong in (secret.pk, editor.estimate.pk, "nonsense"):
        page = editor.press("report", {"rates.0.component": "a", "rates.0.estimate": wrong}, "versions/")
        assert "no such estimate" in editor.notes(page)["rates.0.estimate"]
        assert "Secret plan" not in page.text


def test_p_module_from_an_estimate_or_a_size_band(edit, estimate):
    editor = edit({"kind": "topology", "modules": 3})

    page = editor.press("report", {"settings.0.origin": "estimate"})
    assert list(editor.notes(page)) == ["settings.0.estimate"]
    assert editor.save({"settings.0.estimate": estimate.pk})["p_module"] == estimate.revision.result["fault_density"]
    document = editor.save({"settings.0.origin": "size_band", "settings.0.lines": "120k", "settings.0.point": "high"})

    assert (editor.estimate.revision.result["p_module"], "source" in document) == (0.07, False)


def test_a_stale_save_conflicts_and_keeps_the_input(edit, owner):
    editor = edit(architecture(component("a")))
    other = architecture(component("a", TU=1))
    services.save_estimate(estimate=editor.estimate, base=1, author=owner, document=other, edition=current_edition())

    page = editor.press("report", {"base": "1", "components.0.TU": "99"})
    assert "saved again while you were editing" in page.text
    editor.press("save-as-new")

    assert [one.revision.document["components"][0]["TU"] for one in Estimate.objects.all()] == [1, 99]


def test_an_expired_sign_in_loses_nothing(edit, owner, password):
    editor = edit(architecture(component("a")))
    editor.client.logout()

    editor.press("report", {"name": "Typed too late", "components.0.TU": "99"})
    editor.client.post(reverse("sign-in"), {"username": owner.username, "password": password})

    assert (value_of(editor.get(), "name"), inputs_of(editor.get())["components.0.TU"]) == ("Typed too late", "99")


@pytest.mark.slow
def test_every_page_of_the_largest_architecture_fits_in_one_request(edit):
    editor = edit(random_architecture(1000, 5000))

    for step in (*STEPS, "components/?components=20", "matrix/?rows=50&columns=2"):
        fields = len(re.findall(r"<(?:input|select|textarea) ", editor.get(step).text))
        assert fields < settings.DATA_UPLOAD_MAX_NUMBER_FIELDS
    assert inputs_of(editor.press("page:components:20"))["components.999.name"] == "c999"
    assert editor.save({"components.999.TU": "77"})["components"][999]["TU"] == 77
    page = editor.press("report", {"links.5000.from": "c1", "links.5000.to": "c2", "links.5000.PL": "1"})
    assert "more than 5,000 rows" in text_of(page)
