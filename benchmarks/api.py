"""Times the slowest calls that the API's limits on work admit: `python -m benchmarks.api`.

Each sort of costly input is grown until it is refused, and the largest that passes is timed.
"""

import json
import random
import time
from collections.abc import Callable
from itertools import islice, permutations
from typing import Any

from benchmarks.harness import install
from reliability.engine.system.structure import MAX_BLOCKS

Make = Callable[[int], Any]

_RANGED = ("team", "tools", "reuse", "novelty", "complexity", "organisation", "load")
_ASKED = {"mttf": 1, "hours": 0.1, "probability": 0.5}


def _program(seed: int) -> dict[str, Any]:
    ranges = {field: {"low": 0.5, "value": 1, "high": 2} for field in _RANGED}
    return {"lines": 10_000 + seed, "seed": seed, "testing": {"low": 10, "value": 20, "high": 40}, **ranges}


def _system(count: int, programs: int, structure: Callable[[list[str]], Any], **more: Any) -> dict[str, Any]:
    # Rates far apart make the longest integrals.
    blocks = {
        f"b{at}": {"program": _program(at)} if at < programs else {"mttf": 10 ** (at % 13)} for at in range(count)
    }
    return {"kind": "system", "blocks": blocks, "structure": structure(list(blocks)), **more}


def _half(names: list[str]) -> Any:
    return {"k": len(names) // 2 + 1, "of": names}


def _shared(names: list[str]) -> Any:
    pick = random.Random(0)
    return {"parallel": [{"series": [name, *pick.sample(names[:12], 3)]} for name in names]}


def _architecture(count: int, links: int, **more: Any) -> dict[str, Any]:
    times = {"TU": 1, "TA": 0, "TC": 0, "TE": 0.001}
    pairs = islice(permutations(range(count), 2), links)
    return {
        "kind": "architecture",
        "components": [{"name": str(at), "PU": 1 / count, "PF": 0.5, **times} for at in range(count)],
        "links": [{"from": str(one), "to": str(other), "PL": 0.5} for one, other in pairs],
        **more,
    }


def _misspelt(count: int) -> dict[str, Any]:
    pick = random.Random(0)
    names = ["".join(pick.choices("abcd", k=80)) for _name in range(count + 20)]
    return {"kind": "system", "blocks": {name: {"mttf": 1} for name in names[20:]}, "structure": {"series": names[:20]}}


_HOURS = list(range(1000))
_WAYS = dict.fromkeys(("team", "organisation", "tools", "reuse", "testing", "likely"), True)
_SWEEP = {"vary": "PF", "from": 0, "to": 1, "points": 41, "size": 1000}
SORTS: dict[str, Make] = {
    "plain programs": lambda n: [{"lines": 1000 + at} for at in range(n)],
    "programs with ranges": lambda n: [_program(at) for at in range(n)],
    "searches for ways": lambda n: [_program(at) | {"requirement": {"mttf": 1e4}, "ways": _WAYS} for at in range(n)],
    "hundreds of past projects": lambda n: (
        [{"lines": 1, "history": [{"program": {"lines": 9}, "faults": 5}] * 100}] * n
    ),
    "unknown fields": lambda n: {f"requirement_organisation_{at}": 1 for at in range(n)},
    "misspelt blocks": _misspelt,
    "blocks in a vote": lambda n: _system(n, 0, _half, hours=_HOURS),
    "blocks in a vote, two of them programs": lambda n: _system(n + 1, 2, _half, hours=_HOURS, requirement=_ASKED),
    "programs in a vote": lambda n: _system(n, n, _half, hours=_HOURS, requirement=_ASKED),
    "branches over shared blocks": lambda n: _system(n + 11, 0, _shared, hours=_HOURS),
    "branches over shared programs": lambda n: _system(n + 3, 4, _shared, hours=_HOURS, requirement=_ASKED),
    "the same, at three times": lambda n: _system(n + 3, 4, _shared, requirement=_ASKED),
    "compared systems": lambda n: {"kind": "comparison", "hours": _HOURS, "alternatives": [_system(6, 3, _half)] * n},
    "links of an architecture": lambda n: _architecture(200, n, simulate={"ticks": 1e6}),
    "swept architectures": lambda n: [_architecture(40, 1500, sweeps=[_SWEEP] * 4)] * n,
    "simulations": lambda n: [_architecture(30, 200, simulate={"ticks": 5e7, "window_calls": 300})] * n,
}


def main() -> None:
    install()
    from django.test import Client

    from estimates.accounts.models import User
    from estimates.api import cost
    from estimates.api.tokens import issue_token
    from reliability.engine.evaluation import cost_of

    def largest(make: Make, allowance: cost.Allowance) -> int:
        def passes(size: int) -> bool:
            given = make(size)
            if isinstance(given, dict) and len(given.get("blocks", ())) > MAX_BLOCKS:
                return False
            is_small = len(json.dumps(given)) <= allowance.kilobytes * 1024
            return is_small and cost_of(given, allowance.points) <= allowance.points

        low, high = 0, 1
        while passes(high):
            low, high = high, high * 2
        while high - low > 1 + low // 50:
            middle = (low + high) // 2
            low, high = (middle, high) if passes(middle) else (low, middle)
        return low

    secret = issue_token(user=User.objects.create_user("benchmark"), name="benchmark")
    callers = {cost.ANONYMOUS: "", cost.WITH_TOKEN: f"Bearer {secret}"}
    print(f"{'Processor seconds':40}{'without a token':>26}{'with a token':>26}")
    for name, make in SORTS.items():
        cells = []
        for allowance, header in callers.items():
            size, client = largest(make, allowance), Client(headers={"Host": "localhost", "Authorization": header})
            body, started = json.dumps(make(max(size, 1))), time.process_time()
            status = client.post("/api/v1/evaluate", body, "application/json").status_code
            cells.append(f"{size:>10}: {time.process_time() - started:5.2f} s ({status})")
        print(f"{name:40}" + "".join(f"{cell:>26}" for cell in cells), flush=True)


if __name__ == "__main__":
    main()
