"""Prepares the system editor's buttons and inputs. Only an action redraws them, since somebody may be typing."""

from collections.abc import Mapping
from typing import Any

from estimates.editor.fields import ChoiceField, Field
from estimates.editor.forms import Input, Note
from estimates.kinds.system.diagram.drawing import path_text
from estimates.kinds.system.editor import causes, edits, fields
from estimates.kinds.system.editor.form import SystemForm
from estimates.kinds.system.editor.inputs import SAME_SOURCE, TYPED_SOURCE
from reliability.engine.problems import excerpt
from reliability.engine.system.result import SystemResult
from reliability.engine.system.structure import Group, Node, Path, Standby, names_in, walk
from reliability.wording import system as words
from reliability.wording.language import gettext as _

_MAX_PROCESSORS = 8


def context(form: SystemForm, result: SystemResult | None, notes: Mapping[str, Note]) -> dict[str, Any]:
    """Returns the templates' variables. `notes` go by the page's names for its inputs."""
    return _Inputs(form, notes).all(result)


class _Inputs:
    def __init__(self, form: SystemForm, notes: Mapping[str, Note]) -> None:
        self.form, self.diagram, self.notes = form, form.diagram, notes

    def all(self, result: SystemResult | None) -> dict[str, Any]:
        diagram, root, at, node = self.diagram, self.diagram.root, self.diagram.selected, self.diagram.node
        parent = edits.parent_of(root, at)
        outside = {path: other for path, other in walk(root) if path[: len(at)] != at}
        return {
            "selected_block": self._block(node) if isinstance(node, str) else None,
            "rule": self._rule(node) if isinstance(node, Group) else None,
            "standby": self._standby(diagram.standby[1]) if diagram.standby else None,
            "cause": self._cause(result),
            "partners": self._partners(outside),
            "parent": parent and path_text(at[:-1]),
            "is_spare": diagram.spares is not None and not diagram.standby,
            "can_move_earlier": parent and at[-1] > 0,
            "can_move_later": parent and at[-1] < len(parent.members) - 1,
            "reusable": self._list("reused", {key: block.name for key, block in self.form.blocks.items()}),
            "can_remove": len(names_in(root)) > len(names_in(node)),
            "targets": self._list("target", self._described(outside)),
            "asked": self._requirement(),
            "times": self._input(fields.TIMES, diagram.hours),
            "programs": self._processors(),
        }

    def _input(self, one: Field, kept: Any, **changes: Any) -> Input:
        return self.form.input(one, kept, note=self.notes.get(one.name, Note()), **changes)

    def _list(self, name: str, options: Mapping[str, str], chosen: str = "", label: str = "") -> Input:
        """Returns a list whose options depend on the diagram."""
        return self._input(ChoiceField(name, choices=lambda: options), chosen, label=label)

    def _described(self, nodes: Mapping[Path, Node]) -> dict[str, str]:
        """Returns blocks and groups as a list's options."""
        return {
            path_text(path): self.form.blocks[node].name
            if isinstance(node, str)
            else excerpt(f"{words.group_name(node)}: {self.form.names_of(names_in(node))}")
            for path, node in nodes.items()
        }

    def _partners(self, outside: Mapping[Path, Node]) -> Input:
        """Lists what the selection may fail together with. That is most often a whole group of spares."""
        diagram, at = self.diagram, self.diagram.selected
        struck = set(diagram.cause.blocks if diagram.cause else names_in(diagram.node))
        others = {path: node for path, node in outside.items() if not struck.issuperset(names_in(node))}
        options = self._described(others)
        if not (diagram.cause or diagram.block):
            return self._list("partner", {path_text(at): _("One another")} | options)
        is_spare = at[:-1] in others and edits.is_redundant(others[at[:-1]])
        likeliest = at[:-1] if is_spare else next((path for path in others if isinstance(others[path], str)), ())
        return self._list("partner", options, path_text(likeliest))

    def _block(self, key: str) -> dict[str, Any]:
        block, given, sources = self.form.blocks[key], self.form.block_fields[key], self.form.sources
        log = sources.log_behind(given)
        linked = log.estimate if log else sources.behind(given)
        origins = {TYPED_SOURCE: _("A figure that I enter")}
        if block.is_program and not linked:
            origins[SAME_SOURCE] = _("A program that is not linked")
        if block.source and not linked:
            origins[SAME_SOURCE] = _("The failure log “{name}”").format(name=block.source.get("name", ""))
        for estimate_id, estimate in sources.estimates.items():
            origins[SAME_SOURCE if estimate is linked else estimate_id] = _("The estimate “{name}”").format(
                name=estimate.name
            )
        for log_id, one in sources.logs.items():
            origins[SAME_SOURCE if one is log else log_id] = _("The failure log “{name}”").format(
                name=one.estimate.name
            )
        is_copied = block.is_program or bool(block.source)
        amount = self._input(fields.FIGURES[block.unit], block.amount, units=self._input(fields.UNIT, block.unit))
        return {
            "inputs": [
                self._input(fields.NAME, block.name),
                self._input(fields.PART, block.part),
                self._list(
                    "source", origins, SAME_SOURCE if is_copied else TYPED_SOURCE, _("Its failure rate comes from")
                ),
                self._input(fields.REPAIR_TIME, block.mttr),
            ],
            "amount": None if is_copied else amount,
            "linked": linked,
            "uses": names_in(self.diagram.root).count(key),
        }

    def _rule(self, group: Group) -> Input:
        count = len(group.members)
        names = {1: _("Any one of {n} works (in parallel)"), count: _("All {n} work (in series)")}
        rules = {str(k): names.get(k, _("At least {k} of {n} work")).format(k=k, n=count) for k in range(1, count + 1)}
        return self._list("k", rules, str(group.k), _("The group works while"))

    def _standby(self, standby: Standby) -> dict[str, Any]:
        waiting = fields.waiting_of(standby.settings.get("dormant", 0))
        kept = {name: one for name, one in standby.settings.items() if name != "dormant" or waiting == "warm"}
        inputs = {name: self._input(one, kept.get(name)) for name, one in fields.STANDBY.items()}
        return inputs | {"waiting": self._input(fields.WAITING, waiting)}

    def _cause(self, result: SystemResult | None) -> dict[str, Any] | None:
        if cause := self.diagram.cause:
            inputs = [self._input(fields.CAUSE_NAME, cause.name), self._input(fields.CAUSE_SHARE, cause.share)]
            can_leave = causes.can_leave(self.diagram, cause)
            return {"blocks": self.form.names_of(cause.blocks), "inputs": inputs, "can_leave": can_leave}
        if cause := causes.assumed_for_selection(self.diagram, result):
            return {"blocks": self.form.names_of(cause.blocks), "is_assumed": True}
        return None

    def _requirement(self) -> list[Input]:
        asked = self.diagram.requirement
        has_repairs = "mtbf" in asked or any(block.mttr != "" for block in self.form.blocks.values())
        return [
            self._input(one, asked.get(part))
            for part, one in fields.REQUIREMENT.items()
            if part != "mtbf" or has_repairs
        ]

    def _processors(self) -> list[Input]:
        programs = {key: block for key, block in self.form.blocks.items() if block.is_program}
        shared = max([min(len(programs) // 2, _MAX_PROCESSORS), *(block.processor for block in programs.values())])
        processors = {"0": _("A processor of its own")} | {
            str(number): _("Shared processor {number}").format(number=number) for number in range(1, shared + 1)
        }
        return [
            self._list(f"processor-{key}", processors, str(one.processor), one.name) for key, one in programs.items()
        ]
