"""Lists the tables that an edition may have, and what the calculation demands of each."""

from reliability.engine import limits
from reliability.engine.editions.edition import Edition
from reliability.engine.editions.own_questions import QUESTION_TABLE, own_questions, question_name
from reliability.engine.editions.table_spec import TableSpec
from reliability.engine.limits import Limits
from reliability.engine.program.document import MULTIPLIERS
from reliability.engine.program.factor_spec import TERMS, TESTING_TERMS
from reliability.engine.program.labour import LABOUR_CATEGORIES, NOVELTY_CATEGORIES, STAGES
from reliability.engine.program.methods import METHODS

# A table is edited as one form, and offered whole in the wizard.
MAX_TABLE_ROWS = 150
LONGEST = {"key": 60, "source": 300, "label_en": 200, "label_ru": 200}

_SHARE = Limits(1e-6, 1)
_PER_THOUSAND = Limits(0, 1000)


CONSTANTS = {
    "exposure": Limits(1e-15, 1),
    "peak_share": _SHARE,
    "testing": limits.TEST_EFFECTIVENESS,
    "after_testing": _SHARE,
    "rate_per_fault": Limits(1e-15, 1),
    "mips": limits.MIPS,
    "expansion": limits.EXPANSION,
    "density_error": Limits(0, 3),
    "testing_seen": limits.TEST_EFFECTIVENESS,
    "history_prior": Limits(0.01, 1000),
    "rate_error": Limits(0, 3),
    "reused_weight": _SHARE,
}
_STAGE_KEYS = tuple(f"{category}/{stage}" for category in NOVELTY_CATEGORIES for stage in STAGES)

TABLES = {
    **TERMS["area"].tables,
    **TERMS["load"].tables,
    **TERMS["language"].tables,
    "constant": TableSpec(
        limits.POSITIVE_AMOUNT,
        CONSTANTS,
        required=("mips", "expansion", "density_error", "testing_seen", "history_prior"),
        per_method=True,
        only_keys=tuple(CONSTANTS),
    ),
    **{name: table for spec in (MULTIPLIERS | TESTING_TERMS).values() for name, table in spec.tables.items()},
    "size_band.low": TableSpec(_PER_THOUSAND, required=("0",), by_threshold=True),
    "size_band.high": TableSpec(_PER_THOUSAND, required=("0",), by_threshold=True),
    "labour.factor": TableSpec(Limits(1e-6, 100), required=LABOUR_CATEGORIES, only_keys=LABOUR_CATEGORIES),
    "labour.exponent": TableSpec(Limits(0.1, 2), required=LABOUR_CATEGORIES, only_keys=LABOUR_CATEGORIES),
    "labour.stage": TableSpec(Limits(0, 1), required=_STAGE_KEYS, only_keys=_STAGE_KEYS, grid_separator="/"),
}

# Every name that a row's table may have, apart from those of a methodologist's own questions.
TABLE_NAMES = {
    f"{name}{suffix}": table
    for name, table in TABLES.items()
    for suffix in ["", *(f"@{method}" for method in METHODS if table.per_method)]
}
_OWN_ANSWERS = TableSpec(limits.FACTOR)
_OWN_WORDING = TableSpec(Limits(0, 1), only_keys=("title", "hint"))


def is_table(name: str) -> bool:
    return name in TABLE_NAMES or bool(question_name(name))


def table_spec(name: str) -> TableSpec:
    if not question_name(name):
        return TABLE_NAMES[name]
    return _OWN_WORDING if name.startswith(QUESTION_TABLE) else _OWN_ANSWERS


def table_names(*editions: Edition) -> list[str]:
    """Returns the names of the built-in tables, and then those of these editions' own questions."""
    questions = (question for edition in editions for question in own_questions(edition).values())
    return [*TABLE_NAMES, *dict.fromkeys(name for one in questions for name in (one.wording_table, one.table))]
