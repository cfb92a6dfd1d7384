"""Systems among a project's estimates: linking, allocation, comparing and sharing."""

import json
import math

import pytest
from django.test import Client
from django.urls import reverse

from coefficients_admin.selectors import current_edition
from estimates import services
from estimates.models import Membership, Role
from estimates.pages.sharing.services import create_share
from tests.engine.growth.service.test_forecast import JUDGED
from tests.estimates.kinds.system.editor import TWO_IN_SERIES, Editor, add_system, from_template, latest
from tests.helpers import edition_with, result_of
from tests.pages import charts_of, text_of, value_of

CHANGED = "have changed since the system took their figures"


@pytest.fixture
def program(make_estimate):
    return make_estimate("Guidance")


@pytest.fixture
def editor(owner_client, project, owner, program):
    """The first block is linked to the program."""
    return Editor(owner_client, add_system(project, owner)).do("select:0-0").do("redraw", source=str(program.pk))


def change(estimate, author, **answers):
    document = latest(estimate).document | answers
    services.save_estimate(
        estimate=estimate, base=estimate.revision.number, author=author, document=document, edition=current_edition()
    )


def test_a_link_is_a_copy_that_updates_on_request(editor, program, owner, owner_client):
    rate = latest(program).result.rate
    assert editor.save().document["blocks"]["pump"]["link"] == {"estimate": str(program.pk), "revision": 1}
    assert CHANGED not in editor.text

    change(program, owner, testing=100)

    assert "Newer figures are ready in: Guidance" in text_of(owner_client.get(editor.system.get_absolute_url()))
    assert Editor(owner_client, editor.system).save().result.blocks["pump"].rate == rate
    assert "changed since" not in text_of(
        owner_client.post(reverse("system-update", args=[editor.system.pk]), follow=True)
    )
    assert latest(editor.system).result.blocks["pump"].rate == pytest.approx(rate / 2)


def test_the_editor_updates_a_link_too(editor, program, owner):
    change(program, owner, testing=100)

    assert CHANGED in editor.do("redraw").text
    assert editor.do("update").save().result.blocks["pump"].rate == latest(program).result.rate


def test_a_block_keeps_the_figures_of_another_edition(project, owner, owner_client):
    answers = {"area": "aviation", "lines": 1000}
    theirs = result_of(answers, edition_with("area.density", "aviation", value=0.5))
    block = {"program": answers, "result": theirs.to_json()}
    system = add_system(project, owner, {"kind": "system", "blocks": {"app": block}, "structure": "app"})

    saved = Editor(owner_client, system).save(mttr="1").result

    assert saved.blocks["app"].rate == theirs.rate > 10 * result_of(answers).rate


def test_a_block_outlives_its_estimate(editor, program, owner):
    services.set_deleted(item=program, deleted=True, author=owner)

    assert "no longer in this project" in editor.do("redraw").text
    assert editor.save().result.blocks["pump"].rate == latest(program).result.rate


def test_only_the_projects_own_programs_can_be_linked(owner_client, project, owner, make_user):
    stranger, system = make_user("stranger"), add_system(project, owner)
    others = [
        add_system(services.create_project(owner=user, name="Other"), user, {"lines": 5}) for user in (stranger, owner)
    ]

    for other in (*others, system):
        editor = Editor(owner_client, system).do("select:0-0").do(f"link:0,{other.pk}", source=str(other.pk))
        assert editor.save().result.programs == {}


def test_a_copied_project_links_to_its_own_estimates(editor, project, owner, owner_client):
    editor.save()

    program, system = services.copy_project(project=project, owner=owner).estimates.all()

    assert latest(system).document["blocks"]["pump"]["link"]["estimate"] == str(program.pk)
    assert "copied from an estimate" not in text_of(owner_client.get(system.get_absolute_url()))


def test_copies_of_a_program_fail_together_by_default(editor):
    alone = editor.save().result
    editor = Editor(editor.client, editor.system).do("select:0-0", "add:spare")

    assert "by default every failure strikes them all: pump, pump 2" in editor.text
    saved = editor.save()
    assert "common_causes" not in saved.document
    assert saved.result.unavailability == pytest.approx(alone.unavailability)


def test_the_default_gives_way_to_a_stated_share(editor):
    editor.do("add:spare", "restate")
    assert editor.fields["cause-share"] == "100%"

    saved = editor.save(cause_share="0")

    assert saved.document["common_causes"] == [{"name": "Same program", "blocks": ["pump", "pump 2"], "share": 0}]
    assert saved.result.single_points == ("valve",)


def test_another_cause_does_not_displace_the_default(editor):
    editor.do("add:spare", "select:0-1").do("join", partner="0-0-1")

    assert "“pump 2” is already in a common cause" in editor.text
    assert "common_causes" not in editor.save().document


def test_a_standby_for_a_server_with_its_program_leaves_the_program_in_series(editor):
    assert editor.do("select:0", "standby").save().document["structure"] == {
        "series": [{"standby": ["valve", "valve 2"], "dormant": 1}, "pump"]
    }


def test_a_spare_branch_runs_the_same_program(editor):
    assert editor.do("select:0", "add:spare").save().document["structure"] == {
        "parallel": [{"series": ["pump", "valve"]}, {"series": ["pump", "valve 2"]}]
    }


def test_it_asks_which_programs_share_a_processor(editor, program):
    editor.do("select:0-1").do("redraw", source=str(program.pk))
    assert "They share one processor" in editor.text

    assert editor.do("processors:one").save().result.mttf == pytest.approx(latest(program).result.mttf)


def test_an_allocation_becomes_the_estimates_requirement(editor, program):
    assert "may have λ up to 0.007" in editor.do("redraw", asked_mttf="100").text

    editor.send(go="require")

    assert latest(program).result.requirement.limit == pytest.approx(0.007, rel=1e-7)
    assert CHANGED not in editor.text


@pytest.mark.parametrize(("mttf", "is_looser"), [(1000, True), (10, False)])
def test_an_estimates_own_requirement_is_replaced_only_when_confirmed(editor, program, owner, mttf, is_looser):
    change(program, owner, requirement={"mttf": mttf})
    url = reverse("replace-requirement", args=[program.pk])

    question = editor.send(go="require", asked_mttf="100").page

    assert f"has one of its own: MTTF at least {mttf:,} h" in text_of(question)
    assert ("That is looser" in question.text) == is_looser
    assert latest(program).document["requirement"] == {"mttf": mttf}
    assert editor.client.post(url, {"change": value_of(question, "change")}).url == editor.url
    assert latest(program).document["requirement"] == {"lambda": 0.007}


def test_a_confirmation_replaces_only_the_requirement_that_it_showed(editor, program, owner):
    change(program, owner, requirement={"mttf": 10})
    answer = {"change": value_of(editor.send(go="require", asked_mttf="100").page, "change")}
    change(program, owner, requirement={"mttf": 20})

    page = editor.client.post(reverse("replace-requirement", args=[program.pk]), answer, follow=True)

    assert "keeps its requirement" in page.text
    assert latest(program).document["requirement"] == {"mttf": 20}


@pytest.fixture
def template(owner_client, project):
    table = "name\tMTTF\nComputer\t5000\nOperator\t400"
    return from_template(owner_client, project).do("paste", table=table).do("select:0-1")


@pytest.mark.parametrize(("answers", "typed", "mttr"), [({"mttr": 0.5}, "", 0.5), ({}, "", None), ({}, "3", 3)])
def test_linking_takes_the_estimates_repair_time_and_keeps_the_users(template, make_estimate, answers, typed, mttr):
    template.do(f"link:1,{make_estimate(**answers).pk}", mttr=typed)

    assert template.save().result.blocks["Program"].mttr == mttr


def test_a_repair_time_that_came_with_the_estimate_follows_it(template, make_estimate, owner, owner_client):
    program = make_estimate(mttr=0.5)
    template.do(f"link:1,{program.pk}").save()

    change(program, owner, mttr=2)
    owner_client.post(reverse("system-update", args=[template.system.pk]))

    assert latest(template.system).result.blocks["Program"].mttr == 2
    editor = Editor(owner_client, template.system).do("select:0-1").do("redraw", mttr="3")
    assert "takes 3 h to repair here, and 2 h in its estimate" in editor.text
    assert editor.do("repair:1").save().result.blocks["Program"].mttr == 2


@pytest.mark.parametrize("typed", ["", "3"])
def test_a_running_service_gives_its_outages_and_their_length(template, project, owner, owner_client, typed):
    log = add_system(project, owner, JUDGED, "Payments")
    block = template.do("redraw", source=str(log.pk), mttr=typed).save().result.blocks["Program"]
    year = latest(log).result.year
    assert block.rate == pytest.approx(year.outages_mean / (12 * 730.5))
    assert block.mttr == pytest.approx(float(typed or year.downtime_mean / year.outages_mean / 60))

    change(log, owner, outages=[one | {"minutes": 2 * one["minutes"]} for one in JUDGED["outages"]])

    page = owner_client.get(template.system.get_absolute_url())
    assert ("Newer figures" in page.text) == (not typed)
    owner_client.post(reverse("system-update", args=[template.system.pk]))
    assert latest(template.system).result.blocks["Program"].mttr == pytest.approx(
        float(typed or 2 * block.mttr), rel=0.1
    )


def test_a_pasted_row_does_not_remove_a_link(editor):
    editor.do("paste", table="name\tMTTF\npump\t5000")

    assert "“pump” takes its failure rate from an estimate" in editor.text
    assert editor.fields["table"].endswith("5000")
    assert "link" in editor.save().document["blocks"]["pump"]


def test_a_comma_in_the_times_is_read_back(editor):
    assert "Read as 8.24 h. Part several times with a semicolon." in editor.do("redraw", times="8,24").text


def test_on_a_shared_processor_the_estimate_gets_the_limit_for_a_whole_one(
    editor, program, make_estimate, owner_client
):
    other = make_estimate(critical_share=0.01)
    editor.do("select:0-1").do("processors:one", source=str(other.pk)).save(asked_mttf="100")
    url = reverse("system-require", args=[editor.system.pk])

    assert "has changed since" in text_of(owner_client.post(url, {"block": "0", "base": "1"}, follow=True))
    assert latest(program).result.requirement is None
    owner_client.post(url, {"block": "0", "base": "2"})

    expected = 2 * (0.01 - latest(other).result.lambda_critical / 2)
    assert latest(program).result.requirement.limit == math.floor(expected * 1e4) / 1e4


def test_a_viewer_sees_the_report_and_changes_nothing(editor, project, make_user, client_of):
    editor.save(asked_mttf="100")
    viewer = make_user("viewer")
    Membership.objects.create(project=project, user=viewer, role=Role.VIEWER)
    client = client_of(viewer)

    assert "What each block may have" in text_of(client.get(editor.system.get_absolute_url() + "?tab=blocks"))
    assert "Make it that estimate" not in text_of(client.get(editor.system.get_absolute_url()))
    for route in ("system-edit", "system-update", "system-require"):
        assert client.post(reverse(route, args=[editor.system.pk])).status_code == 404


def test_a_share_link_holds_no_history_and_no_ids(editor, program, project, owner):
    past = {"program": {"name": "Secret project", "lines": 31337}, "faults": 4242}
    change(program, owner, history=[past], reasons={"history": "Secret reason"})
    assert "Secret project" in json.dumps(editor.do("update").save().document)

    share = create_share(project=project, estimates=[editor.system], author=owner)

    held = json.dumps(share.snapshot)
    assert not [word for word in ("Secret", "31337", '"history"', '"link"', str(program.pk)) if word in held]
    assert "Single points of failure: pump, valve" in text_of(Client().get(share.get_absolute_url()))


def test_systems_compare_and_share_as_alternatives(project, owner, owner_client):
    spared = TWO_IN_SERIES | {"structure": {"parallel": ["pump", "valve"]}}
    systems = [add_system(project, owner), add_system(project, owner, spared, "Spared")]
    share = create_share(project=project, estimates=systems, author=owner)

    for page in (
        owner_client.get(reverse("comparison", args=[project.pk]) + "?kind=system&tab=life"),
        Client().get(share.get_absolute_url() + "?tab=life"),
    ):
        assert "“Spared” lasts longest: about 1,100 hours, against 250 hours" in text_of(page)
        assert charts_of(page)[0]["data"][0]["x"] == pytest.approx([250, 1000 + 1000 / 3 - 250])
    assert "2 blocks" in text_of(owner_client.get(project.get_absolute_url()))


@pytest.mark.parametrize("rate", [1e-15, 1e15])
def test_extreme_systems_have_a_report(rate, project, owner, owner_client):
    blocks = {"a": {"lambda": rate, "mttr": 0}, "b": {"lambda": rate, "mttr": 1e12}}
    asked = {"hours": 1, "probability": 0.5, "availability": 0.5}
    for structure, hours in (({"series": ["a", "b"]}, []), ({"parallel": ["a", "b"]}, [0, 1e12])):
        document = {"kind": "system", "blocks": blocks, "structure": structure, "hours": hours, "requirement": asked}
        system = add_system(project, owner, document)
        assert "Reliability diagram" in owner_client.get(system.get_absolute_url()).text
        assert Editor(owner_client, system).do("select:0-0").save().result.mttf == pytest.approx(
            (0.5 if hours == [] else 1.5) / rate, rel=1e-9, abs=0
        )
    assert "Downtime a year" in owner_client.get(reverse("comparison", args=[project.pk]) + "?kind=system").text
