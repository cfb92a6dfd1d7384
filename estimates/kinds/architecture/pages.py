"""Lays out the architecture editor: its steps, its live panel and the matrix of links."""

from collections import Counter
from dataclasses import replace
from functools import cached_property
from typing import Any

from django.core.paginator import Paginator
from django.urls import reverse
from django.utils.html import format_html

from estimates.editor.fields import Field
from estimates.editor.forms import Input, Note
from estimates.editor.sheets.cells import Row, Sheet
from estimates.editor.sheets.pages import SheetPage, Step, page_links
from estimates.editor.sheets.rows import Rows
from estimates.kinds.architecture import matrix, shares
from estimates.kinds.architecture.drafts import ArchitectureEditor
from estimates.kinds.architecture.sheets import COMPONENTS, LINKS, RATES, SHEETS, SIMULATE, SWEEPS, VERSIONS
from reliability.wording.architecture import (
    long_run_availability,
    time_text,
)
from reliability.wording.figures import NO_VALUE, number
from reliability.wording.language import gettext as _
from reliability.wording.language import gettext_noop as N_
from reliability.wording.language import ngettext

# Django limits the fields of a request, so a page shows a tile of a large matrix.
MATRIX_SIDE = 20
MATRIX = "matrix"

STEPS = {
    "components": Step(
        N_("Components"),
        (COMPONENTS,),
        ("time_unit", "no_repair", "allow_unnormalised"),
        "kinds/architecture/components.html",
    ),
    "links": Step(N_("How failures spread"), (LINKS,), template="kinds/architecture/links.html"),
    "versions": Step(N_("Versions and estimates"), (VERSIONS, RATES), template="kinds/architecture/frame.html"),
    "studies": Step(
        N_("Simulation and sweeps"), (SWEEPS,), tuple(one.name for one in SIMULATE), "kinds/architecture/studies.html"
    ),
}


def step_url(estimate_id: Any, slug: str = "components") -> str:
    return reverse("edit-architecture", args=[estimate_id, slug])


class ArchitecturePage(SheetPage):
    editor_class = ArchitectureEditor
    steps = STEPS | {MATRIX: replace(STEPS["links"], view_of="links")}
    panel_template = "kinds/architecture/panel.html"
    paging = ("rows", "columns")

    def context(self) -> dict[str, Any]:
        return super().context() | {
            "matrix": self._matrix() if self.slug == MATRIX else None,
            "orphans": len(Rows(SHEETS, self.answers).orphans(self.form.context)),
        }

    @property
    def notes(self) -> dict[str, Note]:
        notes = super().notes
        for pair, row in matrix.links_by_pair(self.answers, self.form.context).items():
            if note := notes.get(LINKS.input_name(row, "PL")):
                notes[matrix.input_name(pair)] = note
        return notes

    def panel(self) -> dict[str, Any]:
        figures, unit = self.form.result, self.form.document.get("time_unit")
        total = shares.sum_to_normalise(self.answers, self.form.context)
        count = len(self.form.problems)
        waiting = ngettext("{count} answer is missing or wrong.", "{count} answers are missing or wrong.", count)
        return {
            "availability": long_run_availability(figures.long_run) if figures else NO_VALUE,
            "uptime": time_text(figures.long_run.uptime, unit, 3) if figures else NO_VALUE,
            "downtime": time_text(figures.long_run.downtime, unit, 3) if figures else NO_VALUE,
            "total": number(total, 7) if total else "",
            "waiting": waiting.format(count=count) if count else "",
        }

    def input(self, sheet: Sheet, row: Row, field: Field, label: str) -> Input:
        cell = super().input(sheet, row, field, label)
        is_empty_chance = sheet is COMPONENTS and field.name == "PF" and "PF" not in row
        if is_empty_chance and (origin := self._derived_chances.get(row.get("name", ""))):
            button = format_html('<button class="link-button" name="go" value="versions">{}</button>', origin)
            return replace(cell, stand_in=button)
        return cell

    def _matrix(self) -> dict[str, Any]:
        context = self.form.context
        named = [(row_id, name) for name, row_id in reversed(context.ids.items())]
        origins, targets = (
            Paginator(named, MATRIX_SIDE).get_page(self.query.get(side)) for side in ("rows", "columns")
        )
        links = matrix.links_by_pair(self.answers, context)

        def cell(pair: matrix.Pair) -> Input | None:
            name, label = matrix.input_name(pair), " → ".join(context.names[end] for end in pair)
            if pair[0] == pair[1]:
                return None
            link = links.get(pair, {})
            note = self.form.note(LINKS.input_name(link, "PL")) if link else Note()
            return self.form.input(LINKS.by_name["PL"], link.get("PL"), name, label=label, note=note)

        return {
            "targets": [name for _id, name in targets],
            "rows": [(name, [cell((origin, target)) for target, _name in targets]) for origin, name in origins],
            "row_pages": page_links(origins, "rows"),
            "column_pages": page_links(targets, "columns"),
        }

    @cached_property
    def _derived_chances(self) -> dict[str, str]:
        """Returns the words that replace the PF cell of each component whose PF comes from another sheet."""

        def owners(sheet: Sheet) -> list[str]:
            field = sheet.by_name["component"]
            return [field.shown(row.get("component", ""), self.form.context) for row in self.answers[sheet.name]]

        derived = {name: _("from λ") for name in owners(RATES) if name}
        for name, count in Counter(filter(None, owners(VERSIONS))).items():
            derived[name] = ngettext("{count} version", "{count} versions", count).format(count=count)
        return derived
