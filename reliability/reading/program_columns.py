"""Declares a program's columns. Each is named as its field in a document, with a dot for a field inside one."""

from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal

from reliability.engine import limits
from reliability.engine.editions.edition import Edition, Row
from reliability.engine.editions.features import DEFAULT_LANGUAGE
from reliability.engine.program.document import AGE, CHANGE, COMPLEXITY_TABLES, HALF_LIVES, MULTIPLIERS
from reliability.engine.program.factor_spec import OWN_FACTOR
from reliability.engine.program.factors import FACTORS, TESTING_METRICS, spec_of
from reliability.engine.program.methods import EMPIRICAL, METHODS
from reliability.engine.year.document import MONTHS
from reliability.reading.compound_cells import HEADS, SHARE, Amount, Numbers, PassedOver, Reuse, Team, Ticks
from reliability.reading.numbers import Quantity
from reliability.reading.own_columns import REASON
from reliability.reading.program_headings import HEADINGS
from reliability.reading.quantities import (
    FUNCTION_POINTS,
    LINES,
    MIPS,
    MONEY,
    PROBABILITY,
    SERVICE_HOURS,
    TEST_LENGTH,
    hours,
    months,
    short_hours,
)
from reliability.reading.table_cells import ColumnReader, Key, KeyOrNumber, Number, Reader, Text
from reliability.reading.tables import Column

LONGEST_NAME = 200
MAX_TIMES = 24

_RATE = Quantity(limits.RATE, units={"fit": Decimal("1e-9"), "/h": 1, "/ч": 1, "per hour": 1, "в час": 1})
# The fields that may be a range.
AMOUNTS = {
    **{
        name: Quantity(FACTORS[name].limits)
        for name in (*MULTIPLIERS, *TESTING_METRICS, "load", "testing", "expansion")
    },
    "lines": LINES,
    "function_points": FUNCTION_POINTS,
    "testing.length": TEST_LENGTH,
    "base_density": Quantity(limits.DENSITY),
    "mips": MIPS,
    "cpu_share": Quantity(limits.CPU_SHARE, is_share=True),
    "critical_share": Quantity(limits.CRITICAL_SHARE, is_share=True),
}
_METHOD_NAMES = {
    **{
        year: (f"Method {year}", f"Метод {year}", f"{year}.0", f"{int(year):,}")
        for year, method in METHODS.items()
        if method.is_published
    },
    EMPIRICAL.name: ("Empirical method", "Эмпирический метод", "эмпирический"),
}
# The source of the language table has none of these.
_OTHER_LANGUAGES = ("Python", "Go", "PHP", "Kotlin", "Rust")
_TABLES = {
    **{name: (spec.table,) for name, spec in FACTORS.items() if spec.table},
    "area": ("area.density",),
    "complexity": COMPLEXITY_TABLES,
}


def choices(edition: Edition, column: str) -> dict[str, Row]:
    """Returns the rows that a column's keys name."""
    tables = spec_of(column).tables if column.startswith(OWN_FACTOR) else _TABLES.get(column, ())
    return {key: row for table in tables for key, row in edition.table(table).items()}


def program_columns(edition: Edition, with_ranges: bool = True) -> list[Column]:
    readers = _readers(edition, with_ranges)
    main = [
        Column(name, english, russian, readers[name], aliases=(*aliases, f"{name}.value"))
        for name, (english, russian, *aliases) in HEADINGS.items()
    ]
    main = [replace(one, required=True, alternative="function_points") if one.name == "lines" else one for one in main]
    return [*main, *(replace(column, is_minor=True) for column in _parts(main, edition))]


def _readers(edition: Edition, with_ranges: bool) -> dict[str, ColumnReader]:
    def keys(column: str) -> Key:
        # A retired row is known by its label too, so that the refusal can say that it is retired.
        rows = choices(edition.with_retired_answers, column).values()
        offered = choices(edition, column)
        labels: dict[str, tuple[str, ...]] = {row.key: (row.label_en, row.label_ru) for row in rows}
        if column == "language" and DEFAULT_LANGUAGE in labels:
            labels[DEFAULT_LANGUAGE] += tuple(name for name in _OTHER_LANGUAGES if not Key(labels).find(name))
        return Key(labels, decree_letters=column == "novelty", offered=offered)

    numbers: dict[str, Reader] = {
        name: Amount(quantity, needs_dots=name == "reuse") if with_ranges else Number(quantity)
        for name, quantity in AMOUNTS.items()
    }
    language = keys("language")
    return {
        **numbers,
        **{name: KeyOrNumber(keys(name), number) for name, number in numbers.items() if choices(edition, name)},
        "name": Text(LONGEST_NAME),
        "kind": Key({"program": ("программа",)}),
        "method": Key(_METHOD_NAMES),
        "area": keys("area"),
        # Beside lines it has no effect, so any language may stand there.
        "language": lambda row: PassedOver() if "lines" in row else language,
        "reuse": Reuse(keys("reuse"), numbers["reuse"]),
        "reused_share": Number(SHARE),
        **dict.fromkeys(("cost", "fault_cost", "incident_cost", "minute_cost", "miss_cost"), Number(MONEY)),
        "incident_hours": Number(short_hours(limits.AMOUNT)),
        "currency": Text(LONGEST_NAME),
        "service.months": Number(replace(months(MONTHS), is_count=True)),
        "service.half_life": Number(months(HALF_LIVES)),
        "service.change": Number(Quantity(CHANGE, is_share=True)),
        "service.age": Number(months(AGE)),
        "requirement.per_month": Number(Quantity(limits.RATE)),
        "team": Team(keys("team"), numbers["team"]),
        "complexity": Ticks(keys("complexity"), numbers["complexity"]),
        "testing.hours": Number(hours(limits.TEST_HOURS)),
        "requirement.mttf": Number(hours(limits.RATE)),
        "requirement.lambda": Number(_RATE),
        "requirement.probability": Number(PROBABILITY),
        "requirement.hours": Number(SERVICE_HOURS),
        "requirement.availability": Number(PROBABILITY),
        "requirement.counts": Key({"failures": ("отказы", "все отказы"), "outages": ("остановки", "простои")}),
        "mttr": Number(short_hours(limits.AMOUNT)),
        "reference_product.faults": Number(Quantity(limits.POSITIVE_AMOUNT)),
        "reference_product.lambda": Number(_RATE),
        "test_rigs": Number(Quantity(limits.RIGS, is_count=True)),
        "rig_hours": Number(hours(limits.HOURS_A_DAY)),
        "hours": Numbers(Number(hours(limits.AMOUNT)), MAX_TIMES),
        "seed": Number(Quantity(limits.SEED, is_count=True)),
    }


def _parts(main: list[Column], edition: Edition) -> Iterator[Column]:
    """Yields a column for each head count, end of a range, and reason."""
    for key, row in edition.table("team").items():
        yield Column(f"team.{key}", f"Team: {row.label_en}", f"Команда: {row.label_ru}", HEADS)
    for column in main:
        name, english, russian = column.name, column.label_en, column.label_ru
        if name in AMOUNTS:
            yield Column(f"{name}.low", f"{english}: low", f"{russian}: от", Number(AMOUNTS[name]))
            yield Column(f"{name}.high", f"{english}: high", f"{russian}: до", Number(AMOUNTS[name]))
            yield Column(f"reasons.{name}", f"{english}: reason", f"{russian}: обоснование", REASON)
