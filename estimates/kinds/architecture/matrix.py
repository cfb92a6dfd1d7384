"""Edits the links as a matrix: a row for the component that fails, and a column for the one that it may fail."""

from collections.abc import Iterable, Iterator

from django.http import QueryDict

from estimates.editor.drafts import Answers
from estimates.editor.fields import Context
from estimates.editor.sheets.cells import Row, next_id, put
from estimates.kinds.architecture.sheets import LINKS
from reliability.reading.table_cells import Cell

# The ids of two components.
Pair = tuple[int, int]


def input_name(pair: Pair) -> str:
    return f"matrix.{pair[0]}.{pair[1]}"


def pair_of(name: str) -> Pair | None:
    match name.split("."):
        case ["matrix", origin, target] if origin.isdecimal() and target.isdecimal() and len(name) < 30:
            return int(origin), int(target)
    return None


def posted_cells(posted: QueryDict) -> Iterator[tuple[Pair, str]]:
    return ((pair, str(text)) for name, text in posted.dict().items() if (pair := pair_of(name)))


def links_by_pair(answers: Answers, context: Context) -> dict[Pair, Row]:
    """Finds each cell's link: the first, if it is repeated. One with an unknown end has no cell."""
    found: dict[Pair, Row] = {}
    for row in answers["links"]:
        origin, target = (context.ids.get(end, end) for end in (row.get("from", ""), row.get("to", "")))
        if origin in context.names and target in context.names:
            found.setdefault((origin, target), row)
    return found


def put_cells(answers: Answers, cells: Iterable[tuple[Pair, Cell]], context: Context, as_typed: bool = False) -> None:
    """Writes cells to the links. An emptied cell removes its link, and a 0 makes none."""
    links, new_id, emptied = links_by_pair(answers, context), next_id(answers["links"]), set()
    for pair, cell in cells:
        if pair[0] == pair[1] or not all(end in context.names for end in pair):
            continue
        row = links.get(pair, {"id": new_id, "from": pair[0], "to": pair[1]})
        put(row, LINKS.by_name["PL"], cell, context, as_typed)
        if pair in links and "PL" not in row:
            emptied.add(row["id"])
        elif pair not in links and row.get("PL") and len(answers["links"]) <= LINKS.max_rows:
            answers["links"].append(row)
            new_id += 1
    answers["links"] = [row for row in answers["links"] if row["id"] not in emptied]
