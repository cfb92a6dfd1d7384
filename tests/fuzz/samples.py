"""Valid input with every feature in it, for the fuzzers to start from."""

import datetime
import io
from functools import cache

from openpyxl import Workbook

from tests.fuzz.edits import unzipped

TYPED = ("120 000", "1,2 млн", "1.234,5", "1,33×10⁻⁵", "95%", "80k..150k", "от 1 до 3 дней", "1e-5 – 2e-5", "200 FIT")

TABLE = """name;area;lines;team;complexity;novelty;testing;requirement.mttf;hours;critical_share;faults
Биллинг;telecom;120k;2 junior + 1 senior;interactive, portability;B-os;20..125;3 days;1|8;25%;300
"A ""b"" c";aviation;80 000..150 000;1,1;1,4;1;50;100;24;0,5;0
"""

LOGS = (
    "FN,IF,FT\n1,3,3\n2,30,33\n3,0,33\n4,113.5,146.5\n",
    "T,CFC,FC\n10,5,5\n30,5,0\n35,7,2\n",
    "time,fault,indicator\n10,4,1\n0,0,0\n5,1,1\n",
    "Тип;Приоритет;Создано\nОшибка;Major;29/ноя/17 12:14 AM\nStory;;5 марта 2017 г.\nBug;Minor;01.02.2017 10:00\n",
    "Week of\tTest hours\tBugs\n2026-03-02\t10\t3\n2026-W11\t0\t4\n46097\t5\t9\nTotal\t15\t16\n",
    "Date,Failures\n03/08/26,9\n03/15/26,4\nApr 2026,1\n",
    "3, 30, 0, 113.5",
)

_RANGE = {"low": 0.8, "value": 1, "high": 1.5}
_PROGRAM = {"area": "telecom", "lines": {"low": 8e4, "value": 12e4, "high": 2e5}, "critical_share": 0.2, "mttr": 1}
_TIMES = {"TA": 1, "TC": 2, "TE": 3, "TU": 4}
_SYSTEM = {
    "kind": "system",
    "hours": [24],
    "blocks": {
        "app": {"program": _PROGRAM, "mttr": 0.5},
        "a": {"mttf": 2e4, "mttr": 4},
        "b": {"lambda": 5e-5, "mttr": 4},
    },
    "structure": {"series": ["app", {"k": 2, "of": ["a", "b", {"parallel": ["a", "app"]}]}]},
    "requirement": {"mttf": 10, "hours": 8, "probability": 0.9, "availability": 0.99},
    "allocate": ["a"],
    "processors": [["app"]],
}
_ARCHITECTURE = {
    "kind": "architecture",
    "time_unit": "s",
    "allow_unnormalised": True,
    "repair": True,
    "components": [
        {"name": "a", "PU": 0.5, "PF": 0.1, "cost": 1, **_TIMES},
        {
            "name": "b",
            "PU": 0.25,
            "level": 2,
            "versions": [{"PF": 0.1, "cost": 2}, {"PF": 0.2}],
            "R_mul": 0.9,
            **_TIMES,
        },
        {"name": "c", "PU": 0.25, "lambda": 0.1, **_TIMES},
    ],
    "links": [{"from": "a", "to": "b", "PL": 0.5}, {"from": "b", "to": "c", "PL": 0.5}],
    "simulate": {"ticks": 1000, "window_start": 10, "window_calls": 2},
    "sweeps": [
        {"vary": "components", "from": 1, "to": 5, "points": 2, "figure": "TU_for_same_MTTF"},
        {"vary": "PF", "component": "a", "from": 0, "to": 1, "points": 2, "figure": "T_for_same_TR"},
    ],
}
_TOPOLOGY = {"kind": "topology", "modules": 10, "p_module": 0.04, "p_link": 0.02}
DOCUMENTS = (
    _PROGRAM
    | {"team": {"junior": 2, "senior": 1}, "complexity": ["interactive"], "testing": {"hours": 100}, "mips": 100}
    | {"cpu_share": 0.5, "expansion": 4, "test_rigs": 2, "rig_hours": 8, "seed": 1, "reasons": {"lines": "a guess"}}
    | {"requirement": {"lambda": 0.1, "hours": 8, "probability": 0.9, "availability": 0.99}},
    {"lines": 1000, "base_density": 0.01, "load": 5, "organisation": _RANGE, "novelty": 1, "tools": 1, "reuse": _RANGE}
    | {"history": [{"program": {"lines": 4e4, "testing": 10}, "faults": 300, "failures": 3, "hours": 100}]}
    | {"testing": 5, "requirement": {"mttf": 30}, "ways": {"team": True, "testing": 100, "likely": False}},
    {"method": "2019", "lines": 1000, "analytics": 1, "input_data": 1, "reference_product": {"faults": 9, "lambda": 1}}
    | {"testing": {"methods": 1, "effort": _RANGE}, "size_parts": [{"name": "core", "lines": 1000}]},
    _SYSTEM,
    _SYSTEM
    | {"structure": {"parallel": ["app", {"standby": ["a", "b"], "dormant": 0.5, "switch": 0.9, "recovery": 1}]}}
    | {"common_causes": [{"name": "rack", "blocks": ["a", "b"], "share": 0.1}], "requirement": {"mtbf": 100}},
    _ARCHITECTURE,
    {"kind": "growth", "failures": [3, 33, 46, 127, 227, 342], "observed": 500, "since": 1, "ahead": [100]}
    | {"requirement": {"mttf": 90}, "hours_a_day": 8, "until": "2026-03-02", "program": {"lines": 900}, "planned": 900},
    {"kind": "growth", "unit": "days", "periods": [{"end": 7, "failures": 12}, {"end": 14, "failures": 9}]},
    _TOPOLOGY,
    {"kind": "topology", "modules": 3, "size_band": {"lines": 1000, "point": "low"}},
    *(
        {"kind": "comparison", "hours": [1], "alternatives": [one, one]}
        for one in (_PROGRAM, _SYSTEM, _ARCHITECTURE, _TOPOLOGY)
    ),
)


@cache
def workbook_parts():
    book, saved = Workbook(), io.BytesIO()
    sheet = book.active
    for row in (
        ["name", "area", "lines", "team", "faults"],
        ["One", "telecom", 120000, 1.1, 3],
        [True, None, "=C2*2", datetime.date(2026, 5, 1), "#DIV/0!"],
        [datetime.timedelta(hours=30), "aviation", 5, datetime.time(1, 5), 0],
    ):
        sheet.append(row)
    sheet.merge_cells("B2:B3")
    book.create_sheet("Notes").append(["a note"])
    book.save(saved)
    return unzipped(saved.getvalue())
