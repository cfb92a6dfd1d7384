"""Turns a structure into a decision diagram: steps, each over parts that fail independently.

A group whose members share no block is one step. Otherwise the diagram decides on a shared block, and goes on with
what is left of the group when that block works and when it has failed. Equal remainders are one node.
"""

from collections.abc import Sequence

from reliability.engine.problems import Problem, Refusal
from reliability.engine.system.structure import Node, Standby
from reliability.engine.time_limit import check_time

# The size, in multiplications, that deciding may add. So few shared blocks as this are never refused.
MAX_SIZE = 500_000
ALWAYS_SHARED = 12
_FEW = 4

# Nodes are numbered: first the blocks, then the groups. These two index the constants from the end of a list.
WORKS, FAILED = -1, -2
# (node, k, members). With k = DECISION, the members are a block, and what remains if it works and if it has failed.
Step = tuple[int, int, tuple[int, ...]]
DECISION = 0


def cost(k: int, members: int) -> int:
    """Returns the multiplications in a step."""
    return members * min(k, members - k + 1) if k else 2


def too_complex(shared: int, limit: float) -> Refusal:
    return Refusal(Problem("diagram_too_complex", {"shared": shared, "limit": limit}, "structure"))


class Compiler:
    """Takes a standby group as one block, under its first member's name."""

    def __init__(self, blocks: Sequence[str], shared: Sequence[str], max_size: float) -> None:
        self._numbers = {name: number for number, name in enumerate(blocks)}
        self._shared = [self._numbers[name] for name in shared]
        # For each node, a bit for every shared block in it.
        self._masks = [0] * len(blocks)
        for bit, number in enumerate(self._shared):
            self._masks[number] = 1 << bit
        self._groups: dict[int, tuple[int, tuple[int, ...]]] = {}
        self._known: dict[tuple[int, tuple[int, ...]], int] = {}
        self._remainders: dict[tuple[int, int], tuple[int, int]] = {}
        self._room = self._max_size = max_size

    @property
    def nodes(self) -> int:
        return len(self._masks)

    def compile(self, structure: Node) -> tuple[int, list[Step]]:
        """Returns the root, and the steps in an order in which each needs only earlier ones."""
        root = self._number(structure)
        if not self._shared:
            return root, [(node, k, members) for node, (k, members) in self._groups.items()]
        # A loop and not recursion, since decisions may follow one another as many times as there are blocks.
        steps: list[Step] = []
        seen = set()
        pending: list[int | Step] = [root]
        while pending:
            node = pending.pop()
            if isinstance(node, tuple):
                steps.append(node)
            elif node in self._groups and node not in seen:
                seen.add(node)
                step = self._step(node)
                pending.append(step)
                pending += step[2]
        return root, steps

    def _number(self, node: Node) -> int:
        if isinstance(node, str):
            return self._numbers[node]
        if isinstance(node, Standby):
            return self._numbers[node.members[0]]
        k, members = node.k, [self._number(member) for member in node.members]
        if self._shared and len(members) > _FEW and k in (1, len(members)):
            # Members with the same shared blocks are decided on together, as one.
            bundles: dict[int, list[int]] = {}
            for member in members:
                bundles.setdefault(self._masks[member], []).append(member)
            return self._nested(k, list(bundles.values()))
        return self._group(k, members)

    def _nested(self, k: int, parts: list[list[int]]) -> int:
        """Returns a parallel group if k is 1 and else a series, as a group of such groups."""
        groups = [self._group(1 if k == 1 else len(part), part) for part in parts]
        return self._group(1 if k == 1 else len(groups), groups)

    def _group(self, k: int, members: list[int]) -> int:
        if k <= 0 or k > len(members):
            return WORKS if k <= 0 else FAILED
        if len(members) == 1:
            return members[0]
        members.sort()
        key = (k, tuple(members))
        node = self._known.get(key)
        if node is None:
            masks, mask = self._masks, 0
            for member in members:
                mask |= masks[member]
            node = self._known[key] = len(masks)
            self._groups[node] = key
            masks.append(mask)
        return node

    def _step(self, node: int) -> Step:
        k, members = self._groups[node]
        masks = self._masks
        seen = twice = 0
        for member in members:
            twice |= seen & masks[member]
            seen |= masks[member]
        if not twice:
            return node, k, members
        if len(members) > 2 and k in (1, len(members)) and len(parts := self._independent(members, twice)) > 1:
            return node, *self._groups[self._nested(k, parts)]
        bit = self._commonest(members, twice)
        block, (works, failed) = self._shared[bit], self._decide(node, 1 << bit)
        # A block that settles the group by itself is in series or in parallel with the rest, which takes half the work.
        if failed == FAILED:
            return node, 2, (block, works)
        if works == WORKS:
            return node, 1, (block, failed)
        return node, DECISION, (block, works, failed)

    def _independent(self, members: tuple[int, ...], twice: int) -> list[list[int]]:
        """Returns the members, in sets that have no block in common."""
        free = []
        tangled: dict[int, list[int]] = {}
        for member in members:
            mask, part = self._masks[member] & twice, [member]
            if not mask:
                free.append(member)
                continue
            for other in [other for other in tangled if other & mask]:
                mask |= other
                joined = tangled.pop(other)
                joined += part
                part = joined
            tangled[mask] = part
        return [*tangled.values(), free] if free else list(tangled.values())

    def _commonest(self, members: tuple[int, ...], twice: int) -> int:
        """Returns the bit of the block that is in most members.

        Of equals it takes the middle one, which cuts a chain in half.
        """
        # Binary counters for all blocks at once: one integer for each digit.
        digits = [0] * len(members).bit_length()
        for member in members:
            carry, place = self._masks[member] & twice, 0
            while carry:
                digits[place], carry = digits[place] ^ carry, digits[place] & carry
                place += 1
        best = twice
        for digit in reversed(digits):
            best = best & digit or best
        middle = ((best & -best).bit_length() + best.bit_length()) // 2 - 1
        upper = best >> middle
        return middle + (upper & -upper).bit_length() - 1

    def _decide(self, node: int, flag: int) -> tuple[int, int]:
        """Returns what remains of a group if the flagged block works, and if it has failed."""
        if known := self._remainders.get((node, flag)):
            return known
        k, members = self._groups[node]
        self._room -= 2 * cost(k, len(members))
        if self._room < 0:
            raise too_complex(len(self._shared), self._max_size)
        check_time()
        masks, groups = self._masks, self._groups
        if_works, if_failed, k_works = [], [], k
        for member in members:
            if not masks[member] & flag:
                if_works.append(member)
                if_failed.append(member)
            elif member not in groups:
                k_works -= 1
            else:
                works, failed = self._decide(member, flag)
                if works == WORKS:
                    k_works -= 1
                else:
                    if_works.append(works)
                if failed != FAILED:
                    if_failed.append(failed)
        remainders = self._remainders[node, flag] = self._group(k_works, if_works), self._group(k, if_failed)
        return remainders
