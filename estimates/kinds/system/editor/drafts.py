"""Keeps a system's draft: its diagram, its undo history and the table that waits to be pasted."""

from collections.abc import Mapping
from functools import cached_property
from typing import Any

from estimates.editor.drafts import Answers, DraftEditor
from estimates.kinds.presentation import empty_starters
from estimates.kinds.system.editor import actions
from estimates.kinds.system.editor.edits import put
from estimates.kinds.system.editor.form import SystemForm
from estimates.kinds.system.editor.inputs import clean, with_typed
from estimates.kinds.system.editor.state import BlockDraft, DiagramDraft, EditorState
from estimates.kinds.system.links import Sources
from estimates.kinds.system.starters import STARTERS
from estimates.models import Estimate
from reliability.engine.system.structure import Standby, walk
from reliability.wording.inputs import system_inputs

_MAX_TABLE_LENGTH = 500_000


class SystemEditor(DraftEditor):
    inputs = staticmethod(system_inputs)
    kind = "system"
    routes = ("system-edit", "system-add")
    templates = empty_starters(STARTERS)

    def answers_for(self, document: dict[str, Any]) -> Answers:
        return answers_of(EditorState(diagram=DiagramDraft.of(document)))

    def blank_answers(self) -> Answers:
        """Returns the template's diagram with none of its example's figures."""
        example = next(starter for starter in STARTERS if starter.key == self.template_key).document()
        diagram = DiagramDraft.of(example)
        diagram.blocks = {key: BlockDraft(name=block.name, part=block.part) for key, block in diagram.blocks.items()}
        for cause in diagram.causes:
            cause.share = ""
        for path, node in walk(diagram.root):
            if isinstance(node, Standby):
                diagram.restructure(put(diagram.root, path, node._replace(settings={"dormant": node.dormant})), ())
        diagram.selected = next(path for path, node in walk(diagram.root) if isinstance(node, str))
        return answers_of(EditorState(diagram=diagram))

    def document_of(self, answers: Answers) -> dict[str, Any] | None:
        form = self.read(state_of(answers))
        return form.document if form.evaluated() else None

    def says_the_same(self, answers: Answers, other: Answers) -> bool:
        state = state_of(answers)
        return not state.table.strip() and state.diagram.says_the_same(state_of(other).diagram)

    def answers_to_reopen(self, answers: Answers, document: dict[str, Any]) -> Answers:
        """Keeps the diagram alone, with each program as the saved document now holds it."""
        diagram = state_of(answers).diagram
        diagram.selected = ()
        for block in diagram.blocks.values():
            if block.is_program:
                block.saved, block.estimate, block.revision = block.name, "", 0
        return answers_of(EditorState(diagram=diagram))

    @cached_property
    def sources(self) -> Sources:
        assert self.user is not None
        return Sources(self.user, self.estimate or Estimate(project=self.project))

    def with_inputs(self, posted: Mapping[str, str]) -> Answers:
        """Returns the draft's answers with a form's inputs, which are those of the selection in `at`."""
        state = state_of(self.draft.answers)
        # With the page's diagram forgotten, nothing tells which block its fields belong to.
        if not self.is_guessed:
            actions.select(state.diagram, posted.get("at", "x"))
            state.advance(with_typed(state.diagram, posted, self.sources))
        if "table" in posted:
            # Not stripped, since a table may start with an empty cell.
            state.table = clean(f"|{posted['table'][:_MAX_TABLE_LENGTH]}|", _MAX_TABLE_LENGTH + 2)[1:-1]
        return dict(self.draft.answers) | answers_of(state)

    def read(self, state: EditorState) -> SystemForm:
        return SystemForm(state.diagram, self.base_document, self.sources, self.edition)


def state_of(answers: Answers) -> EditorState:
    return EditorState.model_validate(answers["session"])


def answers_of(state: EditorState) -> Answers:
    return {"session": state.model_dump(mode="json", exclude_defaults=True)}
