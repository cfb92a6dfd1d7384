"""Gives what a printed report on programs says beyond the page."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from estimates.kinds.program.references import program_references
from estimates.kinds.program.report import ProgramInput
from estimates.kinds.program.report.service_working import service_sections
from estimates.kinds.program.report.single import inputs_table
from estimates.kinds.program.report.working import working
from estimates.reports.blocks import Block, Callout, Column, Content, Paragraph, Section, Symbol, Table, Text
from estimates.reports.print.chapters import PrintChapters, Purpose, baseline_title, named_reasons, purpose
from reliability.engine.program.factor_spec import OWN_FACTOR
from reliability.engine.program.factors import SYMBOLS
from reliability.wording.answers import factor_title, factor_value, reason_for
from reliability.wording.figures import number
from reliability.wording.language import gettext as _
from reliability.wording.terms import factor_name, method_name


def program_chapters(subjects: Sequence[ProgramInput]) -> PrintChapters:
    aim = purpose(
        subjects,
        Purpose(
            _(
                "This section predicts the reliability of the program “{name}” before it is written: the faults that "
                "it will hold, its failure rate in service, and its chance of running for a given time without a "
                "failure."
            ),
            _(
                "This report predicts the reliability of the program “{name}” before it is written: the faults that "
                "it will hold, its failure rate in service, and its chance of running for a given time without a "
                "failure."
            ),
        ),
        Purpose(
            _(
                "This section compares plans for a program by the reliability that each predicts before any code is "
                "written."
            ),
            _(
                "This report compares plans for a program by the reliability that each predicts before any code is "
                "written."
            ),
        ),
    )
    by_papers = [subject for subject in subjects if subject.result.method.is_published]
    method = [*(_papers_method(by_papers) if by_papers else []), *_our_method(subjects)]
    common = PrintChapters(aim, method, program_reasons, limits=[not_validated()] if by_papers else [])
    references = program_references([subject.result for subject in subjects])
    common = replace(common, references=references, keywords=_("software, fault density, failure rate"))
    if len(subjects) == 1:
        return common
    baseline = subjects[0]
    others = Paragraph(_("The other alternatives' answers are given among the results, where they differ."))
    return replace(
        common,
        inputs=[Section("inputs", baseline_title(baseline), [inputs_table(baseline), others])],
        working_sections=[
            Section(
                "working",
                baseline_title(baseline),
                [working(baseline.result), *Content(sections=service_sections(baseline)).blocks],
            ),
            Section("steps", _("Every alternative, step by step"), [_steps(subjects)]),
        ],
    )


def program_reasons(subject: ProgramInput) -> Iterator[tuple[str, str]]:
    """Yields each expert's value with its reason or the lack of one, and then the reasons for anything else."""
    told = set()
    for factor in subject.result.trace:
        if (reason := reason_for(factor, subject.document)) or factor.origin == "expert":
            told.add(reason)
            yield f"{factor_title(factor)}: {factor_value(factor)}", reason or _("None is recorded.")
    others = {field: why for field, why in (subject.document.get("reasons") or {}).items() if why not in told}
    yield from named_reasons(others, {field: factor_name(field) for field in others if field in SYMBOLS})


def not_validated() -> Callout:
    words = _(
        "The failure rate λ itself is not validated: we found no public data that records processor load. "
        "Its band is a lower bound on the real uncertainty."
    )
    return Callout(words, "fact", _("Only the fault count is checked against data"))


def _papers_method(subjects: Sequence[ProgramInput]) -> list[Block]:
    methods = dict.fromkeys(subject.result.method for subject in subjects)
    sentences = [
        _(
            "The estimate follows the Musa / Rome Laboratory model, as Borovikov and colleagues adapt it: {methods}."
        ).format(methods=", ".join(method_name(method).lower() for method in methods)),
        _(
            "The density of faults is the product of a base density A for the application area, a factor D for the "
            "development environment and a factor S for the program's characteristics. With the size, it gives the "
            "faults before testing."
        ),
    ]
    if any(method.uses_processor for method in methods):
        sentences.append(_("The failure rate before testing follows from how often the running program meets a fault."))
    if any(method.uses_reference_product for method in methods):
        sentences.append(_("Method 2019 takes the failures an hour from one fault from a reference product."))
    sentences.append(_("Testing divides the rate by its effectiveness Q. In service the rate λ is taken as constant."))
    return [Paragraph(" ".join(sentences))]


def _our_method(subjects: Sequence[ProgramInput]) -> list[Block]:
    """Describes what relicast adds to the papers, as far as these estimates use it."""
    names = {name for subject in subjects for name in subject.result.factors}
    empirical = _(
        "The empirical method counts faults as the 2021 paper does: a base density A for the application area, times "
        "a factor D for the development environment, a factor S for the program's characteristics, and the size. "
        "Testing divides them by its effectiveness Q. Each fault that escapes causes C reported incidents an hour in "
        "the first month of service, where C is measured on 60 business projects."
    )
    band = _(
        "The 90% band is relicast's own addition. It comes from repeating the calculation with random draws from the "
        "ranges given and from the model's measured error."
    )
    month = _("A month is 730.5 hours, and the band of a month's count also includes chance.")
    points = _("Function points become lines at the median rate for the language.")
    length = _("A length of testing gives Q by the Musa–Okumoto law, under which Q grows in step with the test time.")
    own = _("The team's own factors multiply D.")
    additions = [
        band,
        month,
        points * ("function_points" in names),
        length * bool(names & {"testing.length", "testing.hours"}),
        own * any(name.startswith(OWN_FACTOR) for name in names),
    ]
    year = _(
        "In the later months a release's incidents die away by the Musa–Okumoto law, and each further release adds "
        "its own. Counts are Poisson around an uncertain mean, and an outage's length is lognormal. A month holds a "
        "goal of availability if the outages that start in it are short enough in all, and the verdict follows the "
        "worst month. All of this is relicast's own."
    )
    paragraphs = [
        empirical * any(not subject.result.method.is_published for subject in subjects),
        year * any(subject.result.year for subject in subjects),
        " ".join(filter(None, additions)),
    ]
    return [Paragraph(text) for text in paragraphs if text]


def _steps(subjects: Sequence[ProgramInput]) -> Table:
    fields = {"A": "A", "D": "D", "S": "S", "N_0": "faults_initial", "λ_0": "lambda_initial", "Q": "Q", "λ": "rate"}
    columns = [Column(_("Alternative")), *(Column(Symbol(symbol), numeric=True) for symbol in fields)]
    rows: list[tuple[Text, ...]] = [
        (subject.name, *(number(getattr(subject.result, field)) for field in fields.values())) for subject in subjects
    ]
    return Table(_("From the factors to the failure rate, per hour"), columns, rows)
