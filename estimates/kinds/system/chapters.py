"""Gives what a printed report on systems says beyond the page."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from estimates.kinds.program.chapters import not_validated, program_reasons
from estimates.kinds.program.references import paper, program_references
from estimates.kinds.program.report.caveats import PAPERS
from estimates.kinds.program.report.requirement import VERDICT_TONES
from estimates.kinds.program.report.single import inputs_table
from estimates.kinds.program.report.working import working
from estimates.kinds.system.report.charts import SystemInput
from estimates.kinds.system.report.groups import steps_of
from estimates.kinds.system.report.tables import make_up
from estimates.kinds.system.report.working import working as system_working
from estimates.reports.blocks import (
    Callout,
    Column,
    Marker,
    Paragraph,
    Section,
    Table,
)
from estimates.reports.print.chapters import PrintChapters, Purpose, baseline_title, named_reasons, purpose
from estimates.reports.report_input import ReportInput
from reliability.engine.system.result import SystemResult
from reliability.wording import system as words
from reliability.wording.language import gettext as _

_MAX_PROGRAMS = 5


def system_chapters(subjects: Sequence[SystemInput]) -> PrintChapters:
    aim = purpose(
        subjects,
        Purpose(
            _(
                "This section estimates the reliability of the system “{name}” from that of its blocks, and finds the"
                " blocks that are most likely to bring it down."
            ),
            _(
                "This report estimates the reliability of the system “{name}” from that of its blocks, and finds the "
                "blocks that are most likely to bring it down."
            ),
        ),
        Purpose(
            _("This section compares designs of a system by time to failure and availability."),
            _("This report compares designs of a system by time to failure and availability."),
        ),
    )
    method = _(
        "The system is described by a reliability block diagram. Each block fails at a constant rate λ. A series group "
        "works while all its members do, a parallel group while any does, and a group of k out of n while at least k "
        "do. The mean time to failure is the integral of P(t) over all time. For availability, each block's P(t) is "
        "replaced by 1 / (1 + λ · MTTR), where MTTR is its time to repair."
    )
    methods = [Paragraph(method)]
    if any(one.result.standby for one in subjects):
        chains = _(
            "In a standby group the first member that works is active, and the others wait. The group is solved as a "
            "Markov chain, in which a switch may fail or take time, and it then counts as one block."
        )
        methods.append(Paragraph(chains))
    if any(cause.share for one in subjects for cause in one.result.common_causes):
        events = _(
            "A common cause is one event that fails several blocks. Its rate is a stated share of the least of theirs, "
            "and is taken off each."
        )
        methods.append(Paragraph(events))
    first = subjects[0]
    # Blocks that hold the very same program are worked out once.
    holders: dict[str, list[str]] = {}
    for name, program in first.result.programs.items():
        holders.setdefault(program.model_dump_json(exclude={"name"}), []).append(name)
    programs = [
        ReportInput(
            words.listed(names),
            first.document["blocks"][names[0]].get("program") or {},
            first.result.programs[names[0]],
        )
        for names in list(holders.values())[:_MAX_PROGRAMS]
    ]
    titles = [_("The program “{name}”").format(name=program.name) for program in programs]
    is_alone = len(subjects) == 1
    inputs = [Section("structure", _("Structure"), [_structure(first.result)]) if is_alone else _alternative(1, first)]
    inputs += [Section("inputs", title, [inputs_table(one)]) for title, one in zip(titles, programs, strict=True)]
    if len(programs) < len(holders):
        cut = _("Programs worked out in full here: the first {shown} of {total}.")
        note = Paragraph(cut.format(shown=len(programs), total=len(holders)), quiet=True)
        inputs[-1] = replace(inputs[-1], blocks=[*inputs[-1].blocks, note])
    inputs += [_alternative(place, one) for place, one in enumerate(subjects[1:], 2)]
    sections = [Section("working", title, [working(one.result)]) for title, one in zip(titles, programs, strict=True)]
    sections.append(
        Section("working", _("The system") if is_alone else baseline_title(first), system_working(first.result))
    )
    has_programs = any(one.result.programs for one in subjects)
    diagrams = paper("2021", _("A system's diagram and the reliability of its programs are discussed in"))
    of_programs = program_references([program for one in subjects for program in one.result.programs.values()])
    return PrintChapters(
        aim,
        methods,
        _reasons,
        inputs,
        working_sections=sections,
        verdict=[] if is_alone else list(_verdicts(subjects)),
        limits=[not_validated()] if has_programs else [],
        sources=[] if has_programs else [Paragraph(_(PAPERS["2021"]), is_citation=True)],
        references=[diagrams, *(one for one in of_programs if one.key != diagrams.key)],
        keywords=_("block diagram, redundancy, availability"),
    )


def _alternative(place: int, subject: SystemInput) -> Section:
    title = f"{_('Alternative {number}').format(number=place)}: {subject.name}"
    tables = [table for section in make_up(subject.result) for table in section.blocks]
    return Section("blocks", title, [*tables, _structure(subject.result)])


def _verdicts(subjects: Sequence[SystemInput]) -> Iterator[Callout]:
    for place, subject in enumerate(subjects, 1):
        if asked := subject.result.requirement:
            text = words.against_requirement(subject.result)
            yield Callout(
                (Marker(place), subject.name, ". ", text),
                VERDICT_TONES[asked.verdict],
                words.verdict_heading(subject.result),
            )


def _structure(result: SystemResult) -> Table:
    steps, names = steps_of(result), words.line_names(result)
    rows = [
        (
            f"G{step.number}" if step.number < len(steps) else _("The system"),
            step.connection,
            "; ".join(names[member] if isinstance(member, str) else f"G{member.number}" for member in step.members),
        )
        for step in steps
    ]
    columns = [Column(_("Group")), Column(_("Connection")), Column(_("Its members"))]
    return Table(_("Groups of the diagram"), columns, rows)


def _reasons(subject: SystemInput) -> Iterator[tuple[str, str]]:
    names = {"blocks": _("Blocks"), "structure": _("Reliability diagram"), "common_causes": _("Common causes")}
    yield from named_reasons(subject.document.get("reasons"), names)
    for name, result in subject.result.programs.items():
        program = ReportInput(name, subject.document["blocks"][name].get("program") or {}, result)
        yield from ((f"{name} · {what}", reason) for what, reason in program_reasons(program))
