"""Prepares what the system editor's templates show."""

from collections.abc import Sequence
from typing import Any

from estimates.kinds.system.diagram.drawing import Box, Drawing, boxes_of, key_html, path_text, svg
from estimates.kinds.system.editor import edits, quantities
from estimates.kinds.system.editor.form import SAME_SOURCE, TYPED_SOURCE
from estimates.kinds.system.editor.notices import notices
from estimates.kinds.system.editor.reading import Reading
from estimates.kinds.system.editor.state import BlockDraft, EditorState, Typed
from estimates.kinds.system.report.single import tiles
from reliability.engine.problems import Problem, excerpt
from reliability.engine.system.document import PARTS
from reliability.engine.system.result import SystemResult
from reliability.engine.system.structure import Group, Node, names_in, walk
from reliability.wording import system as words
from reliability.wording.figures import NO_VALUE, estimated_chance, exact, percent, typed, typed_percent
from reliability.wording.language import gettext as _
from reliability.wording.problems import problem_line, problem_message
from reliability.wording.verdicts import verdict_title

_MAX_TABLE_ERRORS = 50
_MAX_PROCESSORS = 8

Options = list[tuple[str, str]]


def figures(state: EditorState, reading: Reading, result: SystemResult | None) -> dict[str, Any]:
    """Gives the parts that follow every keystroke."""
    sketch = state.sketch
    drawing = Drawing(sketch.root, _boxes(reading, result), sketch.selected)
    return {
        "state": state,
        "diagram": svg(drawing),
        "diagram_key": key_html(drawing),
        "notices": list(notices(reading, result)),
        "feedback": _feedback(reading),
        "panel": _panel(result) if result else None,
        "waiting_for": _waiting_for(reading),
        "allocation": _allocation(reading, result),
    }


def inputs(state: EditorState, reading: Reading, refused: Sequence[Problem], was_table: bool) -> dict[str, Any]:
    """Gives the parts that only an action redraws, since somebody may be typing in them."""
    sketch, node = state.sketch, state.sketch.node
    parent = edits.node_at(sketch.root, sketch.selected[:-1]) if sketch.selected else None
    errors = [problem_line(problem) for problem in refused[:_MAX_TABLE_ERRORS]]
    programs = {key: item for key, item in reading.items.items() if item.is_program}
    shared = max([min(len(programs) // 2, _MAX_PROCESSORS), *(item.processor for item in programs.values())])
    asked = sketch.requirement
    return {
        "item": _block(node, reading) if isinstance(node, str) else None,
        "group": _group(node) if isinstance(node, Group) else None,
        "parent": parent and path_text(sketch.selected[:-1]),
        "can_move_earlier": parent and sketch.selected[-1] > 0,
        "can_move_later": isinstance(parent, Group) and sketch.selected[-1] < len(parent.members) - 1,
        "can_remove": len(names_in(sketch.root)) > len(names_in(node)),
        "reusable": [(key, item.name) for key, item in reading.items.items()],
        "targets": [
            (path_text(path), _described(other, reading))
            for path, other in walk(sketch.root)
            if path[: len(sketch.selected)] != sketch.selected
        ],
        "asked": {field: _shown(asked.get(field, ""), one.is_share) for field, one in quantities.REQUIREMENT.items()},
        "examples": {
            field: _("such as {example}").format(example=percent(share, 3))
            for field, share in (("availability", 0.999), ("probability", 0.95))
        },
        "times": sketch.hours if isinstance(sketch.hours, str) else "; ".join(map(typed, sketch.hours)),
        "programs": [(f"processor-{key}", item.name, str(item.processor)) for key, item in programs.items()],
        "processors": [
            ("0", _("A processor of its own")),
            *((str(number), _("Shared processor {number}").format(number=number)) for number in range(1, shared + 1)),
        ],
        "table_errors" if was_table else "action_errors": errors,
    }


def _shown(value: Typed, is_share: bool = False) -> str:
    return value if isinstance(value, str) else typed_percent(value) if is_share else typed(value)


def _boxes(reading: Reading, result: SystemResult | None) -> dict[str, Box]:
    if result:
        by_name = boxes_of(result)
        return {key: by_name[item.name] for key, item in reading.items.items()}
    faulty = {fault.block for fault in reading.faults}
    return {key: _unfinished_box(item, reading.blocks[key], key in faulty) for key, item in reading.items.items()}


def _unfinished_box(item: BlockDraft, block: dict[str, Any], has_problem: bool) -> Box:
    if item.is_program:
        figure = _("a program")
    elif rate := _typed_rate(block):
        figure = words.rate_in_unit(rate, item.unit, 6)
    else:
        figure = _("needs a figure")
    return Box(item.name or NO_VALUE, item.part, figure, block.get("mttr"), has_problem=has_problem)


def _typed_rate(block: dict[str, Any]) -> float | None:
    return 1 / block["mttf"] if "mttf" in block else block.get("lambda")


def _feedback(reading: Reading) -> dict[str, dict[str, str]]:
    """Gives each input its error, or the value that was read."""
    sketch, node, feedback = reading.sketch, reading.sketch.node, {}
    if isinstance(node, str) and (rate := _typed_rate(reading.blocks[node])):
        feedback["amount"] = {"read": f"{words.rate_in_unit(rate, 'mttf', 6)}; {words.rate_in_unit(rate, 'hour')}"}
    for field in ("mttf", "hours"):
        if isinstance(hours := sketch.requirement.get(field), float):
            feedback[f"asked-{field}"] = {"read": f"{exact(hours)} {_('h')}"}
    if isinstance(sketch.hours, list) and any(hours % 1 for hours in sketch.hours):
        # “8,24” may have been meant as two times.
        read = _("Read as {times} h. Part several times with a semicolon.")
        feedback["times"] = {"read": read.format(times="; ".join(map(exact, sketch.hours)))}
    for fault in reading.faults:
        if fault.field and fault.block in (None, node):
            feedback[fault.field] = {"error": problem_message(fault.problem)}
    return feedback


def _waiting_for(reading: Reading) -> str:
    places = {"": _("Reliability diagram"), "times": _("Times for P(t)")}
    names = (
        reading.items[fault.block].name or NO_VALUE if fault.block else places.get(fault.field, _("Requirement"))
        for fault in reading.faults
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


def _allocation(reading: Reading, result: SystemResult | None) -> dict[str, Any] | None:
    item = reading.sketch.item
    if not (item and result and result.allocation):
        return None
    allocated = result.allocation[item.name]
    estimate = allocated.limit and reading.sources.behind(reading.blocks[str(reading.sketch.node)])
    return {"text": words.allocation(item.name, result.blocks[item.name], allocated), "estimate": estimate}


def _block(key: str, reading: Reading) -> dict[str, Any]:
    item, estimates = reading.items[key], reading.sources.estimates
    log = reading.sources.log_behind(reading.blocks[key])
    linked = log.estimate if log else reading.sources.behind(reading.blocks[key])
    is_copied = item.is_program or bool(item.source)
    sources: Options = [(TYPED_SOURCE, _("A figure that I enter"))]
    if item.is_program and not linked:
        sources.append((SAME_SOURCE, _("A program that is not linked")))
    if item.source and not linked:
        sources.append((SAME_SOURCE, _("The failure log “{name}”").format(name=item.source.get("name", ""))))
    sources += [
        (SAME_SOURCE if estimate is linked else estimate_id, _("The estimate “{name}”").format(name=estimate.name))
        for estimate_id, estimate in estimates.items()
    ]
    sources += [
        (SAME_SOURCE if one is log else log_id, _("The failure log “{name}”").format(name=one.estimate.name))
        for log_id, one in reading.sources.logs.items()
    ]
    return {
        "name": item.name,
        "sources": sources,
        "source": SAME_SOURCE if is_copied else TYPED_SOURCE,
        "linked": linked,
        "is_copied": is_copied,
        "amount": _shown(item.amount),
        "units": [(unit, _(name)) for unit, name in words.UNIT_NAMES.items()],
        "unit": item.unit,
        "mttr": _shown(item.mttr),
        "parts": [(part, words.part_name(part)) for part in (*PARTS, "")],
        "part": item.part,
        "uses": names_in(reading.sketch.root).count(key),
    }


def _group(node: Group) -> dict[str, Any]:
    count = len(node.members)
    names = {1: _("Any one of {n} works (in parallel)"), count: _("All {n} work (in series)")}
    rules = [(str(k), names.get(k, _("At least {k} of {n} work")).format(k=k, n=count)) for k in range(1, count + 1)]
    return {"name": words.group_name(node), "rules": rules, "k": str(node.k)}


def _described(node: Node, reading: Reading) -> str:
    if isinstance(node, str):
        return reading.items[node].name
    return excerpt(f"{words.group_name(node)}: {', '.join(reading.items[key].name for key in names_in(node)[:9])}")
