"""What every editor does with a draft: looking, merging, trying an alternative, and staying with its estimate."""

from copy import deepcopy

import pytest
from django.urls import reverse

from coefficients_admin.selectors import current_edition
from coefficients_admin.services import keep_private
from estimates import services
from estimates.kinds.architecture.starters import worked_example
from estimates.kinds.program.wizard.questions import STEPS
from estimates.kinds.registry import PRESENTATIONS
from estimates.models import Draft, Estimate, Membership, Project, Role
from estimates.pages.editions.moving import move_estimate
from tests.estimates.kinds.system.editor import TWO_IN_SERIES
from tests.helpers import edition_with
from tests.pages import text_of
from tests.releases.drafts import form_at

PROGRAM = {"area": "aviation", "lines": 77231}
# A document, an input with the field that it fills, and another field. Any of them takes 7 and 9.
KINDS = {
    "program": (PROGRAM, "lines", ("lines",), ("novelty",)),
    "system": (TWO_IN_SERIES, "amount", ("blocks", "pump", "mttf"), ("blocks", "pump", "mttr")),
    "architecture": (worked_example(), "components.1.TA", ("components", 1, "TA"), ("components", 2, "TC")),
    "topology": ({"kind": "topology", "modules": 4}, "settings.0.modules", ("modules",), ("seed",)),
}


def changed(document, path, value):
    part = copy = deepcopy(document)
    for step in path[:-1]:
        part = part[step]
    part[path[-1]] = value
    return copy


class Editing:
    def __init__(self, kind, project, owner, client):
        self.document, self.input, self.mine, self.other = KINDS[kind]
        self.common, self.client = {"author": owner, "edition": current_edition()}, client
        self.estimate = services.create_estimate(project=project, document=self.document, **self.common)
        self.url = PRESENTATIONS[kind].editor_url(self.estimate).replace("/check/", "/program/")
        # A button that keeps the answers, and does not save.
        self.stay = "program" if kind == "program" else "stay"
        self.fields = form_at(client, self.url + "?at=0-0")

    def send(self, go, typed=None):
        return self.client.post(
            self.url, self.fields | {"go": go} | ({self.input: typed} if typed else {}), follow=True
        )

    def overtake(self, path, value=9):
        document = changed(self.document, path, value)
        services.save_estimate(estimate=self.estimate, base=1, document=document, **self.common)

    def saved(self, path):
        part = Estimate.objects.get(pk=self.estimate.pk).revision.document
        for step in path:
            part = part[step]
        return part


@pytest.fixture(params=KINDS)
def editing(request, project, owner, owner_client):
    return Editing(request.param, project, owner, owner_client)


def test_changes_to_different_answers_are_merged(editing):
    editing.overtake(editing.other)

    assert "Your changes are merged" in text_of(editing.send("report", "7"))
    assert (editing.saved(editing.mine), editing.saved(editing.other)) == (7, 9)


def test_changes_to_one_answer_must_be_chosen_between(editing):
    editing.overtake(editing.mine)

    assert "Replace the saved version" in text_of(editing.send("report", "7"))
    assert editing.saved(editing.mine) == 9


def test_looking_is_no_change_and_no_conflict(editing):
    editing.send(editing.stay)
    editing.overtake(editing.mine)

    assert "You have changes" not in text_of(editing.client.get(editing.estimate.get_absolute_url()))
    assert form_at(editing.client, editing.url + "?at=0-0")[editing.input] == "9"
    editing.send("report")
    assert (editing.saved(editing.mine), editing.estimate.revisions.count()) == (9, 2)


def test_changes_that_are_invalid_together_must_be_chosen_between(project, owner, owner_client):
    editing = Editing("architecture", project, owner, owner_client)
    first, last = editing.document["components"][1]["name"], editing.document["components"][-1]["name"]
    sweep = {"vary": "TA", "component": first, "from": 1, "to": 5, "points": 2}
    editing.document = editing.document | {"links": []}
    editing.estimate = services.create_estimate(project=project, document=editing.document, **editing.common)
    editing.url = PRESENTATIONS["architecture"].editor_url(editing.estimate)
    editing.fields, editing.input = form_at(owner_client, editing.url), "components.1.name"
    editing.overtake(("sweeps",), [sweep])

    assert "Replace the saved version" in text_of(editing.send("report", f"{last} 2"))
    assert editing.saved(("components", 1, "name")) == first


def walk(client, root):
    for slug in STEPS:
        if (page := client.get(f"{root}{slug}/")).status_code == 200 and "editor" in page.context:
            client.post(f"{root}{slug}/", form_at(client, f"{root}{slug}/") | {"go": slug})


def test_walking_through_the_wizard_changes_nothing(owner_client, estimate):
    walk(owner_client, f"{estimate.get_absolute_url()}edit/")

    assert Draft.objects.exists()
    assert "You have changes" not in text_of(owner_client.get(estimate.get_absolute_url()))
    owner_client.post(reverse("wizard-edit", args=[estimate.pk, "check"]), {"go": "report"})
    assert estimate.revisions.count() == 1


def test_signing_in_from_an_untouched_wizard_makes_no_project(client, owner, password):
    walk(client, "/new/")
    assert Draft.objects.exists()

    client.post(reverse("sign-in"), {"username": "owner", "password": password})

    assert (Project.objects.count(), Draft.objects.filter(has_changes=True).count()) == (0, 0)


def test_only_an_answered_wizard_is_offered_to_be_continued(owner_client):
    walk(owner_client, "/new/")
    assert "You have answers" not in text_of(owner_client.get("/projects/"))

    owner_client.post("/new/program/", {"lines": "many"})
    assert "You have answers" in text_of(owner_client.get("/projects/"))


@pytest.mark.parametrize("has_autosaved", [False, True])
def test_the_owners_move_to_another_edition_is_no_conflict(project, owner, make_user, client_of, has_autosaved):
    editor = make_user("editor")
    Membership.objects.create(project=project, user=editor, role=Role.EDITOR)
    editing, other = Editing("program", project, owner, client_of(editor)), edition_with("team", "senior", value=0.6)
    if has_autosaved:
        editing.client.post(editing.url, editing.fields | {"lines": "6"}, headers={"HX-Request": "true"})
    keep_private(content=other)
    move_estimate(estimate=editing.estimate, author=owner, edition=other)

    page = text_of(editing.send("report", "7"))

    revision = Estimate.objects.get().revision
    assert (revision.number, revision.document["lines"], revision.edition_id) == (3, 7, other.id)
    assert "while you were editing" not in page
