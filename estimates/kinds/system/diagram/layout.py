"""Places a diagram's boxes and wires. Series run across and redundant branches down."""

import math
from dataclasses import dataclass, field

from reliability.engine.system.structure import Group, Node, Path, Standby

BOX_WIDTH, BOX_HEIGHT = 164, 84
_GAP_ACROSS, _GAP_DOWN = 22, 14
# Around a group: room for its rails, and for its label above.
_SIDE, _TOP, _BOTTOM = 22, 28, 10
_LEAD, _MARGIN = 18, 8
# In a standby group: room for the switch before its members, and for the switch's figures below them.
_SWITCH, FOOTER = 34, 74
# A switch's contacts stand this far above and below its pivot.
_THROW = 12

# It is (x1, y1, x2, y2).
Wire = tuple[float, float, float, float]


@dataclass(frozen=True)
class Shape:
    path: Path
    node: Node
    x: float
    y: float
    width: float
    height: float


@dataclass
class Layout:
    width: float = 0
    height: float = 0
    # Groups come before their members.
    shapes: list[Shape] = field(default_factory=list)
    wires: list[Wire] = field(default_factory=list)
    # These lead to the spares that wait.
    idle_wires: list[Wire] = field(default_factory=list)
    # Each switch is its arm, from the pivot to the closed contact. The open contact mirrors that below the pivot.
    switches: list[Wire] = field(default_factory=list)
    terminals: list[tuple[float, float]] = field(default_factory=list)


@dataclass(frozen=True)
class _Size:
    width: float
    # From the wire that enters it.
    above: float
    below: float
    members: tuple["_Size", ...] = ()

    @property
    def height(self) -> float:
        return self.above + self.below


def is_series(node: Node) -> bool:
    return isinstance(node, Group) and node.form == "series"


def lay_out(structure: Node) -> Layout:
    size = _measure(structure)
    start, y = _MARGIN + _LEAD, _MARGIN + size.above
    end = start + size.width
    layout = Layout(end + _LEAD + _MARGIN, size.height + 2 * _MARGIN)
    layout.terminals += [(_MARGIN, y), (end + _LEAD, y)]
    layout.wires += [(_MARGIN, y, start, y), (end, y, end + _LEAD, y)]
    _place(layout, structure, size, (), start, y)
    return layout


def boxes_in_a_row(width: float) -> int:
    return max(int((width - _MARGIN - _LEAD) // (BOX_WIDTH + _GAP_ACROSS)), 1)


def in_rows(count: int, width: float, top: float) -> tuple[list[tuple[float, float]], float]:
    """Returns the corners of so many loose boxes, in rows below `top`, and where the last row ends."""
    across, down, in_a_row = BOX_WIDTH + _GAP_ACROSS, BOX_HEIGHT + _GAP_DOWN + _MARGIN, boxes_in_a_row(width)
    places = (divmod(place, in_a_row) for place in range(count))
    corners = [(float(_MARGIN + _LEAD + column * across), top + _GAP_DOWN + row * down) for row, column in places]
    return corners, top + down * math.ceil(count / in_a_row)


def _measure(node: Node) -> _Size:
    if isinstance(node, str):
        return _Size(BOX_WIDTH, BOX_HEIGHT / 2, BOX_HEIGHT / 2)
    members = tuple(map(_measure, node.members))
    if is_series(node):
        width = sum(member.width for member in members) + _GAP_ACROSS * (len(members) - 1) + _SIDE
        above, below = max(member.above for member in members), max(member.below for member in members)
        return _Size(width, above + _TOP, below + _BOTTOM, members)
    height = sum(member.height for member in members) + _GAP_DOWN * (len(members) - 1)
    # Halfway between the first branch's wire and the last one's.
    middle = (members[0].above + height - members[-1].below) / 2
    width, below = max(member.width for member in members) + 2 * _SIDE, height - middle + _BOTTOM
    if isinstance(node, Standby):
        width, below = width + _SWITCH, below + FOOTER
    return _Size(width, middle + _TOP, below, members)


def _place(layout: Layout, node: Node, size: _Size, path: Path, x: float, y: float) -> None:
    """Places a node whose wire enters at (x, y)."""
    layout.shapes.append(Shape(path, node, x, y - size.above, size.width, size.height))
    if not isinstance(node, str):
        (_place_across if is_series(node) else _place_down)(layout, node, size, path, x, y)


def _place_across(layout: Layout, group: Group | Standby, size: _Size, path: Path, x: float, y: float) -> None:
    reached = x
    for position, (member, own) in enumerate(zip(group.members, size.members, strict=True)):
        start = reached + (_GAP_ACROSS if position else _SIDE / 2)
        layout.wires.append((reached, y, start, y))
        _place(layout, member, own, (*path, position), start, y)
        reached = start + own.width
    layout.wires.append((reached, y, x + size.width, y))


def _place_down(layout: Layout, group: Group | Standby, size: _Size, path: Path, x: float, y: float) -> None:
    has_switch = isinstance(group, Standby)
    left, right = x + _SIDE / 2 + _SWITCH * has_switch, x + size.width - _SIDE / 2
    top, levels = y - size.above + _TOP, []
    for position, (member, own) in enumerate(zip(group.members, size.members, strict=True)):
        start, level = (left + right - own.width) / 2, top + own.above
        (layout.idle_wires if has_switch and position else layout.wires).append((left, level, start, level))
        layout.wires.append((start + own.width, level, right, level))
        _place(layout, member, own, (*path, position), start, level)
        levels.append(level)
        top += own.height + _GAP_DOWN
    layout.wires += [(right, y, x + size.width, y), (right, levels[0], right, levels[-1])]
    if has_switch:
        _place_switch(layout, x, y, left, levels)
    else:
        layout.wires += [(x, y, left, y), (left, levels[0], left, levels[-1])]


def _place_switch(layout: Layout, x: float, y: float, rail: float, levels: list[float]) -> None:
    """Closes the switch on the first member, and leaves it open to the rail of the others."""
    pivot, contact = x + 9, rail - 12
    layout.switches.append((pivot, y, contact, y - _THROW))
    layout.wires += [(x, y, pivot, y), (contact, y - _THROW, contact, levels[0]), (contact, levels[0], rail, levels[0])]
    layout.idle_wires += [(contact, y + _THROW, rail, y + _THROW), (rail, min(levels[1], y + _THROW), rail, levels[-1])]
