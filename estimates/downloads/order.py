"""What a download is made from. It is plain data, so that it can be handed to another process."""

from dataclasses import dataclass
from typing import Any

FORMATS = ("pdf", "docx", "xlsx")


@dataclass(frozen=True)
class Order:
    format: str
    language: str
    # Each has a name, a document and a result, as they are stored. Several make a comparison.
    alternatives: list[dict[str, Any]]
    # The day of the download, as YYYY-MM-DD.
    today: str
    project: str = ""
    # A share link keeps its own. Without one, it is worked out from the results.
    comparison: dict[str, Any] | None = None
    revision: int | None = None
    saved_on: str = ""
    shared_on: str = ""
