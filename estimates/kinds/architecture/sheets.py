"""Declares the tables and settings of the architecture editor."""

from estimates.editor.fields import ChoiceField, Field, FlagField
from estimates.editor.sheets.cells import EstimateField, NumberCell, ReferenceField, Sheet, UnitField
from estimates.kinds.architecture.heading_units import SPELLINGS
from reliability.engine import limits
from reliability.engine.architecture import document
from reliability.engine.shapes import ORDINAL, PROBABILITY
from reliability.reading.numbers import Quantity
from reliability.wording.architecture import FIGURES, INPUTS, input_name, unit_choices
from reliability.wording.language import gettext as _
from reliability.wording.language import gettext_noop as N_

# Lower than the engine's limit, to bound the work of a request.
MAX_LINKS = 5_000
MAX_VERSIONS = 2_000

_CHANCE = Quantity(PROBABILITY, is_share=True)
_AMOUNT = Quantity(limits.AMOUNT)
_SWEPT = Quantity(limits.AMOUNT, is_share=True)
_PF = NumberCell("PF", INPUTS["PF"], symbol="PF", quantity=_CHANCE)
_COST = NumberCell("cost", INPUTS["cost"], placeholder="0", quantity=_AMOUNT)
_NAME_HEADINGS = ("module", "имя", "название", "модуль")
_COMPONENT = ReferenceField("component", INPUTS["name"], aliases=("name", *_NAME_HEADINGS))


def _time(symbol: str, hint: str, quantity: Quantity = _AMOUNT) -> NumberCell:
    return NumberCell(
        symbol, INPUTS[symbol], symbol=symbol, hint=hint, has_unit=True, heading_units=SPELLINGS, quantity=quantity
    )


COMPONENTS = Sheet(
    "components",
    (
        Field("name", INPUTS["name"], aliases=_NAME_HEADINGS),
        NumberCell(
            "level",
            INPUTS["level"],
            placeholder="1",
            hint=N_("The layer that it belongs to. With no layers, leave it empty."),
            quantity=Quantity(ORDINAL, is_count=True),
        ),
        NumberCell(
            "PU", INPUTS["PU"], symbol="PU", hint=N_("Its part of all calls. The shares add up to 1."), quantity=_CHANCE
        ),
        NumberCell("PF", INPUTS["PF"], symbol="PF", hint=N_("The chance that one call of it fails."), quantity=_CHANCE),
        _time("TU", N_("How long one call runs."), Quantity(limits.POSITIVE_AMOUNT)),
        _time("TA", N_("How long it takes to reach it after a failure.")),
        _time("TC", N_("How long it takes to find the cause.")),
        _time("TE", N_("How long it takes to put it right.")),
        _COST,
        NumberCell(
            "R_mul",
            INPUTS["R_mul"],
            symbol="R_mul",
            placeholder="1",
            hint=N_("For a component with versions: the chance that choosing between them works."),
            quantity=_CHANCE,
        ),
    ),
    document.MAX_COMPONENTS,
    N_("Components"),
    N_("One row for each module. Type the numbers, or paste cells from a spreadsheet straight into the table."),
    required=("name",),
    clear_question=N_("Remove every component, with all links, versions and sweeps?"),
    is_named=True,
)
LINKS = Sheet(
    "links",
    (
        ReferenceField("from", N_("When this fails"), aliases=("source", "от", "из", "откуда", "источник")),
        ReferenceField("to", N_("This may fail too"), aliases=("target", "к", "в", "куда", "приёмник")),
        NumberCell("PL", INPUTS["PL"], symbol="PL", aliases=("probability", "chance", "вероятность"), quantity=_CHANCE),
    ),
    MAX_LINKS,
    N_("How failures spread"),
    N_("PL is the chance that a failure of one component fails another. Between any pair not listed, it is 0."),
    required=("from", "to", "PL"),
    import_hint=N_(
        "A matrix will do too: a row for the component that fails, and a column for the one that it may fail."
    ),
)
VERSIONS = Sheet(
    "versions",
    (_COMPONENT, _PF, _COST),
    MAX_VERSIONS,
    N_("Versions"),
    N_(
        "List every version of a component, the first one too. It fails only when they all do, so the product of "
        "their PF replaces its own. Their costs are added to its cost."
    ),
    required=("component", "PF"),
)
RATES = Sheet(
    "rates",
    (
        _COMPONENT,
        EstimateField("estimate", N_("From the estimate"), symbol="λ", figure="lambda", limits=limits.RATE),
        NumberCell("lambda", N_("Or a rate per hour"), symbol="λ", quantity=Quantity(limits.RATE)),
    ),
    document.MAX_COMPONENTS,
    N_("Failure chance from an estimate"),
    N_("For a component that is one of this project's programs, PF = 1 − exp(−λ·TU). This needs a unit of time."),
)
SWEEPS = Sheet(
    "sweeps",
    (
        ChoiceField(
            "figure",
            N_("Chart this result"),
            choices=lambda: {"": "—"} | {name: _(FIGURES[name]) for name in document.SWEPT_FIGURES},
        ),
        ChoiceField(
            "vary",
            N_("Against"),
            choices=lambda: {"": "—"} | {name: input_name(name) for name in document.SWEPT_LIMITS},
        ),
        ReferenceField("component", N_("For the component"), placeholder=N_("all of them")),
        NumberCell("from", N_("First value"), quantity=_SWEPT),
        NumberCell("to", N_("Last value"), quantity=_SWEPT),
        NumberCell("points", N_("Points"), placeholder="11", quantity=Quantity(document.SWEEP_POINTS, is_count=True)),
        NumberCell(
            "size",
            INPUTS["components"],
            placeholder=N_("as it is"),
            quantity=Quantity(document.SWEPT_LIMITS["components"], is_count=True),
        ),
    ),
    document.MAX_SWEEPS,
    N_("Sweeps"),
    N_("Each row adds a chart to the report: one result against one input, with everything else held as it is."),
)
SIMULATE = (
    NumberCell(
        "ticks", N_("Time to simulate"), hint=N_("Leave it empty for no simulation."), quantity=_AMOUNT, has_unit=True
    ),
    NumberCell(
        "seed",
        N_("Random seed"),
        placeholder="0",
        hint=N_("The same seed gives the same run."),
        quantity=Quantity(limits.SEED, is_count=True),
    ),
    NumberCell(
        "window_start",
        N_("Timeline starts at"),
        hint=N_("If empty, near the first failure."),
        quantity=_AMOUNT,
        has_unit=True,
    ),
    NumberCell(
        "window_calls",
        N_("Calls on the timeline"),
        placeholder="50",
        hint=N_("Up to 300."),
        quantity=Quantity(document.WINDOW_CALLS, is_count=True),
    ),
)
SETTINGS = Sheet(
    "settings",
    (
        UnitField(
            "time_unit",
            N_("Unit of time"),
            hint=N_("Ticks stand for any one unit."),
            choices=unit_choices,
        ),
        FlagField("no_repair", N_("No repair"), hint=N_("A failure costs only the access time TA.")),
        FlagField(
            "allow_unnormalised", N_("Shares need not add up to 1"), hint=N_("Only to repeat the paper's own study.")
        ),
        *SIMULATE,
    ),
)
SHEETS = {sheet.name: sheet for sheet in (SETTINGS, COMPONENTS, LINKS, VERSIONS, RATES, SWEEPS)}
