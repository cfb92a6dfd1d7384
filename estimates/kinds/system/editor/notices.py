"""Lists the editor's notices above the diagram, each with the buttons that settle it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import islice

from estimates.kinds.system.diagram.drawing import path_text
from estimates.kinds.system.editor.edits import path_of
from estimates.kinds.system.editor.form import SystemForm, input_name
from reliability.engine.problems import excerpt
from reliability.engine.system.result import SystemResult
from reliability.wording.figures import number
from reliability.wording.language import gettext as _
from reliability.wording.problems import problem_message
from reliability.wording.warnings import warning_message

_MAX_ERRORS = 5
_MAX_OFFERS = 3
_NOT_GIVEN_YET = ("figure_needed", "share_needed")
_RATES = {"program", "mttf", "lambda"}


@dataclass(frozen=True)
class Notice:
    text: str
    # Each is a label and an action.
    buttons: Sequence[tuple[str, str]] = ()
    tone: str = "warning"


def notices(form: SystemForm, result: SystemResult | None) -> Iterator[Notice]:
    yield from _errors(form)
    yield from _links(form)
    yield from islice(_repair_times(form), _MAX_OFFERS)
    processors = [(_("They share one processor"), "processors:one"), (_("Each has its own"), "processors:own")]
    for warning in result.warnings if result else ():
        yield Notice(warning_message(warning), processors if warning.code == "processors_not_stated" else ())


def _errors(form: SystemForm) -> Iterator[Notice]:
    root, shown = form.diagram.root, form.selected_inputs()
    # The selection's errors stand at its inputs, as do the requirement's.
    elsewhere = [
        (one, field, key)
        for one, field, key in form.errors()
        if (input_name(field, key) not in shown if key else not field)
    ]
    # A new diagram lacks every figure, and its boxes say so. One notice leads to the next of them.
    empty = [one for one in elsewhere if one[0].code in _NOT_GIVEN_YET]
    wrong = [one for one in elsewhere if one[0].code not in _NOT_GIVEN_YET]
    for problem, field, key in [*wrong, *empty[:1]][:_MAX_ERRORS]:
        text = problem_message(problem)
        if key is None:
            yield Notice(text, tone="bad")
        else:
            show = (_("Go to the block"), f"select:{path_text(path_of(root, key))}")
            tone = "fact" if problem.code in _NOT_GIVEN_YET else "bad"
            yield Notice(f"{form.names_at(field, key)}: {text}", [show], tone)


def _repair_times(form: SystemForm) -> Iterator[Notice]:
    for key, block in form.block_fields.items():
        own, theirs = block.get("mttr"), form.sources.offered_repair_time(block)
        if own is not None and theirs is not None and own != theirs:
            text = _("“{name}” takes {own} h to repair here, and {theirs} h in its estimate.")
            words = {"name": form.blocks[key].name, "own": number(own, 6), "theirs": number(theirs, 6)}
            yield Notice(text.format(**words), [(_("Take the estimate's"), f"repair:{key}")], "fact")


def _links(form: SystemForm) -> Iterator[Notice]:
    sources = form.sources
    if changed := [estimate.name for block in form.block_fields.values() if (estimate := sources.newer(block))]:
        text = _("These estimates have changed since the system took their figures: {names}.")
        yield Notice(text.format(names=", ".join(dict.fromkeys(changed))), [(_("Update the figures"), "update")])
    unlinked = [key for key, block in form.block_fields.items() if "program" in block and not sources.behind(block)]
    empty = [
        key
        for key, block in form.blocks.items()
        if block.part == "software" and not form.block_fields[key].keys() & _RATES
    ]
    for key in [*unlinked, *(empty if sources.estimates else ())][:1]:
        text = _("“{name}” is not linked to any of this project's estimates, so its failure rate is only a stand-in.")
        if key in empty:
            text = _("“{name}” can take its failure rate from one of this project's estimates.")
        elif form.block_fields[key].get("link"):
            text = _("The estimate behind “{name}” is no longer in this project. The block keeps its last figures.")
        offers = [
            (_("Link to “{name}”").format(name=excerpt(estimate.name)), f"link:{key},{estimate_id}")
            for estimate_id, estimate in list(sources.estimates.items())[:_MAX_OFFERS]
        ]
        yield Notice(text.format(name=form.blocks[key].name), offers, "fact" if key in empty else "warning")
