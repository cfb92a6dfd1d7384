"""Finds ways to meet a requirement by changing only what the user allows: never the area, method or processor."""

import math
from bisect import bisect_left
from collections.abc import Callable, Sequence
from typing import Any

from reliability.engine.editions.edition import Edition, Row
from reliability.engine.editions.own_questions import own_questions
from reliability.engine.problems import Problem, Refusal
from reliability.engine.program.document import LEVERS, Program, Testing, WaysToTry
from reliability.engine.program.factor_spec import OWN_FACTOR
from reliability.engine.program.factors import FACTORS, spec_of
from reliability.engine.program.in_service import forecast_of
from reliability.engine.program.labour import REUSE_STAGE
from reliability.engine.program.result import Factor, ProgramResult, Way, Ways
from reliability.engine.program.search import Lever, search
from reliability.engine.program.testing import effectiveness_of, length_for
from reliability.engine.program.uncertainty import Uncertainty
from reliability.engine.ranges import Range, as_json
from reliability.engine.requirement import EVEN, LIKELY
from reliability.engine.results import divide

# Their factors, a fifth of the others', would win every search, and few programs can be generated.
CASE_FAMILIES = ("case", "design-tools")
MAX_WAYS = 6
# The search holds them all at once, and each own question at least doubles them.
MAX_COMBINATIONS = 1_000_000
_ROUND_QS = [first * 10**power / 10 for power in range(7) for first in (10, 12, 15, 20, 25, 30, 40, 50, 60, 80)]
_ROUND_LENGTHS = [tenths / 10 for tenths in (*range(1, 60), *range(60, 200, 5), *range(200, 1001, 50))]


def levers_of(result: ProgramResult, edition: Edition) -> list[str]:
    """Returns the factors that a way may change. One that another answer decides, as the reused share does, is none."""
    own = (OWN_FACTOR + name for name, question in own_questions(edition).items() if question.can_change)
    levers = [one for one in (*LEVERS, *own) if one in result.factors and result.factors[one].origin != "derived"]
    return [lever for lever in levers if lever != "reuse" or not result.is_size_of_new_code]


def better_rows(lever: str, result: ProgramResult, edition: Edition, case_tools: bool = True) -> list[Row]:
    """Returns the rows that lower λ, the mildest first. Other tools must run on the same kind of network."""
    factor = result.factors[lever]
    rows = [row for row in edition.table(spec_of(lever).table, result.method.name).values() if row.value < factor.value]
    if lever == "tools":
        networks = [row.key.partition("/")[2] for row in factor.rows if "/" in row.key]
        rows = [row for row in rows if case_tools or row.key.partition("/")[0] not in CASE_FAMILIES]
        rows = [row for row in rows if not networks or row.key.partition("/")[2] in ("", *networks)]
    return sorted(rows, key=lambda row: -row.value)


def find_ways(
    program: Program, result: ProgramResult, edition: Edition, evaluate: Callable[[Program], ProgramResult]
) -> Ways:
    asked = program.ways
    assert asked is not None
    options = {lever: _allowed_rows(lever, asked, result, edition) for lever in levers_of(result, edition)}
    if math.prod(len(rows) + 1 for rows in options.values()) > MAX_COMBINATIONS:
        raise Refusal(Problem("too_many_combinations", {"limit": MAX_COMBINATIONS}, "ways"))
    # A lever that cannot move would only add a dimension to the search.
    options = {lever: rows for lever, rows in options.items() if rows}
    most_Q = min(result.testing_seen if asked.testing is True else float(asked.testing), result.testing_seen)
    usual = result.usual_Q
    by_length = not program.method.gives_test_hours or "testing.length" in result.factors
    # Each Q, and the answer that gives it.
    if by_length:
        plans = {effectiveness_of(length, usual): length for length in _ROUND_LENGTHS}
    else:
        plans = {Q: Q for Q in sorted({*_ROUND_QS, most_Q})}
    Qs = [Q for Q in plans if result.Q < Q <= most_Q]

    allowed = _headroom(result, asked.likely)
    levers = [_lever(name, rows, result, edition) for name, rows in options.items()]
    testing = [1, *(result.Q / Q for Q in Qs)]
    found = search(levers, testing, allowed)
    untested = program.method.untested_factors
    if untested:
        # A way that rests on an untested table must not hide those that do not, so they come first.
        tested = [Lever([1], [1]) if name in untested else one for name, one in zip(options, levers, strict=True)]
        found = list(dict.fromkeys([*search(tested, testing, allowed), *found]))

    def way(picks: Sequence[int]) -> Way:
        keys = {name: rows[pick - 1].key for (name, rows), pick in zip(options.items(), picks, strict=False) if pick}
        changes: dict[str, Any] = {name: key for name, key in keys.items() if name in LEVERS}
        answers, shown = dict(changes), list(keys)
        if own := {name.removeprefix(OWN_FACTOR): key for name, key in keys.items() if name not in LEVERS}:
            # The whole field, so that putting it into the document keeps the other factors.
            answers["factors"] = factors = program.factors | own
            changes["factors"] = {name: one if isinstance(one, str) else as_json(one) for name, one in factors.items()}
        if picks[-1]:
            shown.append("testing.length" if by_length else "testing")
            more = _with_scaled_range(
                plans[Qs[picks[-1] - 1]], result.factors.get("testing.length" if by_length else "testing")
            )
            answers["testing"] = Testing.model_construct(length=more) if by_length else more
            changes["testing"] = {"length": as_json(more)} if by_length else as_json(more)
        changed = evaluate(program.model_copy(update={**answers, "ways": None}))
        assert changed.requirement is not None
        return Way(
            changes=changes,
            factors=tuple(changed.factors[name] for name in shown),
            rate=changed.rate,
            chance=changed.requirement.chance,
            verdict=changed.requirement.verdict,
            labour_days=changed.labour_days,
            test_hours=changed.test_hours,
            length=length_for(changed.Q, usual) if picks[-1] else None,
            untested=any(name in changes for name in untested) or None,
            missed_mean=changed.year.missed_mean if changed.year else None,
            service_cost=changed.year.cost if changed.year else None,
        )

    def confirmed(picks: Sequence[int]) -> Way | None:
        """Adds testing until the way's own chance reaches the aim, since its changes may have widened the band."""
        if not ((first := way(picks)).chance < LIKELY and asked.likely):
            return first
        longer = [[*picks[:-1], step] for step in range(picks[-1] + 1, len(testing))]
        place = bisect_left(longer, True, key=lambda one: way(one).chance >= LIKELY)
        return way(longer[place]) if place < len(longer) else None

    best = found[:1] if not found or not any(found[0]) else _shortlist(found, levers)
    if ways := tuple(filter(None, map(confirmed, best))):
        return Ways(found=ways)
    nearest = way([*map(len, options.values()), len(Qs)])
    # The margin allowed for ranges that these changes may have replaced with rows.
    suffices = asked.likely and nearest.verdict == "likely"
    return Ways(found=(nearest,)) if suffices else Ways(found=(), nearest=nearest)


def _headroom(result: ProgramResult, likely: bool) -> float:
    """Returns the most that a way may multiply λ by, to meet the requirement or to be likely to."""
    if result.year and result.year.goal:
        return forecast_of(result).judge(result.year.goal).headroom(LIKELY if likely else EVEN)
    assert result.requirement is not None
    counts_outages = result.requirement.counts == "outages"
    allowed = divide(result.requirement.limit, (result.lambda_critical or 0) if counts_outages else result.rate)
    if not likely:
        return allowed
    uncertainty = Uncertainty.of(result)
    return allowed / math.exp((uncertainty.critical_rate if counts_outages else uncertainty.rate).quantile(LIKELY))


def _with_scaled_range(more: float, planned: Factor | None) -> float:
    """Returns a new Q or length with the planned range scaled to it, since more testing is no more certain."""
    if planned is None or planned.low is None or planned.high is None or not planned.value:
        return more
    span = FACTORS[planned.name].limits
    low, high = (span.clip(float(f"{end * more / planned.value:.3g}")) for end in (planned.low, planned.high))
    return Range(min(low, more), more, max(high, more))


def _allowed_rows(lever: str, asked: WaysToTry, result: ProgramResult, edition: Edition) -> list[Row]:
    how_far = getattr(asked, lever) if lever in LEVERS else asked.factors.get(lever.removeprefix(OWN_FACTOR))
    if not how_far:
        return []
    lowest = 0 if how_far is True else edition.table(spec_of(lever).table, result.method.name)[how_far].value
    return [row for row in better_rows(lever, result, edition, asked.case_tools) if row.value >= lowest]


def _lever(name: str, rows: Sequence[Row], result: ProgramResult, edition: Edition) -> Lever:
    now = result.factors[name]
    # Labour goes by the general rows, where the method has its own.
    general = edition.table(spec_of(name).table)
    labour_now = general.get(now.rows[0].key, now).value if len(now.rows) == 1 else now.value
    labours = [1, *(general.get(row.key, row).value / labour_now for row in rows)]
    share_of_labour = {"tools": 1, "reuse": result.labour.stages[REUSE_STAGE] / result.labour_days}.get(name, 0)
    rates = [1, *(row.value / now.value for row in rows)]
    return Lever(rates, [1 + share_of_labour * (ratio - 1) for ratio in labours])


def _shortlist(found: list[tuple[int, ...]], levers: Sequence[Lever]) -> list[tuple[int, ...]]:
    """Returns the ways with the fewest changes, and always those with the least labour and the least testing."""

    def labour(way: tuple[int, ...]) -> float:
        return math.prod(lever.labours[pick] for lever, pick in zip(levers, way, strict=False))

    kept = dict.fromkeys([min(found, key=labour), min(found, key=lambda way: way[-1]), *found])
    return sorted(list(kept)[:MAX_WAYS], key=found.index)
