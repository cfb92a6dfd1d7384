"""Lists what a reader chooses for a document: its chapters, and the words of its title page."""

import re
from typing import Annotated

from reliability.engine.editions.edition import Edition
from reliability.engine.problems import Problem, Refusal
from reliability.engine.schema import Accepts, Fields, Text
from reliability.wording.language import gettext_noop as N_

CHAPTERS = {
    "summary": N_("Summary"),
    "purpose": N_("Purpose"),
    "inputs": N_("Inputs"),
    "method": N_("Method"),
    "calculation": N_("The calculation"),
    "results": N_("Results"),
    "verdict": N_("Conclusion"),
    "limits": N_("Limits of the estimate"),
    "sources": N_("Sources"),
    "analysis": N_("Further analysis"),
}
USUAL_CHAPTERS = tuple(key for key in CHAPTERS if key != "analysis")
TITLE_FIELDS = {
    "organisation": N_("Institution or company"),
    "title": N_("Title of the work"),
    "author": N_("Author: position and name"),
    "approver": N_("Approver: position and name"),
    "city": N_("City"),
    "year": N_("Year"),
}
# With every field at its longest, the title page is still one page.
MAX_TITLE_FIELD, _MAX_LINES = 200, 4


class _Line(Text):
    def read(self, value: str, edition: Edition) -> str:
        line = " ".join(super().read(value, edition).split())
        if len(line) > MAX_TITLE_FIELD:
            raise Refusal(Problem("too_long", {"limit": MAX_TITLE_FIELD}))
        return line


class _Lines(Text):
    """Reads a field that keeps its lines, such as a ministry, a university and a department."""

    def read(self, value: str, edition: Edition) -> str:
        lines = list(filter(None, (_Line().read(line, edition) for line in super().read(value, edition).splitlines())))
        if len(lines) > _MAX_LINES:
            raise Refusal(Problem("too_many_lines", {"limit": _MAX_LINES}))
        if len(text := "\n".join(lines)) > 2 * MAX_TITLE_FIELD:
            raise Refusal(Problem("too_long", {"limit": 2 * MAX_TITLE_FIELD}))
        return text


class _Year(_Line):
    def read(self, value: str, edition: Edition) -> str:
        if not (found := re.fullmatch(r"([0-9]{4})?(?: ?г(?:од|\.)?)?", super().read(value, edition))):
            raise Refusal(Problem("not_a_year"))
        return found[1] or ""


class TitlePage(Fields):
    organisation: Annotated[str, Accepts(_Lines())] = ""
    title: Annotated[str, Accepts(_Line())] = ""
    author: Annotated[str, Accepts(_Line())] = ""
    approver: Annotated[str, Accepts(_Line())] = ""
    city: Annotated[str, Accepts(_Line())] = ""
    year: Annotated[str, Accepts(_Year())] = ""

    def filled(self) -> dict[str, str]:
        return self.model_dump(exclude_defaults=True)
