"""Describes what a download is made from. It is plain data, so that it can be handed to another process."""

from dataclasses import dataclass, field
from typing import Any

from estimates.reports.print.style import DEFAULT_STYLE
from reliability.engine.references import editions_in

FORMATS = ("pdf", "docx", "xlsx")


@dataclass(frozen=True)
class DownloadJob:
    format: str
    language: str
    # Each has a name, a document and a result, as they are stored. Several make a comparison.
    alternatives: list[dict[str, Any]]
    # The day of the download, as YYYY-MM-DD.
    today: str
    project: str = ""
    # A project's only estimate of its kind goes by the project's name alone.
    is_one_of_several: bool = True
    # A share link keeps its own. Without one, it is worked out from the results.
    comparison: dict[str, Any] | None = None
    revision: int | None = None
    saved_on: str = ""
    shared_on: str = ""
    # What the project's other estimates have found since, as sentences for the conclusion.
    observations: list[str] = field(default_factory=list)
    style: str = DEFAULT_STYLE
    # None chosen means the usual ones.
    chapters: list[str] = field(default_factory=list)
    title_page: dict[str, str] = field(default_factory=dict)

    @property
    def has_unconfirmed_results(self) -> bool:
        """Tells whether a result came from an imported file or was copied in, and so may have been edited."""
        return any(
            any(warning["code"] == "import_differs" for warning in one["result"]["warnings"])
            or any(editions_in(one["document"]))
            for one in self.alternatives
        )
