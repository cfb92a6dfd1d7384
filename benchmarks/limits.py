"""Measures the processor time and peak memory of `relicast estimate` at and past each limit, under a 2 GB cap.

python -m benchmarks.limits [WORD...] runs the cases whose names hold any of the words, or all of them.
"""

import os
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

from benchmarks.harness import machine
from benchmarks.limit_inputs import CASES

CAP = "import resource; resource.setrlimit(resource.RLIMIT_AS, (2**31, 2**31))"
# A process inherits the peak of the one that starts it, so a small one stands between.
_MEASURE = f"""{CAP}
import subprocess, sys
status = subprocess.call(sys.argv[2:], timeout=float(sys.argv[1]))
used = resource.getrusage(resource.RUSAGE_CHILDREN)
print(used.ru_utime + used.ru_stime, used.ru_maxrss // 1024)
sys.exit(status)"""
_TIMEOUT = 600


@dataclass(frozen=True)
class Run:
    status: int
    errors: str
    seconds: float
    megabytes: int


def run_capped(folder: Path, *arguments: str) -> Run:
    command = [sys.executable, "-c", _MEASURE, str(_TIMEOUT), sys.executable, "-m", "reliability", *arguments]
    # OpenBLAS reserves address space for every core, which the cap would count though it is never used.
    environment = os.environ | {"OPENBLAS_NUM_THREADS": "1", "LC_ALL": "C.UTF-8"}
    finished = subprocess.run(command, cwd=folder, env=environment, capture_output=True, encoding="utf-8")
    seconds, peak = finished.stdout.split()[-2:] or ("0", "0")
    return Run(finished.returncode, finished.stderr, float(seconds), int(peak))


def estimate(content: bytes, folder: Path) -> Run:
    (folder / "input").write_bytes(content)
    return run_capped(folder, "estimate", "input", "--output", "result.json")


def main() -> None:
    print(machine())
    for name, case in CASES.items():
        if not sys.argv[1:] or any(word in name for word in sys.argv[1:]):
            with tempfile.TemporaryDirectory() as folder:
                run = estimate(case.content(), Path(folder))
            is_right = run.status == (2 if case.says else 0) and case.says in run.errors
            outcome = ("refused" if case.says else "accepted") if is_right else f"WRONG: {run.errors[-300:]}"
            print(f"{name:52} {run.seconds:6.1f} s {run.megabytes:5} MB  {outcome}", flush=True)


if __name__ == "__main__":
    main()
