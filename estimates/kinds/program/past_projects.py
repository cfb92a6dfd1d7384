"""Reads a user's finished projects in an edition's terms, and makes every write to them."""

from collections.abc import Iterable, Sequence
from typing import Any

from django.db import transaction
from django.utils import timezone

from estimates import access, storage
from estimates.accounts.models import User
from estimates.models import Estimate, PastProject, canonical_id, searchable
from reliability.engine.editions.edition import Edition
from reliability.engine.problems import Problem, Refusal
from reliability.engine.program.factor_spec import OWN_FACTOR
from reliability.reading.own_columns import own_answer
from reliability.reading.past_projects import entry_from, faults_field_of, fields_of, question_of_tags
from reliability.reading.tags import Tags
from reliability.server.once import NO_KEY, FormKey

MAX_PAST_PROJECTS = 2000


def as_typed(record: PastProject, edition: Edition) -> tuple[dict[str, Any], dict[str, str]]:
    """Returns a record's fields as they were typed, and its tags. A tag that answers a question is a field."""
    answers = _tags_as_answers(record.tags, question_of_tags(record.tags, edition), edition)
    tags = {heading: text for heading, text in record.tags.items() if heading not in answers}
    return dict(answers.values()) | fields_of(record.entry, record.faults_field), tags


def entries_of(records: Sequence[PastProject], edition: Edition) -> list[dict[str, Any]]:
    """Returns records as entries of a document's `history`. A tag that has since become a question counts."""
    questions = question_of_tags({heading for record in records for heading in record.tags}, edition)
    entries = []
    for record in records:
        answers = _tags_as_answers(record.tags, questions, edition).values()
        program = record.entry["program"]
        if factors := {column.removeprefix(OWN_FACTOR): key for column, key in answers}:
            program = program | {"factors": factors | program.get("factors", {})}
        entries.append(record.entry | {"program": program, "id": str(record.pk)})
    return entries


def latest_of_each_name(records: Iterable[PastProject]) -> list[PastProject]:
    """Leaves out each record that a later one of the same name repeats, so that no project counts twice."""
    return list({searchable(str(record)) or record.pk: record for record in records}.values())


def to_store(fields: dict[str, Any], tags: Tags) -> dict[str, Any]:
    """Turns typed fields and tags into what the writes below take. Raises Refusal."""
    return entry_from(fields) | {"tags": dict(tags), "faults_field": faults_field_of(fields)}


@transaction.atomic
def add_past_projects(
    *,
    owner: User,
    entries: Iterable[dict[str, Any]],
    estimate: Estimate | None = None,
    changes: Iterable[tuple[PastProject, dict[str, Any]]] = (),
    key: FormKey = NO_KEY,
) -> None:
    """Adds the entries, and makes the changes with them. An entry whose id is here already is not added twice."""
    key.spend()
    before = storage.usage_of(owner)
    for record, entry in changes:
        _change(owner, record, **_fields(entry))
    records = [PastProject(id=entry["id"], owner=owner, estimate=estimate, **_fields(entry)) for entry in entries]
    PastProject.objects.bulk_create(records, ignore_conflicts=True)
    if (growth := storage.usage_of(owner).used - before.used) > 0:
        before.require_room(growth)
    if records and PastProject.objects.filter(owner=owner, deleted_at=None).count() > MAX_PAST_PROJECTS:
        raise Refusal(Problem("too_many", {"limit": MAX_PAST_PROJECTS}))


def change_past_project(*, owner: User, record: PastProject, entry: dict[str, Any]) -> None:
    add_past_projects(owner=owner, entries=[], changes=[(record, entry)])


def set_deleted(*, owner: User, record: PastProject, deleted: bool) -> None:
    _change(owner, record, deleted_at=timezone.now() if deleted else None)


def delete_for_good(*, owner: User, ids: Iterable[str]) -> int:
    """Removes those of the owner's deleted records that have these ids, and returns how many."""
    wanted = [pk for text in ids if (pk := canonical_id(text))]
    return access.past_projects(owner, deleted=True).filter(pk__in=wanted).delete()[0]


def _change(owner: User, record: PastProject, **fields: Any) -> None:
    if not PastProject.objects.filter(owner=owner, pk=record.pk).update(**fields):
        raise access.Forbidden


def _fields(entry: dict[str, Any]) -> dict[str, Any]:
    kept = {field: value for field, value in entry.items() if field not in ("id", "tags", "faults_field")}
    tags = entry.get("tags", {})
    return {
        "entry": kept,
        "tags": tags,
        "faults_field": entry.get("faults_field", ""),
        "size": storage.size_of(kept, tags),
    }


def _tags_as_answers(tags: Tags, questions: dict[str, str], edition: Edition) -> dict[str, tuple[str, str]]:
    """Returns, by heading, the column and the key of each tag that is an answer to one of these questions."""
    return {
        heading: (questions[heading], key)
        for heading, text in tags.items()
        if heading in questions and (key := own_answer(edition, questions[heading].removeprefix(OWN_FACTOR)).find(text))
    }
