"""Copies programs from a project's estimates into documents that refer to them."""

import json
from functools import cache
from typing import Any
from uuid import UUID

from django.db.models import Exists, OuterRef, Q

from coefficients_admin.models import Edition as StoredEdition
from coefficients_admin.selectors import published_edition
from estimates.models import Estimate, Revision, canonical_id
from reliability.engine import ENGINE_VERSION
from reliability.engine.editions.edition import Edition
from reliability.engine.formats import Json
from reliability.engine.problems import Problem, Refusal, excerpt, problems_under
from reliability.engine.references import (
    FindEdition,
    Reference,
    anonymous,
    copied_programs,
    recomputed,
    rewritten,
    with_fresh_copies,
)
from reliability.engine.schema import Accepts, Object, read_each
from reliability.engine.shapes import Source


def source_of(estimate: Estimate) -> Json:
    """Returns the reference to an estimate's current revision, as a document holds it."""
    return {"estimate": str(estimate.pk), "revision": estimate.revision.number, "name": estimate.name}


def program_snapshot(revision: Revision) -> Json:
    """Returns a program with its result, which gives the holder the same figures on any edition.

    An earlier engine's result is recomputed, so that its figures never enter a new revision.
    """
    result = {field: value for field, value in revision.result.items() if field != "ways"}
    if revision.engine_version < ENGINE_VERSION:
        result = recomputed(revision.document, published_edition(revision.edition_id)) or result
    return {"program": revision.document, "result": result}


def document_to_edit(revision: Revision, project_id: UUID) -> Json:
    """Returns a revision's document as saving it again would store it, with today's results of its copied programs."""
    if revision.engine_version < ENGINE_VERSION:
        return with_fresh_copies(revision.document, editions_of(project_id))
    document: Json = revision.document
    return document


def editions_of(project_id: UUID) -> FindEdition:
    """Returns a search among the public editions and the project's own, since an imported copy may claim any id."""

    @cache
    def find(digest: str) -> Edition | None:
        is_used = Exists(Revision.objects.filter(estimate__project=project_id, edition=OuterRef("digest")))
        allowed = StoredEdition.with_private.filter(Q(is_private=False) | is_used, digest=digest)
        return published_edition(digest) if allowed.exists() else None

    return find


def fill_links(document: Json, edition: Edition, estimate: Estimate) -> Json:
    """Returns an API caller's unchecked document with the programs that it refers to. Raises Refusal.

    A ready result is never the caller's: it comes from the saved estimate, or from the revision that is named.
    """
    saved = {}
    for one in copied_programs(estimate.revision.document) if estimate.current_id else ():
        fields = {field: one.holder.get(field) for field in ("program", "result", one.site.field)}
        # The caller may have read it with the program made anonymous.
        for program in (anonymous(one.holder["program"]), one.holder["program"]):
            saved[_comparable([program, fields[one.site.field]])] = fields

    def filled(_place: str, one: Reference) -> tuple[Reference, Json]:
        with problems_under(*map(excerpt, one.path)):
            identity = _comparable([one.holder.get("program"), one.holder.get(one.site.field)])
            return one, saved.get(identity) or _linked(one, edition, estimate.project_id)

    return rewritten(document, read_each((("", one) for one in copied_programs(document)), filled))


def _linked(one: Reference, edition: Edition, project_id: UUID) -> Json:
    field = one.site.field
    if one.holder.get(field) is None:
        problem = Problem("result_needs_link") if field == "link" else Problem("needs_field", {"other": field})
        raise Refusal(problem.under("result"))
    with problems_under(field):
        source = Accepts(Object(Source)).read(one.holder[field], edition)
        # A deleted estimate counts, so that an earlier revision's document can be saved again.
        programs = Revision.objects.filter(estimate__project=project_id, estimate__kind=one.site.source_kind)
        pk = canonical_id(source.estimate)
        revision = programs.filter(estimate_id=UUID(pk), number=source.revision).first() if pk else None
        if not revision:
            raise Refusal(Problem("unknown_link"))
    copy, given = program_snapshot(revision), one.holder.get("program")
    if given is not None and _comparable(given) not in map(_comparable, (copy["program"], anonymous(copy["program"]))):
        raise Refusal(Problem("link_differs", field="program"))
    return copy | {field: one.target | {"estimate": str(revision.estimate_id)}}


def _comparable(part: Any) -> str:
    """Returns JSON that is the same for 1 and 1.0, which databases and JSON libraries turn into one another."""
    try:
        return json.dumps(json.loads(json.dumps(part), parse_int=float), sort_keys=True)
    except RecursionError:
        raise Refusal(Problem("nested_too_deep")) from None
