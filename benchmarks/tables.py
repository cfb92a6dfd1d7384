"""Measures the memory and processor time of reading a tracker's export of 500 columns, at 10 MB and at 100.

python -m benchmarks.tables [WORD...] runs the shapes whose names hold any of the words, and "uploads" on a server.
"""

import csv
import io
import json
import random
import sys
import tempfile
from collections.abc import Callable, Iterator
from datetime import datetime, timedelta
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile

from benchmarks.harness import cookies_of, install, machine
from benchmarks.limit_inputs import MB, SHEET, SPACE, workbook
from benchmarks.limits import run_capped
from benchmarks.server import Client, Failure, megabytes, serving
from reliability.reading.table_cells import column_letters

_SIZES = (10, 100)
_HEADINGS = ["Issue key", "Issue Type", "Created", "Description", *(f"Custom field ({place})" for place in range(496))]
_UPLOADS = ("CSV, long texts",) * 4 + ("CSV, every cell filled", "CSV, nearly all empty")

Rows = Iterator[list[str]]


def reports(filled: int, words: int) -> Rows:
    """Yields bugs without end, with so many of their custom fields filled. One in 1,000 has a long stack trace."""
    chance, created = random.Random(1), datetime(2015, 1, 1)
    vocabulary = [f"{chance.getrandbits(32):x}" for _word in range(50_000)]
    yield _HEADINGS
    for number in range(1, sys.maxsize):
        created += timedelta(minutes=chance.expovariate(1 / (5 + number / 1000)))
        text = (
            "at Kiln.fire(Kiln.java:42)\n" * 6000
            if number % 1000 == 1
            else " ".join(chance.choices(vocabulary, k=words))
        )
        fields = chance.choices(vocabulary, k=filled) + [""] * (496 - filled)
        yield [f"KILN-{number}", "Bug", f"{created:%d/%b/%y %I:%M %p}", f'Ошибка "{text}"', *fields]


def as_csv(rows: Rows, size: int) -> bytes:
    content = io.BytesIO()
    writer = csv.writer(text := io.TextIOWrapper(content, "utf-8", newline="", write_through=True))
    while content.tell() < size:
        writer.writerow(next(rows))
    return text.detach().getvalue()


def as_json(rows: Rows, size: int) -> bytes:
    content, headings = bytearray(), next(rows)
    while len(content) < size:
        content += b"," + json.dumps(dict(zip(headings, (cell or None for cell in next(rows)), strict=True))).encode()
    return b"[" + content[1:] + b"]"


def as_xlsx(rows: Rows, size: int) -> bytes:
    """Writes every text into the shared table, as Excel does."""
    content, letters = io.BytesIO(), list(map(column_letters, range(len(_HEADINGS))))
    texts: dict[str, int] = {}
    with ZipFile(io.BytesIO(workbook(""))) as plain, ZipFile(content, "w", ZIP_DEFLATED, compresslevel=1) as archive:
        for name in set(plain.namelist()) - {SHEET, "xl/sharedStrings.xml", "filler"}:
            archive.writestr(name, plain.read(name))
        with archive.open(SHEET, "w") as sheet:
            sheet.write(f"<worksheet {SPACE}><sheetData>".encode())
            for number, row in enumerate(rows, 1):
                cells = (
                    f'<c r="{letter}{number}" t="s"><v>{texts.setdefault(cell, len(texts))}</v></c>'
                    for letter, cell in zip(letters, row, strict=True)
                    if cell
                )
                sheet.write(f'<row r="{number}">{"".join(cells)}</row>'.encode())
                # The texts take about as much again.
                if content.tell() > size * 0.47:
                    break
            sheet.write(b"</sheetData></worksheet>")
        items = "".join(f"<si><t>{text}</t></si>" for text in texts)
        archive.writestr("xl/sharedStrings.xml", f"<sst {SPACE}>{items}</sst>")
    return content.getvalue()


SHAPES: dict[str, Callable[[int], bytes]] = {
    "CSV, long texts": lambda size: as_csv(reports(30, 400), size),
    "CSV, every cell filled": lambda size: as_csv(reports(496, 5), size),
    "CSV, nearly all empty": lambda size: as_csv(reports(10, 60), size),
    "JSON": lambda size: as_json(reports(30, 400), size),
    "XLSX": lambda size: as_xlsx(reports(200, 250), size),
}


def _command(name: str) -> None:
    """Prints the cost of `relicast growth`. Its time is net of that for a small file, which is mostly start-up."""
    runs = []
    with tempfile.TemporaryDirectory() as folder:
        for size in (0.5, *_SIZES):
            length = Path(folder, "export").write_bytes(SHAPES[name](int(size * MB * 0.995))) / MB
            run = run_capped(Path(folder), "growth", "export")
            if run.status:
                raise Failure(run.errors)
            runs.append((length, run))
    (least, base), *rest = runs
    paces = [(run.seconds - base.seconds) / (length - least) for length, run in rest]
    figures = "; ".join(f"{length:.0f} MB: {run.seconds:.1f} s, {run.megabytes} MB" for length, run in runs)
    print(f"{name:24} {figures}; time a MB, large against small: {paces[1] / paces[0]:.2f}", flush=True)


def _uploads() -> None:
    install()
    from estimates import services
    from estimates.accounts.models import User
    from reliability.engine.editions.bundled import bundled_edition

    user = User.objects.create_user("tester")
    project = services.create_project(owner=user, name="Kiln")
    document = {"kind": "growth", "failures": [1, 3, 6, 10, 15]}
    log = services.create_estimate(project=project, author=user, document=document, edition=bundled_edition())
    with serving() as server:
        server.keep_one_worker()
        client, (worker,) = Client(server, {"Cookie": cookies_of(user)}), server.workers
        client.get(log.get_absolute_url())
        print(f"A worker before: {megabytes(worker):.0f} MB")
        for name in _UPLOADS:
            content = SHAPES[name](_SIZES[-1] * MB - MB // 4)
            client.get(client.upload(f"/estimates/{log.pk}/log/import/", "export.csv", content).location)
            now, peak = megabytes(worker), megabytes(worker, peak=True)
            print(f"After an upload and preview of {name}: {now:.0f} MB, peak {peak:.0f} MB", flush=True)


def main() -> None:
    print(machine())
    for name in (*SHAPES, "uploads"):
        if not sys.argv[1:] or any(word in name for word in sys.argv[1:]):
            _command(name) if name in SHAPES else _uploads()


if __name__ == "__main__":
    main()
