"""Turns a topology's document into one row of settings, and back."""

from typing import Any

from estimates.editor.drafts import Answers
from estimates.editor.fields import ChoiceField
from estimates.editor.sheets.cells import EstimateField, NumberCell, Sheet, rows_of
from estimates.editor.sheets.drafts import SheetEditor
from estimates.editor.sheets.form import SheetForm
from reliability.engine.evaluation import evaluate_one
from reliability.engine.problems import Problem
from reliability.engine.shapes import PROBABILITY
from reliability.engine.topology.document import MODULES, PAPER_P_LINK
from reliability.reading import quantities
from reliability.reading.numbers import Quantity
from reliability.wording.inputs import topology_inputs
from reliability.wording.language import gettext as _
from reliability.wording.language import gettext_noop as N_
from reliability.wording.topology import BAND_POINTS

_CHANCE = Quantity(PROBABILITY, is_share=True)


def origins() -> dict[str, str]:
    return {
        "paper": _("The paper's value, 0.04"),
        "given": _("A number of my own"),
        "estimate": _("The fault density of one of this project's estimates"),
        "size_band": _("The usual fault density for a program of its size"),
    }


SETTINGS = Sheet(
    "settings",
    (
        NumberCell("modules", N_("Number of modules"), symbol="n", quantity=Quantity(MODULES, is_count=True)),
        ChoiceField("origin", N_("Chance of a fault in a module"), choices=origins),
        NumberCell("p_module", N_("Chance of a fault in a module"), symbol="p_b", quantity=_CHANCE),
        EstimateField("estimate", N_("From the estimate"), symbol="F0", figure="fault_density", limits=PROBABILITY),
        NumberCell("lines", N_("Size of the program, lines"), quantity=quantities.LINES),
        ChoiceField(
            "point",
            N_("Point of the size band"),
            choices=lambda: {point: _(BAND_POINTS[point]) for point in ("middle", "low", "high")},
        ),
        NumberCell(
            "p_link",
            N_("Chance of a fault in a link"),
            symbol="p_l",
            hint=N_("The paper takes 0.02: 20 faults in 1,000 lines of the code that joins modules."),
            quantity=_CHANCE,
        ),
    ),
)


class TopologyEditor(SheetEditor):
    inputs = staticmethod(topology_inputs)
    kind = "topology"
    routes = ("edit-topology",)
    sheets = {SETTINGS.name: SETTINGS}

    @classmethod
    def rows_for(cls, document: dict[str, Any]) -> Answers:
        given = {name: value for name, value in document.items() if value is not None}
        settings = {"p_link": PAPER_P_LINK, "point": "middle"} | given | given.get("size_band", {})
        if "source" in given:
            settings |= {
                "origin": "estimate",
                "estimate": {"source": given["source"], "value": settings.pop("p_module")},
            }
        else:
            settings["origin"] = "size_band" if "size_band" in given else "given" if "p_module" in given else "paper"
        return {SETTINGS.name: rows_of(SETTINGS, [settings])}

    def read(self, answers: Answers) -> SheetForm:
        form, row = SheetForm(context=self.context(answers), document=dict(answers["unshown"])), answers["settings"][0]
        form.document |= form.record(SETTINGS, row, "", ("modules", "p_link"))
        needed = {"given": "p_module", "estimate": "estimate", "size_band": "lines"}.get(row.get("origin"))
        if needed and needed not in row:
            form.problems[SETTINGS.input_name(row, needed)] = Problem("required")
        elif needed == "p_module":
            form.document |= form.record(SETTINGS, row, "", ("p_module",))
        elif needed == "lines":
            form.document["size_band"] = form.record(SETTINGS, row, "size_band", ("lines", "point"))
        elif needed and (copied := form.record(SETTINGS, row, "", ("estimate",)).get("estimate")):
            form.document |= {"p_module": copied["value"], "source": copied["source"]}
        form.evaluate(lambda document: evaluate_one(document, self.edition))
        # The errors are listed in the page's order.
        names = (SETTINGS.input_name(row, name) for name in SETTINGS.by_name)
        form.problems = {name: form.problems[name] for name in names if name in form.problems} | form.problems
        return form
