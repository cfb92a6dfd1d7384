"""Makes PDFs, and pictures for Word, with Typst. Users' text reaches the template as data, never as markup."""

import json
import re
import shutil
import tempfile
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import matplotlib
import typst

from estimates.reports.print.paper import Front, Item, Picture, figure_label
from estimates.reports.print.runs import clean
from estimates.reports.print.style import current_style
from reliability.paths import ASSETS
from reliability.wording.language import gettext as _

_TEMPLATES = ASSETS / "templates/reports/print"
_PIXELS_AN_INCH = 200
_CHART_FONTS = ("DejaVuSans.ttf", "DejaVuSans-Bold.ttf")
# Past Latin, Greek, Cyrillic, punctuation and the common signs, which the bundled fonts have.
_RARE_LETTER = re.compile("[^\x00-\u052f\u1d00-\u25ff\u2c7c]")


class Pagination(NamedTuple):
    pages: int
    # The page of each heading in the contents.
    headings: Sequence[int]


def write_pdf(front: Front, items: Sequence[Item]) -> bytes:
    content: bytes = _run(typst.compile, "document.typ", _data(front, items), format="pdf")
    return content


def paginate(front: Front, items: Sequence[Item]) -> Pagination:
    found = _run(typst.query, "document.typ", _data(front, items), selector="<pagination>", field="value", one=True)
    return Pagination(**json.loads(found))


def _data(front: Front, items: Sequence[Item]) -> dict[str, Any]:
    style, facts = current_style(), [list(map(clean, fact)) for fact in front.facts]
    return {
        "front": {"kind": front.kind, "language": front.language, "title": clean(front.title), "facts": facts},
        "items": [{"type": type(item).__name__, **vars(item)} for item in items],
        "words": {
            "table": _("Table"),
            "continued": _("Table {number}, continued"),
            "figure": figure_label(),
            "page": _("Page {page} of {pages}"),
        },
        "style": vars(style) | {"faces": {name: face._asdict() for name, face in style.faces.items()}},
    }


def as_png(pictures: Sequence[Picture]) -> list[bytes]:
    if not pictures:
        return []
    data = [{"svg": picture.svg, "width_mm": picture.width_mm} for picture in pictures]
    pages = _run(typst.compile, "pictures.typ", data, format="png", ppi=_PIXELS_AN_INCH)
    return pages if isinstance(pages, list) else [pages]


def _run(command: Callable[..., Any], template: str, data: object, **options: Any) -> Any:
    text, style = json.dumps(data, ensure_ascii=False), current_style()
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        # Typst takes whole folders, and matplotlib's has a font of placeholders that would stand in for any letter.
        for name in (*_CHART_FONTS, *style.font_files):
            shutil.copy(Path(matplotlib.get_data_path(), "fonts", "ttf", name), folder)
        # The system's fonts are searched only where needed, so that a plain document looks the same everywhere.
        searches = style.uses_system_fonts or bool(_RARE_LETTER.search(text))
        fonts = typst.Fonts(include_system_fonts=searches, font_paths=[folder])
        source = (_TEMPLATES / template).read_bytes()
        return command(source, font_paths=fonts, sys_inputs={"data": text}, **options)
