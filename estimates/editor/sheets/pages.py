"""Prepares what a sheet editor's templates show: settings, pages of rows, notes and errors."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any, ClassVar

from django.core.paginator import Page, Paginator
from django.http import QueryDict

from estimates.editor.drafts import Answers
from estimates.editor.fields import Field
from estimates.editor.forms import Input, Note
from estimates.editor.sheets.cells import SETTINGS, Row, Sheet, UnitField, next_id
from estimates.editor.sheets.drafts import SheetEditor
from estimates.editor.sheets.form import SheetForm
from reliability.wording.language import gettext as _
from reliability.wording.problems import problem_message

# With those that the script adds.
_MAX_ROWS_A_PAGE = 90
_BLANK_ROWS, _MORE_BLANK_ROWS = 1, 10
_MAX_ERRORS_LISTED = 12
_MAX_PAGES_LISTED = 10


@dataclass(frozen=True)
class Step:
    """Declares one page of an editor. Its title is marked, not translated."""

    title: str
    sheets: tuple[Sheet, ...] = ()
    settings: tuple[str, ...] = ()
    # One of its own extends this one.
    template: str = "editor/sheets/editor.html"
    # The step that it shows in another way. It then has no button of its own among the steps.
    view_of: str = ""


@dataclass
class SheetPage:
    """Shows a step to one request. A kind supplies the class variables and `panel`."""

    editor_class: ClassVar[type[SheetEditor]]
    steps: ClassVar[Mapping[str, Step]]
    panel_template: ClassVar[str]
    # The keys of the query that choose a page, beside the sheets' names.
    paging: ClassVar[tuple[str, ...]] = ()

    editor: SheetEditor
    slug: str
    answers: Answers
    query: QueryDict
    typed: QueryDict

    def panel(self) -> dict[str, Any]:
        """Returns the figures for `panel_template`."""
        raise NotImplementedError

    def context(self) -> dict[str, Any]:
        step = self.steps[self.slug]
        titles = {slug: _(one.title) for slug, one in self.steps.items() if not one.view_of}
        current, slugs = step.view_of or self.slug, ["", *titles, ""]
        errors = self.errors() if "errors" in self.query else []
        return {
            "title": _(step.title),
            "steps": titles,
            "current": current,
            "previous": slugs[slugs.index(current) - 1],
            "next": slugs[slugs.index(current) + 1],
            "errors": errors,
            "unlisted": len(self.form.problems) - len(errors),
            "panel": self.panel(),
            "panel_template": self.panel_template,
            "settings": {name: self._setting(name) for name in step.settings},
            "sheets": {sheet.name: self._sheet(sheet) for sheet in step.sheets},
            "names": list(reversed(self.form.context.ids)),
            "outdated": self.editor.outdated(),
            "unit": self._unit,
        }

    @cached_property
    def form(self) -> SheetForm:
        """Reads the draft, and says how the numbers that were just typed were taken."""
        form = self.editor.read(self.answers)
        form.shows_unfinished = "errors" in self.query
        rows = {name: {row["id"]: row for row in self.answers[name]} for name in self.editor.sheets if self.typed}
        for name, text in self.typed.dict().items():
            if place := self.editor.place_of(name):
                sheet, row_id, field = place
                if isinstance(kept := rows[sheet.name].get(row_id, {}).get(field), float):
                    form.remarks[name] = sheet.by_name[field].remark(str(text).strip(), kept, form.context)
        return form

    @property
    def notes(self) -> dict[str, Note]:
        return self.form.notes()

    def shown_notes(self) -> dict[str, Note]:
        """Returns the notes without those of rows on other pages, of which a long sheet may have thousands."""
        typed = {place for name in self.typed if (place := self._place_by_name(name))}
        shown = typed | {(name, row["id"]) for name, sheet in self.editor.sheets.items() for row in self._page(sheet)}
        places = {name: self._place_by_name(name) for name in self.notes}
        return {name: self.notes[name] for name, place in places.items() if not place or place in shown}

    def _place_by_name(self, input_name: str) -> tuple[str, int] | None:
        return (place[0].name, place[1]) if (place := self.editor.place_of(input_name)) else None

    def errors(self) -> list[dict[str, str]]:
        """Lists the first problems, each with a link to its cell."""
        sheets, listed = self.editor.sheets, []
        main_sheet = next((sheet for sheet in sheets.values() if not sheet.is_settings), None)
        for name, problem in list(self.form.problems.items())[:_MAX_ERRORS_LISTED]:
            whole_sheet = sheets.get(name) or main_sheet or sheets[SETTINGS]
            sheet, row_id, field = self.editor.place_of(name) or (whole_sheet, 0, "")
            place = next((place for place, row in enumerate(self.answers[sheet.name]) if row["id"] == row_id), 0)
            if sheet.is_settings or not field:
                where = _(sheet.by_name[field].label if field else sheet.title)
            else:
                where = f"{_(sheet.title)}: {_cell_label(sheet.by_name[field], place)}"
            page = "" if sheet.is_settings else f"&{sheet.name}={place // sheet.rows_a_page + 1}"
            url = f"{self.editor.url(self._step_of(sheet, field))}&errors={page}#input-{name}"
            listed.append({"where": where, "message": problem_message(problem), "url": url})
        return listed

    def input(self, sheet: Sheet, row: Row, field: Field, label: str) -> Input:
        name, unit = sheet.input_name(row, field.name), self._unit if field.has_unit else ""
        return self.form.input(field, row.get(field.name), name, label=label, unit=unit)

    def _step_of(self, sheet: Sheet, field: str) -> str:
        steps = self.steps.items()
        found = (slug for slug, step in steps if sheet in step.sheets or (sheet.is_settings and field in step.settings))
        return next(found, self.slug)

    def _setting(self, name: str) -> Input:
        sheet = self.editor.sheets[SETTINGS]
        return self.input(sheet, self.answers[SETTINGS][0], sheet.by_name[name], _(sheet.by_name[name].label))

    @cached_property
    def _unit(self) -> str:
        for field in self.editor.sheets[SETTINGS].fields:
            if isinstance(field, UnitField):
                kept = self.answers[SETTINGS][0].get(field.name, "")
                return field.options(kept, self.form.context).get(kept, "")
        return ""

    def _page(self, sheet: Sheet) -> Page[Row]:
        pages = Paginator(self.answers[sheet.name], sheet.rows_a_page)
        return pages.get_page(self.query.get(sheet.name, pages.num_pages if sheet.opens_at_end else 1))

    def _sheet(self, sheet: Sheet) -> dict[str, Any]:
        rows, page = self.answers[sheet.name], self._page(sheet)
        first = (page.number - 1) * sheet.rows_a_page
        room = 0 if page.has_next() else max(sheet.max_rows - len(rows), 0)
        wanted = _MORE_BLANK_ROWS if self.query.get("more") == sheet.name else _BLANK_ROWS
        new_id = next_id(rows)
        blanks = [{"id": new_id + extra} for extra in range(min(wanted, room))]
        return {
            "name": sheet.name,
            **{words: _(getattr(sheet, words)) for words in ("title", "hint", "import_hint", "clear_question")},
            "columns": sheet.fields,
            "rows": [self._row(sheet, row, place) for place, row in enumerate([*page, *blanks], first)],
            "pages": page_links(page, sheet.name),
            # How many rows the script may add before the page is sent.
            "room": min(room, _MAX_ROWS_A_PAGE - len(page)) - len(blanks),
            "has_room": room > 0,
            "can_import": bool(sheet.required),
        }

    def _row(self, sheet: Sheet, row: Row, place: int) -> dict[str, Any]:
        cells = [self.input(sheet, row, field, _cell_label(field, place)) for field in sheet.fields]
        return {"id": str(row["id"]), "number": str(place + 1), "cells": cells}


def page_links(page: Page[Any], key: str) -> list[dict[str, Any]]:
    """Fills editor/sheets/pages.html. A single page needs no links.

    Of many pages it offers both ends and those 1, 10, 100… away, so that any is a few presses off.
    """
    count = page.paginator.num_pages
    steps = [10**power for power in range(len(str(count)))] if count > _MAX_PAGES_LISTED else range(1, count)
    numbers = {1, count, page.number, *(page.number + sign * step for step in steps for sign in (-1, 1))}
    pages = [page.paginator.page(number) for number in sorted(numbers) if 1 <= number <= count and count > 1]
    return [
        {"go": f"page:{key}:{one.number}", "is_current": one.number == page.number}
        | {"first": one.start_index(), "last": one.end_index()}
        for one in pages
    ]


def _cell_label(field: Field, place: int) -> str:
    return _("{column}, row {row}").format(column=field.heading, row=place + 1)
