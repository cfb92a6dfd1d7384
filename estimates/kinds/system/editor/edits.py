"""Changes a structure. Each edit returns a new one, with the path of the node that the change was about."""

from collections.abc import Mapping

from estimates.kinds.system.diagram.layout import is_series
from reliability.engine.problems import Problem, Refusal
from reliability.engine.system.structure import Group, Node, Path, Standby, group, walk

Edited = tuple[Node, Path]


def node_at(root: Node, path: Path) -> Node | None:
    node = root
    for position in path:
        if isinstance(node, str) or not 0 <= position < len(node.members):
            return None
        node = node.members[position]
    return node


def parent_of(root: Node, path: Path) -> Group | Standby | None:
    parent = node_at(root, path[:-1]) if path else None
    return None if isinstance(parent, str) else parent


def path_of(root: Node, name: str) -> Path:
    return next((path for path, node in walk(root) if node == name), ())


def put(root: Node, path: Path, node: Node) -> Node:
    if not path:
        return node
    assert not isinstance(root, str)
    members: list[Node] = list(root.members)
    members[path[0]] = put(members[path[0]], path[1:], node)
    return _with_members(root, tuple(members))


def renamed(node: Node, names: Mapping[str, str]) -> Node:
    if isinstance(node, str):
        return names.get(node, node)
    return _with_members(node, tuple(renamed(member, names) for member in node.members))


def add(root: Node, path: Path, new: Node, *, as_spare: bool) -> Edited:
    """Puts `new` after the node, or beside it as a spare. It joins a group of that sort, or starts one."""
    node, parent = _node(root, path), parent_of(root, path)
    if not isinstance(node, str) and is_redundant(node) == as_spare:
        return _insert(root, path, len(node.members), new)
    if parent and is_redundant(parent) == as_spare:
        return _insert(root, path[:-1], path[-1] + 1, new)
    return put(root, path, group("parallel" if as_spare else "series", (node, new))), (*path, 1)


def is_redundant(node: Node | None) -> bool:
    return isinstance(node, Group | Standby) and not is_series(node)


def make_standby(root: Node, path: Path) -> Edited:
    """Turns spares in parallel into a hot standby. Blocks that stand in every branch go after it, in series."""
    spares = _node(root, path)
    assert isinstance(spares, Group)
    branches = [(one,) if isinstance(one, str) or is_redundant(one) else one.members for one in spares.members]
    shared = tuple(node for node in branches[0] if all(node in branch for branch in branches))
    rests = [tuple(node for node in branch if node not in shared) for branch in branches]
    # Spares in parallel run all the time, so a hot standby with a sure switch has the very same figures.
    members = tuple(rest[0] if len(rest) == 1 else group("series", rest) for rest in rests)
    standby = _with_members(Standby((), {"dormant": 1.0}), members)
    if shared:
        return put(root, path, group("series", (standby, *shared))), (*path, 0)
    return put(root, path, standby), path


def remove(root: Node, path: Path) -> Edited:
    """Removes a node. A group that is left with one member gives way to it. The last block cannot go."""
    parent = parent_of(root, path)
    if not parent:
        return root, path
    if len(parent.members) == 1:
        return remove(root, path[:-1])
    rest = parent.members[: path[-1]] + parent.members[path[-1] + 1 :]
    if len(rest) == 1:
        return put(root, path[:-1], rest[0]), path[:-1]
    return put(root, path[:-1], _with_members(parent, rest)), (*path[:-1], max(path[-1] - 1, 0))


def shift(root: Node, path: Path, by: int) -> Edited:
    """Swaps the node with its neighbour."""
    parent = parent_of(root, path)
    if not parent or not 0 <= (other := path[-1] + by) < len(parent.members):
        return root, path
    members: list[Node] = list(parent.members)
    members[path[-1]], members[other] = members[other], members[path[-1]]
    return put(root, path[:-1], _with_members(parent, tuple(members))), (*path[:-1], other)


def move(root: Node, path: Path, target: Path, *, as_spare: bool) -> Edited:
    """Takes the node out, and adds it at `target`, which must lie outside it."""
    if target[: len(path)] == path:
        return root, path
    # No block has an empty name, nor one with a null in it, so these two mark the places while the paths change.
    marked, _path = add(put(root, path, ""), target, "\0", as_spare=as_spare)
    marked, _path = remove(marked, path_of(marked, ""))
    arrived = path_of(marked, "\0")
    return put(marked, arrived, _node(root, path)), arrived


def _insert(root: Node, path: Path, position: int, new: Node) -> Edited:
    holder = _node(root, path)
    assert not isinstance(holder, str)
    members = (*holder.members[:position], new, *holder.members[position:])
    return put(root, path, _with_members(holder, members)), (*path, position)


def _with_members(old: Group | Standby, members: tuple[Node, ...]) -> Group | Standby:
    if isinstance(old, Group):
        return group(old.form, members, min(old.k, len(members)))
    blocks = tuple(member for member in members if isinstance(member, str))
    if len(blocks) < len(members):
        raise Refusal(Problem("standby_of_groups"))
    return old._replace(members=blocks)


def _node(root: Node, path: Path) -> Node:
    node = node_at(root, path)
    assert node is not None
    return node
