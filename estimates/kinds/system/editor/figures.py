"""Prepares the parts of the system editor that follow every keystroke: the diagram, the notes and the live panel."""

from dataclasses import replace
from typing import Any

from estimates.editor.forms import Note
from estimates.kinds.system.diagram.drawing import (
    Box,
    Drawing,
    cause_title,
    drawing_of,
    letters_of,
    repair_line,
    share_line,
    shares_title,
    standby_box,
)
from estimates.kinds.system.diagram.renderers import key_html
from estimates.kinds.system.diagram.svg import svg
from estimates.kinds.system.editor import fields
from estimates.kinds.system.editor.form import BLOCK_FIELDS, CAUSE_FIELDS, SystemForm, input_name
from estimates.kinds.system.editor.notices import notices
from estimates.kinds.system.report.single import tiles
from reliability.engine.problems import excerpt
from reliability.engine.system.result import SystemResult
from reliability.engine.system.structure import standbys_in
from reliability.wording import system as words
from reliability.wording.figures import NO_VALUE, estimated_chance, exact
from reliability.wording.language import gettext as _


def context(form: SystemForm, result: SystemResult | None, query: str) -> dict[str, Any]:
    """Returns the templates' variables. The diagram's links keep the page's `query`."""
    drawing = drawing_of(result) if result else _unfinished_drawing(form)
    return {
        "diagram": svg(replace(drawing, selected=form.diagram.selected, query=query)),
        "diagram_key": key_html(drawing),
        "notices": list(notices(form, result)),
        "notes": _notes(form),
        "panel": _panel(result) if result else None,
        "waiting_for": _waiting_for(form),
        "allocation": _allocation(form, result),
    }


def _unfinished_drawing(form: SystemForm) -> Drawing:
    """Returns the diagram with what has been typed so far, and with its problems marked."""
    diagram, faulty = form.diagram, {key for _problem, field, key in form.errors() if field in BLOCK_FIELDS}
    letters = letters_of([cause.blocks for cause in diagram.causes])
    boxes = {
        key: Box(
            block.name or NO_VALUE,
            [_figure_line(form, key), repair_line(form.block_fields[key].get("mttr"))],
            block.part,
            letter=letters.get(key, ""),
            has_problem=key in faulty,
        )
        for key, block in form.blocks.items()
    }
    unread = Box(_("Standby"), [_("needs a figure")], has_problem=True)
    standbys = {standby.members[0]: unread for standby in standbys_in(diagram.root)}
    standbys |= {first: standby_box(standby) for first, standby in form.standbys.items()}
    causes = [
        Box(
            cause_title(cause.name, read["share"]),
            [_("needs a figure") if read["share"] is None else share_line(read["share"])],
            letter=letters[cause.blocks[0]],
            has_problem=read["share"] is None,
        )
        for cause, read in zip(diagram.causes, form.document.get("common_causes", ()), strict=True)
    ]
    return Drawing(diagram.root, boxes, standbys, causes)


def _figure_line(form: SystemForm, key: str) -> str:
    if form.blocks[key].is_program:
        return _("a program")
    rate = _typed_rate(form.block_fields[key])
    return words.rate_in_unit(rate, form.blocks[key].unit, 6) if rate else _("needs a figure")


def _typed_rate(given: dict[str, Any]) -> float | None:
    return 1 / given["mttf"] if "mttf" in given else given.get("lambda")


def _notes(form: SystemForm) -> dict[str, Note]:
    """Returns the notes by the page's names for its inputs. A block's figure is read back in both of its forms."""
    if isinstance(node := form.diagram.node, str) and (rate := _typed_rate(form.block_fields[node])):
        read = f"{words.rate_in_unit(rate, 'mttf', 6)}; {words.rate_in_unit(rate, 'hour')}"
        form.remarks[input_name("amount", node)] = read
    for part in ("mttf", "mtbf", "hours"):
        # The draft holds “1,250” as the number that it was taken for.
        if isinstance(hours := form.diagram.requirement.get(part), float):
            form.remarks[fields.REQUIREMENT[part].name] = f"{exact(hours)} {_('h')}"
    notes = {name: note for name, note in form.notes().items() if "@" not in name}
    for name, field in form.selected_inputs().items():
        note = form.note(name)
        if note.tone == "error" and field not in BLOCK_FIELDS:
            note = replace(note, text=f"{form.names_at(field, name.partition('@')[2])}: {note.text}")
        notes[field] = note
    return notes


def _waiting_for(form: SystemForm) -> str:
    places = {"": _("Reliability diagram"), "times": _("Times for P(t)")}
    places |= dict.fromkeys(fields.STANDBY, _("Standby")) | dict.fromkeys(CAUSE_FIELDS, _("Common cause"))
    names = (
        form.names_of([key]) if key and field in BLOCK_FIELDS else places.get(field, _("Requirement"))
        for _problem, field, key in form.errors()
    )
    return excerpt(", ".join(dict.fromkeys(names)))


def _panel(result: SystemResult) -> dict[str, Any]:
    main, *others = tiles(result)
    requirement, shares = result.requirement, result.part_downtime_shares or result.part_shares
    return {
        "main": main,
        "tiles": others,
        "shares_title": shares_title(result),
        "parts": [(words.part_name(part), words.share_of_failures(share)) for part, share in shares.items() if share],
        "verdict": requirement and words.verdict_heading(result),
        "is_likely": requirement and requirement.verdict == "likely",
        "chance": estimated_chance(requirement.chance) if requirement and result.programs else "",
    }


def _allocation(form: SystemForm, result: SystemResult | None) -> dict[str, Any] | None:
    block = form.diagram.block
    if not (block and result and (allocated := (result.allocation or {}).get(block.name))):
        return None
    estimate = allocated.limit and form.sources.behind(form.block_fields[str(form.diagram.node)])
    return {"text": words.allocation(result, block.name), "estimate": estimate}
