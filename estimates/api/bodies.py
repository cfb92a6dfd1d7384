"""Reads requests' bodies. A body is read as a document is, so its errors are worded alike."""

from http import HTTPStatus
from typing import Annotated, Any, TypeVar

from pydantic import Field

from estimates.api.auth import AnyCall
from estimates.api.cost import allowance_of
from estimates.api.errors import Failure
from estimates.pages.transfer.schema import AnyObject
from reliability.engine import limits
from reliability.engine.editions.bundled import bundled_edition
from reliability.engine.editions.edition import Edition
from reliability.engine.limits import Limits
from reliability.engine.problems import Problem, Refusal
from reliability.engine.schema import Accepts, Fields, ListOf, Number, Object, Text
from reliability.engine.shapes import Name
from reliability.reading.documents import read_json
from reliability.wording.language import gettext_noop as N_

Body = TypeVar("Body", bound=Fields)

_MAX_FIELDS = 100


def read_body(request: AnyCall) -> Any:
    """Reads the body as JSON whatever its Content-Type says, since `curl -d` and PowerShell call everything a form."""
    kilobytes = allowance_of(request.auth).kilobytes
    # Django takes a body that comes in chunks, with no length, for an empty one.
    is_chunked = not request.META.get("CONTENT_LENGTH") and request.META.get("wsgi.input_terminated")
    content = (request.META["wsgi.input"] if is_chunked else request).read(kilobytes * 1024 + 1)
    if len(content) > kilobytes * 1024:
        raise Failure(HTTPStatus.REQUEST_ENTITY_TOO_LARGE, Problem("body_too_large", {"kilobytes": kilobytes}))
    return read_json(content)


def read_fields(request: AnyCall, model: type[Body]) -> Body:
    given = read_body(request)
    # Each unknown field gets a suggestion, which takes time.
    if isinstance(given, dict) and len(given) > _MAX_FIELDS:
        raise Refusal(Problem("too_many", {"limit": len(model.field_names())}))
    body: Body = Accepts(Object(model)).read(given, bundled_edition())
    return body


class Title(Name):
    """Reads a name as one line, as the pages would keep it."""

    def read(self, value: str, edition: Edition) -> str:
        return super().read(" ".join(value.split()), edition)


class _Id(Text):
    def json_schema(self) -> dict[str, Any]:
        return {"type": "string", "format": "uuid"}


class _UncheckedDocument(AnyObject):
    """Accepts a document that is checked later, against the edition that the body names."""

    def json_schema(self) -> dict[str, Any]:
        return {"x-component": "EstimateDocument"}


class Naming(Fields):
    name: Annotated[str, Accepts(Title())]


class NewEstimate(Fields):
    document: Annotated[dict[str, Any], Accepts(_UncheckedDocument())]
    name: Annotated[str | None, Accepts(Title())] = Field(None, description=N_("By default, the document's name."))
    edition: Annotated[str | None, Accepts(Text())] = Field(
        None, description=N_("An edition's id. By default, the current edition.")
    )


class NewRevision(Fields):
    revision: Annotated[int, Accepts(Number(Limits(1, 1e9), whole=True))] = Field(
        description=N_("The revision that your change started from.")
    )
    document: Annotated[dict[str, Any], Accepts(_UncheckedDocument())]
    edition: Annotated[str | None, Accepts(Text())] = Field(
        None, description=N_("Moves the estimate to this edition, which only the project's owner may do.")
    )


class NewShareLink(Fields):
    estimates: Annotated[tuple[str, ...], Accepts(ListOf(Accepts(_Id()), limits.MAX_ALTERNATIVES, least=1))] = Field(
        description=N_("One estimate for its report, or several of one kind for their comparison.")
    )
    days: Annotated[int | None, Accepts(Number(Limits(1, 3650), whole=True))] = Field(
        None, description=N_("How long the link works. By default, until it is revoked.")
    )
