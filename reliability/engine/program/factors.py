"""Lists the declared factors, for everything that goes through them."""

from functools import cache

from reliability.engine.program.document import MULTIPLIERS
from reliability.engine.program.factor_spec import OWN_FACTOR, TERMS, TESTING_TERMS, FactorSpec, Metric, own_spec
from reliability.engine.program.methods import METHODS, Method

_METRICS = ("A", "D", "S", "L", None)
# As formula (8) of the 2021 paper writes S. Other factors follow these, in the order declared.
_PAPER_ORDER = ("complexity", "tools", "novelty", "reuse")


def _place_in_paper(name: str) -> int:
    return _PAPER_ORDER.index(name) if name in _PAPER_ORDER else len(_PAPER_ORDER)


FACTORS = dict(
    sorted(
        (TERMS | MULTIPLIERS).items(),
        key=lambda named: (_METRICS.index(named[1].metric), _place_in_paper(named[0])),
    )
)
SYMBOLS = {name: spec.symbol for name, spec in FACTORS.items()}
TESTING_METRICS = tuple(TESTING_TERMS)
FACTOR_OF_TABLE = {table: name for name, spec in FACTORS.items() for table in spec.tables}


def spec_of(name: str) -> FactorSpec:
    """Returns the declaration of any factor of a trace, a team's own among them."""
    return own_spec(name.removeprefix(OWN_FACTOR)) if name.startswith(OWN_FACTOR) else FACTORS[name]


def metric_in(name: str, method: Method) -> Metric | None:
    """Returns the metric that a factor multiplies under a method, or None if it is no part of that fault count."""
    return method.moved_factors.get(name, spec_of(name).metric) if method.counts(name) else None


def methods_using(name: str) -> tuple[Method, ...]:
    return tuple(method for method in METHODS.values() if method.counts(name))


# The multipliers that every method has, in the order declared.
COMMON_MULTIPLIERS = tuple(name for name in MULTIPLIERS if len(methods_using(name)) == len(METHODS))


@cache
def multipliers_of(metric: Metric, method: Method) -> tuple[str, ...]:
    """Returns the names of a metric's multipliers under a method, in the order of the trace."""
    names = (name for name in MULTIPLIERS if metric_in(name, method) == metric)
    return tuple(sorted(names, key=_place_in_paper))
