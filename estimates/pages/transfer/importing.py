"""A project file becomes a new project, whole or not at all. Nothing in the file is trusted."""

import copy
import json
import zlib
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from uuid import UUID, uuid4

from django.utils import timezone

from coefficients_admin.selectors import public_editions
from coefficients_admin.services import NAME_LENGTH
from estimates import services
from estimates.accounts.models import User
from estimates.models import Estimate, Project, Revision, searchable
from estimates.pages.normalise import normalise
from estimates.pages.transfer.checking import checked_result
from estimates.pages.transfer.references import editions_in, links_in
from estimates.pages.transfer.schema import FileEdition, FileEstimate, FileRevision, read_project_file
from reliability.engine import ENGINE_VERSION
from reliability.engine.authoring.checks import edition_problems
from reliability.engine.editions.edition import Edition, Row
from reliability.engine.problems import Problem, Refusal, problems_under
from reliability.engine.schema import FORMAT
from reliability.engine.time_limit import check_time, time_limit
from reliability.reading.documents import read_json


@dataclass(frozen=True)
class Unsaved:
    """A revision with its result packed: 5,000 results as objects would fill a worker's memory."""

    revision: Revision
    kind: str
    result: bytes


@dataclass(frozen=True)
class ReadProject:
    """A file that is checked and recomputed, so that the database is locked only for the writing."""

    name: str
    # By their ids in the file, each with its revisions in order.
    estimates: dict[str, tuple[Estimate, list[Unsaved]]]
    private_editions: list[Edition]
    # The estimates in which some revision's result is kept and flagged.
    flagged: list[Estimate]
    title_page: dict[str, str]


@dataclass(frozen=True)
class Imported:
    project: Project
    flagged: list[Estimate]
    private_editions: list[str]


def import_project(*, content: bytes, owner: User) -> Imported:
    """Raises Refusal."""
    return add_project(read_project(content, owner), owner)


@time_limit()
def read_project(content: bytes, owner: User) -> ReadProject:
    """Raises Refusal."""
    public = dict(public_editions().values_list("digest", "name"))
    file = read_project_file(read_json(content))
    editions = {listed.id: _edition(listed, place, public) for place, listed in enumerate(file.editions)}
    reader = _Reader(editions, owner)
    read = {listed.id: reader.estimate(listed, place) for place, listed in enumerate(file.estimates)}
    used = {one.revision.edition_id for _estimate, revisions in read.values() for one in revisions}
    private = [edition for digest, edition in reader.by_hash.items() if digest in used and digest not in public]
    flagged = [estimate for estimate, _revisions in read.values() if estimate.pk in reader.flagged]
    return ReadProject(file.name, read, private, flagged, file.title_page.filled())


def add_project(read: ReadProject, owner: User) -> Imported:
    revisions = [one for _estimate, listed in read.estimates.values() for one in listed]
    return store(read, services.new_project(read.name, read.title_page), owner, revisions)


def store(read: ReadProject, project: Project, author: User, revisions: Sequence[Unsaved]) -> Imported:
    """Writes the revisions, and those of their estimates that are new. Each estimate's last becomes current."""
    services.store(
        project=project, author=author, revisions=map(_unpacked, revisions), private_editions=read.private_editions
    )
    return Imported(project, read.flagged, [edition.name for edition in read.private_editions])


def _unpacked(unsaved: Unsaved) -> Revision:
    revision = copy.copy(unsaved.revision)
    revision.result = json.loads(zlib.decompress(unsaved.result))
    return revision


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
    """Turns the file's estimates into unsaved records."""

    def __init__(self, editions: Mapping[str, Edition], author: User) -> None:
        self.by_hash = {edition.id: edition for edition in editions.values()}
        self.flagged: set[UUID] = set()
        self._editions = {label: self.by_hash[edition.id] for label, edition in editions.items()}
        self._author = author
        # Even a link that leads out of the file gets a new id, so that none reaches an estimate which is here already.
        self._ids: dict[str, UUID] = defaultdict(uuid4)

    def estimate(self, listed: FileEstimate, place: int) -> tuple[Estimate, list[Unsaved]]:
        estimate = Estimate(pk=self._ids[listed.id], name=listed.name, position=place + 1)
        estimate.search_name = searchable(listed.name)
        estimate.deleted_at = timezone.now() if listed.deleted else None
        revisions = []
        for index, source in enumerate(listed.revisions):
            with problems_under("estimates", place, "revisions", index):
                revisions.append(self._revision(source, estimate))
        if len({one.kind for one in revisions}) > 1:
            raise Refusal(Problem("kind_changes").under("estimates", place))
        revisions.sort(key=lambda one: one.revision.number)
        estimate.kind, estimate.created_at = revisions[0].kind, revisions[0].revision.created_at
        return estimate, revisions

    def _revision(self, source: FileRevision, estimate: Estimate) -> Unsaved:
        if source.edition not in self._editions:
            raise Refusal(Problem("edition_not_in_file", field="edition"))
        edition = self._editions[source.edition]
        document = {"format": FORMAT} | normalise(source.document | {"name": None})
        for link in links_in(document):
            link["estimate"] = str(self._ids[link["estimate"]])
        for named in editions_in([document, source.result]):
            if known := self._editions.get(named["id"]):
                named.update(id=known.id, name=known.name)
        result, is_flagged = checked_result(document, source.result, edition, self.by_hash, source.engine_version)
        if is_flagged:
            self.flagged.add(estimate.pk)
        revision = Revision(
            estimate=estimate,
            number=source.number,
            document=document,
            edition_id=edition.id,
            engine_version=source.engine_version if is_flagged else ENGINE_VERSION,
            restored_from=source.restored_from,
            author=self._author,
            created_at=source.created_at or timezone.now(),
        )
        return Unsaved(revision, result["kind"], zlib.compress(json.dumps(result).encode(), 1))
