"""Reads a download's style, chapters and title page, from an address, a form or the command line."""

from collections.abc import Mapping, Sequence
from typing import Any

from estimates.reports.print.choices import CHAPTERS, TITLE_FIELDS, TitlePage
from estimates.reports.print.style import DEFAULT_STYLE, STYLES
from reliability.engine.editions.bundled import bundled_edition
from reliability.engine.problems import Problem, Refusal, excerpt


def read_options(given: Mapping[str, Any], chapters: Sequence[str]) -> dict[str, Any]:
    """Returns fields of a `DownloadJob`, or raises Refusal. Each of `chapters` may list several, with commas."""
    style = (given.get("style") or DEFAULT_STYLE).strip().lower()
    chosen = {name for listed in chapters for name in listed.lower().replace(",", " ").split()}
    for field, names, known in (("style", [style], STYLES), ("chapters", sorted(chosen), CHAPTERS)):
        for name in names:
            if name not in known:
                raise Refusal(Problem("not_an_option", {"given": excerpt(name), "choices": ", ".join(known)}, field))
    if chapters and not chosen:
        raise Refusal(Problem("no_chapters", field="chapters"))
    page = TitlePage.read({name: given.get(name) for name in TITLE_FIELDS}, bundled_edition())
    return {"style": style, "chapters": [name for name in CHAPTERS if name in chosen], "title_page": page.filled()}
