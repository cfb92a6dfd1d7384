"""Times tables of programs by command: `python -m benchmarks.batches`."""

import contextlib
import io
import random
import tempfile
from functools import partial
from pathlib import Path

from benchmarks.harness import machine, median_seconds, timed
from reliability.cli import main
from reliability.engine.editions.bundled import bundled_edition
from reliability.reading.program_columns import choices
from reliability.reading.table_writer import write_csv

SMALL, LARGE, RANGED = 1_000, 10_000, 20
KEYED = ("area", "organisation", "team", "complexity", "novelty", "tools", "reuse")


def table(size: int) -> bytes:
    """Returns a table of eleven columns with no two rows alike.

    Every row has a requirement, and every other one a range.
    """
    chance, keys = random.Random(0), [list(choices(bundled_edition(), column)) for column in KEYED]
    rows: list[list[str | float]] = [["name", "lines", *KEYED, "testing", "requirement.mttf"]]
    for number in range(size):
        Q = chance.randint(20, 100)
        testing = f"{Q // 2}..{Q}..{Q * 2}" if number % 2 else Q
        rows.append([f"Program {number}", chance.randint(1000, 900_000), *map(chance.choice, keys), testing, 24])
    return write_csv(rows)


def ranged_table(size: int) -> bytes:
    """Returns a table whose every row has twenty factors of its own, each as a range."""
    chance = random.Random(0)
    rows: list[list[str | float]] = [["name", "lines", *(f"factors.own {place}" for place in range(RANGED))]]
    for number in range(size):
        ranges = (f"{chance.uniform(0.5, 0.9):.2f}..1..{chance.uniform(1.1, 2):.2f}" for _place in range(RANGED))
        rows.append([f"Program {number}", chance.randint(1000, 900_000), *ranges])
    return write_csv(rows)


def command(path: Path, *options: str) -> None:
    with contextlib.redirect_stdout(io.StringIO()), contextlib.redirect_stderr(io.StringIO()):
        assert main(["estimate", str(path), "--language", "en", *options]) == 0


def by_command(folder: Path) -> None:
    paths = {size: folder / f"{size}.csv" for size in (SMALL, LARGE)}
    for size, path in paths.items():
        path.write_bytes(table(size))
    seconds = median_seconds({str(size): partial(command, path, "--csv") for size, path in paths.items()}, 3)
    small, large = seconds.values()
    print(f"10,000 rows to CSV / 1,000: {large:.2f} s against {small:.2f} s, ratio {large / small:.1f} (target: 12)")
    for title, options in {"as JSON": ["--json"], "with intervals": ["--csv", "--intervals"]}.items():
        print(f"10,000 rows {title}: {timed(partial(command, paths[LARGE], *options)):.2f} s")
    paths[LARGE].write_bytes(ranged_table(LARGE))
    ranged = timed(partial(command, paths[LARGE], "--csv", "--intervals"))
    print(f"10,000 rows with {RANGED} ranged factors, with intervals: {ranged:.2f} s")


if __name__ == "__main__":
    print(machine())
    with tempfile.TemporaryDirectory() as scratch:
        by_command(Path(scratch))
