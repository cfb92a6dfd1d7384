"""Finds the rows of a table that hold no data: totals, subtotals, and the footer under them."""

import math
import re
from collections import Counter
from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import lru_cache

from reliability.engine.limits import Limits
from reliability.engine.problems import Problem, Refusal, excerpt
from reliability.engine.time_limit import check_time
from reliability.reading.numbers import Quantity, read_number
from reliability.reading.table_cells import Cell, Row, cell_text

# A row that looks like a total, but may be data.
DOUBTED = "sum_kept"

_TOTAL = (
    r"(?:grand |sub-? ?)?totals?|итого|всего|(?:общий |промежуточный |под)?итоги?|разом|всього|[合总小][計计]"
    r"|gesamt(?:ergebnis|summe)?|zwischensumme|sous-total|total général|totale|totaal|razem|celkem|toplam"
)
# "Total" and "Total for May" can be nothing else, whereas "Total Commander" and "Sum" can.
_SAYS_TOTAL = re.compile(rf"\W*(?:(?:{_TOTAL})(?:\s*[:(,].*|\s+(?:for|of|in|за|по|в|на)\s.*|\W*)|(?:итого|всего)\b.*)")
_HINTS_AT_TOTAL = re.compile(rf"\b(?:{_TOTAL}|sum|summe|suma|сумма|all|overall|σ)\b|∑")
_REMARK = re.compile(r"[(*#]|[^:]+:(\s|$)|(generated|exported|printed|prepared|состав[ил]|сформирован|выгружен)")
_FIGURE = re.compile(r"([-+~≈]?\d[\d\s.,]*(?:e[-+]?\d+)?)\s*(?:%|[^\W\d]{1,6}\.?)?", re.IGNORECASE)
_WORD = re.compile(r"[^\W\d_]{2}")
_ANY_NUMBER = Quantity(Limits(-1e300, 1e300))
_EMPTY = ("", "-", "–", "—")
_LONGEST_LABEL = 200
# A spreadsheet saves fractions as it shows them, rounded.
_ROUNDING = 0.005


@dataclass
class _Sums:
    """Adds up a run of rows, column by column."""

    rows: int = 0
    sums: dict[int, float] = field(default_factory=dict)
    filled: Counter[int] = field(default_factory=Counter)

    def add(self, filled: Collection[int], figures: Mapping[int, float]) -> None:
        self.rows += 1
        self.filled.update(iter(filled))
        for place, figure in figures.items():
            self.sums[place] = self.sums.get(place, 0.0) + figure

    def matched(self, figures: Mapping[int, float]) -> int:
        """Returns how many of a row's figures are these sums, or 0 if most are not. The rest may be means."""
        count = sum(_is_sum(figure, self.sums.get(place, 0.0)) for place, figure in figures.items() if figure)
        return count if self.rows > 1 and 2 * count >= sum(map(bool, figures.values())) else 0


def says_total(label: str) -> bool:
    return bool(_SAYS_TOTAL.fullmatch(label[:_LONGEST_LABEL].casefold()))


def totals_in(rows: Sequence[Row], decimal_mark: str, amounts: Collection[int] | None = None) -> Iterator[Problem]:
    """Yields a note for each row that is not data, and for each that is `DOUBTED`.

    `amounts` are the places of the columns that a total may sum, where not all of them may.
    """
    end = len(rows)
    while end and not _figures(rows[end - 1], decimal_mark, None):
        end -= 1
    # Since the last total, and since the start.
    part, whole, code = _Sums(), _Sums(), ""
    for done, row in enumerate(rows[: end or None], 1):
        check_time()
        filled = {place: cell for place, cell in enumerate(row.cells) if cell not in _EMPTY}
        figures = _figures(row, decimal_mark, amounts)
        code = _verdict(filled, figures, max(part.matched(figures), whole.matched(figures)), whole, done == end)
        if code:
            yield _note(code, row)
        if code in ("", DOUBTED):
            part.add(filled, figures)
            whole.add(filled, figures)
        else:
            part = _Sums()
    is_over = code not in ("", DOUBTED)
    for row in rows[end:] if end else ():
        texts = [cell_text(cell)[:_LONGEST_LABEL].casefold() for cell in row.cells if cell != ""]
        if texts and says_total(texts[0]):
            is_over = True
            yield _note("total_left_out", row)
        elif is_over or (len(texts) == 1 and _REMARK.match(texts[0])):
            yield _note("footer_left_out", row)


def _verdict(filled: Mapping[int, Cell], figures: Mapping[int, float], sums: int, above: _Sums, is_last: bool) -> str:
    """Returns the code of a row's note, or "" for data. `sums` of its figures add up the rows `above`."""
    others = [cell_text(cell)[:_LONGEST_LABEL].casefold() for place, cell in filled.items() if place not in figures]
    words = [text for text in others if (_WORD.search(text) or text in "σ∑") and not _FIGURE.fullmatch(text)]
    if words and (_HINTS_AT_TOTAL.search(words[0]) if sums else len(words) == 1 and says_total(words[0])):
        return "total_left_out"
    if not sums:
        return DOUBTED if words and says_total(words[0]) else ""
    first = min(above.filled, default=0)
    has_lost_its_label = not words and first not in filled and above.filled[first] == above.rows
    is_all_sums = is_last and above.rows > 2 and sums == len(figures)
    if has_lost_its_label or (is_all_sums and sums > 1 and not others):
        return "sum_left_out"
    return DOUBTED if is_all_sums or (above.rows > 2 and sums == len(figures) > 1) else ""


def _figures(row: Row, decimal_mark: str, amounts: Collection[int] | None) -> dict[int, float]:
    filled = ((at, cell) for at, cell in enumerate(row.cells) if cell != "" and (amounts is None or at in amounts))
    read = (
        (at, _figure(cell[:_LONGEST_LABEL], decimal_mark) if isinstance(cell, str) else cell) for at, cell in filled
    )
    return {at: figure for at, figure in read if figure is not None}


@lru_cache(1000)
def _figure(text: str, decimal_mark: str) -> float | None:
    """Returns the number in a cell, which may have a short unit after it."""
    with suppress(Refusal):
        return read_number(found[1], _ANY_NUMBER, decimal_mark) if (found := _FIGURE.fullmatch(text)) else None
    return None


def _is_sum(figure: float, total: float) -> bool:
    return math.isclose(figure, total, rel_tol=0 if figure % 1 == total % 1 == 0 else _ROUNDING)


def _note(code: str, row: Row) -> Problem:
    filled = [cell_text(cell) for cell in row.cells if cell != ""]
    return Problem(code, {"row": row.number, "given": excerpt("; ".join(filled))})
