"""Writes an expression as a spreadsheet's formula, once its letters have been replaced by cells."""

import sys
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from estimates.reports.formulas import Constant, Expression, Operation, Quantity, Sum, Vector, substituted

_SUM, _PRODUCT, _POWER, _ATOM = range(4)
_BINDINGS = {"+": _SUM, "-": _SUM, "*": _PRODUCT, "/": _PRODUCT, "^": _POWER}


@dataclass(frozen=True, eq=False)
class Cell(Expression):
    """Holds a cell's address, or the call of a function that only a spreadsheet has, with its value."""

    text: str
    value: float

    def evaluate(self) -> float:
        return self.value


@dataclass(frozen=True, eq=False)
class Range(Vector):
    """Holds cells that follow one another in a column."""

    cells: Sequence[Cell] = ()

    @staticmethod
    def of(cells: Sequence[Cell], symbol: str = "") -> "Range":
        return Range(symbol, [cell.value for cell in cells], cells=cells)

    @property
    def text(self) -> str:
        return f"{self.cells[0].text}:{self.cells[-1].text}"

    def member(self, row: int) -> Expression:
        return self.cells[row]


def in_cells(expression: Expression, cell_of: Callable[[Quantity | Vector], Expression | None]) -> Expression:
    """Replaces each letter by its cell. One that has no cell gives way to its own formula."""

    def replaced(letter: Quantity | Vector) -> Expression:
        if cell := cell_of(letter):
            return cell
        if isinstance(letter, Quantity) and letter.formula:
            return in_cells(letter.formula, cell_of)
        raise LookupError(f"The input {letter.symbol} has no cell")

    return substituted(expression, replaced)


def formula_text(expression: Expression, binding: int = _SUM) -> str:
    """Returns the formula, in brackets if it holds together less tightly than `binding` asks."""
    text, own = _text(expression)
    return text if own >= binding else f"({text})"


def _text(expression: Expression) -> tuple[str, int]:
    match expression:
        case Cell() | Range():
            return expression.text, _ATOM
        case Constant(value):
            return repr(value).removesuffix(".0").upper(), _ATOM
        case Sum(term):
            return f"{'SUM' if isinstance(term, Range) else 'SUMPRODUCT'}({formula_text(term)})", _ATOM
        case Operation("negative", [operand]):
            # Without brackets, a spreadsheet would negate the base of a power.
            return "-" + formula_text(operand, _ATOM), _SUM
        case Operation(sign, [first, *others]) if sign in _BINDINGS:
            own = _BINDINGS[sign]
            text = sign.join(
                [formula_text(first, own + (sign == "^")), *(formula_text(one, own + 1) for one in others)]
            )
            # LibreOffice calls a power too small to hold an error.
            underflows = sign == "^" and first.evaluate() and expression.evaluate() < sys.float_info.min
            return (f"IFERROR({text},0)", _ATOM) if underflows else (text, own)
        case Operation(function, operands):
            return f"{function}({','.join(map(formula_text, operands))})", _ATOM
    raise NotImplementedError(type(expression))
