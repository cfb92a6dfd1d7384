"""The command under a 2 GB cap. The inputs that take long to compute are left to benchmarks/limits.py."""

import json
import sys

import pytest

from benchmarks.limit_inputs import CASES, MB, WORKBOOKS, hours, padded, strangers
from benchmarks.limits import estimate, run_capped

pytestmark = [pytest.mark.slow, pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces RLIMIT_AS")]


@pytest.mark.parametrize("name", [name for name, case in CASES.items() if not case.is_slow])
def test_input_is_accepted_at_a_limit_and_refused_by_name_past_it(name, tmp_path):
    case = CASES[name]
    run = estimate(case.content(), tmp_path)

    assert run.status == (2 if case.says else 0), run.errors[-1000:]
    assert case.says in run.errors
    assert run.errors.count("\n") < 1_100
    assert case.says or json.loads((tmp_path / "result.json").read_text())


def test_the_longest_list_is_accepted(tmp_path):
    run = estimate(json.dumps([{"kind": "topology", "modules": 1}] * 10_000).encode(), tmp_path)

    assert run.status == 0
    assert len(json.loads((tmp_path / "result.json").read_text())) == 10_000


def test_a_list_keeps_no_results_in_memory(tmp_path):
    one, many = (estimate(json.dumps([hours(1000)] * count).encode(), tmp_path) for count in (1, 400))

    assert (one.status, many.status) == (0, 0)
    # Kept, the results would take several times the size of their text.
    assert (many.megabytes - one.megabytes) * MB < (tmp_path / "result.json").stat().st_size


@pytest.mark.parametrize(
    ("arguments", "make", "says"),
    [
        (["validate", "input"], lambda: padded(100 * MB + 1), "limit of 100 MB"),
        (["validate", "input"], lambda: b"lines,faults\n" + b"9,9\n" * 10_001, "10,000 rows"),
        (["validate", "input"], WORKBOOKS["workbook that unpacks to 150 MB"].content, "100 times"),
        (["estimate", "-", "--edition", "input"], lambda: padded(100 * MB + 1), "limit of 100 MB"),
        (["report", "input", "-o", "out.pdf"], lambda: padded(10 * MB + 1), "limit of 10 MB"),
        (["report", "input", "-o", "out.pdf"], lambda: json.dumps(strangers(500_000)).encode(), "1,000 listed"),
    ],
)
def test_the_other_commands_have_the_same_limits(arguments, make, says, tmp_path):
    (tmp_path / "input").write_bytes(make())
    run = run_capped(tmp_path, *arguments)

    assert run.status == 2
    assert says in run.errors
