"""Standby groups and common causes in the editor."""

from contextlib import suppress

import pytest
from django.conf import settings as django_settings
from hypothesis import given, settings
from hypothesis import strategies as st

from estimates.kinds.system.diagram.drawing import path_text
from estimates.kinds.system.editor import actions
from estimates.kinds.system.editor.form import SystemForm
from estimates.kinds.system.editor.inputs import with_typed
from estimates.kinds.system.editor.state import DiagramDraft, EditorState
from estimates.kinds.system.links import Sources
from estimates.models import Estimate
from reliability.engine.editions.bundled import bundled_edition
from reliability.engine.problems import Refusal
from reliability.engine.system.document import System
from reliability.engine.system.structure import walk
from tests.estimates.kinds.system.editor import Editor, add_system, from_template, latest

STANDBY = {"standby": ["a", "b"], "dormant": 1, "switch": 0.98, "switchover": 0.05, "recovery": 0.5}
RACK = {"name": "Rack", "blocks": ["a", "b"], "share": 0.3}
PAIR = {"parallel": ["a", "b"]}


def system(stage=STANDBY, causes=(RACK,), names="ab", **more):
    blocks = {name: {"mttf": 1000, "mttr": 10} for name in names + "cd"}
    document = {"kind": "system", "blocks": blocks, "structure": {"series": [stage, "c", "d"]}, "hours": [100]}
    return document | ({"common_causes": list(causes)} if causes else {}) | more


@pytest.fixture
def edit(owner_client, project, owner):
    return lambda *args, **more: Editor(owner_client, add_system(project, owner, system(*args, **more)))


class Desk:
    """Does what the editor's page does to a draft, without the page."""

    def __init__(self, *args, **more):
        self.state = EditorState(diagram=DiagramDraft.of(system(*args, **more)))

    @property
    def form(self):
        return SystemForm(self.state.diagram, {}, None, bundled_edition())

    @property
    def document(self):
        System.read(document := self.form.document, bundled_edition())
        return document

    def do(self, *steps, table="", **typed):
        posted, self.state.table = {name.replace("_", "-"): text for name, text in typed.items()}, table
        self.state.advance(with_typed(self.state.diagram, posted, Sources(None, None)))
        for step in steps:
            actions.perform(self.state, posted | {"do": step}, self.form)
        return self


def stage_and_causes(saved):
    return saved.document["structure"]["series"][0], saved.document.get("common_causes", [])


def test_a_spare_becomes_a_standby_with_the_same_figures(edit):
    editor = edit(PAIR, ())
    before = latest(editor.system).result

    after = editor.do("select:0-0-1", "standby").save()

    assert stage_and_causes(after) == ({"standby": ["a", "b"], "dormant": 1}, [])
    assert (after.result.mttf, after.result.unavailability) == pytest.approx((before.mttf, before.unavailability))


@pytest.mark.parametrize(
    ("typed", "settings"),
    [
        ({"switch": "98%", "switchover": "3 min", "recovery": "0,5"}, STANDBY),
        ({"waiting": "cold", "dormant": "10%"}, {"dormant": 0}),
        ({"waiting": "warm", "dormant": "10%", "recovery": "0"}, {"dormant": 0.1, "recovery": 0}),
        ({"switch": "0"}, {"dormant": 1, "switch": 0}),
    ],
)
def test_the_switch_is_typed_as_people_say_it(typed, settings):
    saved = Desk(PAIR, ()).do("select:0-0", "standby").do(**typed)

    assert stage_and_causes(saved)[0] == {"standby": ["a", "b"]} | settings


def rack(*blocks):
    return [RACK | {"blocks": list(blocks)}]


@pytest.mark.parametrize(
    ("steps", "typed", "stage", "causes"),
    [
        (["redraw"], {"block_name": "z"}, STANDBY | {"standby": ["z", "b"]}, rack("z", "b")),
        (["later"], {}, STANDBY | {"standby": ["b", "a"]}, [RACK]),
        (["standby"], {}, STANDBY | {"standby": ["a", "a 2", "b"]}, rack("a", "b", "a 2")),
        (
            ["add:spare", "earlier", "later", "later", "select:0-0-0", "remove"],
            {},
            STANDBY | {"standby": ["b", "a 2"]},
            rack("b", "a 2"),
        ),
        (["remove"], {}, "b", []),
        (["remove", "undo"], {}, STANDBY, [RACK]),
        (["parallel"], {}, PAIR, [RACK]),
        (["dissolve"], {}, STANDBY, []),
        (["join"], {"partner": "0-2"}, STANDBY, rack("a", "b", "d")),
        (["join", "leave"], {"partner": "0"}, STANDBY, rack("c", "d")),
        (
            ["paste:spare"],
            {"table": "name,mttf,mttr\na,5,1\nx,7,1"},
            STANDBY | {"standby": ["a", "x", "b"]},
            rack("a", "b", "x"),
        ),
    ],
)
def test_actions_on_a_member_keep_the_group_and_its_cause(steps, typed, stage, causes):
    assert stage_and_causes(Desk().do("select:0-0-0").do(*steps, **typed)) == (stage, causes)


def test_a_copied_branch_has_its_own_standby_and_its_own_cause():
    saved = Desk().do("select:0", "add:spare").document

    assert saved["structure"]["parallel"][1] == {"series": [STANDBY | {"standby": ["a 2", "b 2"]}, "c 2", "d 2"]}
    assert saved["common_causes"] == [RACK, {"name": "Rack 2", "blocks": ["a 2", "b 2"], "share": 0.3}]


def test_spares_of_software_with_a_typed_rate_fail_together():
    saved = Desk(PAIR, ()).do("select:0-1").do("vote", part="software").document

    assert saved["common_causes"] == [{"name": "Same program", "blocks": ["c", "c 2", "c 3"], "share": 1}]


def test_a_hint_with_a_percent_sign_is_translated(edit):
    editor = edit(PAIR, ()).do("select:0-0-0", "join")
    editor.client.cookies[django_settings.LANGUAGE_COOKIE_NAME] = "ru"

    assert "они всегда отказывают вместе" in editor.send().text


def test_a_new_cause_suggests_no_share_and_needs_one(edit):
    editor = edit(PAIR, ()).do("select:0-0-0", "join")
    assert editor.fields["cause-share"] == ""
    assert "not saved yet" in editor.send(go="report").text

    assert stage_and_causes(editor.save(cause_name="Rack", cause_share="30%")) == (PAIR, [RACK])


@pytest.mark.parametrize(
    ("selected", "step", "typed", "code", "block"),
    [
        ("0-1", "reuse:spare", {"reused": "1"}, "standby_elsewhere", "b"),
        ("0-0-0", "reuse:spare", {"reused": "2"}, "standby_elsewhere", "c"),
        ("0-0-0", "join", {"partner": "0-1"}, "two_causes", "c"),
        ("0-1", "move:spare", {"target": "0-0"}, "two_causes", "c"),
        ("0-0-0", "add:series", {}, "standby_of_groups", None),
        ("0-0-0", "vote", {}, "standby_of_groups", None),
        ("0", "standby", {}, "standby_of_groups", None),
        ("0-0", "paste:spare", {"table": "name,mttf\n1,1\n2,1\n3,1\n4,1\n5,1"}, "standby_size", "a"),
    ],
)
def test_what_cannot_be_is_refused_and_changes_nothing(selected, step, typed, code, block):
    desk = Desk(causes=[RACK, {"blocks": ["c", "d"], "share": 0.1}]).do(f"select:{selected}")
    before = desk.document

    with pytest.raises(Refusal) as refusal:
        desk.do(step, **typed)

    assert [(one.code, one.params.get("given")) for one in refusal.value.problems] == [(code, block)]
    assert desk.document == before


def test_the_page_says_why_an_action_was_refused(edit):
    assert "“b” is a member of a standby group" in edit().do("select:0-1").do("reuse:spare", reused="1").text


@pytest.mark.parametrize(
    "typed", [{"switch": "120%"}, {"cause_share": "-1"}, {"waiting": "warm", "dormant": "x"}, {"waiting": "warm"}]
)
def test_a_bad_chance_names_its_blocks_and_is_kept(edit, typed):
    editor = edit().do("select:0-0-1").send(go="report", **typed)

    assert "not saved yet" in editor.text
    assert 'class="note error">a, b: ' in editor.page.text
    assert "<p>a, b: " in editor.do("select:0-1").page.text
    assert all(editor.do("select:0-0").fields[name.replace("_", "-")] == text for name, text in typed.items())


@pytest.mark.parametrize(
    "document",
    [
        system(requirement={"mtbf": 300}),
        system({"standby": ["b", "a"]}, [{"blocks": ["d", "a", "b"], "share": 1}]),
        system({"standby": ["a", "b"], "dormant": 0, "switch": 1, "switchover": 0, "recovery": 0}, ()),
        system({"standby": list("abefgh"), "dormant": 1 / 3, "switch": 1 - 1e-13, "switchover": 1 / 7}, (), "abefgh"),
        system(
            causes=[{"name": " two  spaces ", "blocks": ["c", "a"], "share": 0}, {"blocks": ["b", "d"], "share": 0}]
        ),
    ],
)
def test_a_document_from_the_api_saves_unchanged(document, owner_client, project, owner):
    editor = Editor(owner_client, add_system(project, owner, document))
    before = latest(editor.system).document

    assert editor.do("select:0-0-0", "select:0-1").save().document == before


def test_empty_fields_from_the_api_mean_their_defaults():
    desk = Desk({"standby": ["a", "b"], "recovery": None}, [RACK | {"name": None}]).do("select:0-0-0").do("redraw")

    assert stage_and_causes(desk) == ({"standby": ["a", "b"]}, [{"blocks": ["a", "b"], "share": 0.3}])


def test_two_peoples_changes_to_a_group_and_its_cause_merge(edit, client_of, owner):
    mine = edit().do("select:0-0-0")
    Editor(client_of(owner), mine.system).do("select:0-0-1").save(cause_share="10%")

    saved = mine.save(block_name="z", switch="90%")

    assert stage_and_causes(saved) == (
        STANDBY | {"standby": ["z", "b"], "switch": 0.9},
        [RACK | {"blocks": ["z", "b"], "share": 0.1}],
    )


def test_a_member_that_another_persons_cause_misses_is_a_conflict(edit, client_of, owner):
    mine = edit(causes=()).do("select:0-0-1", "standby")
    Editor(client_of(owner), mine.system).do("select:0-0", "join").save(cause_share="10%")

    assert "saved again while you were editing" in mine.send(go="report").text
    assert "b 2" in mine.text


def test_an_mtbf_is_offered_only_with_repair_times(edit, owner_client, project):
    assert "asked-mtbf" not in from_template(owner_client, project).fields
    editor = edit().do("select:0-1")

    assert "needs a repair time for “c”" in editor.do("redraw", asked_mtbf="200", mttr="").text
    assert editor.save(mttr="10").document["requirement"] == {"mtbf": 200}


def test_the_starter_has_the_diagram_and_no_figures(owner_client, project):
    editor = from_template(owner_client, project, "failover")
    names = ["Server 1", "Server 2", "App 1", "App 2", "Primary database", "Replica"]
    editor.do("paste", table="name\tMTTF\n" + "\n".join(f"{name}\t700" for name in names)).send(go="report")
    assert not Estimate.objects.exists()

    saved = editor.do("select:0-0-0-1").save(cause_share="0").document

    assert saved["structure"]["series"][1] == {"standby": names[4:], "dormant": 1}
    assert saved["common_causes"] == [{"name": "Same release", "blocks": names[2:4], "share": 0}]


VERBS = [
    "add:spare",
    "standby",
    "standby",
    "parallel",
    "vote",
    "remove",
    "later",
    "undo",
    "move:spare",
    "move:series",
    "reuse:spare",
    "join",
    "leave",
]


@settings(max_examples=40)
@given(st.lists(st.tuples(st.sampled_from(VERBS), st.integers(0, 99), st.integers(0, 99)), max_size=8))
def test_whatever_the_buttons_allow_is_a_valid_document(steps):
    desk = Desk()
    for verb, selected, other in steps:
        paths = [path_text(path) for path, _node in walk(desk.state.diagram.root)]
        target = paths[other % len(paths)]
        with suppress(Refusal):
            desk.do(
                f"select:{paths[selected % len(paths)]}", verb, target=target, partner=target, reused=str(other % 4)
            )
        for cause in desk.state.diagram.causes:
            cause.share = 0.5
        assert len(desk.document["blocks"]) == len(desk.state.diagram.blocks)
