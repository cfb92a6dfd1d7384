"""Describes how a document looks, as data. PDF and DOCX read the same style."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from typing import NamedTuple

INK, QUIET, ACCENT, RULE, WASH = "#16232f", "#566573", "#0f6e74", "#c5ced6", "#eef3f5"
BLACK, WHITE = "#000000", "#ffffff"
# All have the metrics of the first. The last comes with matplotlib, and so is always there.
_TIMES = ("Times New Roman", "Liberation Serif", "Tinos", "STIXGeneral")


class Face(NamedTuple):
    points: float
    colour: str = INK
    bold: bool = False
    # The space around a paragraph in Word, in points.
    before: float = 0
    after: float = 0
    # In single lines.
    spacing: float = 1
    indent_mm: float = 0


@dataclass(frozen=True, kw_only=True)
class Style:
    # Left, right, top and bottom. They leave `paper.TEXT_WIDTH_MM`.
    margins_mm: tuple[float, float, float, float]
    # The PDF takes the first that it finds. Word is always given Times New Roman.
    fonts: tuple[str, ...]
    # Of matplotlib's, beyond the charts' usual ones.
    font_files: tuple[str, ...] = ()
    uses_system_fonts: bool = False
    # By the names of Word's styles.
    faces: dict[str, Face]
    colours: dict[str, str]
    chart_fonts: tuple[str, ...] = ()
    chart_points: float
    # The sizes that a table is tried in, each with its style in Word.
    table_sizes: dict[float, str]
    # LibreOffice never breaks a formula, so lines are cut at this many letters, and a product at this sign.
    formula_letters: int
    times_at_a_break: str
    # A title page, an abstract and contents; chapters on new pages; and the text refers to all that is numbered.
    is_formal: bool = False
    # No colour, and no bold outside headings.
    is_monochrome: bool = False


PLAIN = Style(
    margins_mm=(25, 20, 20, 24),
    fonts=("Libertinus Serif",),
    faces={
        "Normal": Face(11, after=6),
        "Body Text": Face(11, before=6, after=6),
        "Title": Face(21, INK, True, 0, 10),
        "Subtitle": Face(12, ACCENT, True, 0, 4),
        "Heading 1": Face(14, ACCENT, True, 16, 6),
        "Heading 2": Face(12, INK, True, 14, 6),
        "Heading 3": Face(11, INK, True, 12, 4),
        "Caption": Face(10, before=8, after=6),
        "Footer": Face(8.5, QUIET),
        "Fact": Face(9, after=6),
        "Remark": Face(10, QUIET, before=6, after=6),
        "Note": Face(11, before=8, after=8),
        "Equation": Face(11, after=4),
        "Picture": Face(9, before=6),
        "Table Text": Face(9, before=2, after=2),
        "Table Text Small": Face(7.5, before=2, after=2),
    },
    colours={"ink": INK, "quiet": QUIET, "accent": ACCENT, "rule": RULE, "wash": WASH},
    chart_points=8,
    table_sizes={9.5: "TableText", 8.5: "TableTextSmall", 7.5: "TableTextSmall"},
    formula_letters=68,
    times_at_a_break="·",
)

_SINGLE = Face(14, BLACK)
_BODY = _SINGLE._replace(spacing=1.5, indent_mm=12.5)
_FLUSH, _HEADING = _BODY._replace(indent_mm=0), _BODY._replace(bold=True, before=12, after=6)
_CELL = _SINGLE._replace(before=2, after=2)

# ГОСТ 7.32-2017.
GOST = Style(
    margins_mm=(30, 15, 20, 20),
    fonts=_TIMES,
    font_files=("STIXGeneral.ttf", "STIXGeneralBol.ttf"),
    uses_system_fonts=True,
    faces={
        "Normal": _FLUSH,
        "Body Text": _BODY,
        "Title": _SINGLE,
        "Heading 1": _HEADING._replace(before=0),
        "Heading 2": _HEADING,
        "Heading 3": _HEADING,
        "Caption": _SINGLE._replace(before=6, after=8),
        "Footer": _SINGLE,
        "Equation": _SINGLE._replace(after=4),
        "Picture": _SINGLE._replace(points=12, before=6),
        "Table Text": _CELL._replace(points=12),
        "Table Text Small": _CELL._replace(points=10),
        "toc 1": _FLUSH,
        "toc 2": _FLUSH._replace(indent_mm=5),
        "toc 3": _FLUSH._replace(indent_mm=10),
    },
    colours={"ink": BLACK, "quiet": BLACK, "accent": BLACK, "rule": BLACK, "wash": WHITE},
    chart_fonts=_TIMES,
    chart_points=10,
    table_sizes={12: "TableText", 10: "TableTextSmall"},
    formula_letters=56,
    times_at_a_break="×",
    is_formal=True,
    is_monochrome=True,
)

DEFAULT_STYLE = "plain"
STYLES = {DEFAULT_STYLE: PLAIN, "gost": GOST}

_current = ContextVar("style", default=PLAIN)


def current_style() -> Style:
    return _current.get()


@contextmanager
def use_style(name: str) -> Iterator[None]:
    """Sets the style of everything that is laid out inside the block."""
    token = _current.set(STYLES[name])
    try:
        yield
    finally:
        _current.reset(token)
