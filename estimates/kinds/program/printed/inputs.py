"""States a program's inputs, each with the grounds for its value."""

from collections.abc import Iterable, Iterator, Mapping

from estimates.kinds.program.report import ProgramInput
from estimates.kinds.program.report.caveats import own_judgement
from estimates.kinds.program.report.meanings import factor_meaning, meanings
from estimates.kinds.program.report.single import how_obtained, listed_factors
from estimates.reports.blocks import Block, Column, Paragraph, Strong, Symbol, Table, Text
from estimates.reports.print.chapters import named_reasons
from estimates.reports.print.exhibits import shown
from reliability.engine.program.factors import SYMBOLS
from reliability.engine.program.result import Factor
from reliability.wording.answers import (
    describe_answer,
    factor_range,
    factor_title,
    factor_value,
    reason_fields,
    reason_for,
    sources,
)
from reliability.wording.figures import NBSP, number
from reliability.wording.headline import assumed_releases
from reliability.wording.inputs import TERMS, answered_inputs, terms_by_field
from reliability.wording.language import gettext as _
from reliability.wording.monthly import events
from reliability.wording.terms import factor_name, status_name
from reliability.wording.verdicts import describe_requirement

_CALCULATED = ("usual_test_hours", "testing", "lines", "reuse")


def stated_inputs(subject: ProgramInput) -> list[Block]:
    result, document = subject.result, subject.document
    sentence = _("The inputs and the coefficients adopted are given in table {number}.")
    blocks = shown(factors_table(subject), _("Inputs and coefficients"), sentence)
    statuses = {row.status for factor in result.trace for row in factor.rows}
    notes = [
        _("A value marked “second-hand” is quoted from another's account of its source.") * ("second-hand" in statuses),
        _("A provisional value stands in for one that no paper gives.") * ("provisional" in statuses),
        _("One delivery is considered, with no later releases.") * bool(result.service and not result.service.change),
    ]
    paragraphs = [" ".join(filter(None, notes)), _requirement(subject) if document.get("requirement") else ""]
    return [*blocks, *(Paragraph(text) for text in paragraphs if text)]


def factors_table(subject: ProgramInput) -> Table:
    """Returns the factors that the calculation starts from, and then the other inputs."""
    result, document = subject.result, subject.document
    rows: list[tuple[Text, ...]] = [
        (_capitalised(factor_meaning(one)), _equal(result.symbol_of(one), factor_value(one)), _grounds(one, subject))
        for one in listed_factors(result)
        if _is_input(one)
    ]
    reasons = _other_reasons(subject, filter(_is_input, result.trace))
    reasons.pop("requirement", "")
    rows += _service_rows(subject)
    # These have rows or sentences of their own.
    told = ("requirement", *(("service", "service.months", "service.half_life") if result.service else ()))
    for field, value in terms_by_field(document).items():
        if value and field not in told:
            written = _equal("MTTR", value) if field == "mttr" else value
            rows.append((_(TERMS[field]), written, reasons.pop(field, _("Given"))))
    for field, (title, reason) in zip(reasons, _named(reasons), strict=True):
        rows.append((title, factor_value(result.factors[field]) if field in result.factors else "", reason))
    columns = [Column(_("Input")), Column(_("Value")), Column(_("Grounds"))]
    return Table("", columns, rows)


def _is_input(factor: Factor) -> bool:
    return not (factor.origin == "derived" and factor.name in _CALCULATED)


def _service_rows(subject: ProgramInput) -> Iterator[tuple[Text, ...]]:
    plan, given, meant = subject.result.service, subject.document.get("service") or {}, meanings(subject.result)
    for field, symbol in {"months": "H", "half_life": "T_½", "change": "r", "age": "a"}.items():
        if plan and (value := getattr(plan, field)):
            grounds = _("Taken by default") if given.get(field) is None else _("Given")
            yield _capitalised(meant[symbol]), _equal(symbol, number(value)), grounds


def _equal(symbol: str, value: str) -> Text:
    return Symbol(symbol), f"{NBSP}={NBSP}{value}"


def _capitalised(words: str) -> str:
    return words[:1].upper() + words[1:]


def _grounds(factor: Factor, subject: ProgramInput) -> str:
    """Returns the answer, how the value follows from it, any reason, and the sources."""
    chosen = {"assumed": _("Taken by default"), "given": _("Given")}.get(factor.origin, "")
    if chosen and factor_range(factor):
        chosen = _("Given, {range}").format(range=factor_range(factor))
    cited = (name if status == "published" else f"{name} ({status_name(status)})" for name, status in sources(factor))
    reason = reason_for(factor, subject.document)
    parts = [
        own_judgement(factor) or chosen or describe_answer(factor),
        how_obtained(factor, subject.document),
        reason or _("No reason is recorded") * (factor.origin == "expert"),
        _capitalised("; ".join(cited)),
    ]
    *first, last = filter(None, parts)
    return " ".join([*(part if part[-1] in ".!?" else f"{part}." for part in first), last])


def stated_requirement(subject: ProgramInput) -> str:
    asked, result = dict(subject.document["requirement"]), subject.result
    most, counts = asked.pop("per_month", None), result.requirement and result.requirement.counts
    parts = [describe_requirement(asked, by_month=bool(result.year))]
    if most:
        parts.append(_("at most {count} a month").format(count=events(result, most, counts == "outages", figures=6)))
    return _("The following requirement is set: {requirement}.").format(requirement="; ".join(filter(None, parts)))


def _requirement(subject: ProgramInput) -> str:
    asked, result = subject.document["requirement"], subject.result.requirement
    sentences = [stated_requirement(subject)]
    if result and result.counts == "outages" and asked.keys() - {"availability", "counts"}:
        sentences.append(_("It counts only the failures that stop the service."))
    if reason := (subject.document.get("reasons") or {}).get("requirement"):
        sentences.append(_("Grounds: {reason}.").format(reason=reason.removesuffix(".")))
    return " ".join(sentences)


def in_brief(subject: ProgramInput, is_baseline: bool = False) -> Paragraph:
    """Returns what was answered in one paragraph, so that a page which is passed on says what it rests on."""
    given = answered_inputs(subject.document, subject.result)
    listed = " · ".join(f"{title}: {value}" for title, value in given.items() if value)
    if subject.result.service:
        listed += f". {assumed_releases(subject.result.service)}"
    return Paragraph((Strong(_("Inputs of the baseline") if is_baseline else _("Inputs")), ". ", listed), quiet=True)


def program_reasons(subject: ProgramInput) -> Iterator[tuple[str, str]]:
    """Yields each expert's value with its reason or the lack of one, and then the reasons for anything else."""
    for factor in subject.result.trace:
        if (reason := reason_for(factor, subject.document)) or factor.origin == "expert":
            yield f"{factor_title(factor)}: {factor_value(factor)}", reason or _("No reason is recorded")
    yield from _named(_other_reasons(subject, subject.result.trace))


def _other_reasons(subject: ProgramInput, factors: Iterable[Factor]) -> dict[str, str]:
    """Returns the reasons, by field, that are given for none of these factors."""
    told = {field for factor in factors for field in reason_fields(factor)}
    return {field: why for field, why in (subject.document.get("reasons") or {}).items() if why and field not in told}


def _named(reasons: Mapping[str, str]) -> list[tuple[str, str]]:
    names = {field: factor_name(field) for field in reasons if field in SYMBOLS}
    return named_reasons(reasons, {field: _(title) for field, title in TERMS.items()} | names)
