"""Tells an earlier engine's figures from altered ones, by what each later version of the engine has corrected.

Version 2 changed the law that links hours of testing with Q. It began to count a reused share under the
papers' methods, and an architecture's voters. It sets a load against another only where both are stated.
Spares that hold the same program have since failed together.
Under the empirical method it judges a requirement by real months, sets service data against a falling curve, lets
counted outages lead, and gives a system the mean rate over the horizon.
It changed a failure log's trend and forecast.
"""

import math
from collections.abc import Callable, Iterable, Iterator

from reliability.engine import limits
from reliability.engine.cost import field_of
from reliability.engine.editions.edition import Edition
from reliability.engine.evaluation import evaluate_one
from reliability.engine.program.choosing import verdict_under
from reliability.engine.program.methods import method_of
from reliability.engine.program.result import ProgramResult
from reliability.engine.results import divide, logarithm
from reliability.engine.versions import TOLERANCE, Json, Path, are_close, differences
from reliability.engine.year.ageing import HALF_LIFE
from reliability.engine.year.document import HOURS_PER_MONTH

# Under version 1, hours of testing followed from Q by another law, and a way was chosen by them.
_HOURS = ("test_hours", "test_days", "test_hours_needed", "test_days_needed", "ways")
# Under version 1, these followed from an empirical program's first month.
_OF_THE_VERDICT = ("met", "chance", "verdict", "Q_needed", "length_needed")
# No budget of testing moves these, and a program's own budget does not move the rest either.
_BEFORE_CALIBRATION = ("method", "A", "D", "S", "lines", "hours", "seed", "labour", "labour_days", "cost", "fault_cost")
_BEFORE_TESTING = (*_BEFORE_CALIBRATION, "fault_density", "faults_initial", "lambda_initial")
# What a log's own rows decide. Everything else in its result is judged or forecast.
_OF_THE_ROWS = ("unit", "form", "simulated", "failures", "observed", "left_out", "calendar", "cumulative", "best_model")


def unexplained(document: Json, kept: Json, fresh: Json, edition: Edition, version: int) -> list[Path]:
    """Returns the paths at which a well-formed result is not what that version of the engine would have given."""
    if version == 1 and (explain := _SINCE_VERSION_1.get(fresh["kind"])):
        return list(explain(document, kept, fresh, edition))
    return list(differences(kept, fresh))


def _has_budget(program: Json) -> bool:
    return field_of(program.get("testing"), "hours") is not None


def _is_more_than_first_month(past: Json) -> bool:
    return past.get("hours") is not None and (past["hours"] != HOURS_PER_MONTH or past.get("counts") == "outages")


def _has_new_calibration(program: Json) -> bool:
    return any(
        _has_budget(past["program"])
        or (past["program"].get("mips") is None) != (program.get("mips") is None)
        or (method_of(program).forecasts_service and _is_more_than_first_month(past))
        for past in program.get("history") or ()
    )


def _has_new_rate(program: Json | None) -> bool:
    return program is not None and (_has_budget(program) or _has_new_calibration(program))


def _without_shares(program: Json) -> Json:
    """Returns the program without the reused shares, which the papers' methods ignored."""
    history = [past | {"program": _without_shares(past["program"])} for past in program.get("history") or ()]
    return {field: value for field, value in program.items() if field != "reused_share"} | (
        {"history": history} if history else {}
    )


def _program(program: Json, kept: Json, fresh: Json, edition: Edition) -> Iterator[Path]:
    paths = differences(kept, fresh)
    if (plain := _without_shares(program)) != program:
        if method_of(program).is_published:
            paths = differences(kept, evaluate_one(plain, edition).to_json())
        else:
            paths = (path for path in paths if path[0] != "methods")
    if method_of(program).forecasts_service:
        paths = (path for path in paths if path[-1] not in _OF_THE_VERDICT)
        yield from _first_month_verdict(program, kept)
    if _has_new_rate(program):
        fixed = _BEFORE_CALIBRATION if _has_new_calibration(program) else _BEFORE_TESTING
        yield from (path for path in paths if path[0] in fixed)
    else:
        yield from (path for path in paths if path[0] not in _HOURS and path[-1] not in _HOURS)
    # What cannot be recomputed must still follow from the rest, by the formulas of version 1.
    Q, rate_per_fault = kept["Q"], divide(kept["lambda_initial"], kept["faults_initial"])
    expected = {
        "lambda": kept["lambda_initial"] / Q,
        "mttf": divide(Q, kept["lambda_initial"]),
        "faults_remaining": kept["faults_initial"] / Q,
        "test_hours": divide(logarithm(Q), rate_per_fault),
    }
    if _has_budget(program):
        most = math.log(limits.TEST_EFFECTIVENESS.high)
        expected["Q"] = math.exp(min(program["testing"]["hours"] * rate_per_fault, most))
    for field, value in expected.items():
        if kept[field] is not None and not are_close(kept[field], value, TOLERANCE):
            yield (field,)


def _first_month_verdict(program: Json, kept: Json) -> Iterator[Path]:
    """Checks an empirical program's verdict against its first month's mean rate, which is what version 1 judged."""
    if not (asked := program.get("requirement")):
        return
    chance, verdict = verdict_under(ProgramResult.model_validate(kept), asked, program.get("mttr"))
    judged = {field: kept["requirement"][field] for field in ("chance", "verdict")}
    yield from differences(judged, {"chance": chance, "verdict": verdict}, path=("requirement",))


def _with_first_month_rate(result: Json) -> Json:
    """Returns a program's old result with a horizon of one month, since version 1 gave a system that month's rate."""
    first_month = {"months": 1, "half_life": HALF_LIFE, "change": 0, "age": 0, "shape": [1], "mean_factor": None}
    return result | {"service": first_month}


def _system(system: Json, kept: Json, fresh: Json, edition: Edition) -> Iterator[Path]:
    blocks = dict(system["blocks"])
    for name, block in system["blocks"].items():
        if block.get("program") and not block.get("result"):
            old, new = (result["blocks"][name]["program"] for result in (kept, fresh))
            yield from (("blocks", name, "program", *path) for path in _program(block["program"], old, new, edition))
            blocks[name] = block | {"result": _with_first_month_rate(old)}
        elif block.get("result"):
            blocks[name] = block | {"result": _with_first_month_rate(block["result"])}
    # With its programs' old results, the system gives its old figures, apart from what is drawn for a budget.
    drawn = (
        ("interval", "curve", "requirement")
        if any(_has_new_rate(one.get("program")) for one in blocks.values())
        else ()
    )
    # Copies of a program were independent, and each was given its limit with the others as they were.
    independent = [{"blocks": list(blocks), "share": 0}] if len(blocks) > 1 else []
    again = evaluate_one({"common_causes": independent} | system | {"blocks": blocks}, edition).to_json()
    copies = {("allocation", name) for name, limit in again.get("allocation", {}).items() if "copies" in limit}
    yield from (path for path in differences(kept, again) if path[0] not in drawn and path[:2] not in copies)


def _log(_log: Json, kept: Json, fresh: Json, _edition: Edition) -> Iterable[Path]:
    """Compares the counts and the classical models. Their curves are drawn as far as the forecast reaches."""
    paths = differences(kept, fresh)
    return (path for path in paths if path[0] in _OF_THE_ROWS or (path[0] == "models" and "curve" not in path))


def _architecture(architecture: Json, kept: Json, _fresh: Json, edition: Edition) -> Iterator[Path]:
    """Compares with voters that never fail, since version 1 counted them only in each component's R."""
    components = [one | {"R_mul": 1} for one in architecture["components"]]
    again = evaluate_one(architecture | {"components": components}, edition).to_json()
    for given, one in zip(architecture["components"], again["components"], strict=True):
        if given.get("versions"):
            one |= {"R_mul": given.get("R_mul", 1), "R": one["R"] * given.get("R_mul", 1)}
    return differences(kept, again)


_SINCE_VERSION_1: dict[str, Callable[[Json, Json, Json, Edition], Iterable[Path]]] = {
    "program": _program,
    "system": _system,
    "growth": _log,
    "architecture": _architecture,
}
