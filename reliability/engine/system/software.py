"""Handles what is special about programs in a diagram: shared processors, and copies that fail together."""

from collections.abc import Hashable, Mapping, Sequence
from itertools import chain, zip_longest

from reliability.engine.program.result import ProgramResult
from reliability.engine.system.document import Block
from reliability.engine.system.result import CauseResult
from reliability.engine.system.structure import Node, Standby


def uses_processor(program: ProgramResult) -> bool:
    """Tells whether a program's λ depends on a processor. Where it goes by size, a program's parts already add up."""
    return "cpu_share" in program.factors


def loads(programs: Mapping[str, ProgramResult], processors: Sequence[Sequence[str]]) -> dict[str, float]:
    """Returns what sharing multiplies each λ by.

    Each program claims its `cpu_share`, and claims are cut to fit the whole.
    """
    factors: dict[str, float] = {}
    for names in processors:
        claims = {name: programs[name].factors["cpu_share"].value for name in names if uses_processor(programs[name])}
        if (total := sum(claims.values())) > 1:
            factors |= dict.fromkeys(claims, 1 / total)
    return factors


def claiming_whole_processor(programs: Mapping[str, ProgramResult]) -> list[str]:
    return [
        name
        for name, program in programs.items()
        if uses_processor(program) and program.factors["cpu_share"].origin == "assumed"
    ]


def identities(blocks: Mapping[str, Block], programs: Mapping[str, ProgramResult]) -> dict[str, Hashable]:
    """Returns for each block that holds a program a value that is equal where the program is the same.

    That is so where the answers are the same, or the estimate or the failure log that they were copied from.
    """
    by_estimate: dict[str, Hashable] = {}
    found: dict[str, Hashable] = {}
    for name, block in blocks.items():
        if program := programs.get(name):
            answers = (program.method, *((factor.name, factor.value) for factor in program.trace))
            found[name] = by_estimate.setdefault(block.link.estimate, answers) if block.link else answers
        elif block.source:
            found[name] = block.source.estimate
    return found


def copies(structure: Node, programs: Mapping[str, Hashable]) -> list[list[str]]:
    """Returns the sets of blocks that hold one program and stand in for one another.

    Programs in series stay separate, however alike, so those of two branches are matched in their order.
    """
    if len(set(programs.values())) == len(programs):
        return []
    leaders = {name: name for name in programs}

    def leader(name: str) -> str:
        while leaders[name] != name:
            leaders[name] = name = leaders[leaders[name]]
        return name

    def in_series(node: Node) -> dict[Hashable, list[str]]:
        """Returns, for each program, a block from each separate set in the node."""
        if isinstance(node, str):
            return {programs[node]: [node]} if node in programs else {}
        branches: dict[Hashable, list[list[str]]] = {}
        for member in node.members:
            for program, names in in_series(member).items():
                branches.setdefault(program, []).append(names)
        if isinstance(node, Standby) or node.k < len(node.members):
            for lists in branches.values():
                # A block that stands in every branch backs up nothing.
                everywhere = set.intersection(*({leader(name) for name in names} for names in lists))
                for spares in zip_longest(
                    *([one for one in names if leader(one) not in everywhere] for names in lists)
                ):
                    first, *others = filter(None, spares)
                    for other in others:
                        leaders[leader(other)] = leader(first)
        return {program: list(dict.fromkeys(map(leader, chain(*lists)))) for program, lists in branches.items()}

    in_series(structure)
    sets: dict[str, list[str]] = {}
    for name in programs:
        sets.setdefault(leader(name), []).append(name)
    return [names for names in sets.values() if len(names) > 1]


def typed_copies(blocks: Mapping[str, Block], causes: Sequence[CauseResult]) -> list[list[str]]:
    """Returns the sets of software blocks that have one typed figure and one common cause, and so hold one program."""
    sets: dict[Hashable, list[str]] = {}
    for cause in causes:
        for name in cause.blocks:
            block = blocks[name]
            if cause.share and block.part == "software" and not (block.program or block.source):
                sets.setdefault((cause.key, block.rate, block.mttf), []).append(name)
    return [names for names in sets.values() if len(names) > 1]


def is_supported(program: ProgramResult) -> bool:
    """Tells whether a program's own verdict would be anything other than that it cannot tell."""
    return not program.warns("speed_extrapolated") and program.testing_seen >= program.Q
