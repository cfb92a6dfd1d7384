"""Keeps a system's draft. The page carries it whole, so the panel's requests store nothing and cannot race."""

from collections.abc import Mapping
from functools import cached_property
from typing import Any

from django.core import signing
from django.shortcuts import get_object_or_404

from estimates.editor.drafts import Answers, DraftEditor, base_document
from estimates.kinds.system.editor.form import clean, with_typed
from estimates.kinds.system.editor.reading import SystemForm
from estimates.kinds.system.editor.state import DiagramDraft, EditorState
from estimates.kinds.system.links import Sources
from estimates.models import Draft, Estimate

_MAX_TABLE_LENGTH = 500_000


class SystemEditor(DraftEditor):
    estimate: Estimate

    @classmethod
    def has_unsaved_changes(cls, draft: Draft, estimate: Estimate) -> bool:
        return has_unsaved_changes(draft, estimate)

    def document_of(self, answers: Answers) -> dict[str, Any] | None:
        reading = self.read(EditorState.model_validate(answers["session"] | {"base": self.draft.base}))
        return reading.document if reading.evaluated() else None

    def answers_for(self, document: dict[str, Any]) -> Answers:
        return {"session": EditorState(sketch=DiagramDraft.of(document)).model_dump(mode="json", exclude_defaults=True)}

    @cached_property
    def sources(self) -> Sources:
        assert self.user is not None
        return Sources(self.user, self.estimate)

    def stored(self) -> EditorState:
        return EditorState.model_validate(self.draft.answers["session"] | {"base": self.draft.base})

    def posted(self, posted: Mapping[str, str]) -> EditorState:
        """Reads the state that the page carried, with what was typed on it."""
        try:
            state = EditorState.model_validate(signing.loads(posted.get("carried", ""), salt=self._salt))
        except signing.BadSignature:
            # The fields belong to a selection that is now unknown.
            return self.stored()
        state.advance(with_typed(state.sketch, posted, self.sources))
        # Not stripped, since a table may start with an empty cell.
        state.table = clean(f"|{posted.get('table', '')[:_MAX_TABLE_LENGTH]}|", _MAX_TABLE_LENGTH + 2)[1:-1]
        return state

    def carried(self, state: EditorState) -> str:
        return signing.dumps(state.model_dump(mode="json", exclude_defaults=True), salt=self._salt, compress=True)

    def store(self, state: EditorState) -> None:
        # The state replaces the draft whole, so the draft now starts where the state did.
        self.draft.must_choose &= self.draft.base == state.base
        self.draft.base = state.base
        self.keep({"session": state.model_dump(mode="json", exclude_defaults=True)}, state.base)

    def read(self, state: EditorState) -> SystemForm:
        current = self.estimate.revision
        is_current = state.base == current.number
        revision = current if is_current else get_object_or_404(self.estimate.revisions, number=state.base)
        return SystemForm(state.sketch, revision.document, self.sources, self.edition)

    @property
    def _salt(self) -> str:
        return f"system {self.estimate.pk}"


def has_unsaved_changes(draft: Draft, estimate: Estimate) -> bool:
    if not draft.answers:
        return False
    state = EditorState.model_validate(draft.answers["session"])
    return bool(state.table.strip()) or not state.sketch.says_the_same(DiagramDraft.of(base_document(draft, estimate)))
