"""Sets an equation as lines of nodes, from which Typst's and Word's mathematics are both built."""

from collections.abc import Iterator, Sequence
from typing import Literal, NamedTuple

from estimates.reports.blocks import Symbol
from estimates.reports.notation import Fraction, Phrase, Power, Product, Sign, Term, pieces_of
from estimates.reports.print.runs import clean, scripts
from estimates.reports.print.style import current_style
from reliability.wording.figures import NBSP


class Node(NamedTuple):
    form: Literal["text", "sub", "super", "fraction"]
    # A "sub" or a "super" has its base as `text`, and its small letters as `script`.
    text: str = ""
    script: str = ""
    above: tuple["Node", ...] = ()
    below: tuple["Node", ...] = ()


Line = list[Node]


def lines_of(sides: Sequence[Term], unit: str = "") -> list[Line]:
    """Sets an equation's sides in lines. A line that goes on ends with the sign that the next one starts with."""
    lines: list[Line] = [[]]
    style = current_style()
    for place, side in enumerate(sides):
        split = pieces_of(side, lambda term: _width(_nodes(term)) < style.formula_letters - 4)
        pieces = [(sign, _nodes(piece)) for sign, piece in split]
        if unit and place == len(sides) - 1:
            pieces[-1][1].append(Node("text", NBSP + unit))
        for index, (sign, nodes) in enumerate(pieces):
            if place or index:
                is_full = _width(lines[-1]) + len(f" {sign} ") + _width(nodes) > style.formula_letters
                sign = style.times_at_a_break if is_full and sign == "·" else sign
                lines[-1].append(Node("text", f" {sign} "))
                if is_full:
                    lines.append([Node("text", f"{sign} ")])
            lines[-1] += nodes
    return [_joined(line) for line in lines]


def _nodes(term: Term) -> Line:
    match term:
        case str():
            return list(_of_text(clean(term)))
        case Symbol(notation):
            letter, _mark, subscript = clean(notation).partition("_")
            return [Node("sub", letter, subscript) if subscript else Node("text", letter)]
        case Product(factors):
            return [node for factor in factors for node in (Node("text", " · "), *_nodes(factor))][1:]
        case Phrase(parts):
            return [node for part in parts for node in _nodes(part)]
        case Fraction(above, below):
            return [Node("fraction", above=tuple(_joined(_nodes(above))), below=tuple(_joined(_nodes(below))))]
        case Power(base, exponent):
            return [Node("super", clean(base), clean(exponent))]
        case Sign(text):
            return [Node("text", "; " if text == ";" else f" {text} ")]


def _of_text(text: str) -> Iterator[Node]:
    pending = ""
    for part, script in scripts(text):
        if not script:
            pending = part
            continue
        base = "10" if pending.endswith("10") else pending[-1:]
        yield Node("text", pending.removesuffix(base))
        yield Node("sub" if script == "sub" else "super", base, part)
        pending = ""
    yield Node("text", pending)


def _joined(nodes: Line) -> Line:
    joined: Line = []
    for node in nodes:
        if node.form == "text" and joined and joined[-1].form == "text":
            joined[-1] = Node("text", joined[-1].text + node.text)
        elif node != Node("text"):
            joined.append(node)
    return joined


def _width(nodes: Line | tuple[Node, ...]) -> float:
    return sum(len(one.text) + 0.8 * len(one.script) + max(_width(one.above), _width(one.below)) for one in nodes)
