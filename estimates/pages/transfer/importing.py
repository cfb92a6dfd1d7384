"""Checks a project file, recomputes its results, and stages it. Nothing in the file is trusted."""

import hashlib
import json
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from typing import Any, NamedTuple

from django.utils import timezone

from coefficients_admin.selectors import public_editions
from coefficients_admin.services import NAME_LENGTH
from estimates.accounts.models import User
from estimates.models import Revision
from estimates.pages.normalise import normalise
from estimates.pages.transfer.checking import checked_result
from estimates.pages.transfer.schema import FileEdition, FileEstimate, FileRevision, read_project_file
from reliability.engine.authoring.checks import edition_problems
from reliability.engine.editions.edition import Edition, Row
from reliability.engine.problems import Problem, Refusal, problems_under
from reliability.engine.references import editions_in, relinked
from reliability.engine.schema import FORMAT
from reliability.engine.time_limit import check_time, extend_time, time_limit
from reliability.models import StagedImport
from reliability.reading.documents import read_json
from reliability.server import staging

KIND = "project"
# About what it takes to check an earlier engine's result, so that a file within the limits is never out of time.
_SECONDS_A_REVISION = 0.04


class StagedRevision(NamedTuple):
    """Sums a revision up. The revision itself is read only to be stored, since 5,000 would fill a worker's memory."""

    number: int
    created_at: str
    edition: str
    content: str


@dataclass
class StagedEstimate:
    # Its id in the file, which never becomes an id here.
    id: str
    name: str
    is_deleted: bool
    kind: str = ""
    # Whether some revision's result is kept and flagged.
    is_flagged: bool = False
    history: list[StagedRevision] = field(default_factory=list)


@time_limit()
def stage_project(content: bytes, owner: User) -> StagedImport:
    """Stages a project file. Raises Refusal."""
    public = dict(public_editions().values_list("digest", "name"))
    file = read_project_file(read_json(content))
    reader = _Reader({listed.id: _edition(listed, place, public) for place, listed in enumerate(file.editions)})
    parts = list(staging.in_parts("revisions", reader.revisions(file.estimates)))
    private = (edition for digest, edition in reader.by_hash.items() if digest not in public)
    parts += staging.in_parts("editions", ([one.name, list(map(vars, one.rows))] for one in private))
    parts += staging.in_parts("estimates", map(vars, reader.estimates))
    options = {"project_name": file.name, "title_page": file.title_page.filled()}
    return staging.stage(owner=owner, kind=KIND, parts=parts, name=file.name, options=options)


def staged_estimates(staged: StagedImport) -> list[StagedEstimate]:
    return [
        StagedEstimate(**one | {"history": list(map(StagedRevision._make, one["history"]))})
        for one in staged.items("estimates")
    ]


def staged_revisions(staged: StagedImport) -> Iterator[tuple[str, Revision]]:
    """Yields each revision, unsaved, after its estimate's id in the file. An estimate's revisions come in order."""
    for estimate_id, created_at, fields in staged.items("revisions"):
        yield estimate_id, Revision(author_id=staged.owner_id, created_at=datetime.fromisoformat(created_at), **fields)


def private_editions(staged: StagedImport) -> list[Edition]:
    return [Edition(name, (Row(**row) for row in rows)) for name, rows in staged.items("editions")]


def content_hash(document: dict[str, Any], edition: str | None) -> str:
    """Identifies what a revision says. Its links' addresses differ between installations, and do not count."""
    copied = relinked(normalise(document), lambda link: {"estimate": "", "revision": 0})
    return hashlib.sha256(json.dumps([copied, edition], sort_keys=True).encode()).hexdigest()


def _edition(listed: FileEdition, place: int, public: Mapping[str | None, str]) -> Edition:
    check_time()
    edition = Edition(listed.name, (Row(**vars(row)) for row in listed.rows))
    if edition.id in public:
        return Edition(public[edition.id], edition.rows)
    if problems := edition_problems(edition):
        raise Refusal(*(problem.under("editions", place) for problem in problems))
    if listed.name in public.values():
        # Other tables must not pass for a published edition.
        return Edition(f"{listed.name[: NAME_LENGTH - 9]} ({edition.id[:6]})", edition.rows)
    return edition


class _Reader:
    """Checks and recomputes the file's revisions one by one, and sums up their estimates meanwhile."""

    def __init__(self, editions: Mapping[str, Edition]) -> None:
        self.by_hash = {edition.id: edition for edition in editions.values()}
        self.estimates: list[StagedEstimate] = []
        self._editions = {label: self.by_hash[edition.id] for label, edition in editions.items()}

    def revisions(self, estimates: Sequence[FileEstimate]) -> Iterator[tuple[str, str, dict[str, Any]]]:
        for place, listed in enumerate(estimates):
            self.estimates.append(estimate := StagedEstimate(listed.id, listed.name, listed.deleted))
            for index, source in sorted(enumerate(listed.revisions), key=lambda pair: pair[1].number):
                with problems_under("estimates", place, "revisions", index):
                    fields = self._revision(source, estimate)
                if estimate.kind not in ("", fields["result"]["kind"]):
                    raise Refusal(Problem("kind_changes").under("estimates", place))
                estimate.kind, created_at = fields["result"]["kind"], (source.created_at or timezone.now()).isoformat()
                content = content_hash(fields["document"], fields["edition_id"])
                estimate.history.append(StagedRevision(source.number, created_at, fields["edition_id"], content))
                extend_time(_SECONDS_A_REVISION)
                yield listed.id, created_at, fields

    def _revision(self, source: FileRevision, estimate: StagedEstimate) -> dict[str, Any]:
        if source.edition not in self._editions:
            raise Refusal(Problem("edition_not_in_file", field="edition"))
        edition = self._editions[source.edition]
        document = {"format": FORMAT} | normalise(source.document | {"name": None})
        for named in editions_in([document, source.result]):
            if known := self._editions.get(named["id"]):
                named.update(id=known.id, name=known.name)
        checked = checked_result(document, source.result, edition, self.by_hash, source.engine_version)
        estimate.is_flagged |= checked.is_flagged
        return {
            "number": source.number,
            "document": document,
            "edition_id": edition.id,
            "result": checked.result,
            "engine_version": checked.engine_version,
            "restored_from": source.restored_from,
        }
