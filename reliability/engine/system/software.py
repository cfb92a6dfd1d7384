"""Handles what is special about programs in a diagram: shared processors, and copies that fail together."""

from collections.abc import Hashable, Mapping, Sequence

from reliability.engine.program.result import ProgramResult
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


def copies(structure: Node, programs: Mapping[str, ProgramResult], estimates: Mapping[str, str]) -> list[list[str]]:
    """Sets of blocks that hold one program, by its answers or by its estimate, and stand in for one another."""
    by_estimate: dict[str, Hashable] = {}
    identities: dict[str, Hashable] = {}
    for name, program in programs.items():
        answers = (program.method, *((factor.name, factor.value) for factor in program.trace))
        identities[name] = by_estimate.setdefault(estimates[name], answers) if name in estimates else answers
    found: dict[Hashable, set[str]] = {}

    def held_by(node: Node) -> dict[Hashable, frozenset[str]]:
        if isinstance(node, str):
            return {identities[node]: frozenset([node])} if node in identities else {}
        branches: dict[Hashable, set[frozenset[str]]] = {}
        for member in node.members:
            for identity, names in held_by(member).items():
                branches.setdefault(identity, set()).add(names)
        for identity, sets in branches.items():
            if len(sets) > 1 and (isinstance(node, Standby) or node.k < len(node.members)):
                found.setdefault(identity, set()).update(*sets)
        return {identity: frozenset().union(*sets) for identity, sets in branches.items()}

    if len(set(identities.values())) < len(identities):
        held_by(structure)
    return [[name for name in programs if name in names] for names in found.values()]


def is_supported(program: ProgramResult) -> bool:
    """Tells whether a program's own verdict would be anything other than that it cannot tell."""
    return not program.warns("speed_extrapolated") and program.testing_seen >= program.Q
