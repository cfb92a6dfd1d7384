"""States a formula as one expression. It is evaluated here, printed by `notation` and made live by `workbook.cells`.

Python's own arithmetic builds it from quantities: `1 / (1 + rate * repair)`.
"""

import math
import operator
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import reduce
from typing import Any

from reliability.wording.figures import number

# A name in capitals is a spreadsheet's function too. Any such function needs only its line here.
_OPERATORS: dict[str, Callable[..., Any]] = {
    "+": lambda *terms: reduce(operator.add, terms),
    "*": lambda *factors: reduce(operator.mul, factors),
    "-": operator.sub,
    "/": operator.truediv,
    "^": math.pow,
    "negative": operator.neg,
    "EXP": math.exp,
    "LN": math.log,
    "MIN": min,
    "MAX": max,
}


class Expression:
    """Gives the parts of a formula their arithmetic. Two parts are the same only if they are one object."""

    def evaluate(self) -> float:
        """Returns its value, or NaN where a spreadsheet would show an error."""
        raise NotImplementedError

    def __add__(self, other: "Operand") -> "Expression":
        return apply("+", self, other)

    def __radd__(self, other: float) -> "Expression":
        return apply("+", other, self)

    def __sub__(self, other: "Operand") -> "Expression":
        return apply("-", self, other)

    def __rsub__(self, other: float) -> "Expression":
        return apply("-", other, self)

    def __mul__(self, other: "Operand") -> "Expression":
        return apply("*", self, other)

    def __rmul__(self, other: float) -> "Expression":
        return apply("*", other, self)

    def __truediv__(self, other: "Operand") -> "Expression":
        return apply("/", self, other)

    def __rtruediv__(self, other: float) -> "Expression":
        return apply("/", other, self)

    def __pow__(self, other: "Operand") -> "Expression":
        return apply("^", self, other)

    def __neg__(self) -> "Expression":
        return apply("negative", self)


Operand = Expression | float


@dataclass(frozen=True, eq=False)
class Constant(Expression):
    value: float
    # How it is printed, if not as any exact number is.
    text: str = ""

    def evaluate(self) -> float:
        return self.value


@dataclass(frozen=True, eq=False)
class Quantity(Expression):
    """Pairs a letter with its figure: an input, or the engine's result beside the formula that should give it."""

    # With "_" before a subscript. With none, its formula is printed in its place, or else its figure.
    symbol: str
    value: float
    formula: Expression | None = None
    # None for a letter that stands for no one figure.
    write: Callable[[float], str] | None = number

    @property
    def definition(self) -> Expression:
        """Returns the formula of a quantity that is known to have one."""
        assert self.formula
        return self.formula

    def evaluate(self) -> float:
        return self.value


@dataclass(frozen=True, eq=False)
class Vector(Expression):
    """Gives a letter a figure for each row of a table. A formula that holds one is worked row by row."""

    symbol: str
    values: Sequence[float] = ()
    write: Callable[[float], str] = number
    # The letters within its symbol, if that is the call of a function.
    letters: Sequence[str] = ()

    def evaluate(self) -> float:
        return math.nan

    def member(self, row: int) -> Expression:
        return Quantity(self.symbol, self.values[row], write=self.write)


@dataclass(frozen=True, eq=False)
class Operation(Expression):
    operator: str
    operands: Sequence[Expression]

    def evaluate(self) -> float:
        try:
            return float(_OPERATORS[self.operator](*[operand.evaluate() for operand in self.operands]))
        except (ArithmeticError, ValueError):
            return math.nan


@dataclass(frozen=True, eq=False)
class Sum(Expression):
    """Adds a term up over the rows of its vectors."""

    term: Expression

    def evaluate(self) -> float:
        terms = row_by_row(self.term)
        return sum(term.evaluate() for term in terms) if terms else math.nan


@dataclass(frozen=True, eq=False)
class Notation(Expression):
    """Prints its parts as they are, for what arithmetic cannot write: an integral, or a function's short name."""

    parts: Sequence[str | Expression]
    # What it comes to. Without that, it is only printed.
    meaning: Expression | None = None
    # The letters that its strings hold.
    letters: Sequence[str] = ()

    def evaluate(self) -> float:
        return self.meaning.evaluate() if self.meaning else math.nan


def apply(name: str, *operands: Operand) -> Expression:
    return Operation(name, [one if isinstance(one, Expression) else Constant(one) for one in operands])


def exp(exponent: Operand) -> Expression:
    return apply("EXP", exponent)


def ln(operand: Operand) -> Expression:
    return apply("LN", operand)


def product(factors: Sequence[Expression]) -> Expression:
    return factors[0] if len(factors) == 1 else apply("*", *factors)


def total(terms: Sequence[Expression]) -> Expression:
    return terms[0] if len(terms) == 1 else apply("+", *terms)


def letter(symbol: str, formula: Expression | None = None) -> Quantity:
    """Returns a letter that has no figure, for a formula that is stated in general."""
    return Quantity(symbol, math.nan, formula, write=None)


def derived(symbol: str, formula: Expression, write: Callable[[float], str] = number) -> Quantity:
    """Returns a step that the engine's result does not hold, with its formula's own value."""
    return Quantity(symbol, formula.evaluate(), formula, write)


def substituted(expression: Expression, replace: Callable[[Quantity | Vector], Expression]) -> Expression:
    """Returns the same arithmetic with each letter replaced."""
    match expression:
        case Quantity() | Vector():
            return replace(expression)
        case Operation(name, operands):
            return Operation(name, [substituted(operand, replace) for operand in operands])
        case Sum(term):
            return Sum(substituted(term, replace))
        case Notation(meaning=Expression() as meaning):
            return substituted(meaning, replace)
    return expression


def computed(expression: Expression, known: Mapping[Expression, Any]) -> Any:
    """Does the arithmetic on other values than numbers, such as polynomials. `known` gives each letter's."""
    match expression:
        case Operation(name, operands):
            return _OPERATORS[name](*(computed(operand, known) for operand in operands))
        case Notation(meaning=Expression() as meaning):
            return computed(meaning, known)
    return expression.value if isinstance(expression, Constant) else known[expression]


def row_by_row(term: Expression) -> list[Expression]:
    """Returns the term once for each row of its vectors, with that row's figures."""

    def at(row: int) -> Expression:
        return substituted(term, lambda one: one.member(row) if isinstance(one, Vector) else one)

    return list(map(at, range(min(len(one.values) for one in parts_of(term) if isinstance(one, Vector)))))


def parts_of(expression: Expression) -> Iterator[Expression]:
    """Yields the expression and all that it is written with, in the order of writing."""
    yield expression
    match expression:
        case Operation(operands=parts) | Notation(parts=parts):
            for part in parts:
                if isinstance(part, Expression):
                    yield from parts_of(part)
        case Sum(term=part) | Quantity(symbol="", formula=Expression() as part):
            yield from parts_of(part)
