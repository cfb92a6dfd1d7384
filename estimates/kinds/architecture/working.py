"""The report's account of what went in, and of how the figures follow from it."""

from estimates.reports.blocks import (
    Aside,
    Block,
    Column,
    Equation,
    Fraction,
    Paragraph,
    Product,
    Section,
    Symbol,
    Table,
    Term,
    Text,
    Working,
    figures_table,
)
from estimates.reports.print.derivation import mid_sentence
from reliability.engine.architecture.result import ArchitectureResult, ComponentResult
from reliability.wording.architecture import FIGURES, INPUTS, chance_text, figure_text, input_name, unit_name, with_unit
from reliability.wording.figures import exact, number
from reliability.wording.language import gettext as _

_MAX_LINKS_LISTED = 200
_TIMES = ("TU", "TA", "TC", "TE")
_LONG_RUN_LETTERS = {"uptime": "T_о", "downtime": "T_в", "availability": "K_г"}
PAPER = "tsarev"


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
    key = [with_unit(input_name(name), name, result.time_unit) for name in ("PU", "PF", *_TIMES)]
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
        "I": _("the identity matrix"),
        "W": _("the matrix of PL within a level"),
        "X": _("the matrix of PL between levels"),
        "W′": _("the matrix of 1 − PL within a level"),
        "X′": _("the matrix of 1 − PL between levels"),
        "R": _("the chance that a call works"),
        "R_mul": mid_sentence(_(INPUTS["R_mul"])),
    }


def working_section(result: ArchitectureResult) -> Section:
    letters = {_(FIGURES[f"long_run.{name}"]): letter for name, letter in _LONG_RUN_LETTERS.items()}

    def equation(caption: str, name: str, value: float, *sides: Term, mark: str = "") -> Equation:
        unit = unit_name(result.time_unit, value) if name == "TR" else ""
        return Equation(caption, [*sides, figure_text(name, value)], unit, mark, letters.get(caption, ""))

    def time(name: str, value: float, *sides: Term, mark: str = "") -> Equation:
        return equation(_(FIGURES[name]), "TR", value, *sides, mark=mark)

    def plain(name: str, value: float, *sides: Term, mark: str = "") -> Equation:
        return equation(_(FIGURES[name]), name, value, *sides, mark=mark)

    ours, reading, long_run = _("Ours"), _("Our reading"), result.long_run
    U, p, D, TR, MTTF = map(number, (result.U, result.p, result.D, result.TR, result.MTTF))
    # With no voter, F is PF and D is TR.
    failing, down = ("F", "D") if result.counts_voters else ("PF", "TR")
    of_voters = [
        Equation(_("Chance that a call fails, with the voter"), [Symbol("F"), "1 − (1 − PF) · R_mul"], reference=ours),
        equation(
            _("Downtime per call"), "TR", result.D, Symbol("D"), Product(["Σ PU", "F", "expand(T, W, X)"]), mark=ours
        ),
    ]
    modified = "Σᵢ PUᵢ Rᵢ Πⱼ PUⱼ (1 − Rⱼ PL(i→j))"
    equations = [
        Equation(_("Time to recover one component"), [Symbol("T"), "TA + TC + TE" if result.repair else "TA"]),
        Equation(
            _("The paths that a failure takes"),
            ["expand(T, W, X)", "(I + X)(T + W(I + X)T)"],
            reference=reading,
        ),
        time("TR", result.TR, Symbol("TR"), Product(["Σ PU", "PF", "expand(T, W, X)"]), mark="(1)"),
        time("MTTF", result.MTTF, Symbol("MTTF"), Product(["Σ PU", "(1 − PF)", "expand(TU, W′, X′)"]), mark="(2)"),
        plain(
            "availability",
            result.availability,
            Symbol("S"),
            Fraction("MTTF", "MTTF + TR"),
            Fraction(MTTF, f"{MTTF} + {TR}"),
        ),
        plain("Rs", result.Rs, Symbol("R_s"), Product(["Σ PU", "(1 − PF)"]), mark="(3)"),
        Equation(_(FIGURES["Rs_modified"]), [Symbol("R_s,mod"), modified]),
        *(of_voters if result.counts_voters else []),
        equation(
            _("Failure chance, weighted by usage"), "p", result.p, Symbol("p"), Product(["Σ PU", failing]), mark=ours
        ),
        equation(_("Time of use, weighted by usage"), "TR", result.U, Symbol("U"), Product(["Σ PU", "TU"]), mark=ours),
        time("long_run.uptime", long_run.uptime, Fraction("U", "p"), Fraction(U, p), mark=ours),
        time("long_run.downtime", long_run.downtime, Fraction(down, "p"), Fraction(D, p), mark=ours),
        plain(
            "long_run.availability",
            long_run.availability,
            Fraction("U", f"U + {down}"),
            Fraction(U, f"{U} + {D}"),
            mark=ours,
        ),
    ]
    matrices = _(
        "W holds PL between the components of one level, and X between levels; W′ and X′ hold 1 − PL for the same "
        "pairs. The product Π runs over all j but i. The paper leaves voters out of its own figures."
    )
    blocks = [
        Working(equations, _meanings(), PAPER),
        Paragraph(matrices, quiet=True),
        Paragraph(source_note(), quiet=True, is_citation=True),
    ]
    return Section("working", _("How it was worked out"), blocks)


def source_note() -> str:
    return _(
        "Source: Tsarev, Shtarik, Shtarik. Toward the problem of estimation of the complex software system "
        "reliability, 2015. The numbers in brackets are those of its formulas."
    )
