"""Accounts for the estimate and the ready result that a log holds as its prior."""

from collections.abc import Iterator

from estimates import access
from estimates.access import Action
from estimates.accounts.models import User
from estimates.editor.sheets.linking import whole
from estimates.kinds.presentation import Copy, Json
from estimates.models import Estimate, Revision, canonical_id
from reliability.engine.editions.edition import Edition
from reliability.engine.problems import Problem, Refusal, problems_under
from reliability.engine.schema import Accepts, Object
from reliability.engine.shapes import Source


def copies(document: Json) -> list[Copy]:
    source, result = document.get("source"), document.get("result")
    return [Copy.of_figure("N0", source, "faults_initial", result["faults_initial"])] if source and result else []


def fill_prior(document: Json, edition: Edition, user: User, log: Estimate) -> Json:
    """A ready result is never the caller's: it comes from the saved log, or from the revision that `source` names."""
    saved = log.current.document if log.current else {}
    if all(document.get(field) is None for field in ("source", "result")):
        return document
    if all(document.get(field) == saved.get(field) for field in ("source", "program")):
        return document | {"result": saved.get("result")} if saved.get("result") or document.get("result") else document
    if document.get("source") is None:
        raise Refusal(Problem("needs_field", {"other": "source"}, "result"))
    with problems_under("source"):
        source = Accepts(Object(Source)).read(document["source"], edition)
        programs = access.estimates(user, Action.VIEW).filter(project=log.project_id, kind="program")
        holder = programs.filter(pk__in=filter(None, [canonical_id(source.estimate)]))
        if not (revision := Revision.objects.filter(estimate__in=holder, number=source.revision).first()):
            raise Refusal(Problem("unknown_link"))
    copy = whole(revision)
    if document.get("program") not in (None, copy["program"]):
        raise Refusal(Problem("link_differs", field="program"))
    return document | copy


def copied_results(document: Json) -> Iterator[tuple[tuple[str], Json, Json]]:
    if document.get("result"):
        yield ("result",), document["program"] | {"ways": None}, document["result"]
