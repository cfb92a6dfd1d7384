"""Gives plain names to an edition's tables, their units and their columns."""

from reliability.engine.authoring.tables import table_spec
from reliability.engine.editions.edition import Edition
from reliability.engine.editions.own_questions import QUESTION_TABLE, question_name
from reliability.engine.program.factors import FACTOR_OF_TABLE, SYMBOLS
from reliability.engine.program.methods import METHODS
from reliability.wording.language import gettext as _
from reliability.wording.language import gettext_noop as N_
from reliability.wording.language import label
from reliability.wording.problems import span
from reliability.wording.terms import factor_name, method_name

_MULTIPLIER, _ADDED, _PER_THOUSAND = N_("multiplier"), N_("added to 1"), N_("faults per 1,000 lines")
# Title and unit. Any other table holds one factor's multipliers, and is named as that factor is.
_TABLES = {
    "area.density": (N_("Fault density by area"), N_("faults per line")),
    "area.load": (N_("Load factor by area"), _MULTIPLIER),
    "language": (N_("Lines per function point"), N_("lines")),
    "constant": (N_("Constants"), ""),
    "complexity.extra": (N_("Complexity: extras"), _ADDED),
    "complexity.trait_category": (N_("Complexity: traits"), N_("complexity category")),
    "complexity.trait_count": (N_("Complexity: number of traits"), _ADDED),
    "size_band.low": (N_("Usual density by size: bottom"), _PER_THOUSAND),
    "size_band.high": (N_("Usual density by size: top"), _PER_THOUSAND),
    "labour.factor": (N_("Labour norm: factor"), N_("person-days")),
    "labour.exponent": (N_("Labour norm: exponent"), N_("power of the size in lines")),
    "labour.stage": (N_("Labour by stage"), N_("share of the labour")),
}
_CONSTANT_UNITS = {
    "exposure": N_("failures per fault in one run"),
    "peak_share": N_("share of 1"),
    "after_testing": N_("share of 1"),
    "rate_per_fault": N_("per hour"),
    "mips": "MIPS",
    "expansion": N_("instructions per line"),
    "density_error": N_("decimal orders"),
    "rate_error": N_("decimal orders"),
    "reused_weight": N_("share of 1"),
    "history_prior": N_("projects"),
}
COLUMN_NAMES = {
    "table": N_("Table"),
    "key": N_("Key"),
    "value": N_("Value"),
    "status": N_("Status"),
    "source": N_("Source"),
    "label_en": N_("English label"),
    "label_ru": N_("Russian label"),
    "retired": N_("Retired"),
}


def table_title(name: str) -> str:
    if own := question_name(name):
        title = _("Wording of the question “{name}”") if name.startswith(QUESTION_TABLE) else _("Question “{name}”")
        return title.format(name=own)
    general, _at, method = name.partition("@")
    if general in _TABLES:
        title = _(_TABLES[general][0])
    else:
        title = factor_name(FACTOR_OF_TABLE[general]) if general in FACTOR_OF_TABLE else general
    if method in METHODS and not METHODS[method].is_published:
        return _("{table}, empirical method").format(table=title)
    return _("{table}, method {year}").format(table=title, year=method) if method else title


def table_methods(name: str) -> str:
    """Returns the name of the method that a table is for, or says that it is for all."""
    method = METHODS.get(name.partition("@")[2])
    return method_name(method) if method else _("All methods")


def table_symbol(name: str) -> str:
    return SYMBOLS.get(FACTOR_OF_TABLE.get(name.partition("@")[0], ""), "")


def unit_and_limits(name: str, key: str = "") -> str:
    """Words the unit and limits of a table, or of a row if rows differ in them. The other of the two gets ""."""
    table = table_spec(name)
    if bool(key) != bool(table.limits_by_key):
        return ""
    unit = _CONSTANT_UNITS.get(key, _MULTIPLIER) if key else _TABLES.get(name.partition("@")[0], ("", _MULTIPLIER))[1]
    return f"{_(unit)}, {span(vars(table.limits_of(key)))}"


def place_name(place: str, *editions: Edition) -> str:
    """Words `table:key`. The row's label comes from the first edition that has it."""
    name, _colon, key = place.partition(":")
    labels = (label(row) for edition in editions for row in edition.rows_of(name) if row.key == key)
    return f"{table_title(name)} · {next(filter(None, labels), key)}"
