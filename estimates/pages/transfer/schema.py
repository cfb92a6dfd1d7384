"""Declares the project file. Whatever a release has written, every later one must read."""

import math
from datetime import UTC, datetime
from typing import Annotated, Any

from coefficients_admin.services import NAME_LENGTH as EDITION_NAME_LENGTH
from estimates.models import NAME_LENGTH
from estimates.reports.print.choices import TitlePage
from reliability.engine.authoring.tables import LONGEST, MAX_TABLE_ROWS, TABLE_NAMES
from reliability.engine.editions.bundled import bundled_edition
from reliability.engine.editions.edition import Edition
from reliability.engine.formats import read_document
from reliability.engine.limits import Limits
from reliability.engine.problems import Problem, Refusal, excerpt
from reliability.engine.schema import Accepts, Fields, FieldType, Flag, ListOf, Number, Object, OneOf, Text

KIND = "relicast-project"
FILE_FORMAT = 1
MAX_REVISIONS = 5_000
MAX_EDITIONS = 100
# A diagram may nest 50 groups, and each is an object and a list.
_DEEPEST = 120
_EARLIEST = datetime(2000, 1, 1, tzinfo=UTC)
_ORDINAL = Accepts(Number(Limits(1, 1e9), whole=True))


class _Words(Text):
    def __init__(self, longest: int) -> None:
        self.longest = longest

    def read(self, value: str, edition: Edition) -> str:
        if not value.strip():
            raise Refusal(Problem("empty"))
        if len(value) > self.longest:
            raise Refusal(Problem("too_long", {"limit": self.longest}))
        return value


class _Time(Text):
    def read(self, value: str, edition: Edition) -> Any:
        try:
            time = datetime.fromisoformat(value)
        except ValueError:
            raise Refusal(Problem("not_a_time")) from None
        # Another machine's clock may be wrong, and nothing here was saved in the future.
        return min(max(time if time.tzinfo else time.replace(tzinfo=UTC), _EARLIEST), datetime.now(UTC))


class AnyObject(FieldType):
    expects = "object"

    def fits(self, value: Any) -> bool:
        return isinstance(value, dict)

    def read(self, value: dict[str, Any], edition: Edition) -> dict[str, Any]:
        return value


class _StoredDocument(AnyObject):
    def read(self, value: dict[str, Any], edition: Edition) -> dict[str, Any]:
        return read_document(value)


class FileRow(Fields):
    table: Annotated[str, Accepts(_Words(LONGEST["key"]))]
    key: Annotated[str, Accepts(_Words(LONGEST["key"]))]
    value: Annotated[float, Accepts(Number(Limits(0, 1e15)))]
    status: Annotated[str, Accepts(_Words(LONGEST["key"]))]
    source: Annotated[str, Accepts(_Words(LONGEST["source"]))]
    label_en: Annotated[str, Accepts(_Words(LONGEST["label_en"]))]
    label_ru: Annotated[str, Accepts(_Words(LONGEST["label_ru"]))]
    retired: Annotated[bool, Accepts(Flag())] = False


class FileEdition(Fields):
    # Only what the file's revisions call it. The hash is always recomputed.
    id: Annotated[str, Accepts(Text())]
    name: Annotated[str, Accepts(_Words(EDITION_NAME_LENGTH))]
    rows: Annotated[tuple[FileRow, ...], Accepts(ListOf(Accepts(Object(FileRow)), MAX_TABLE_ROWS * len(TABLE_NAMES)))]


class FileRevision(Fields):
    number: Annotated[int, _ORDINAL]
    created_at: Annotated[datetime | None, Accepts(_Time())] = None
    edition: Annotated[str, Accepts(Text())]
    restored_from: Annotated[int | None, _ORDINAL] = None
    engine_version: Annotated[int, _ORDINAL] = 1
    document: Annotated[dict[str, Any], Accepts(_StoredDocument())]
    result: Annotated[dict[str, Any] | None, Accepts(AnyObject())] = None


class FileEstimate(Fields):
    id: Annotated[str, Accepts(Text())]
    name: Annotated[str, Accepts(_Words(NAME_LENGTH))]
    deleted: Annotated[bool, Accepts(Flag())] = False
    revisions: Annotated[
        tuple[FileRevision, ...], Accepts(ListOf(Accepts(Object(FileRevision)), MAX_REVISIONS, least=1))
    ]


class ProjectFile(Fields):
    kind: Annotated[str, Accepts(OneOf(KIND))]
    format: Annotated[int, _ORDINAL]
    # The release that wrote it, for people to read.
    relicast: Annotated[str, Accepts(Text())] = ""
    name: Annotated[str, Accepts(_Words(NAME_LENGTH))]
    title_page: Annotated[TitlePage, Accepts(Object(TitlePage))] = TitlePage()
    editions: Annotated[tuple[FileEdition, ...], Accepts(ListOf(Accepts(Object(FileEdition)), MAX_EDITIONS))]
    estimates: Annotated[tuple[FileEstimate, ...], Accepts(ListOf(Accepts(Object(FileEstimate)), MAX_REVISIONS))]


def read_project_file(parsed: Any) -> ProjectFile:
    if not isinstance(parsed, dict) or parsed.get("kind") != KIND:
        raise Refusal(Problem("not_a_project_file"))
    if isinstance(parsed.get("format"), int | float) and parsed["format"] > FILE_FORMAT:
        raise Refusal(Problem("newer_format", {"known": FILE_FORMAT}, "format"))
    _check_storable(parsed, _DEEPEST)
    # No field of the file itself is a key of an edition's table.
    file = ProjectFile.read(parsed, bundled_edition())
    if sum(len(estimate.revisions) for estimate in file.estimates) > MAX_REVISIONS:
        raise Refusal(Problem("too_many", {"limit": MAX_REVISIONS}, "revisions"))
    _check_distinct([edition.id for edition in file.editions], "editions")
    _check_distinct([estimate.id for estimate in file.estimates], "estimates")
    for place, estimate in enumerate(file.estimates):
        _check_distinct([revision.number for revision in estimate.revisions], f"estimates.{place}.revisions")
    return file


def _check_distinct(ids: list[Any], field: str) -> None:
    seen = set()
    for place, one in enumerate(ids):
        if one in seen:
            raise Refusal(Problem("repeated_id").under(field, place))
        seen.add(one)


def _check_storable(part: Any, depth_left: int) -> None:
    """Refuses what a database cannot store, since kept results and copied programs pass no document's schema."""
    if isinstance(part, str):
        if "\0" in part or not part.isascii():
            Text().read(part, bundled_edition())
    elif isinstance(part, float):
        if not math.isfinite(part):
            raise Refusal(Problem("not_finite"))
    elif isinstance(part, dict | list):
        if not depth_left:
            raise Refusal(Problem("nested_too_deep", {"limit": _DEEPEST}))
        for place, item in part.items() if isinstance(part, dict) else enumerate(part):
            try:
                _check_storable(place, depth_left)
                _check_storable(item, depth_left - 1)
            except Refusal as refusal:
                problem = refusal.problems[0]
                raise Refusal(problem if problem.code == "nested_too_deep" else problem.under(excerpt(place))) from None
