"""Builds input at, just past and far past each limit. `tests/limits` checks the outcomes, and `limits.py` the cost."""

import io
import json
import struct
import zipfile
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from reliability.reading.table_writer import write_xlsx

MB = 2**20
PROGRAM = {"lines": 1000}
SHEET = "xl/worksheets/sheet1.xml"
SPACE = 'xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"'


@dataclass(frozen=True)
class Case:
    # Gives a file's bytes, or what to write as JSON.
    make: Callable[[], Any]
    # What the refusal must say. Empty for input that is accepted.
    says: str = ""
    # Left to the benchmark.
    is_slow: bool = False

    def content(self) -> bytes:
        made = self.make()
        return made if isinstance(made, bytes) else json.dumps(made, separators=(",", ":")).encode()


def padded(size: int) -> bytes:
    return json.dumps(PROGRAM).encode().ljust(size)


def rows(count: int) -> bytes:
    return b"lines\n" + b"1000\n" * count


def hours(count: int) -> dict[str, Any]:
    return PROGRAM | {"hours": [1] * count}


def history(count: int) -> dict[str, Any]:
    return PROGRAM | {"history": [{"program": PROGRAM, "faults": 9}] * count}


def comparison(count: int, alternative: Any = PROGRAM, **more: Any) -> dict[str, Any]:
    return {"kind": "comparison", "alternatives": [alternative] * count, **more}


def system(count: int, block: Any = None, **more: Any) -> dict[str, Any]:
    blocks = dict.fromkeys(map(str, range(count)), block or {"mttf": 1e6})
    return {"kind": "system", "blocks": blocks, "structure": {"series": list(blocks)}, **more}


def nested(depth: int, innermost: Any = "0") -> dict[str, Any]:
    for _level in range(depth):
        innermost = {"series": [innermost]}
    return system(1, structure=innermost)


def repeated(count: int) -> dict[str, Any]:
    """Returns votes on the same blocks in unrelated orders, which no order of deciding them keeps small."""
    names = list(map(str, range(count)))
    chains = [[names[place * step % count] for place in range(count)] for step in (1, 7, 11)]
    paths = [{"parallel": [{"series": chain[at : at + 2]} for at in range(0, count, 2)]} for chain in chains]
    return system(count, structure={"k": 2, "of": paths})


def architecture(count: int, links: int = 0, **more: Any) -> dict[str, Any]:
    each = {"PU": 1 / count, "PF": 1e-6, "TU": 1, "TA": 0, "TC": 0, "TE": 0}
    pairs = ((at % count, (at % count + 1 + at // count) % count) for at in range(links))
    return {
        "kind": "architecture",
        "components": [{"name": str(place), **each} for place in range(count)],
        "links": [{"from": str(origin), "to": str(target), "PL": 0.1} for origin, target in pairs],
        **more,
    }


def simulation(calls: float) -> dict[str, Any]:
    return architecture(2, simulate={"ticks": calls})


def strangers(count: int) -> dict[str, int]:
    return dict.fromkeys(map(str, range(count)), 0)


def workbook(cells: str, after: str = "", parts: Mapping[str, str] | None = None) -> bytes:
    """Returns a workbook with one program and then `cells`.

    Unpacked filler keeps it from being refused for its packing alone.
    """
    with zipfile.ZipFile(io.BytesIO(write_xlsx({"Programs": [["lines"], [1000]]}))) as plain:
        contents = {name: plain.read(name).decode() for name in plain.namelist()}
    start = '<row><c t="inlineStr"><is><t>lines</t></is></c></row><row><c><v>1000</v></c></row>'
    contents[SHEET] = f"<worksheet {SPACE}><sheetData>{start}{cells}</sheetData>{after}</worksheet>"
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in (contents | dict(parts or {})).items():
            archive.writestr(name, content)
        archive.writestr("filler", bytes(MB), zipfile.ZIP_STORED)
    return packed.getvalue()


def lying(method: int = zipfile.ZIP_DEFLATED, megabytes: int = 100) -> bytes:
    """Returns a large workbook whose shared strings claim to unpack to 100 bytes."""
    packed = io.BytesIO(workbook(""))
    with zipfile.ZipFile(packed, "a", method) as archive, archive.open("xl/SharedStrings.xml", "w") as part:
        for _megabyte in range(megabytes):
            part.write(b" " * MB)
    true, false = (struct.pack("<II", archive.infolist()[-1].compress_size, size) for size in (megabytes * MB, 100))
    return packed.getvalue().replace(true, false)


def shared_text(length: int, uses: int) -> bytes:
    strings = {"xl/sharedStrings.xml": f"<sst {SPACE}><si><t>{'a' * length}</t></si></sst>"}
    return workbook('<row><c t="s"><v>0</v></c></row>' * uses, parts=strings)


def _around(
    name: str, make: Callable[[int], Any], limit: int, far: int, says: str, is_slow: bool = False
) -> dict[str, Case]:
    return {
        f"{name}, at the limit": Case(lambda: make(limit), is_slow=is_slow),
        f"{name}, just past": Case(lambda: make(limit + 1), says),
        f"{name}, far past": Case(lambda: make(far), says),
    }


_MORE, _CELLS, _UNPACKS = "more errors than", "more than 2,000,000 cells", "100 times its size, or more than 1,024 MB"
_COLUMNS = "more than 2,000 columns"
_PROGRAM_BLOCK = {"program": {"lines": {"low": 1, "value": 2, "high": 3}}}

WORKBOOKS = {
    "workbook that unpacks to 150 MB": Case(lambda: workbook(" " * 150 * MB), _UNPACKS),
    "workbook with lying headers": Case(lying, "cannot be read"),
    "workbook with lying headers, in bzip2": Case(lambda: lying(zipfile.ZIP_BZIP2, 5), "cannot be read"),
    "workbook with one long text in 9,000 cells": Case(lambda: shared_text(MB, 9_000), "10,000,000 characters"),
    "workbook with a text of 10 MB": Case(lambda: shared_text(10 * MB, 1), "5,000,000 characters"),
    "workbook with a cell in the far corner": Case(
        lambda: workbook('<row r="1048576"><c r="XFD1048576"><v>1</v></c></row>'), _COLUMNS
    ),
    "workbook with a corner cell that states no place": Case(
        lambda: workbook('<row r="1048576">' + "<c/>" * 16_383 + "<c><v>1</v></c></row>"), _COLUMNS
    ),
    "workbook with 300,000 merges of a whole column": Case(
        lambda: workbook("", f"<mergeCells>{300_000 * '''<mergeCell ref='A2:A9000'/>'''}</mergeCells>"), _CELLS
    ),
}

CASES = {
    **_around("file", padded, 10 * MB, 100 * MB, "limit of 10 MB"),
    **_around("documents", lambda count: [PROGRAM] * count, 10_000, 500_000, "limit is 10,000", is_slow=True),
    **_around("rows", rows, 10_000, 900_000, "more than 10,000 rows"),
    **_around("hours", hours, 1_000, 5_000_000, "limit is 1,000"),
    **_around("alternatives", comparison, 50, 500_000, "limit is 50"),
    **_around("history", history, 10_000, 200_000, "limit is 10,000"),
    **_around("blocks", system, 2_000, 200_000, "limit is 2,000"),
    **_around("depth", nested, 50, 240, "50"),
    **_around("components", architecture, 1_000, 100_000, "limit is 1,000"),
    **_around("calls", simulation, 10**8, 10**12, "100,000,000"),
    **_around("modules", lambda count: {"kind": "topology", "modules": count}, 10_000, 10**18, "to 10,000"),
    "12 repeated blocks": Case(lambda: repeated(12)),
    "200 repeated blocks": Case(lambda: repeated(200), "500,000"),
    "JSON nested 900 deep": Case(lambda: b'{"kind":' + b"[" * 900 + b"]" * 900 + b"}", "500 levels"),
    "JSON nested a million deep": Case(lambda: b"[" * 10**6, "500 levels"),
    "5 million members, 49 deep": Case(lambda: nested(49, {"series": [0] * 5_000_000}), "20,000"),
    "10,000 documents × 500 hours": Case(lambda: [hours(500)] * 10_000, is_slow=True),
    "5,000 documents × 1,000 hours": Case(lambda: [hours(1000)] * 5_000, is_slow=True),
    "10,000 documents × 1,000 hours": Case(lambda: [hours(1000)] * 10_000, "limit of 10 MB"),
    "50 alternatives × 2,000 blocks": Case(lambda: comparison(50, system(2000), hours=[1] * 1000), is_slow=True),
    "50 alternatives × 200 programs": Case(
        lambda: comparison(50, system(200, _PROGRAM_BLOCK), hours=[1] * 1000), is_slow=True
    ),
    "6 alternatives × 2,000 programs": Case(lambda: comparison(6, system(2000, _PROGRAM_BLOCK)), "10,000 programs"),
    "50 alternatives × 2,000 programs": Case(
        lambda: comparison(50, system(2000, _PROGRAM_BLOCK)), "10,000 programs", is_slow=True
    ),
    "2,000 programs × 1,000 hours": Case(lambda: system(2000, _PROGRAM_BLOCK, hours=[1] * 1000), is_slow=True),
    "50 alternatives × 1,000 components": Case(lambda: comparison(50, architecture(1000, 2000)), is_slow=True),
    "1,000 components × 280,000 links": Case(
        lambda: architecture(1000, 280_000, simulate={"ticks": 1e7}), is_slow=True
    ),
    "10 simulations of 10⁸ calls": Case(lambda: [simulation(10**8)] * 10, is_slow=True),
    "errors: unknown fields": Case(lambda: strangers(900_000), _MORE),
    "errors: unknown reasons": Case(lambda: PROGRAM | {"reasons": strangers(900_000)}, _MORE),
    "errors: unknown keys in a diagram": Case(lambda: nested(1, strangers(900_000)), _MORE),
    "errors: empty links": Case(lambda: architecture(2) | {"links": [{}] * 999_000}, _MORE),
    "errors: unknown blocks on processors": Case(lambda: system(1, processors=[["x"] * 1200] * 2000), _MORE),
    "errors: 10,000 documents × 300": Case(lambda: [{"hours": [-1] * 300}] * 10_000, _MORE, is_slow=True),
    "errors: 10,000 rows × 8": Case(
        lambda: (
            b"lines;area;team;tools;reuse;novelty;complexity;testing\n"
            + (b";".join([b"wrong" * 25] * 8) + b"\n") * 10_000
        ),
        "Row 10001",
        is_slow=True,
    ),
    "a cell of 10 MB": Case(lambda: b"lines\n" + b"1" * (10 * MB - 6), "5,000,000 characters"),
    "10 million empty cells": Case(lambda: b"lines;name\n" + b";" * 10**7, "5,000,000 characters"),
    "a table past 100 MB": Case(lambda: rows(21 * MB), "Export fewer columns"),
    **WORKBOOKS,
}
