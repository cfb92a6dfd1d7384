"""Places a diagram's boxes and wires. Series run across and redundant branches down."""

from dataclasses import dataclass, field

from reliability.engine.system.structure import Group, Node, Path

BOX_WIDTH, BOX_HEIGHT = 164, 84
_GAP_ACROSS, _GAP_DOWN = 22, 14
# Around a group: room for its rails, and for its label above.
_SIDE, _TOP, _BOTTOM = 22, 28, 10
_LEAD, _MARGIN = 18, 8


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
    # Each is (x1, y1, x2, y2).
    wires: list[tuple[float, float, float, float]] = field(default_factory=list)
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


def lay_out(structure: Node) -> Layout:
    size = _measure(structure)
    start, y = _MARGIN + _LEAD, _MARGIN + size.above
    end = start + size.width
    layout = Layout(end + _LEAD + _MARGIN, size.height + 2 * _MARGIN)
    layout.terminals += [(_MARGIN, y), (end + _LEAD, y)]
    layout.wires += [(_MARGIN, y, start, y), (end, y, end + _LEAD, y)]
    _place(layout, structure, size, (), start, y)
    return layout


def _measure(node: Node) -> _Size:
    if isinstance(node, str):
        return _Size(BOX_WIDTH, BOX_HEIGHT / 2, BOX_HEIGHT / 2)
    members = tuple(map(_measure, node.members))
    if node.form == "series":
        width = sum(member.width for member in members) + _GAP_ACROSS * (len(members) - 1) + _SIDE
        above, below = max(member.above for member in members), max(member.below for member in members)
        return _Size(width, above + _TOP, below + _BOTTOM, members)
    height = sum(member.height for member in members) + _GAP_DOWN * (len(members) - 1)
    # Halfway between the first branch's wire and the last one's.
    middle = (members[0].above + height - members[-1].below) / 2
    return _Size(max(member.width for member in members) + 2 * _SIDE, middle + _TOP, height - middle + _BOTTOM, members)


def _place(layout: Layout, node: Node, size: _Size, path: Path, x: float, y: float) -> None:
    """(x, y) is where the wire enters."""
    layout.shapes.append(Shape(path, node, x, y - size.above, size.width, size.height))
    if isinstance(node, Group):
        (_place_across if node.form == "series" else _place_down)(layout, node, size, path, x, y)


def _place_across(layout: Layout, group: Group, size: _Size, path: Path, x: float, y: float) -> None:
    reached = x
    for position, (member, own) in enumerate(zip(group.members, size.members, strict=True)):
        start = reached + (_GAP_ACROSS if position else _SIDE / 2)
        layout.wires.append((reached, y, start, y))
        _place(layout, member, own, (*path, position), start, y)
        reached = start + own.width
    layout.wires.append((reached, y, x + size.width, y))


def _place_down(layout: Layout, group: Group, size: _Size, path: Path, x: float, y: float) -> None:
    left, right = x + _SIDE / 2, x + size.width - _SIDE / 2
    top, levels = y - size.above + _TOP, []
    for position, (member, own) in enumerate(zip(group.members, size.members, strict=True)):
        start, level = x + (size.width - own.width) / 2, top + own.above
        layout.wires += [(left, level, start, level), (start + own.width, level, right, level)]
        _place(layout, member, own, (*path, position), start, level)
        levels.append(level)
        top += own.height + _GAP_DOWN
    layout.wires += [(x, y, left, y), (right, y, x + size.width, y)]
    layout.wires += [(rail, levels[0], rail, levels[-1]) for rail in (left, right)]
