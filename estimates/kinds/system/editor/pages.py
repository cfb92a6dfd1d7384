"""Prepares what the system editor's templates show."""

from collections.abc import Sequence
from typing import Any

from estimates.editor.fields import ChoiceField, Field
from estimates.editor.forms import Input, Note
from estimates.kinds.system.diagram.drawing import Box, Drawing, boxes_of, key_html, path_text, svg
from estimates.kinds.system.editor import edits, fields
from estimates.kinds.system.editor.form import SystemForm, input_name
from estimates.kinds.system.editor.inputs import SAME_SOURCE, TYPED_SOURCE
from estimates.kinds.system.editor.notices import notices
from estimates.kinds.system.editor.state import BlockDraft, EditorState
from estimates.kinds.system.report.single import tiles
from reliability.engine.problems import Problem, excerpt
from reliability.engine.system.result import SystemResult
from reliability.engine.system.structure import Group, Node, names_in, walk
from reliability.wording import system as words
from reliability.wording.figures import NO_VALUE, estimated_chance, exact
from reliability.wording.language import gettext as _
from reliability.wording.language import gettext_noop as N_
from reliability.wording.problems import problem_line
from reliability.wording.verdicts import verdict_title

_MAX_TABLE_ERRORS = 50
_MAX_PROCESSORS = 8


def figures(state: EditorState, form: SystemForm, result: SystemResult | None, query: str) -> dict[str, Any]:
    """Returns the parts that follow every keystroke. The diagram's links keep the page's `query`."""
    diagram = state.diagram
    drawing = Drawing(diagram.root, _boxes(form, result), diagram.selected, query=query)
    return {
        "state": state,
        "diagram": svg(drawing),
        "diagram_key": key_html(drawing),
        "notices": list(notices(form, result)),
        "notes": _notes(form),
        "panel": _panel(result) if result else None,
        "waiting_for": _waiting_for(form),
        "allocation": _allocation(form, result),
    }


def inputs(state: EditorState, form: SystemForm, refused: Sequence[Problem], was_table: bool) -> dict[str, Any]:
    """Returns the parts that only an action redraws, since somebody may be typing in them."""
    diagram, node = state.diagram, state.diagram.node
    parent = edits.node_at(diagram.root, diagram.selected[:-1]) if diagram.selected else None
    errors = [problem_line(problem) for problem in refused[:_MAX_TABLE_ERRORS]]
    programs = {key: block for key, block in form.blocks.items() if block.is_program}
    shared = max([min(len(programs) // 2, _MAX_PROCESSORS), *(block.processor for block in programs.values())])
    processors = {"0": _("A processor of its own")} | {
        str(number): _("Shared processor {number}").format(number=number) for number in range(1, shared + 1)
    }
    targets = {
        path_text(path): _described(other, form)
        for path, other in walk(diagram.root)
        if path[: len(diagram.selected)] != diagram.selected
    }
    return {
        "selected_block": _block(node, form) if isinstance(node, str) else None,
        "group": _group(node, form) if isinstance(node, Group) else None,
        "parent": parent and path_text(diagram.selected[:-1]),
        "can_move_earlier": parent and diagram.selected[-1] > 0,
        "can_move_later": isinstance(parent, Group) and diagram.selected[-1] < len(parent.members) - 1,
        "can_remove": len(names_in(diagram.root)) > len(names_in(node)),
        "reusable": _list(form, "reused", "", "", {key: block.name for key, block in form.blocks.items()}),
        "targets": _list(form, "target", "", "", targets),
        "asked": [form.input(one, diagram.requirement.get(part)) for part, one in fields.REQUIREMENT.items()],
        "times": form.input(fields.TIMES, diagram.hours),
        "programs": [
            _list(form, f"processor-{key}", block.name, str(block.processor), processors)
            for key, block in programs.items()
        ],
        "table_errors" if was_table else "action_errors": errors,
    }


def _list(form: SystemForm, name: str, label: str, chosen: str, options: dict[str, str]) -> Input:
    """Returns a list whose options depend on the diagram."""
    return form.input(ChoiceField(name, choices=lambda: options), chosen, label=label)


def _boxes(form: SystemForm, result: SystemResult | None) -> dict[str, Box]:
    if result:
        by_name = boxes_of(result)
        return {key: by_name[block.name] for key, block in form.blocks.items()}
    faulty = {key for _problem, _field, key in form.errors()}
    return {key: _unfinished_box(block, form.block_fields[key], key in faulty) for key, block in form.blocks.items()}


def _unfinished_box(block: BlockDraft, given: dict[str, Any], has_problem: bool) -> Box:
    if block.is_program:
        figure = _("a program")
    elif rate := _typed_rate(given):
        figure = words.rate_in_unit(rate, block.unit, 6)
    else:
        figure = _("needs a figure")
    return Box(block.name or NO_VALUE, block.part, figure, given.get("mttr"), has_problem=has_problem)


def _typed_rate(block: dict[str, Any]) -> float | None:
    return 1 / block["mttf"] if "mttf" in block else block.get("lambda")


def _notes(form: SystemForm) -> dict[str, Note]:
    """Returns the notes by the page's names for its inputs. A block's figure is read back in both of its forms."""
    if isinstance(node := form.diagram.node, str) and (rate := _typed_rate(form.block_fields[node])):
        read = f"{words.rate_in_unit(rate, 'mttf', 6)}; {words.rate_in_unit(rate, 'hour')}"
        form.remarks[input_name("amount", node)] = read
    for part in ("mttf", "hours"):
        # The draft holds “1,250” as the number that it was taken for.
        if isinstance(hours := form.diagram.requirement.get(part), float):
            form.remarks[fields.REQUIREMENT[part].name] = f"{exact(hours)} {_('h')}"
    selected = input_name("", node if isinstance(node, str) else "")
    return {
        name.removesuffix(selected): note
        for name, note in form.notes().items()
        if "@" not in name.removesuffix(selected)
    }


def _waiting_for(form: SystemForm) -> str:
    places = {"": _("Reliability diagram"), "times": _("Times for P(t)")}
    names = (
        form.blocks[key].name or NO_VALUE if key else places.get(field, _("Requirement"))
        for _problem, field, key in form.errors()
    )
    return excerpt(", ".join(dict.fromkeys(names)))


def _panel(result: SystemResult) -> dict[str, Any]:
    life, *others = tiles(result)
    requirement = result.requirement
    return {
        "life": life,
        "tiles": others,
        "parts": [
            (words.part_name(part), words.share_of_failures(share))
            for part, share in result.part_shares.items()
            if share
        ],
        "single_points": len(result.single_points),
        "verdict": requirement and verdict_title(requirement.verdict),
        "is_likely": requirement and requirement.verdict == "likely",
        "chance": estimated_chance(requirement.chance) if requirement and result.programs else "",
    }


def _allocation(form: SystemForm, result: SystemResult | None) -> dict[str, Any] | None:
    block = form.diagram.block
    if not (block and result and result.allocation):
        return None
    allocated = result.allocation[block.name]
    estimate = allocated.limit and form.sources.behind(form.block_fields[str(form.diagram.node)])
    return {"text": words.allocation(block.name, result.blocks[block.name], allocated), "estimate": estimate}


def _block(key: str, form: SystemForm) -> dict[str, Any]:
    block, estimates = form.blocks[key], form.sources.estimates
    log = form.sources.log_behind(form.block_fields[key])
    linked = log.estimate if log else form.sources.behind(form.block_fields[key])
    is_copied = block.is_program or bool(block.source)
    sources = [(TYPED_SOURCE, _("A figure that I enter"))]
    if block.is_program and not linked:
        sources.append((SAME_SOURCE, _("A program that is not linked")))
    if block.source and not linked:
        sources.append((SAME_SOURCE, _("The failure log “{name}”").format(name=block.source.get("name", ""))))
    sources += [
        (SAME_SOURCE if estimate is linked else estimate_id, _("The estimate “{name}”").format(name=estimate.name))
        for estimate_id, estimate in estimates.items()
    ]
    sources += [
        (SAME_SOURCE if one is log else log_id, _("The failure log “{name}”").format(name=one.estimate.name))
        for log_id, one in form.sources.logs.items()
    ]
    notes = _notes(form)

    def shown(one: Field, kept: Any, **changes: Any) -> Input:
        return form.input(one, kept, note=notes.get(one.name, Note()), **changes)

    source = ChoiceField("source", N_("Its failure rate comes from"), choices=lambda: dict(sources))
    return {
        "inputs": [
            shown(fields.NAME, block.name),
            shown(fields.PART, block.part),
            shown(source, SAME_SOURCE if is_copied else TYPED_SOURCE),
            shown(fields.REPAIR_TIME, block.mttr),
        ],
        "amount": None
        if is_copied
        else shown(fields.FIGURES[block.unit], block.amount, units=shown(fields.UNIT, block.unit)),
        "linked": linked,
        "uses": names_in(form.diagram.root).count(key),
    }


def _group(node: Group, form: SystemForm) -> Input:
    count = len(node.members)
    names = {1: _("Any one of {n} works (in parallel)"), count: _("All {n} work (in series)")}
    rules = {str(k): names.get(k, _("At least {k} of {n} work")).format(k=k, n=count) for k in range(1, count + 1)}
    return _list(form, "k", _("The group works while"), str(node.k), rules)


def _described(node: Node, form: SystemForm) -> str:
    if isinstance(node, str):
        return form.blocks[node].name
    return excerpt(f"{words.group_name(node)}: {', '.join(form.blocks[key].name for key in names_in(node)[:9])}")
