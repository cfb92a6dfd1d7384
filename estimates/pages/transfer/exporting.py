"""Writes a project as one JSON file: its estimates with their revisions, and the editions that those use."""

import json
from collections import defaultdict
from collections.abc import Container
from typing import Any

from django.db.models import F, QuerySet

from coefficients_admin.selectors import public_editions, published_edition
from estimates.models import Project, Revision
from estimates.pages.transfer.schema import FILE_FORMAT, KIND, MAX_EDITIONS, MAX_REVISIONS
from reliability import __version__
from reliability.engine.limits import MAX_FILE_BYTES
from reliability.engine.references import editions_in, hiding, references
from reliability.engine.time_limit import check_time, time_limit


class TooLarge(Exception):
    """Reports that the file would be past what an import accepts."""


@time_limit()
def export_project(project: Project, latest_only: bool = False) -> bytes:
    """Returns a project's file. A deleted estimate, or with `latest_only` an old revision, goes in only if linked."""
    stored = Revision.objects.filter(estimate__project=project)
    live = stored.filter(estimate__deleted_at=None)
    estimates = {str(estimate.pk): estimate for estimate in project.estimates.all()}
    contents = _Contents(estimates)
    contents.add(live.filter(estimate__current=F("pk")) if latest_only else live)
    for target, number in sorted(contents.links):
        if target in estimates and number not in contents.revisions[target]:
            contents.add(stored.filter(estimate=estimates[target], number=number))

    # A document can claim any edition's id, and must not fetch another project's private one by that.
    allowed = {
        *stored.values_list("edition", flat=True).distinct(),
        *public_editions().values_list("digest", flat=True),
    }
    editions = [published_edition(digest) for digest in sorted(contents.editions & allowed)[: MAX_EDITIONS + 1]]
    head = {"kind": KIND, "format": FILE_FORMAT, "relicast": __version__, "name": project.name}
    head |= {"title_page": dict(sorted(project.title_page.items()))} if project.title_page else {}
    listed = {
        "editions": [
            _with_lists({"id": edition.id, "name": edition.name}, rows=[_line(vars(row)) for row in edition.rows])
            for edition in editions
        ],
        "estimates": [
            _with_lists(
                {"id": pk, "name": estimate.name} | ({"deleted": True} if estimate.deleted_at else {}),
                revisions=[line for _number, line in sorted(contents.revisions[pk].items())],
            )
            for pk, estimate in estimates.items()
            if contents.revisions[pk]
        ],
    }
    content = (_with_lists(head, **listed) + "\n").encode()
    if len(content) > MAX_FILE_BYTES or len(editions) > MAX_EDITIONS:
        raise TooLarge
    return content


class _Contents:
    """Collects the revisions written so far, and what they refer to."""

    def __init__(self, estimates: Container[str]) -> None:
        self._estimates = estimates
        self.revisions: dict[str, dict[int, str]] = defaultdict(dict)
        self.links: set[tuple[str, int]] = set()
        self.editions: set[str] = set()
        self._count = self._size = 0

    def add(self, revisions: QuerySet[Revision]) -> None:
        for revision in revisions.iterator(chunk_size=20):
            check_time()
            # Whoever exports may restore a deleted estimate, so only one that is gone for good is hidden.
            document = hiding(revision.document, lambda link: link.estimate not in self._estimates)
            line = self.revisions[str(revision.estimate_id)][revision.number] = _line(
                {
                    "number": revision.number,
                    "created_at": revision.created_at.isoformat(),
                    "edition": revision.edition_id,
                    **({"restored_from": revision.restored_from} if revision.restored_from else {}),
                    "engine_version": revision.engine_version,
                    "document": document,
                    "result": revision.result,
                }
            )
            self.links |= {(one.estimate, one.target["revision"]) for one in references(document)}
            self.editions |= {revision.edition_id, *(edition["id"] for edition in editions_in(document))}
            self._count, self._size = self._count + 1, self._size + len(line)
            if self._count > MAX_REVISIONS or self._size > MAX_FILE_BYTES:
                raise TooLarge


def _line(fields: dict[str, Any]) -> str:
    return json.dumps(fields, ensure_ascii=False, allow_nan=False, separators=(",", ":"))


def _with_lists(fields: dict[str, Any], **lists: list[str]) -> str:
    """Writes an object whose lists have an item a line, which is small and still good for `diff`."""
    written = "".join(f',\n"{name}":[\n' + ",\n".join(items) + "\n]" for name, items in lists.items())
    return _line(fields).removesuffix("}") + written + "}"
