"""Takes colour and emphasis out of a document's items."""

import re
from collections.abc import Sequence
from dataclasses import replace

from estimates.reports.print.paper import Formula, Grid, Item, Note, Picture, Prose
from estimates.reports.print.runs import BREAK, Run
from estimates.reports.print.style import BLACK, WHITE

_TAG, _COLOUR = re.compile("<[^>]*>"), re.compile(r"#[0-9a-fA-F]{6}\b")
# Red, green and blue, as they add up to brightness.
_LUMA = (0.299, 0.587, 0.114)


def in_black(item: Item) -> Item:
    match item:
        case Prose():
            return replace(item, runs=_unmarked(_run_on(item.runs, " ")), quiet=False)
        case Note():
            # With no bold to set it off, a title becomes a sentence.
            return Prose(_unmarked(_run_on(item.runs, ". ")))
        case Formula():
            return replace(item, lead=_unmarked(item.lead))
        case Grid():
            head, *rows = (list(map(_unmarked, row)) for row in (item.head, *item.rows))
            return replace(item, head=head, rows=rows)
        case Picture():
            return replace(item, svg=_TAG.sub(_in_grey, item.svg), key=_unmarked(item.key))
    return item


def _run_on(runs: Sequence[Run], joint: str) -> list[Run]:
    """Removes line breaks, since Word would stretch a justified line that ends in one."""
    return [Run(joint) if run == BREAK else run for run in runs]


def _unmarked(runs: Sequence[Run]) -> list[Run]:
    return [Run(run.text, script=run.script) for run in runs]


def _in_grey(tag: re.Match[str]) -> str:
    def grey(colour: re.Match[str]) -> str:
        if tag[0].startswith(("<text", "<svg")) and colour[0] != WHITE:
            return BLACK
        brightness = sum(share * part for share, part in zip(_LUMA, bytes.fromhex(colour[0][1:]), strict=True))
        return "#" + f"{round(brightness):02x}" * 3

    return _COLOUR.sub(grey, tag[0])
