import pytest
from django.conf import settings
from django.core.files.uploadedfile import SimpleUploadedFile

from reliability.reading.table_writer import write_xlsx
from tests.engine.architecture.documents import architecture, component, layered, link
from tests.pages import text_of

A, B, C = (component(name, PU=PU) for name, PU in (("a", 0.5), ("b", 0.25), ("c", 0.25)))


def imported(editor, sheet, source):
    given = (
        {f"file-{sheet}": SimpleUploadedFile("table", source)}
        if isinstance(source, bytes)
        else {f"table-{sheet}": source}
    )
    return editor.press(f"import:{sheet}", given, "links/" if sheet == "links" else "")


@pytest.mark.parametrize(
    "source",
    [
        "name,PU,PF,TU,TA,TC,TE\nx,1,0.1,30,5,7,10",
        "x\t\t100%\t0,1\t30\t5\t7\t10",
        (
            "Модули\r\n\r\nТЕ;ТС;ТА;Время использования (TU);вероятность сбоя;Доля вызовов;Компонент\r\n"
            "10;7;5;30;0,1;1;x"
        ).encode("cp1251"),
        write_xlsx(
            {"Sheet": [["Component", "Usage share", "PF", "TU", "TA", "TC", "TE"], ["x", 1, 0.1, 30, 5, 7, 10]]}
        ),
    ],
    ids=["csv", "no header", "russian", "xlsx"],
)
def test_components_import_alike_from_any_form(edit, source):
    editor = edit(architecture(A, B, C))

    imported(editor, "components", source)

    assert editor.save()["components"] == [component("x")]


@pytest.mark.parametrize(
    "source",
    [
        "from,to,PL\na,b,0.5\nc,a,0.25",
        "a;b;0,5\nc;a;0,25",
        "PL,to,from\n0.5,B,A\n0.25,a,c",
        "\ta\tb\tc\na\t\t0.5\t\nb\t\t\t\nc\t0.25\t\t",
        "Связи\n\nPL;C;B;A\nc;—;0;25%\na;0;0,5;1",
        "0\t0,5\t0\n0\t0\t0\n0,25\t0\t0",
        write_xlsx({"Sheet": [[], ["", "", "a", "b"], ["", "a", 0, 0.5], ["", "c", 0.25, 0]]}),
    ],
    ids=["list", "bare list", "reordered list", "matrix", "reordered matrix", "bare matrix", "xlsx"],
)
def test_links_import_as_a_list_or_a_matrix(edit, source):
    editor = edit(architecture(A, B, C, links=[link("b", "c", 1)]))

    imported(editor, "links", source)

    assert sorted(editor.save()["links"], key=lambda one: one["from"]) == [link("a", "b", 0.5), link("c", "a", 0.25)]


def test_the_totals_of_a_matrix_are_left_out_and_named(edit):
    editor = edit(architecture(A, B, C))

    page = imported(editor, "links", ";a;b;Total\na;0;0.5;0.5\nc;0.25;0;0.25\nTotal;0.25;0.5;0.75")

    assert "“Total”" in text_of(page)
    assert editor.save()["links"] == [link("a", "b", 0.5), link("c", "a", 0.25)]


def test_a_column_that_is_left_out_is_named(edit):
    page = imported(edit(architecture(A, B, C)), "components", "name,PU,Owner\nx,1,Anna")

    assert "Rows imported: 1. These columns are not known, and are left out: Owner." in text_of(page)


def test_components_named_by_numbers_do_not_turn_a_list_into_a_matrix(edit):
    editor = edit(architecture(A | {"name": "1"}, B | {"name": "2"}, C | {"name": "3"}))

    imported(editor, "links", "1,2,1\n2,3,0.5\n3,1,1")

    assert editor.save()["links"] == [link("1", "2", 1), link("2", "3", 0.5), link("3", "1", 1)]


def test_a_bad_table_changes_nothing_until_it_is_taken_to_be_mended(edit):
    editor = edit(architecture(A, B, C))
    source = "name;PU;PF;TU;TA;TC;TE\nx;1;01.май;30;5;7;-1"

    page = imported(editor, "components", source)
    assert "Row 2, column C (PF). “01.май” is a date" in text_of(page)
    assert "Row 2, column G (TE). Must be a number from 0" in text_of(page)
    assert source in page.text
    assert 'value="x"' not in page.text

    assert set(editor.notes(editor.press("import-anyway"))) == {"components.0.PF", "components.0.TE"}
    assert editor.save({"components.0.PF": "0.1", "components.0.TE": "10"})["components"] == [component("x")]


@pytest.mark.parametrize(
    ("sheet", "source", "message"),
    [
        ("components", "", "Paste a table, or choose a file"),
        ("components", b"PK\x03\x04junk", "cannot be read"),
        ("components", "PU,PF\n1,0", "no column “Component”"),
        ("components", "name,PU\n" + "x,1\n" * 1001, "more than 1,000 rows"),
        ("links", ",a,b\na,,7\nq,0.5,", "Row 2, column C (b). Did you mean 7%?"),
        ("links", ",a,b\na,,7\nq,0.5,", "Row 3, column B (a). There is no component “q”"),
    ],
    ids=range(6),
)
def test_a_refusal_names_its_cause(edit, sheet, source, message):
    editor = edit(architecture(A, B, C))

    assert message in text_of(imported(editor, sheet, source))
    assert editor.save()["components"] == [A, B, C]


def test_new_components_keep_the_links_that_still_fit_and_offer_to_drop_the_rest(edit):
    editor = edit(architecture(A, B, C, links=[link("a", "b", 0.5), link("b", "c", 1)]))

    page = imported(editor, "components", "name,PU,PF,TU,TA,TC,TE\nb,0.5,0,1,1,1,1\na,0.5,0,1,1,1,1")
    assert "name a missing component: 1." in text_of(page)
    editor.press("remove-orphans")

    assert editor.save()["links"] == [link("a", "b", 0.5)]


def test_clearing_the_components_leaves_an_empty_architecture_to_fill(edit):
    editor = edit(layered())

    assert "Components. Must not be empty" in text_of(editor.press("clear:components") and editor.press("report"))
    editor.press("paste", {"pasted_at": "components.0.name", "pasted": "x\t\t1\t0.1\t30\t5\t7\t10\r\n"})

    assert editor.save() == {"format": 1, **architecture(component("x"))}


def test_cells_paste_from_where_they_land(edit):
    editor = edit(architecture(A, B, C))

    editor.press("paste", {"pasted_at": "components.1.PF", "pasted": "0,5\r\n0,25\r\n"})
    editor.press("paste", {"pasted_at": "matrix.1.0", "pasted": "0,5\t-\t\r\n0\t0,25\t-\r\n"})
    page = editor.press("paste", {"pasted_at": "components.0.cost", "pasted": "1\t1\t1"})

    assert "run past the edge" in page.text
    document = editor.save()
    assert document["components"] == [A, B | {"PF": 0.5}, C | {"PF": 0.25}]
    assert document["links"] == [link("b", "a", 0.5), link("c", "b", 0.25)]


def test_pasted_cells_with_a_header_are_an_import_and_a_component_called_module_is_no_header(edit):
    editor = edit(architecture(A, B, C))

    editor.press(
        "paste", {"pasted_at": "components.2.TE", "pasted": "TU\tname\tPU\tPF\tTA\tTC\tTE\n30\tx\t1\t0.1\t5\t7\t10"}
    )
    editor.press("paste", {"pasted_at": "components.0.name", "pasted": "Module\t2"})

    assert editor.save()["components"] == [component("Module", level=2)]


@pytest.mark.parametrize("language", ["en", "ru"])
def test_what_is_downloaded_imports_unchanged(edit, language):
    versions = [{"PF": 1e-7, "cost": 1.125}, {"PF": 0.3}]
    parts = [component('=1+1; "x"', PU=0.5, TU=1.125), component("007", PU=0.5, PF=None, versions=versions, R_mul=0.9)]
    document = architecture(*parts, links=[link("007", parts[0]["name"], 1 / 3)])
    source, target = edit(document), edit(architecture(component("other")))
    source.client.cookies[settings.LANGUAGE_COOKIE_NAME] = language

    for sheet in ("components", "links", "versions"):
        imported(target, sheet, source.press(f"download:{sheet}").content)

    assert target.save() == {"format": 1, **document}
