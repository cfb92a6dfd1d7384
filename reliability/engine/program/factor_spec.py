"""Declares a factor, and the terms that the formulas use by name. The multipliers are declared in `document.py`."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

from reliability.engine import limits
from reliability.engine.editions.features import DEFAULT_LANGUAGE
from reliability.engine.editions.own_questions import ANSWERS_TABLE
from reliability.engine.editions.table_spec import TableSpec
from reliability.engine.limits import Limits
from reliability.engine.ranges import RANGE_FIELDS, amount
from reliability.engine.schema import Accepts, FieldType, Key, Number

# The parts of the fault count, N0 = A·D·S·L.
Metric = Literal["A", "D", "S", "L"]
DENSITY_METRICS: tuple[Metric, ...] = ("A", "D", "S")
DEFAULT_AREA = "average"
# Before an own factor's name in the trace, as in the path of its field.
OWN_FACTOR = "factors."


@dataclass(eq=False)
class FactorSpec(Accepts):
    """Declares a factor. As a field's annotation, it accepts a key of its table, a number or a range."""

    # The papers' own notation, with "_" before a subscript. Those in lower case are ours: the papers have none.
    symbol: str
    # What it multiplies, unless a method moves it or keeps it to itself. None leaves it out of the fault count.
    metric: Metric | None = None
    # Of an expert's number, of the table's rows, and of draws from a range.
    limits: Limits = limits.FACTOR
    # The table in which a row is an answer. An edition need not have it.
    table: str = ""
    grid_separator: str = ""
    # A method may have its own rows in that table.
    per_method: bool = False
    # Its place among the ways to meet a requirement, from 1, if a team can choose another row.
    lever: int = 0
    # For an answer that is more than one row: all the tables that it reads, and all the forms that it takes.
    tables: Mapping[str, TableSpec] = field(default_factory=dict)
    shapes: tuple[FieldType, ...] = ()

    def __post_init__(self) -> None:
        if self.table and not self.tables:
            self.tables = {
                self.table: TableSpec(self.limits, per_method=self.per_method, grid_separator=self.grid_separator)
            }
        self.shapes = self.shapes or (*([Key(self.table)] if self.table else []), *amount(self.limits))


def own_spec(name: str) -> FactorSpec:
    """Returns the declaration of a team's own factor. A trace numbers its symbol."""
    return FactorSpec("k", "D", table=ANSWERS_TABLE + name)


def is_reserved(name: str) -> bool:
    """Returns whether an own factor of this name would be taken for a part of a range."""
    return name.rpartition(".")[2] in RANGE_FIELDS


def _by_area(symbol: str, metric: Metric | None, span: Limits, table: str) -> FactorSpec:
    return FactorSpec(
        symbol, metric, limits=span, tables={table: TableSpec(span, required=(DEFAULT_AREA,), per_method=True)}
    )


TESTING_TERMS = {
    "testing.methods": FactorSpec("S_1", table="testing.methods"),
    "testing.effort": FactorSpec("S_2", table="testing.effort"),
    "testing.testers": FactorSpec("S_3", table="testing.testers", grid_separator="/"),
}
# In the order of a workbook's rows.
TERMS = {
    "area": _by_area("A", "A", limits.DENSITY, "area.density"),
    "reused_share": FactorSpec("s", limits=limits.SHARE, shapes=(Number(limits.SHARE),)),
    "function_points": FactorSpec("FP", limits=limits.FUNCTION_POINTS),
    "language": FactorSpec(
        "L_FP",
        table="language",
        tables={"language": TableSpec(limits.LINES_A_POINT, required=(DEFAULT_LANGUAGE,), optional=True)},
        shapes=(Key("language"),),
    ),
    "lines": FactorSpec("L", "L", limits=limits.LINES),
    "exposure": FactorSpec("C_Б"),
    "load": _by_area("K_Σ", None, limits.LOAD, "area.load"),
    "peak_share": FactorSpec("k_реал"),
    "mips": FactorSpec("r_проц", limits=limits.MIPS),
    "cpu_share": FactorSpec("k_загр", limits=limits.CPU_SHARE),
    "expansion": FactorSpec("E_L", limits=limits.EXPANSION),
    "rate_per_fault": FactorSpec("C"),
    **TESTING_TERMS,
    "testing.hours": FactorSpec("τ"),
    "usual_test_hours": FactorSpec("τ_0"),
    "testing.length": FactorSpec("k_τ", limits=limits.TEST_LENGTH),
    "testing": FactorSpec("Q", limits=limits.TEST_EFFECTIVENESS),
    "density_factor": FactorSpec("k_F"),
    "lambda_factor": FactorSpec("k_λ"),
    "critical_share": FactorSpec("k_крит", limits=limits.CRITICAL_SHARE),
    "speed": FactorSpec("R"),
    "instructions": FactorSpec("B"),
    "peak_runs": FactorSpec("V_пик"),
    "exposure_in_area": FactorSpec("C"),
}
