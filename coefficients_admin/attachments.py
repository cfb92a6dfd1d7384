"""Makes a response that the browser saves as a file."""

import re

from django.http import Http404, HttpResponse
from django.utils.http import content_disposition_header

from reliability.engine.editions.edition import Edition
from reliability.files.edition_files import FILE_TYPES, write_edition

_CONTENT_TYPES = {
    "csv": "text/csv; charset=utf-8",
    "json": "application/json",
    "pdf": "application/pdf",
    "docx": "application/vnd.openxmlformats-officedocument.wordprocessingml.document",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
}
# What Windows forbids in a name, control characters, and the marks that reverse the direction of text.
_NOT_IN_A_NAME = re.compile(
    r'[\\/:*?"<>|%\s\x00-\x1f\x7f-\x9f\u061c\u200e\u200f\u202a-\u202e\u2066-\u2069\ud800-\udfff]+'
)
_MAX_NAME_BYTES = 180


def attachment(content: bytes, name: str, ending: str) -> HttpResponse:
    """Returns a response that downloads the content. `name` may be anybody's text."""
    stem = _NOT_IN_A_NAME.sub(" ", name).encode()[:_MAX_NAME_BYTES].decode(errors="ignore").strip(" .-")
    disposition = content_disposition_header(True, f"{stem or 'relicast'}.{ending}")
    return HttpResponse(content, _CONTENT_TYPES[ending.split(".")[-1]], headers={"Content-Disposition": disposition})


def edition_file(content: Edition, file_type: str) -> HttpResponse:
    if file_type not in FILE_TYPES:
        raise Http404
    return attachment(write_edition(content, file_type), content.name, file_type)
