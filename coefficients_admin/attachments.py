"""A response that the browser saves as a file."""

import re

from django.http import HttpResponse
from django.utils.http import content_disposition_header


def attachment(content: bytes, content_type: str, name: str, ending: str) -> HttpResponse:
    """`name` may be anybody's text."""
    safe = re.sub(r"[^\w .,()-]+", " ", name)[:100].strip(" .") or "relicast"
    disposition = content_disposition_header(True, f"{safe}.{ending}")
    return HttpResponse(content, content_type, headers={"Content-Disposition": disposition})
