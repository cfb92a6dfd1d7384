"""Words what differs between two revisions of an estimate."""

from django.utils.translation import gettext as _

from estimates.kinds.registry import PRESENTATIONS
from estimates.models import Revision
from estimates.reports.report_input import ReportInput
from reliability.engine.formats import Json
from reliability.engine.references import copied_programs, rewritten
from reliability.server.importing import Change, changes_between


def changes(earlier: Revision, later: Revision) -> list[Change]:
    return changes_between(_inputs(earlier), _inputs(later)) or _other_fields(earlier, later)


def summary(earlier: Revision | None, revision: Revision) -> str:
    if earlier is None:
        return _("First saved")
    if revision.restored_from:
        return _("Revision {number} restored").format(number=revision.restored_from)
    if earlier.edition_id == revision.edition_id:
        return _("Recomputed") if _answers(earlier) == _answers(revision) else _("Answers changed")
    if _answers(earlier) == _answers(revision):
        return _("Moved to another edition")
    return _("Moved to another edition, with new answers")


def _other_fields(earlier: Revision, later: Revision) -> list[Change]:
    """Lists the changes that have no words of their own, by their names in the document."""
    before, after = _answers(earlier), _answers(later)
    fields = sorted(field for field in before | after if before.get(field) != after.get(field))
    return [Change(_("Other details"), "", ", ".join(fields))] if fields else []


def _answers(revision: Revision) -> Json:
    """Returns the document without the figures of its copied programs, which recomputing may replace."""
    copies = [one for one in copied_programs(revision.document) if one.holder.get("result")]
    return rewritten(revision.document, ((one, {"result": one.holder["result"]["edition"]["id"]}) for one in copies))


def _inputs(revision: Revision) -> dict[str, str]:
    subject = ReportInput.stored("", revision.document, revision.result)
    inputs = PRESENTATIONS[subject.result.kind].inputs(subject.document, subject.result)
    return {_("Edition"): subject.result.edition.name} | inputs
