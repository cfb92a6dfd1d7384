"""Describes what a system's diagram shows, and its key."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from estimates.reports.blocks import Block
from reliability.engine.system.result import SystemResult
from reliability.engine.system.structure import Node, Path, Standby, names_in, standbys_in
from reliability.reading.table_cells import column_letters
from reliability.wording import system as words
from reliability.wording.figures import percent, short_duration
from reliability.wording.language import gettext as _

# Each part's place among the charts' colours.
PART_TONES = {"software": 1, "staff": 2, "hardware": 3, "other": 8}


@dataclass(frozen=True)
class Box:
    """Holds what is written of a block, a standby group or a common cause."""

    name: str
    lines: Sequence[str]
    part: str | None = None
    share: float | None = None
    # The letter of its common cause.
    letter: str = ""
    is_single_point: bool = False
    has_problem: bool = False


@dataclass(frozen=True)
class Drawing(Block):
    structure: Node
    # By their names in the structure.
    boxes: Mapping[str, Box]
    # By their first members.
    standbys: Mapping[str, Box] = field(default_factory=dict)
    causes: Sequence[Box] = ()
    # What the bars measure. It is empty where there are none.
    bars: str = ""
    # With a selection, every box and group is a link that selects it.
    selected: Path | None = None
    # What those links keep of the page's query.
    query: str = ""


class KeyEntry(NamedTuple):
    # It is a part's name, or else "bar", "danger", "shared", "cause" or "idle".
    mark: str
    sign: str
    meaning: str


def drawing_of(result: SystemResult) -> Drawing:
    """Returns the diagram with its shares of downtime, or of failures where it has none of those."""
    shares, single_points = result.downtime_shares or result.shares, set(result.single_points)
    letters = letters_of([cause.blocks for cause in result.common_causes])
    groups = {standby.members[0]: standby for standby in standbys_in(result.root)}
    boxes = {
        name: Box(
            name,
            [words.block_figure(block), repair_line(block.mttr)],
            block.part,
            shares.get(name),
            letters.get(name, ""),
            name in single_points,
        )
        for name, block in result.blocks.items()
    }
    standbys = {
        first: standby_box(groups[first], part=_part_of(result, one.members), share=shares[one.key])
        for one in result.standby
        for first in one.members[:1]
    }
    causes = [
        Box(
            _("Same program") if cause.assumed else cause_title(cause.name, cause.share),
            [
                share_line(cause.share),
                _("by default") if cause.assumed else repair_line(cause.mttr if cause.share else None),
            ],
            _part_of(result, cause.blocks),
            shares.get(cause.key),
            letters[cause.blocks[0]],
            cause.single_point,
        )
        for cause in result.common_causes
    ]
    return Drawing(result.root, boxes, standbys, causes, shares_title(result))


def _part_of(result: SystemResult, names: Sequence[str]) -> str | None:
    """Returns the part that all these blocks belong to, if there is one."""
    parts = {result.blocks[name].part for name in names}
    return parts.pop() if len(parts) == 1 else None


def shares_title(result: SystemResult) -> str:
    return _("Share of downtime") if result.downtime_shares else _("Share of failures")


def letters_of(causes: Sequence[Sequence[str]]) -> dict[str, str]:
    """Returns the letter of each block's common cause, given the blocks of every cause."""
    return {name: column_letters(place) for place, names in enumerate(causes) for name in names}


def repair_line(mttr: float | None) -> str:
    return "" if mttr is None else _("repair {time}").format(time=_time(mttr))


def cause_title(name: str | None, share: float | None) -> str:
    return name or (_("No common cause") if share == 0 else _("Common cause"))


def share_line(share: float) -> str:
    return _("{share} of their failures").format(share=percent(share, 6)) if share else _("independent")


def standby_box(standby: Standby, **more: Any) -> Box:
    """Returns a standby group's title and the figures of its switch, with the defaults for those not given."""
    warm = _("Warm standby, {share}").format(share=percent(standby.dormant, 6))
    recovery = _("recovery by repair") if standby.switch < 1 else ""
    if standby.recovery is not None:
        recovery = _("recovery {time}").format(time=_time(standby.recovery))
    lines = [
        _("switch works {share}").format(share=percent(standby.switch, 9)),
        _("switchover {time}").format(time=_time(standby.switchover)),
        recovery,
    ]
    return Box({0.0: _("Cold standby"), 1.0: _("Hot standby")}.get(standby.dormant, warm), lines, **more)


def _time(hours: float) -> str:
    return short_duration(hours) if 0 < hours < 1 else words.repair_time(hours)


def key_of(drawing: Drawing) -> Iterator[KeyEntry]:
    """Yields the meaning of each mark that the diagram uses, for the page and for paper alike."""
    parts, names = {box.part or "other" for box in drawing.boxes.values()}, names_in(drawing.structure)
    yield from (KeyEntry(part, "", words.part_name(part)) for part in PART_TONES if part in parts)
    if drawing.bars:
        yield KeyEntry("bar", "", drawing.bars)
    if any(box.is_single_point for box in (*drawing.boxes.values(), *drawing.causes)):
        yield KeyEntry("danger", "!", _("Single point of failure"))
    if len(set(names)) < len(names):
        yield KeyEntry("shared", "=", _("One block, drawn more than once"))
    if drawing.standbys:
        yield KeyEntry("idle", "", _("Waits for the switch"))
    if drawing.causes:
        yield KeyEntry("cause", "A", _("A common cause fails all blocks with its letter"))


def path_text(path: Path) -> str:
    return "-".join(["0", *map(str, path)])


def path_from(text: str) -> Path | None:
    steps = text.split("-")
    return tuple(map(int, steps[1:])) if all(step.isdecimal() and len(step) < 9 for step in steps) else None
