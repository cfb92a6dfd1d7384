"""Builds the report's sections on what went in, and on how the figures follow from it."""

from collections.abc import Sequence
from dataclasses import replace

from estimates.kinds.architecture.formulas import Formulas, expand
from estimates.reports.blocks import (
    Aside,
    Block,
    Column,
    Equation,
    Paragraph,
    Section,
    Table,
    Text,
    Working,
    figures_table,
)
from estimates.reports.formulas import Notation, Quantity, Vector, letter, parts_of
from estimates.reports.print.runs import mid_sentence
from reliability.engine.architecture.result import ArchitectureResult, ComponentResult
from reliability.wording.architecture import FIGURES, INPUTS, chance_text, input_name, unit_name, with_unit
from reliability.wording.figures import exact, number
from reliability.wording.language import gettext as _
from reliability.wording.language import gettext_noop as N_

_MAX_LINKS_LISTED, _MAX_TERMS = 200, 12
_TIMES = ("TU", "TA", "TC", "TE")
_FIGURES_OF_TIME = ("TR", "MTTF", "D", "U", "long_run.uptime", "long_run.downtime")
_FORMULA_NUMBERS = {"TR": 1, "MTTF": 2, "Rs": 3}
PAPER = "tsarev"
# A document brings each formula in with a sentence, by the symbol that it gives.
_SENTENCES = {
    "T": N_("The time to recover one component is"),
    "a": N_("With the spread of a failure between levels, the time to recover is"),
    "b": N_("With its spread within a level as well, the time to recover is"),
    "expand(T, W, X)": N_("Over all the paths that a failure takes, the time to recover is"),
    "TR": N_("The mean downtime of the system is given by"),
    "MTTF": N_("The mean time to failure of the system is given by"),
    "S": N_("By the paper, the availability of the system is"),
    "R_s": N_("The reliability of the system is given by"),
    "R_s,mod": N_("With the product taken over all j but i, the modified reliability is given by"),
    "F": N_("With the voter, the probability that a call fails is"),
    "D": N_("The mean downtime per call is"),
    "p": N_("The probability that a call fails, weighted by usage, is"),
    "U": N_("The mean time of use per call is"),
    "T_о": N_("The mean uptime between failures is"),
    "T_в": N_("The mean downtime per failure is"),
    "K_г": N_("The long-run availability coefficient is given by"),
}


def inputs_section(result: ArchitectureResult) -> Section:
    headings = (_(INPUTS["level"]), "PU", "PF", "R", *_TIMES, _("Cost"))
    rows: list[tuple[Text, ...]] = [
        (
            (one.name, *_origin_of_PF(one)),
            str(one.level),
            number(one.PU, 7),
            number(one.PF),
            chance_text(one.R),
            *(exact(getattr(one, time)) for time in _TIMES),
            exact(one.cost),
        )
        for one in result.components
    ]
    meanings = "; ".join(
        f"{name} — {with_unit(mid_sentence(_(INPUTS[name])), name, result.time_unit)}" for name in ("PU", "PF", *_TIMES)
    )
    key = [_("The symbols are as follows: {meanings}").format(meanings=meanings.removesuffix("."))]
    key.append(_("R is the chance that a call works, with the voter's where there are two versions or more."))
    blocks: list[Block] = [
        figures_table(_("Components"), _("Component"), headings, rows),
        Paragraph(". ".join(key), quiet=True),
    ]
    if not result.repair:
        blocks.append(Paragraph(_("There is no repair: a failure costs only the access time TA.")))
    if links := sorted(result.links, key=lambda link: -link[2])[:_MAX_LINKS_LISTED]:
        names = [component.name for component in result.components]
        columns = [Column(_("When this fails")), Column(_("This may fail too")), Column(input_name("PL"), numeric=True)]
        listed = [(names[origin], names[target], exact(PL)) for origin, target, PL in links]
        blocks.append(Table(_("How failures spread"), columns, listed))
        if len(links) < len(result.links):
            blocks.append(Paragraph(first_of(len(links), len(result.links)), quiet=True))
    return Section("entered", _("What went in"), blocks)


def first_of(shown: int, total: int) -> str:
    return _("Shown here: the leading {shown} of {total}.").format(shown=shown, total=total)


def _origin_of_PF(component: ComponentResult) -> list[Text]:
    if component.versions and len(component.versions) == 1:
        return [Aside(_("One version, so no voter"))]
    if component.versions:
        product, voter = " · ".join(exact(one.PF) for one in component.versions), exact(component.R_mul or 0)
        return [Aside(_("Versions: {product}; voter: {voter}").format(product=product, voter=voter))]
    return [Aside(_("From λ = {rate} per hour").format(rate=number(component.rate)))] if component.rate else []


def _meanings() -> dict[str, str]:
    return {name: mid_sentence(_(INPUTS[name])) for name in ("PU", "PF", "PL", *_TIMES)} | {
        "W": _("the matrix of PL within a level"),
        "X": _("the matrix of PL between levels"),
        "W′": _("the matrix of 1 − PL within a level"),
        "X′": _("the matrix of 1 − PL between levels"),
        "R": _("the chance that a call works"),
        "R_mul": mid_sentence(_(INPUTS["R_mul"])),
    }


def working_section(result: ArchitectureResult) -> Section:
    # Sums have a term for each component, and only documents write them out.
    blocks = [
        Working(_equations(result, written_out=()), _meanings(), PAPER),
        Paragraph(_matrices(), quiet=True),
        Paragraph(source_note(), quiet=True),
    ]
    return Section("working", _("How it was worked out"), blocks)


def printed_working(result: ArchitectureResult, is_baseline: bool) -> list[Block]:
    sums = ("TR", "p", "U", "D") if len(result.components) <= _MAX_TERMS else ()
    sentences = [
        _("The calculation is shown for the baseline, and is alike for the rest.") * is_baseline,
        _("The sums run over the components, in the order of the inputs."),
        _("The paper's own figures leave the voters out.") * result.counts_voters,
    ]
    return [Paragraph(" ".join(filter(None, sentences))), Working(_equations(result, sums), _meanings(), PAPER)]


def _matrices() -> str:
    return _(
        "W holds PL between the components of one level, and X between levels; W′ and X′ hold 1 − PL for the same "
        "pairs. The product Π runs over all j but i. The paper leaves voters out of its own figures."
    )


def _equations(result: ArchitectureResult, written_out: Sequence[str]) -> list[Equation]:
    """Returns the formulas. Only the sums whose symbols are `written_out` have their numbers put in."""
    formulas = Formulas(result)
    modified = letter("R_s,mod", Notation(["Σᵢ PUᵢ Rᵢ Πⱼ PUⱼ (1 − Rⱼ PL(i→j))"], letters=["PU", "R", "PL"]))
    with_voter = Equation(_("Chance that a call fails, with the voter"), formulas.failing, origin="ours")
    figures = [_equation(result, name, quantity) for name, quantity in formulas.figures.items()]
    equations = [
        Equation(_("Time to recover one component"), formulas.recovery),
        *_paths(formulas.recovery),
        *(one for one in figures if not one.origin),
        Equation(_(FIGURES["Rs_modified"]), modified),
        *([with_voter] if result.counts_voters else []),
        *(one for one in figures if one.origin),
    ]
    return [
        replace(
            one,
            sentence=_(_SENTENCES[one.result.symbol]),
            omits="numbers" if _is_of_components(one) and one.result.symbol not in written_out else "",
        )
        for one in equations
    ]


def _equation(result: ArchitectureResult, name: str, quantity: Quantity) -> Equation:
    captions = {
        "D": _("Downtime per call"),
        "p": _("Failure chance, weighted by usage"),
        "U": _("Time of use, weighted by usage"),
    }
    unit = unit_name(result.time_unit, quantity.value) if name in _FIGURES_OF_TIME else ""
    is_ours = name in captions or name.startswith("long_run.")
    caption = captions.get(name) or _(FIGURES[name])
    return Equation(caption, quantity, unit, _FORMULA_NUMBERS.get(name), "ours" if is_ours else "")


def _is_of_components(equation: Equation) -> bool:
    return any(isinstance(part, Vector) for part in parts_of(equation.result.definition))


def _paths(recovery: Quantity) -> list[Equation]:
    steps = {
        "a": _("Recovery time, with the spread between levels"),
        "b": _("Recovery time, with the spread within a level too"),
        "expand(T, W, X)": _("The paths that a failure takes"),
    }
    equations: list[Equation] = []

    def add(step: int, base: Quantity, matrix: str, column: Quantity) -> Quantity:
        symbol, caption = list(steps.items())[step]
        equations.append(Equation(caption, letter(symbol, base + letter(matrix) * column), origin="our reading"))
        return equations[-1].result

    expand(recovery, add)
    return equations


def source_note() -> str:
    return _(
        "Source: Tsarev, Shtarik, Shtarik. Toward the problem of estimation of the complex software system "
        "reliability, 2015. The numbers in brackets are those of its formulas."
    )
