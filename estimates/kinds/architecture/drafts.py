"""Turns an architecture's document into sheets, and back."""

from typing import Any

from django.http import QueryDict

from estimates.editor.drafts import Answers
from estimates.editor.fields import Context
from estimates.editor.sheets.cells import Row, Sheet, rows_of
from estimates.editor.sheets.drafts import SheetEditor
from estimates.editor.sheets.form import SheetForm
from estimates.editor.sheets.tables import Imported
from estimates.kinds.architecture import heading_units, matrix, matrix_tables, shares, starters
from estimates.kinds.architecture.sheets import COMPONENTS, LINKS, RATES, SETTINGS, SHEETS, SIMULATE, SWEEPS, VERSIONS
from estimates.kinds.presentation import empty_starters
from reliability.engine.architecture.document import Architecture
from reliability.engine.architecture.evaluation import check_run_length
from reliability.engine.architecture.formulas import figures
from reliability.engine.architecture.model import build_model
from reliability.engine.architecture.result import Figures
from reliability.engine.problems import Problem, excerpt
from reliability.reading.table_grid import Grid
from reliability.reading.table_stream import Source
from reliability.wording.figures import exact
from reliability.wording.inputs import architecture_inputs
from reliability.wording.language import gettext as _


class ArchitectureEditor(SheetEditor):
    inputs = staticmethod(architecture_inputs)
    kind = "architecture"
    routes = ("edit-architecture", "add-architecture")
    sheets = SHEETS
    templates = empty_starters(starters.STARTERS)

    @classmethod
    def rows_for(cls, document: dict[str, Any]) -> Answers:
        components = document["components"]
        ids = {component["name"]: place for place, component in enumerate(components)}
        settings = {
            "time_unit": document.get("time_unit"),
            "no_repair": document.get("repair") is False or None,
            "allow_unnormalised": document.get("allow_unnormalised") or None,
            **(document.get("simulate") or {}),
        }
        records = {
            "settings": [settings],
            "components": components,
            "links": [
                link | {"from": ids[link["from"]], "to": ids[link["to"]]} for link in document.get("links") or ()
            ],
            "versions": [
                version | {"component": place}
                for place, component in enumerate(components)
                for version in component.get("versions") or ()
            ],
            "rates": [_rate(place, one) for place, one in enumerate(components) if one.get("lambda") is not None],
            "sweeps": [
                sweep | {"component": ids.get(sweep.get("component"))} for sweep in document.get("sweeps") or ()
            ],
        }
        return {name: rows_of(sheet, records[name]) for name, sheet in SHEETS.items()}

    def blank_answers(self) -> Answers:
        return self.answers_for({"components": []})

    def take_inputs(self, answers: Answers, posted: QueryDict) -> None:
        super().take_inputs(answers, posted)
        matrix.put_cells(answers, matrix.posted_cells(posted), self.context(answers), as_typed=True)

    def perform(self, answers: Answers, action: str) -> None:
        if action == "normalise":
            shares.normalise(answers, self.context(answers))

    def import_table(self, source: Source, sheet: Sheet, context: Context) -> Imported:
        from_matrix = matrix_tables.read_matrix(source, context) if sheet is LINKS else None
        return from_matrix or heading_units.in_one_unit(super().import_table(source, sheet, context), context.settings)

    def is_whole_table(self, pasted: Grid, sheet: Sheet, context: Context) -> bool:
        has_header = super().is_whole_table(pasted, sheet, context)
        return has_header or (sheet is LINKS and matrix_tables.matrix_header(pasted, context) is not None)

    def paste(self, answers: Answers, text: str, input_name: str) -> None:
        if corner := matrix.pair_of(input_name):
            matrix_tables.paste_into_matrix(answers, text, corner, self.context(answers))
        else:
            super().paste(answers, text, input_name)

    def sheet_of(self, input_name: str) -> Sheet | None:
        return LINKS if matrix.pair_of(input_name) else super().sheet_of(input_name)

    def read(self, answers: Answers) -> SheetForm:
        """Reads the draft for the formulas' figures. The simulation and sweeps are checked, and run only on saving."""
        form = SheetForm(context=self.context(answers), document=dict(answers["unshown"]))
        filled = {name: form.filled_rows(sheet, answers) for name, sheet in SHEETS.items()}
        for sheet in (COMPONENTS, LINKS, SWEEPS):
            rows = filled[sheet.name][: sheet.max_rows]
            if rows or sheet is COMPONENTS:
                form.document[sheet.name] = [
                    form.record(sheet, row, f"{sheet.name}.{place}") for place, row in enumerate(rows)
                ]
        _read_settings(form, answers["settings"][0])
        _read_failure_chances(form, filled)
        return form.evaluate(self._figures)

    def _figures(self, document: dict[str, Any]) -> Figures:
        checked = Architecture.read(document, self.edition)
        model = build_model(checked)
        check_run_length(checked, model)
        return figures(model)


def _rate(place: int, component: dict[str, Any]) -> dict[str, Any]:
    if source := component.get("source"):
        return {"component": place, "estimate": {"source": source, "value": component["lambda"]}}
    return {"component": place, "lambda": component["lambda"]}


def _read_settings(form: SheetForm, row: Row) -> None:
    form.document |= form.record(SETTINGS, row, "", ("time_unit", "allow_unnormalised"))
    if "no_repair" in row:
        form.document["repair"] = False
    if "ticks" in row:
        form.document["simulate"] = form.record(SETTINGS, row, "simulate", tuple(one.name for one in SIMULATE))


def _read_failure_chances(form: SheetForm, filled: dict[str, list[Row]]) -> None:
    """Moves versions and rates to their components, where they replace whatever PF was typed there."""
    components = form.document["components"]
    places = {component["name"]: place for place, component in enumerate(components) if "name" in component}

    own = {
        place: (form.inputs[f"components.{place}.PF"], component["PF"])
        for place, component in enumerate(components)
        if "PF" in component
    }

    def owner(sheet: Sheet, row: Row) -> int | None:
        name, input_name = form.record(sheet, row, sheet.name).get("component"), sheet.input_name(row, "component")
        if name not in places:
            problem = Problem("unknown_component", {"given": excerpt(name)}) if name else Problem("required")
            form.problems[input_name] = problem
            return None
        components[places[name]].pop("PF", None)
        form.problems.pop(form.inputs[f"components.{places[name]}.PF"], None)
        return places[name]

    for row in filled["versions"]:
        if (place := owner(VERSIONS, row)) is not None:
            versions, path = components[place].setdefault("versions", []), f"components.{place}.versions"
            form.inputs[path] = VERSIONS.input_name(row, "component")
            versions.append(form.record(VERSIONS, row, f"{path}.{len(versions)}", ("PF", "cost")))
    for row in filled["rates"]:
        if (place := owner(RATES, row)) is not None:
            _read_rate(form, row, place)
    for place, (input_name, PF) in own.items():
        _caution_if_replaced(form, place, input_name, PF)


def _caution_if_replaced(form: SheetForm, place: int, input_name: str, PF: float) -> None:
    component = form.document["components"][place]
    versions = component.get("versions", ())
    if "PF" in component or any(version.get("PF") == PF for version in versions):
        return
    words = {"name": excerpt(component["name"]), "PF": exact(PF)}
    if len(versions) == 1:
        text = _("The lone version of “{name}” replaces its own PF of {PF}. To keep both, list the original too.")
        form.cautions[form.inputs[f"components.{place}.versions"]] = text.format(**words)
    else:
        text = _("The PF of {PF} is not used: “{name}” takes its PF from its versions or its failure rate.")
    form.cautions[input_name] = text.format(**words)


def _read_rate(form: SheetForm, row: Row, place: int) -> None:
    component, path = form.document["components"][place], f"components.{place}"
    if "versions" in component or "lambda" in component:
        code = "rate_and_versions" if "versions" in component else "rate_given_twice"
        form.problems[RATES.input_name(row, "component")] = Problem(code)
        return
    values = form.record(RATES, row, path, ("estimate", "lambda"))
    if ("estimate" in row) == ("lambda" in row):
        form.problems[RATES.input_name(row, "estimate")] = Problem("rate_or_estimate")
    # With no usable rate, the engine asks for PF, and this row is the place to answer.
    form.inputs[f"{path}.PF"] = RATES.input_name(
        row, "estimate" if "estimate" in row or "lambda" not in row else "lambda"
    )
    if copied := values.get("estimate"):
        component |= {"lambda": copied["value"], "source": copied["source"]}
    elif "lambda" in values:
        component["lambda"] = values["lambda"]
