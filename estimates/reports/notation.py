"""Writes formulas as terms, in letters or in numbers. MathML, Typst and Word's mathematics are all built from terms."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

from estimates.reports.blocks import Equation, Symbol, Text
from estimates.reports.formulas import (
    Constant,
    Expression,
    Notation,
    Operation,
    Quantity,
    Sum,
    Vector,
    parts_of,
    row_by_row,
)
from reliability.wording.figures import exact
from reliability.wording.language import gettext as _

_RAISED = str.maketrans("0123456789nm", "⁰¹²³⁴⁵⁶⁷⁸⁹ⁿᵐ")


@dataclass(frozen=True)
class Sign:
    """Stands between two terms of a phrase, where a line may break."""

    text: str


@dataclass(frozen=True)
class Product:
    factors: Sequence["Term"]


@dataclass(frozen=True)
class Fraction:
    above: "Term"
    below: "Term"


@dataclass(frozen=True)
class Power:
    # A letter, a number, or the bracket that closes a phrase.
    base: str
    exponent: str


@dataclass(frozen=True)
class Phrase:
    parts: Sequence["Term"]


# A string is a number in the reader's language, a bracket, or a function's name.
Term = str | Symbol | Sign | Product | Fraction | Power | Phrase


def sides_of(equation: Equation) -> list[Term]:
    """Returns what an equation sets equal: the symbol, the formula, the formula with numbers, and the figure."""
    result, formula = equation.result, equation.result.definition
    # A short name is a letter with no figure, though what it stands for has one.
    has_numbers = isinstance(formula, Notation) and bool(formula.meaning)
    has_numbers = has_numbers or not any(map(_lacks_a_figure, parts_of(formula)))
    sides: list[Term] = [Symbol(result.symbol)]
    if equation.omits != "letters":
        sides.append(written(formula))
    if equation.omits != "numbers" and has_numbers:
        sides.append(written(formula, in_numbers=True))
    if equation.figure:
        sides.append(equation.figure)
    return [side for place, side in enumerate(sides) if not place or side != sides[place - 1]]


def _lacks_a_figure(part: Expression) -> bool:
    match part:
        case Quantity(write=None) | Notation(meaning=None):
            return True
    return isinstance(part, Vector) and not part.values


def letters_of(formula: Expression) -> list[str]:
    """Returns a formula's letters, each once, in the order of writing."""
    letters: list[str] = []
    for part in parts_of(formula):
        match part:
            case Notation(letters=own) | Vector(letters=own) if own:
                letters += own
            case Quantity(symbol) | Vector(symbol) if symbol:
                letters.append(symbol)
    return list(dict.fromkeys(letters))


def origin_label(equation: Equation) -> str:
    """Returns where a formula comes from, as a label beside its caption."""
    if equation.number:
        return _("formula ({number})").format(number=equation.number)
    return {"ours": _("Ours"), "our reading": _("Our reading"), "": ""}[equation.origin]


def written(expression: Expression, in_numbers: bool = False) -> Term:
    match expression:
        case Constant(value, text):
            return text or exact(value)
        case Quantity(symbol="", formula=Expression() as formula) if not in_numbers:
            return written(formula)
        case Quantity(symbol, value, write=write) if write and (in_numbers or not symbol):
            return write(value)
        case Quantity(symbol) | Vector(symbol):
            return Symbol(symbol)
        case Sum(term) if in_numbers:
            # A vector that has negative figures writes them with no sign.
            signed = ((Sign("−" if one.evaluate() < 0 else "+"), written(one, True)) for one in row_by_row(term))
            parts = [part for pair in signed for part in pair]
            return Phrase(parts[parts[0] == Sign("+") :])
        case Sum(term):
            return Phrase(["Σ\u00a0", _bracketed(written(term))])
        case Notation(parts=given):
            parts = [_part(one, in_numbers) for one in given]
            return parts[0] if len(parts) == 1 else Phrase(parts)
        case Operation(name, operands):
            # A factor of 1 that has no letter would only puzzle.
            kept = [one for one in operands if name != "*" or not _is_silent_one(one)]
            return _operation(name, [written(one, in_numbers) for one in kept])
    raise NotImplementedError(type(expression))


def _part(part: str | Expression, in_numbers: bool) -> Term:
    if isinstance(part, Expression):
        return written(part, in_numbers)
    return Sign(part) if part == ";" else part


def _is_silent_one(factor: Expression) -> bool:
    return isinstance(factor, Quantity) and (factor.symbol, factor.formula, factor.value) == ("", None, 1)


def _operation(name: str, terms: Sequence[Term]) -> Term:
    first = terms[0]
    match name:
        case "+":
            return Phrase([part for term in terms for part in (Sign("+"), *_addends(term))][1:])
        case "-":
            return Phrase([*_addends(first), Sign("−"), _bracketed(terms[1])])
        case "*":
            factors = (term.factors if isinstance(term, Product) else [_bracketed(term)] for term in terms)
            return Product([factor for group in factors for factor in group])
        case "/":
            return Fraction(first, terms[1])
        case "^":
            return _power(first, _on_one_line(terms[1]))
        case "negative":
            return Phrase(["−", _bracketed(first)])
        case "LN" if isinstance(first, str | Symbol):
            return Phrase(["ln\u00a0", first])
    return Phrase([f"{name.lower()}(", Phrase([part for term in terms for part in (Sign(";"), term)][1:]), ")"])


def _is_sum(term: Term) -> bool:
    return isinstance(term, Phrase) and any(part in (Sign("+"), Sign("−")) for part in term.parts)


def _addends(term: Term) -> Sequence[Term]:
    return term.parts if isinstance(term, Phrase) and _is_sum(term) else [term]


def _bracketed(term: Term) -> Term:
    return Phrase(["(", term, ")"]) if _is_sum(term) else term


def _power(base: Term, exponent: str) -> Term:
    match base:
        case Symbol(notation) if "_" not in notation:
            return Power(notation, exponent)
        # A number with its own power of ten needs brackets.
        case str() if "×" not in base:
            return Power(base, exponent)
    return Phrase(["(", base, Power(")", exponent)])


def _on_one_line(term: Term) -> str:
    return "".join(part.notation if isinstance(part, Symbol) else part for part in _inline(term))


def inline(formula: Expression) -> Text:
    """Writes a formula in letters as text, for a sentence or a table's cell."""
    return tuple(_inline(written(formula)))


def _inline(term: Term) -> Iterator[str | Symbol]:
    match term:
        case str() | Symbol():
            yield term
        case Sign(text):
            yield f" {text} "
        case Power(base, exponent):
            yield base + exponent.translate(_RAISED)
        case Product(parts) | Phrase(parts):
            for place, part in enumerate(parts):
                yield from [" · "] if place and isinstance(term, Product) else []
                yield from _inline(part)
        case Fraction(above, below):
            divisor = Phrase(["(", below, ")"]) if isinstance(below, Product) else _bracketed(below)
            yield from _inline(Phrase([_bracketed(above), " / ", divisor]))


def pieces_of(side: Term, is_short: Callable[[Term], bool] = lambda term: False) -> list[tuple[str, Term]]:
    """Splits a side where a line may break: at its signs, and then between factors. What `is_short` stays whole.

    Each piece comes with the sign before it, and the first with "=".
    """
    runs: list[tuple[str, list[Term]]] = [("=", [])]
    for part in side.parts if isinstance(side, Phrase) and not is_short(side) else [side]:
        if isinstance(part, Sign):
            runs.append((part.text, []))
        else:
            runs[-1][1].append(part)
    pieces: list[tuple[str, Term]] = []
    for sign, parts in runs:
        term = parts[0] if len(parts) == 1 else Phrase(parts)
        factors = term.factors if isinstance(term, Product) and not is_short(term) else [term]
        pieces += [("·" if place else sign, factor) for place, factor in enumerate(factors)]
    return pieces
