"""Building a system in the editor."""

import pytest
from django.urls import reverse
from hypothesis import given
from hypothesis import strategies as st

from estimates.kinds.system.diagram.layout import lay_out
from estimates.kinds.system.editor import edits
from estimates.kinds.system.editor.pasting import read_blocks
from estimates.kinds.system.starters import STARTERS
from estimates.models import Draft, Estimate
from reliability.engine.system.structure import from_json, names_in, walk
from reliability.wording.language import use_language
from tests.engine.system.reference import structures
from tests.estimates.kinds.system.editor import Editor, add_system, from_template, latest
from tests.pages import text_of
from tests.tabs import Tab


@pytest.fixture
def editor(owner_client, project, owner):
    return Editor(owner_client, add_system(project, owner))


@pytest.mark.parametrize("language", ["en", "ru"])
@pytest.mark.parametrize("starter", [starter.key for starter in STARTERS])
def test_an_example_opens_and_saves_unchanged(starter, language, owner_client, project):
    owner_client.defaults["HTTP_ACCEPT_LANGUAGE"] = language
    owner_client.post(reverse("start", args=[project.pk]), {"starter": f"system/{starter}"})
    system = Estimate.objects.get()
    before = latest(system).result

    after = Editor(owner_client, system).do("select:0-0", "select:0-1").save().result

    assert after == before
    assert all(after.part_shares[block.part] > 0 for block in after.blocks.values())
    assert after.warnings == ()


@pytest.mark.parametrize("starter", [one for one in STARTERS if one.key != "failover"], ids=lambda starter: starter.key)
def test_a_template_has_the_examples_diagram_and_none_of_its_figures(starter, owner_client, project):
    example, editor = starter.document(), from_template(owner_client, project, starter.key)
    assert "not saved yet" in editor.send(go="report").text
    assert not Estimate.objects.exists()

    table = "name\tMTTF\n" + "\n".join(f"{name}\t700" for name in example["blocks"])
    saved = editor.do("paste", table=table).save()

    assert (saved.name, saved.document["structure"]) == (starter.title, example["structure"])
    assert saved.document["blocks"] == {
        name: {"mttf": 700, "part": block["part"]} for name, block in example["blocks"].items()
    }


@pytest.mark.parametrize(
    ("actions", "typed", "structure"),
    [
        (["add:spare"], {}, {"series": [{"parallel": ["pump", "pump 2"]}, "valve"]}),
        (["add:spare", "add:spare"], {}, {"series": [{"parallel": ["pump", "pump 2", "pump 3"]}, "valve"]}),
        (["vote"], {}, {"series": [{"k": 2, "of": ["pump", "pump 2", "pump 3"]}, "valve"]}),
        (["vote", "select:0-0-2", "remove", "remove"], {}, {"series": ["pump", "valve"]}),
        (["later"], {}, {"series": ["valve", "pump"]}),
        (["earlier"], {}, {"series": ["pump", "valve"]}),
        (["remove", "remove"], {}, "valve"),
        (["reuse:spare"], {"reused": "1"}, {"series": [{"parallel": ["pump", "valve"]}, "valve"]}),
        (["move:spare"], {"target": "0-1"}, {"parallel": ["valve", "pump"]}),
        (
            ["select:0", "add:spare"],
            {},
            {"parallel": [{"series": ["pump", "valve"]}, {"series": ["pump 2", "valve 2"]}]},
        ),
        (
            ["vote", "remove", "undo", "undo", "redo"],
            {},
            {"series": [{"k": 2, "of": ["pump", "pump 2", "pump 3"]}, "valve"]},
        ),
        (["select:0-9-9", "select:x", "fly", "undo"], {}, {"series": ["pump", "valve"]}),
    ],
)
def test_actions_on_the_first_block(editor, actions, typed, structure):
    assert editor.do("select:0-0").do(*actions, **typed).save().document["structure"] == structure


def test_a_group_becomes_k_of_n(editor):
    editor.do("select:0-0", "add:series").do("select:0", amount="500")

    assert editor.save(k="2").document["structure"] == {"k": 2, "of": ["pump", "Block 3", "valve"]}


@pytest.mark.parametrize(
    ("amount", "unit", "rate", "shown"),
    [
        ("20 000", "mttf", 5e-5, "MTTF 20,000 h"),
        ("2 years", "mttf", 1 / 17520, "MTTF 17,520 h"),
        ("2,5", "mttf-years", 1 / 21900, "MTTF 2.5 yr"),
        ("13.3", "fit", 1.33e-8, "λ 13.3 FIT"),
        ("1,4", "million-hours", 1.4e-6, "λ 1.4 per 10⁶ h"),
        ("1,33×10⁻⁵", "hour", 1.33e-5, "λ 1.33×10⁻⁵ per h"),
    ],
)
def test_a_figure_keeps_its_unit(editor, owner_client, amount, unit, rate, shown):
    block = editor.do("select:0-0").save(amount=amount, unit=unit, mttr="30 min").result.blocks["pump"]

    assert (block.rate, block.mttr) == (pytest.approx(rate, rel=1e-14), 0.5)
    assert shown in editor.text
    again = Editor(owner_client, editor.system).do("select:0-0")
    assert again.fields["unit"] == unit
    again.save()
    assert editor.system.revision.number == 2


@pytest.mark.parametrize(
    ("typed", "words"),
    [
        ({"amount": "0"}, "Zero has no meaning"),
        ({"amount": "-3"}, "Must be a number from"),
        ({"amount": "many"}, "“many” is not a number"),
        ({"amount": ""}, "Enter a failure rate or an MTTF"),
        ({"block_name": "valve"}, "already called “valve”"),
        ({"block_name": ""}, "needs a name"),
        ({"asked_availability": "95"}, "Did you mean 95%?"),
        ({"asked_availability": "95%", "mttr": ""}, "needs a repair time for “pump”"),
        ({"asked_hours": "8"}, "together with “With a chance of at least”"),
        ({"times": "1; soon"}, "“soon” is not a number"),
    ],
)
def test_a_bad_entry_is_named_and_kept(editor, typed, words):
    editor.do("select:0-0").send(go="report", **typed)

    assert words in editor.text
    assert "not saved yet" in editor.text
    assert all(editor.fields[name.replace("_", "-")] == text for name, text in typed.items())
    editor.system.refresh_from_db()
    assert editor.system.revision.number == 1


def test_a_fault_in_another_block_names_it(editor):
    assert "pump: Zero has no meaning" in editor.do("select:0-0").do("select:0-1", amount="0").text


def test_typing_is_undone_too(editor):
    assert editor.do("select:0-0").do("undo", amount="5").fields["amount"] == "1000"
    assert editor.do("redo").fields["amount"] == "5"


@pytest.mark.slow
def test_a_diagram_cannot_outgrow_the_limit(editor):
    editor.do("paste:series", table="block,mttf\n" + "".join(f"b{number},9\n" for number in range(1200)))

    assert "the limit is 2,000" in editor.do("select:0", "add:spare").text
    assert len(editor.save().result.blocks) == 1202


@pytest.mark.slow
def test_too_much_work_for_a_page_is_refused(editor):
    editor.do("paste:series", table="block,mttf\n" + "".join(f"b{number},9\n" for number in range(998)))

    assert "too much work for a page" in editor.do("select:0").do("redraw", k="500").text


def test_a_pasted_table_adds_blocks_and_updates_known_ones(editor):
    table = "\tName\tFIT\tMTTF, h\tMTTR\tPart\n\tswitch\t2 500\t\t0,5\tHardware\n\tpump\t\t4000\t\t\n"

    saved = editor.do("paste:series", table=table).save().document

    assert saved["structure"] == {"series": ["pump", "valve", "switch"]}
    assert saved["blocks"]["pump"] == {"mttf": 4000, "mttr": 2}
    assert saved["blocks"]["switch"] == {"lambda": 2.5e-6, "unit": "fit", "mttr": 0.5, "part": "hardware"}


def test_a_russian_table_reads_alike():
    with use_language("ru"):
        russian = read_blocks(
            "Блок; Наработка; Время восстановления; Часть системы\nx; 150 000; 1,5; Технические средства"
        )

    assert russian == read_blocks("Block,MTTF,Repair time,Part\nx,150000,1.5,hardware")


def test_a_pasted_total_is_left_out_and_named(editor):
    editor.do("paste:series", table="name;FIT\nfan;200\ndisk;300\nTotal;500")

    assert "Row 4: “Total; 500”" in editor.text
    assert set(editor.save().result.blocks) == {"pump", "valve", "fan", "disk"}


def test_a_bad_table_changes_nothing_and_names_every_cell(editor):
    table = "block;mttf;fit\na;0;\nb;5;5\nc;7;\nc;8;"

    editor.do("paste:spare", table=table)

    for words in ("Row 2, column B (mttf): Zero", "Row 3: Give exactly one", "Row 5, column A (block): Another"):
        assert words in editor.text
    assert editor.fields["table"] == table
    assert set(editor.save().result.blocks) == {"pump", "valve"}


def test_the_live_panel_stores_nothing(editor, owner_client):
    fields = editor.do("select:0-0").fields
    before = list(Draft.objects.values())

    response = owner_client.post(editor.url + "?live", fields | {"amount": "500"}, headers={"HX-Request": "true"})

    assert "Outages a year 43" in text_of(response)
    assert list(Draft.objects.values()) == before


def test_a_draft_is_kept_until_it_is_discarded(editor, owner_client):
    report = editor.system.get_absolute_url()
    editor.do("select:0-0")
    assert "not in this report yet" not in owner_client.get(report).text
    editor.do("add:spare")
    assert "not in this report yet" in owner_client.get(report).text

    Editor(owner_client, editor.system).send(go="discard")

    assert "pump 2" not in Editor(owner_client, editor.system).text


def test_a_stale_tab_conflicts_and_keeps_its_work(editor, owner_client):
    editor.do("select:0-0")
    Editor(owner_client, editor.system).do("select:0-0").save(amount="400")
    Editor(owner_client, editor.system).do("select:0-0")

    assert "saved again while you were editing" in editor.send(go="report", amount="77").text
    editor.send(go="save-as-new")

    assert latest(editor.system).document["blocks"]["pump"]["mttf"] == 400
    assert latest(Estimate.objects.last()).document["blocks"]["pump"]["mttf"] == 77


def test_what_was_typed_outlives_an_expired_sign_in(editor, owner):
    visitor = Tab()
    fields = editor.do("select:0-0").fields | {"amount": "77"}

    assert visitor.post(editor.url, fields, headers={"HX-Request": "true"}).status_code == 401
    visitor.force_login(owner)

    assert Editor(visitor, editor.system).fields["amount"] == "77"


def test_a_name_stays_text(editor):
    name = '<b>x</b>"&'
    editor.do("select:0-0").do("redraw", block_name=name + "\0")
    pages = [editor.page.text]
    assert name in editor.save().result.blocks

    assert all("<b>x" not in page and "&lt;b&gt;x" in page for page in (*pages, editor.page.text))


@given(structures(), st.data())
def test_moving_loses_no_block(structure, data):
    root = from_json(structure)
    paths = st.sampled_from([path for path, _node in walk(root)])
    path = data.draw(paths)

    moved, arrived = edits.move(root, path, data.draw(paths), as_spare=data.draw(st.booleans()))

    assert sorted(names_in(moved)) == sorted(names_in(root))
    assert edits.node_at(moved, arrived) == edits.node_at(root, path)
    assert all(1 <= node.k <= len(node.members) for _path, node in walk(moved) if not isinstance(node, str))


@given(structures())
def test_boxes_stay_apart_and_inside_the_picture(structure):
    layout = lay_out(from_json(structure))
    boxes = [shape for shape in layout.shapes if isinstance(shape.node, str)]

    for place, box in enumerate(boxes):
        assert 0 <= box.x <= layout.width - box.width
        assert 0 <= box.y <= layout.height - box.height
        assert all(abs(box.x - other.x) > box.width or abs(box.y - other.y) > box.height for other in boxes[:place])
