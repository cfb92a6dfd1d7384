"""The example's numbers never pass for the user's, and what the user gave is never dropped unsaid."""

import html
import re

import pytest
from django.urls import reverse

from estimates.kinds.architecture.starters import worked_example
from tests.engine.architecture.documents import architecture, component, link
from tests.estimates.kinds.architecture.conftest import Editor
from tests.pages import text_of, whole_report

OWN = "x\t\t1\t0.1\t30\t5\t7\t10"
PAIR = architecture(component("a", PU=0.5), component("b", PU=0.5), links=[link("a", "b", 0.5)])


def paste(editor, text, at="components.0.name"):
    return editor.press("paste", {"pasted_at": at, "pasted": text})


NAMES = ["User interface", "Reports", "Database", "Gateway"]
FIGURES = "\t0.25\t0.1\t30\t5\t7\t10"
ROWS = "\n".join(f"{name}\t{FIGURES}" for name in NAMES)


@pytest.fixture
def new(owner_client, project):
    """The editor that the project's New menu opens."""
    link = re.search(r'href="([^"]*)"[^>]*>Modular architecture<', owner_client.get(project.get_absolute_url()).text)
    return Editor(owner_client, None, link[1])


@pytest.mark.parametrize(
    ("typed", "pastes"),
    [
        ({}, [("name", ROWS)]),
        ({}, [("name", "name\tlevel\tPU\tPF\tTU\tTA\tTC\tTE\n" + ROWS)]),
        ({"components.0.PF": "0.5"}, [("name", ROWS)]),
        ({}, [("PU", "\n".join([FIGURES.strip()] * 4)), ("name", "\n".join(NAMES))]),
    ],
    ids=["three of the example's names", "with a header", "a cell edited first", "numbers before names"],
)
def test_a_paste_into_a_new_architecture_is_all_that_it_holds(new, project, typed, pastes):
    new.press("stay", typed)
    for column, text in pastes:
        paste(new, text, f"components.0.{column}")
    assert not project.estimates.exists()

    new.press("report")

    saved = project.estimates.get()
    assert saved.revision.document == {"format": 1, **architecture(*(component(name, PU=0.25) for name in NAMES))}
    assert saved.name == "Modular architecture"


@pytest.mark.parametrize("step", ["", "links/", "matrix/", "versions/", "studies/"])
def test_an_empty_architecture_opens_at_every_step_and_is_not_saved(new, project, step):
    assert new.get(step).status_code == 200
    assert "Some answers need another look" in new.press("report", step=step).text
    assert not project.estimates.exists()


def test_the_example_is_an_estimate_of_its_own_and_leaves_the_draft_alone(new, project, owner_client):
    starter = re.search(r'name="starter" value="([^"]*)"', new.get().text)[1]
    new.press("stay", {"components.0.name": "Mine"})

    led_to = owner_client.post(reverse("start", args=[project.pk]), {"starter": starter}).url

    example = project.estimates.get()
    assert (led_to, example.name) == (example.get_absolute_url(), "Example: Modular architecture")
    assert example.revision.document == {"format": 1, **worked_example()}
    offered = re.search(r'href="([^"]*)">Continue<', owner_client.get(project.get_absolute_url()).text)[1]
    assert 'value="Mine"' in owner_client.get(html.unescape(offered)).text


def test_a_row_pasted_under_the_example_or_refused_leaves_it_whole(edit):
    editor = edit(worked_example())

    paste(editor, "x\t\t0\t0.1\t30\t5\t7\t10", at="components.5.name")
    assert "run past the edge" in paste(editor, OWN + "\t1\t1\t1").text

    document = editor.save()
    assert document["components"] == [*worked_example()["components"], component("x", PU=0)]
    assert document["links"] == worked_example()["links"]


def test_links_follow_the_names_of_pasted_rows(edit):
    editor = edit(PAIR)

    paste(editor, "b\t\t0.25\na\t\t0.75")

    assert editor.save()["links"] == PAIR["links"]
    assert "name a missing component: 1" in text_of(paste(editor, "c\t\t0.25"))


def test_a_pasted_chance_that_versions_override_is_shown_as_unused(edit):
    editor = edit(worked_example())

    page = paste(editor, "0.01\t6", at="components.3.PF")

    assert editor.notes(page)["components.3.PF"].startswith("The PF of 0.01 is not used")


def test_a_lone_version_does_not_replace_the_original_unsaid(edit):
    editor = edit(PAIR)
    second = {"versions.0.component": "a", "versions.0.PF": "0.3"}

    said = "The lone version of “a” replaces its own PF of 0.1"

    assert said in editor.notes(editor.press("stay", second, "versions/"))["versions.0.component"]
    assert said not in editor.press("stay", {"versions.1.component": "a", "versions.1.PF": "0.1"}, "versions/").text
    editor.press("remove:versions:1")
    assert said in text_of(editor.press("report"))


@pytest.mark.parametrize(
    ("unit", "saved_unit", "times"), [(None, "s", [30, 120, 7, 1800]), ("min", "min", [0.5, 2, 7, 30])]
)
def test_headings_may_state_their_units(edit, unit, saved_unit, times):
    editor = edit(PAIR | {"links": [], "time_unit": unit})
    table = "name\tPU\tPF\tTU [s]\tВремя доступа, мин\tTC\tRepair time TE (hours)\nx\t1\t0.1\t30\t2\t7\t0.5"

    assert "were converted to the table's unit" in text_of(paste(editor, table))

    document = editor.save()
    assert document["time_unit"] == saved_unit
    assert [document["components"][0][name] for name in ("TU", "TA", "TC", "TE")] == times


def test_a_comparison_names_the_voter_in_words(saved, owner_client, project):
    for R_mul in (0.9, 0.8):
        saved(architecture(component("a", PF=None, versions=[{"PF": 0.1}, {"PF": 0.2}], R_mul=R_mul)))

    page = text_of(whole_report(owner_client, project.get_absolute_url() + "compare/?kind=architecture"))

    assert "Voter reliability 0.9 0.8" in page
    assert "R_mul" not in page
