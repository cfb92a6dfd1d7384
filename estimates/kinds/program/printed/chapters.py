"""Assembles the document on one program, or on a comparison of several."""

from collections.abc import Sequence

from estimates.kinds.program.printed import analysis, inputs, method, results
from estimates.kinds.program.printed.calculation import printed_working
from estimates.kinds.program.printed.references import program_references
from estimates.kinds.program.report import ProgramInput
from estimates.kinds.program.report.choice import have_years, rivals_of
from estimates.reports.blocks import Aside, Block, Column, Paragraph, Section, Symbol, Table, Text
from estimates.reports.print.chapters import (
    PrintChapters,
    baseline_title,
    reasons_section,
    shown_overview,
    with_baseline,
)
from estimates.reports.print.exhibits import Page, shown
from estimates.reports.year.printed import compared_years
from reliability.wording.figures import number
from reliability.wording.language import gettext as _
from reliability.wording.terms import method_name


def program_chapters(subjects: Sequence[ProgramInput], page: Page) -> PrintChapters:
    return _of_one(subjects[0], page) if len(subjects) == 1 else _of_several(subjects, page)


def _of_one(subject: ProgramInput, page: Page) -> PrintChapters:
    purpose = _(
        "The purpose of the calculation is to estimate the expected reliability of the program “{name}” before its "
        "code is written: the number of faults, the failure rate in service, and the probability of running for a "
        "given time without a failure."
    )
    if subject.result.year:
        purpose = _(
            "The purpose of the calculation is to estimate the expected reliability of the program “{name}” before "
            "its code is written: the number of faults, and the incidents to which they will lead in the first "
            "months of service."
        )
    return PrintChapters(
        title=_("Calculation of the expected reliability of the program “{name}”"),
        purpose=purpose,
        inputs=[Section("inputs", _("Inputs"), inputs.stated_inputs(subject))],
        method=method.described([subject.result]),
        working=[Section("working", _("The calculation"), printed_working(subject))],
        results=[Section("results", _("Results"), results.exhibits(subject, page))],
        findings=results.findings(subject),
        limits=method.limits([subject.result]),
        gist=results.gist(subject.result),
        summary=[*results.in_brief(subject, page), inputs.in_brief(subject)],
        analysis=analysis.of_one(subject, page),
        references=program_references([subject.result]),
        keywords=_("software, fault density, failure rate"),
    )


def _of_several(subjects: Sequence[ProgramInput], page: Page) -> PrintChapters:
    baseline, title, all_results = subjects[0], baseline_title(subjects[0]), [one.result for one in subjects]
    rivals = rivals_of(subjects)
    stated = list(inputs.program_reasons(baseline))
    purpose = _(
        "The purpose of the calculation is to compare alternative plans for a program by its expected reliability, "
        "before its code is written."
    )
    compared = compared_years(page) if have_years(subjects) else _compared_rates(subjects, page)
    # An alternative that is not comparable with plans has no row, only a line under their table.
    compared += page.remarks("overview")[1:]
    return PrintChapters(
        title=_("Comparison of a program's alternatives by expected reliability"),
        purpose=with_baseline(purpose, subjects),
        inputs=[
            Section("inputs", title, inputs.stated_inputs(baseline)),
            Section("differences", _("How the other alternatives differ"), page.show_differences("differences")),
            # Under a method that measures something else, no difference from the baseline is worked out.
            *(
                Section("inputs", one.name, inputs.stated_inputs(one))
                for one in subjects
                if not any(one is rival for rival in rivals)
            ),
            *reasons_section(subjects, lambda one: (row for row in inputs.program_reasons(one) if row not in stated)),
        ],
        method=method.described(all_results),
        working=[
            Section("working", title, printed_working(baseline)),
            Section("steps", _("The other alternatives"), _steps(subjects)),
        ],
        results=[Section("results", _("Results"), compared)],
        findings=results.compared_findings(subjects, page),
        limits=method.limits(all_results),
        summary=[*compared, inputs.in_brief(baseline, is_baseline=True)],
        analysis=analysis.of_several(page),
        references=program_references(all_results),
        keywords=_("software, fault density, failure rate"),
    )


def _compared_rates(subjects: Sequence[ProgramInput], page: Page) -> list[Block]:
    """Returns the papers' figures for each alternative, and the page's own table only where it tells more."""
    rivals, all_results = rivals_of(subjects), [one.result for one in subjects]
    blocks, has_costs = results.compared_figures(rivals), any(result.cost is not None for result in all_results)
    if has_costs or len(rivals) < len(subjects) or any(result.requirement for result in all_results):
        key = _("Each figure is given with the worse end of its 90% band.")
        if has_costs:
            key = _("Each figure is given with the worse end of its 90% band. Costs use the mean number of faults.")
        blocks += [*shown_overview(page), Paragraph(key)]
    charts = [*page.show("chart", analysis.compared_rates()), *page.show("second-chart", analysis.compared_survival())]
    return blocks + charts


def _steps(subjects: Sequence[ProgramInput]) -> list[Block]:
    is_mixed = len({subject.result.method for subject in subjects}) > 1
    sentence = _(
        "The other alternatives are calculated in the same way. Their intermediate results are given in table "
        "{number}, with the rates per hour."
    )
    if is_mixed:
        sentence = _(
            "Each of the other alternatives is calculated by its own method. The intermediate results are given in "
            "table {number}, with the rates per hour."
        )
    fields = {"A": "A", "D": "D", "S": "S", "N_0": "faults_initial", "λ_0": "lambda_initial", "Q": "Q", "λ": "rate"}
    columns = [Column(_("Alternative")), *(Column(Symbol(symbol), numeric=True) for symbol in fields)]
    rows: list[tuple[Text, ...]] = [
        (
            (subject.name, Aside(method_name(subject.result.method) * is_mixed)),
            *(number(getattr(subject.result, field)) for field in fields.values()),
        )
        for subject in subjects
    ]
    return shown(Table("", columns, rows), _("Intermediate results for each alternative"), sentence)
