"""The sheet editor, used by an editor that no kind has: a log of periods, declared here with no template of its own."""

import re

import pytest
from django.core.paginator import Paginator
from django.urls import include, path

from coefficients_admin.selectors import current_edition
from estimates import services
from estimates.editor.sheets import views
from estimates.editor.sheets.cells import NumberCell, Sheet, UnitField, rows_of
from estimates.editor.sheets.drafts import SheetEditor
from estimates.editor.sheets.form import SheetForm
from estimates.editor.sheets.pages import SheetPage, Step, page_links
from estimates.models import Draft
from reliability.engine.limits import Limits
from reliability.reading.numbers import Quantity

SETTINGS = Sheet("settings", (UnitField("unit", "Unit", choices=lambda: {"h": "hours", "d": "days"}),))
PERIODS = Sheet(
    "periods",
    (
        NumberCell("end", "End", has_unit=True, quantity=Quantity(Limits(0, 1e6))),
        NumberCell("failures", "Failures", aliases=("bugs",), quantity=Quantity(Limits(0, 1e6), is_count=True)),
    ),
    max_rows=100,
    title="Periods",
    required=("end", "failures"),
)


class LogEditor(SheetEditor):
    # An estimate has to be of a real kind.
    kind = "topology"
    routes = ("periods",)
    sheets = {"settings": SETTINGS, "periods": PERIODS}

    @classmethod
    def rows_for(cls, document):
        return {"settings": rows_of(SETTINGS, [{"unit": "d"}]), "periods": []}

    def read(self, answers):
        form = SheetForm(context=self.context(answers))
        rows = enumerate(form.filled_rows(PERIODS, answers))
        form.document["periods"] = [form.record(PERIODS, row, f"periods.{place}") for place, row in rows]
        return form.evaluate(lambda document: sum(one.get("failures", 0) for one in document["periods"]))


class LogPage(SheetPage):
    editor_class = LogEditor
    steps = {"": Step("Log", (PERIODS,), ("unit",))}
    panel_template = "kinds/topology/panel.html"

    def panel(self):
        return {"p_module": f"{self.form.result} in all"}


urlpatterns = [
    path("estimates/<uuid:estimate_id>/log/", views.SheetView.as_view(page_class=LogPage), name="periods"),
    path("", include("reliability.urls")),
]
pytestmark = [pytest.mark.django_db, pytest.mark.urls(__name__)]


@pytest.fixture
def url(project, owner):
    document = {"kind": "topology", "modules": 3}
    estimate = services.create_estimate(project=project, author=owner, document=document, edition=current_edition())
    return f"/estimates/{estimate.pk}/log/"


@pytest.fixture
def press(owner_client, url):
    return lambda go, typed=None: owner_client.post(url, {"go": go, **(typed or {})}, follow=True)


def periods():
    return [(row.get("end"), row.get("failures")) for row in Draft.objects.get().answers["periods"]]


def test_rows_are_typed_pasted_removed_and_downloaded(press):
    page = press("stay", {"periods.0.end": "7", "periods.0.failures": "12"})
    assert "<span data-unit>days</span>" in page.text
    press("paste", {"pasted": "14\t9\n21\t4\n", "pasted_at": "periods.1.end"})
    assert periods() == [(7, 12), (14, 9), (21, 4)]
    assert "16 in all" in press("remove:periods:1").text
    assert re.findall(r"\w+", press("download:periods").content.decode("utf-8-sig")) == [
        "End",
        "Failures",
        "7",
        "12",
        "21",
        "4",
    ]
    press("clear:periods")
    assert periods() == []


def test_a_bad_cell_of_an_import_waits_to_be_mended_on_its_page(press, owner_client, url):
    table = "bugs,end\n" + "".join(f"{'many' if day == 55 else 1},{day}\n" for day in range(1, 61))
    assert "nothing has changed" in press("import:periods", {"table-periods": table}).text
    assert periods() == []
    page = press("import-anyway")
    assert '&amp;errors=&amp;periods=2#input-periods.54.failures">Periods: Failures, row 55.' in page.text
    assert 'value="many"' not in page.text
    assert 'value="many"' in owner_client.get(url + "?periods=2").text
    assert "60 in all" in press("stay", {"periods.54.failures": "1"}).text


def test_the_live_panel_reads_the_inputs_and_stores_nothing(owner_client, url):
    panel = owner_client.post(url + "?live", {"periods.0.end": "7", "periods.0.failures": "2k"}).text
    assert "2000 in all" in panel
    assert 'data-for="periods.0.failures" class="read-back"' in panel
    assert not Draft.objects.exists()


@pytest.mark.parametrize(
    ("count", "current", "offered"),
    [(1, 1, []), (4, 2, [1, 2, 3, 4]), (5000, 2500, [1, 1500, 2400, 2490, 2499, 2500, 2501, 2510, 2600, 3500, 5000])],
)
def test_a_long_sheet_offers_a_few_of_its_pages(count, current, offered):
    links = page_links(Paginator(range(count), 1).page(current), "rows")

    assert [link["go"] for link in links] == [f"page:rows:{number}" for number in offered]
