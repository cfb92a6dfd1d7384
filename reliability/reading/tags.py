"""Reads tags: a finished project's answers in columns that the tables do not know, such as "static analysis"."""

from collections.abc import Mapping, Sequence
from contextlib import suppress

from reliability.engine.problems import Refusal
from reliability.reading.table_cells import YES_OR_NO, Text, folded
from reliability.reading.tables import ParsedTable

# A project's answers, by heading.
Tags = Mapping[str, str]

MAX_TAG_COLUMNS = 30
TAG = Text(100)


def tag_columns(table: ParsedTable) -> dict[int, list[str]]:
    """Returns each further column's cells, by its place, unless it is empty, holds remarks or repeats another."""
    columns: dict[int, list[str]] = {}
    for place, heading in table.further.items():
        if len(columns) < MAX_TAG_COLUMNS and folded(heading) not in (folded(table.further[one]) for one in columns):
            with suppress(Refusal):
                TAG.read(heading)
                read = table.further_cells(place)
                if read and any(cells := [" ".join(TAG.read(read[row.number]).split()) for row in table.rows]):
                    columns[place] = cells
    return columns


def one_spelling(texts: Sequence[str]) -> list[str]:
    """Gives texts that differ only in case, spacing or punctuation their first spelling."""
    spellings: dict[str, str] = {}
    meant = {text: spellings.setdefault(folded(text) or text, " ".join(text.split())) for text in dict.fromkeys(texts)}
    return [meant[text] for text in texts]


def uniform(projects: Sequence[Tags]) -> list[dict[str, str]]:
    """Gives each heading and answer one spelling. A column of yeses and noes in any words gets "yes" and "no"."""
    written = list(dict.fromkeys(heading for tags in projects for heading in tags))
    headings = dict(zip(written, one_spelling(written), strict=True))
    result = [{headings[heading]: answer for heading, answer in tags.items()} for tags in projects]
    for heading in dict.fromkeys(headings.values()):
        answers = list(dict.fromkeys(tags[heading] for tags in result if heading in tags))
        flags = [flag for answer in answers if (flag := YES_OR_NO.find(answer))]
        meant = dict(zip(answers, flags if len(flags) == len(answers) else one_spelling(answers), strict=True))
        for tags in result:
            if heading in tags:
                tags[heading] = meant[tags[heading]]
    return result
