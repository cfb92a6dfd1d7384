"""Adds a table's ticked rows to a project, and updates the programs there that have their names."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from django.contrib import messages
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from coefficients_admin.selectors import edition_to_edit
from estimates import services
from estimates.models import NAME_LENGTH, Estimate, Project, Revision, searchable
from estimates.pages.batches.rows import name_of, worded_answers
from estimates.pages.batches.services import edition_of, stem_of
from estimates.pages.normalise import normalise
from estimates.web import SignedInRequest
from reliability.engine.problems import Problem, Refusal
from reliability.engine.time_limit import check_time, time_limit
from reliability.models import StagedImport
from reliability.reading.programs import ProgramRow, updated_program, values_of
from reliability.server.importing import Change, Choice, Difference, Match, Plan, changes_between, pair_up
from reliability.server.once import FormKey
from reliability.wording.problems import problem_message


class RowsPlan(Plan):
    """Brings rows into a project, or with none into a new one that is named after the file.

    A table names no edition, so an estimate that it updates stays on its own.
    """

    def __init__(
        self, request: SignedInRequest, batch: StagedImport, rows: Sequence[ProgramRow], project: Project | None
    ) -> None:
        self._request, self._rows, self._edition = request, rows, edition_of(batch)
        self._project = project or services.new_project(stem_of(batch))
        names = [searchable(row.name.strip()[:NAME_LENGTH]) for row in rows]
        here = Estimate.objects.filter(project=project, kind="program", deleted_at=None, search_name__in=names)
        self._found = pair_up(names, ((one.search_name, one) for one in here.select_related("current")))
        self._documents: dict[int, dict[str, Any]] = {}
        self.matches = [
            Match(place, one.name, one.current_id, self._compare(place, one)) for place, one in self._found.items()
        ]

    def context(self) -> dict[str, Any]:
        return {"new_names": [name_of(row) for place, row in enumerate(self._rows) if place not in self._found]}

    def apply(self, choices: Mapping[int, Choice]) -> str:
        request = self._request
        with time_limit():
            revisions = list(self._revisions(choices))
        try:
            if revisions:
                services.store(project=self._project, author=request.user, revisions=revisions, key=FormKey.of(request))
        except services.Conflict:
            raise Refusal(Problem("saved_meanwhile")) from None
        if added := sum(revision.number == 1 for revision in revisions):
            done = ngettext("{count} alternative is added.", "{count} alternatives are added.", added)
            messages.success(request, done.format(count=added))
        return self._project.get_absolute_url()

    def _compare(self, place: int, estimate: Estimate) -> list[Difference]:
        saved, edition = estimate.revision.document, edition_to_edit(estimate.revision.edition_id)
        try:
            self._documents[place] = updated_program(saved, normalise(self._rows[place].document), edition)
        except Refusal as refusal:
            if edition.id != self._edition.id and refusal.problems[0].code != "excludes_field":
                text = _(
                    "The row does not suit the edition “{edition}”, which this estimate is on. {reason} "
                    "Only the project's owner may move an estimate to another edition."
                )
            else:
                text = _("The row does not agree with the estimate's other answers. {reason}")
            return [Difference(note=text.format(edition=edition.name, reason=problem_message(refusal.problems[0])))]
        changes = changes_between(worded_answers(saved, edition), worded_answers(self._documents[place], edition))
        if not changes and values_of(saved) != values_of(self._documents[place]):
            # A JSON list may hold what has no words, such as the ways to try.
            changes = [Change(_("Other details"), "", _("as in the file"))]
        return [Difference(changes)] if changes else []

    def _revisions(self, choices: Mapping[int, Choice]) -> Iterator[Revision]:
        author = self._request.user
        for place, row in enumerate(self._rows):
            check_time()
            if (choice := choices.get(place, Choice.ADD)) is Choice.ADD:
                yield services.first_revision(
                    project=self._project,
                    author=author,
                    name=name_of(row),
                    document=row.document,
                    edition=self._edition,
                )
            elif choice is Choice.UPDATE:
                saved = (estimate := self._found[place]).revision
                document, edition = self._documents[place], edition_to_edit(saved.edition_id)
                yield services.next_revision(
                    estimate=estimate, base=saved.number, author=author, document=document, edition=edition
                )
