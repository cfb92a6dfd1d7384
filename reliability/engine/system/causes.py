"""Finds the common causes in force, and places their events in a structure."""

from collections.abc import Container, Iterable, Mapping, Sequence

from reliability.engine.problems import Problem, Refusal, excerpt
from reliability.engine.system.document import CommonCause
from reliability.engine.system.result import BlockResult, CauseResult
from reliability.engine.system.structure import Group, Node, Standby, group, standbys_in

_NAMES_IN_A_KEY = 4


def causes_in_force(
    structure: Node, blocks: Mapping[str, BlockResult], stated: Sequence[CommonCause], copies: Iterable[Sequence[str]]
) -> list[CauseResult]:
    """Returns the stated causes, and one with a share of 1 for each set of `copies` that they do not name."""
    named = {name for cause in stated for name in cause.blocks}
    left = (tuple(name for name in names if name not in named) for names in copies)
    assumed = [CommonCause.model_construct(blocks=names, share=1.0) for names in left if len(names) > 1]
    if assumed:
        _check_standbys(structure, assumed)
    causes, taken = [], set(blocks)
    for place, cause in enumerate([*stated, *assumed]):
        listed = " + ".join(cause.blocks[:_NAMES_IN_A_KEY]) + " + …" * (len(cause.blocks) > _NAMES_IN_A_KEY)
        taken.add(key := free_key(cause.name.strip() or listed, taken))
        repairs = [hours for name in cause.blocks if (hours := blocks[name].mttr) is not None]
        causes.append(
            CauseResult(
                key=key,
                name=cause.name.strip() or None,
                blocks=cause.blocks,
                share=cause.share,
                assumed=place >= len(stated),
                rate=cause.share * min(blocks[name].rate for name in cause.blocks),
                mttr=max(repairs) if len(repairs) == len(cause.blocks) else None,
            )
        )
    return causes


def _check_standbys(structure: Node, assumed: Sequence[CommonCause]) -> None:
    """Refuses a standby group of which only a part would fail together, since its chain has no such event."""
    places = {name: place for place, cause in enumerate(assumed) for name in cause.blocks}
    for standby in standbys_in(structure):
        if copy := next((name for name in standby.members if name in places), None):
            for other in standby.members:
                if places.get(other) != places[copy]:
                    named = {"given": excerpt(copy), "missing": excerpt(other)}
                    raise Refusal(Problem("copies_split_standby", named, "structure"))


def free_key(wanted: str, taken: Container[str]) -> str:
    """Returns the key of a line among the shares, numbered if a block or another line already has it."""
    key, number = wanted, 1
    while key in taken:
        number += 1
        key = f"{wanted} ({number})"
    return key


def with_events(structure: Node, events: Mapping[str, str]) -> Node:
    """Returns the structure with each block in series with its event, which `events` names.

    An event that fails every member of a group stands once, beside the group, so that nothing need be decided on it.
    """

    def split(node: Node) -> tuple[Node, list[str]]:
        """Returns the node, and the events that are still to be put in series with it."""
        if not isinstance(node, Group):
            name = node.members[0] if isinstance(node, Standby) else node
            return node, [events[name]] if name in events else []
        parts = [split(member) for member in node.members]
        lifted = dict.fromkeys(event for _member, own in parts for event in own)
        if node.k < len(parts):
            for _member, own in parts:
                lifted = {event: None for event in own if event in lifted}
        members = (_in_series(member, [event for event in own if event not in lifted]) for member, own in parts)
        return node._replace(members=tuple(members)), list(lifted)

    return _in_series(*split(structure)) if events else structure


def _in_series(node: Node, events: Sequence[str]) -> Node:
    if not events:
        return node
    return group("series", (*(node.members if isinstance(node, Group) and node.form == "series" else [node]), *events))
