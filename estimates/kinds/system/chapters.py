"""Words the document on a system, or on several."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from estimates.kinds.program.printed.inputs import factors_table, program_reasons
from estimates.kinds.program.printed.method import limits as program_limits
from estimates.kinds.program.printed.references import paper, program_references
from estimates.kinds.program.report import ProgramInput
from estimates.kinds.program.report.working import working
from estimates.kinds.system import printed_results
from estimates.kinds.system.report.charts import SystemInput
from estimates.kinds.system.report.groups import steps_of
from estimates.kinds.system.report.tables import make_up
from estimates.kinds.system.report.working import working as system_working
from estimates.reports.blocks import Aside, Block, Column, Paragraph, Section, Table, Text
from estimates.reports.print.chapters import (
    PrintChapters,
    baseline_title,
    named_reasons,
    not_for_certification,
    reasons_section,
    with_baseline,
)
from estimates.reports.print.exhibits import Page, Words, shown
from estimates.reports.report_input import ReportInput
from reliability.engine.system.result import SystemResult
from reliability.wording import system as words
from reliability.wording.language import gettext as _
from reliability.wording.verdicts import describe_requirement

_MAX_PROGRAMS = 5


def system_chapters(subjects: Sequence[SystemInput], page: Page) -> PrintChapters:
    first, is_alone = subjects[0], len(subjects) == 1
    title = _("Calculation of the reliability of the system “{name}”")
    purpose = _(
        "The purpose of the calculation is to estimate the reliability of the system “{name}” from that of its blocks, "
        "and to find the blocks that contribute most to its failures."
    )
    if not is_alone:
        title = _("Comparison of a system's alternatives by reliability")
        purpose = _("The purpose of the calculation is to compare designs of a system by reliability and availability.")
        purpose = with_baseline(purpose, subjects)
    programs, cut = _distinct_programs(subjects)
    diagrams, inputs = page.exhibits("diagram" if is_alone else "diagrams"), []
    sentence = _("The inputs and the coefficients for this program are given in table {number}.")
    for place, (one, drawn) in enumerate(zip(subjects, [*diagrams, *[None] * len(subjects)], strict=False)):
        heading = _("Structure of the system") if is_alone else _title(place + 1, one)
        inputs.append(Section("blocks", heading, [*_make_up(one, drawn), *(() if place else cut)]))
        for program in programs[place]:
            table = shown(factors_table(program), _("Inputs for the program “{name}”"), sentence, name=program.name)
            inputs.append(Section("inputs", _program_title(program, None if is_alone else place + 1), table))
    worked = [
        Section("working", _program_title(one, None if is_alone else 1), [working(one.result)]) for one in programs[0]
    ]
    stated = [program for own in programs for program in own]
    steps = system_working(first.result, printed_results.stated_hours(first.result))
    whole = Section("working", _("The system") if is_alone else baseline_title(first), steps)
    held = [program for one in subjects for program in one.result.programs.values()]
    source = paper("2021", _("The division of a system into hardware, software and staff follows the paper {source}."))
    results = printed_results.exhibits(first.result, page) if is_alone else printed_results.compared(page)
    return PrintChapters(
        title=title,
        purpose=purpose,
        inputs=[*inputs, *reasons_section(subjects, lambda one: _reasons(one, stated))],
        method=list(map(Paragraph, _method([one.result for one in subjects]))),
        working=[*worked, whole],
        results=[Section("results", _("Results"), results)],
        findings=printed_results.findings(first.result) if is_alone else printed_results.verdicts(subjects),
        limits=[
            _limits([one.result for one in subjects]),
            *(program_limits(held) if held else [not_for_certification()]),
        ],
        gist=printed_results.gist(first.result) if is_alone else "",
        summary=results[:4],
        analysis=printed_results.analysis(page),
        references=[
            source,
            *(one for one in program_references(held) if one.key != source.key and not one.is_for_analysis),
        ],
        keywords=_("block diagram, redundancy, availability"),
    )


def _method(results: Sequence[SystemResult]) -> Iterator[str]:
    yield _(
        "The system is described by a reliability block diagram. Each block fails at a constant rate λ. A series group "
        "works while all its members do, a parallel group while any does, and a group of k out of n while at least k "
        "do. The mean time to failure is the integral of P(t) over all time."
    )
    if _has_repairs(results):
        yield _(
            "For availability, each block's P(t) is replaced by 1 / (1 + λ · MTTR), where MTTR is its time to repair."
        )
    if any(result.standby for result in results):
        yield _(
            "In a standby group the first member that works is active, and the others wait. The group is solved as a "
            "Markov chain, in which a switch may fail or take time, and it then counts as one block."
        )
    if any(cause.share for result in results for cause in result.common_causes):
        yield _(
            "A common cause is one event that fails several blocks. Its rate is a stated share of the least of theirs, "
            "and is taken off each."
        )
    if any(cause.assumed for result in results for cause in result.common_causes):
        yield _("Spares that hold the same program are taken to fail together, since the inputs do not say otherwise.")


def _has_repairs(results: Sequence[SystemResult]) -> bool:
    return any(result.availability is not None for result in results)


def _limits(results: Sequence[SystemResult]) -> str:
    failures = _(
        "The calculation assumes that nothing wears out, and that blocks fail independently unless a common cause is "
        "stated. The mean time to failure and P(t) are those of a system that is never repaired."
    )
    repairs = _("For availability, each block is repaired at once and on its own, and a year is 8,760 hours.")
    return f"{failures} {repairs}" if _has_repairs(results) else failures


def _distinct_programs(subjects: Sequence[SystemInput]) -> tuple[list[list[ProgramInput]], list[Block]]:
    """Returns the programs that are stated with each alternative, and a note on any that are left out.

    A program is stated once, with the first alternative that holds it, however many blocks do.
    """
    holders: dict[str, tuple[int, list[str]]] = {}
    for place, subject in enumerate(subjects):
        for name, program in subject.result.programs.items():
            first, names = holders.setdefault(program.model_dump_json(exclude={"name"}), (place, []))
            names += [name] * (first == place)
    kept, programs = list(holders.values())[:_MAX_PROGRAMS], [list[ProgramInput]() for _subject in subjects]
    for place, names in kept:
        programs[place].append(replace(_program(subjects[place], names[0]), name=words.listed(names)))
    cut = _("Programs worked out in full here: the first {shown} of {total}.")
    return programs, [Paragraph(cut.format(shown=len(kept), total=len(holders)))] * (len(kept) < len(holders))


def _program_title(program: ProgramInput, alternative: int | None) -> str:
    title = _("The program “{name}” of alternative {number}") if alternative else _("The program “{name}”")
    return title.format(name=program.name, number=alternative)


def _program(subject: SystemInput, name: str) -> ProgramInput:
    return ReportInput(name, subject.document["blocks"][name].get("program") or {}, subject.result.programs[name])


def _title(place: int, subject: SystemInput) -> str:
    return f"{_('Alternative {number}').format(number=place)}: {subject.name}"


def _make_up(subject: SystemInput, diagram: Block | None) -> list[Block]:
    said = {
        "blocks": Words(_("Parameters of the blocks"), _("The parameters of the blocks are given in table {number}.")),
        "standby-groups": Words("", _("The standby groups are described in table {number}.")),
        "common-causes": Words("", _("The common causes of failure are listed in table {number}.")),
    }
    blocks = shown(diagram, "", _("The reliability block diagram is shown in figure {number}.")) if diagram else []
    for section in make_up(subject.result):
        for block in section.blocks:
            blocks += shown(block, *said[section.key]) if isinstance(block, Table) else [block]
    blocks += shown(_structure(subject.result), "", _("The groups of the diagram are listed in table {number}."))
    if asked := subject.result.requirement:
        stated = _("The following requirement is set: {requirement}.")
        blocks.append(Paragraph(stated.format(requirement=describe_requirement(asked.asked))))
    return blocks


def _structure(result: SystemResult) -> Table:
    steps, names = steps_of(result), words.line_names(result)
    rows: list[tuple[Text, ...]] = [
        (
            (f"G{step.number}", Aside("" if step.number < len(steps) else _("the whole system"))),
            step.connection,
            "; ".join(names[member] if isinstance(member, str) else f"G{member.number}" for member in step.members),
        )
        for step in steps
    ]
    columns = [Column(_("Group")), Column(_("Connection")), Column(_("Its members"))]
    return Table(_("Groups of the diagram"), columns, rows)


def _reasons(subject: SystemInput, stated: Sequence[ProgramInput]) -> Iterator[tuple[str, str]]:
    """Yields the system's reasons, and those of the programs whose tables of inputs do not give them."""
    names = {"blocks": _("Blocks"), "structure": _("Reliability diagram"), "common_causes": _("Common causes")}
    yield from named_reasons(subject.document.get("reasons"), names)
    for name in subject.result.programs:
        program = _program(subject, name)
        if all(program.document != one.document for one in stated):
            yield from ((f"{name} · {what}", reason) for what, reason in program_reasons(program))
