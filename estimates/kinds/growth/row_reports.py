"""Keeps each of a log's reports on its failure's row in the editor, so that it follows whatever is done to the row."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from estimates.editor.sheets.cells import Row
from reliability.engine.growth.document import report_places


def attach_reports(rows: Sequence[Row], document: Mapping[str, Any]) -> None:
    """Puts the document's reports on the rows of its failures, each with its time as the row holds it."""
    reports = document.get("reports") or ()
    places = report_places(document.get("failures") or (), (report.get("at") for report in reports))
    for row, place in zip(rows, places, strict=True):
        if place is not None:
            row["report"] = reports[place] | {"at": row["time"]}


def report_keys(document: Mapping[str, Any]) -> list[str]:
    return [report["key"] for report in document.get("reports") or () if report.get("key")]


def reports_of(rows: Sequence[Row], times: Sequence[float], keys: Iterable[str]) -> list[dict[str, Any]]:
    """Returns the rows' reports. One whose row was removed keeps its key, so that no export brings it back."""
    reports = [
        row["report"] | {"at": time} | ({} if row["report"]["at"] == row["time"] else {"typed": True})
        for row, time in zip(rows, times, strict=True)
        if "report" in row
    ]
    kept = {report.get("key") for report in reports}
    # Whoever clears the table means to begin again.
    return reports + [{"key": key} for key in keys if key not in kept] if reports else []
