"""Words the evidence for a column of answers, for a page or a terminal."""

from reliability.engine.program.evidence import MAX_ANSWERS, Finding
from reliability.engine.program.study import ColumnEvidence, Contest, Question, Study
from reliability.engine.program.track_record import ENOUGH_PROJECTS
from reliability.wording.edition_tables import table_title
from reliability.wording.figures import between, exact, number, times
from reliability.wording.language import gettext as _
from reliability.wording.language import gettext_noop as N_
from reliability.wording.language import label

VERDICTS = {
    "helps": N_("Helps"),
    "does_not_help": N_("Does not help"),
    "too_few": N_("Too few to tell"),
    "one_answer": N_("One answer only"),
    "too_many_answers": N_("Too many answers"),
}
_NEW_VALUES = {
    "helps": N_("New values would be better: the typical error is {with_it} with them, and {without} now."),
    "does_not_help": N_("The present values hold: the typical error is {without} now, and {with_it} with new ones."),
    "too_few": N_(
        "There are too few projects to tell whether new values would be better: the typical error is {without} now, "
        "and {with_it} with new ones."
    ),
}
_CONTESTS = {
    "better": N_("The draft is better"),
    "worse": N_("The draft is worse"),
    "unclear": N_("No clear difference"),
    "same": N_("The same predictions"),
}


def question_title(question: Question) -> str:
    if question.own:
        return label(question.own)
    return table_title(question.table) if question.table else question.name


def answer_name(answer: str) -> str:
    """Words an answer in a column that has no table."""
    return _("yes") if answer == "yes" else _("no") if answer == "no" else answer


def error_factor(log_error: float) -> str:
    return times(10**log_error)


def reasoning(evidence: ColumnEvidence) -> str:
    """Says whether the column matters, against having no such column."""
    finding = evidence.finding
    if finding.verdict == "too_many_answers":
        advice = _("It has more than {limit} different answers. Put them into a few bands, such as low and high.")
        return advice.format(limit=MAX_ANSWERS)
    if finding.verdict == "one_answer":
        return _("Every project that answers it answers alike, so there is nothing to compare. A blank is not a “no”.")
    if not finding.is_usable:
        advice = _("It takes two answers with {count} projects each, and a group whose projects answer differently.")
        return advice.format(count=ENOUGH_PROJECTS)
    errors = _("For projects left out of the fit, the typical error is {without} without it and {with_it} with it.")
    sentence = errors.format(**_errors(finding))
    if finding.verdict == "helps":
        return sentence
    if finding.verdict == "too_few":
        limit = _("That could be chance, but its answers could also differ by as much as {ratio}. Bring more projects.")
    else:
        limit = _("Its answers differ by no more than {ratio}.")
    return f"{sentence} {limit.format(ratio=times(finding.largest_ratio))}"


def new_values_sentence(evidence: ColumnEvidence) -> str:
    """Says whether new values would be better than the edition's. It is empty for a column that has none."""
    if evidence.is_fitted:
        return _("This edition has the values fitted on these projects.")
    finding = evidence.new_values
    if not (evidence.question.table and finding.is_usable):
        return ""
    return _(_NEW_VALUES[finding.verdict]).format(**_errors(finding))


def _errors(finding: Finding) -> dict[str, str]:
    return {"without": error_factor(finding.error_without), "with_it": error_factor(finding.error_with)}


def suggestion_headings() -> tuple[str, ...]:
    return _("Answer"), _("Projects"), _("Present value"), _("The data suggests"), _("90% interval")


def suggestion_rows(study: Study, evidence: ColumnEvidence) -> list[tuple[str, ...]]:
    """Lists each answer's present and suggested values, unless nothing could be fitted."""
    rows = study.rows(evidence.question)
    return [
        (
            label(rows[one.answer]) if one.answer in rows else answer_name(one.answer),
            exact(one.projects),
            number(one.present, 3),
            number(one.value, 2),
            between((one.low, one.high)),
        )
        for one in evidence.suggestions
        if evidence.finding.left_out is not None
    ]


def same_story_sentences(study: Study) -> list[str]:
    sentence = _("“{first}” and “{second}” tell the same story here. Take one of them, or one effect counts twice.")
    return [sentence.format(first=question_title(a), second=question_title(b)) for a, b in study.same_stories]


def method_note(study: Study) -> str:
    """Says how the evidence was weighed, and what it cannot show."""
    left_out = _("Each group is left out in turn.") if study.has_groups else _("Each project is left out in turn.")
    caveat = _(
        "This is association, not cause: teams that do one thing may differ in others. Values are shrunk towards the "
        "present ones and keep the mean prediction, and the verdicts allow for the number of columns tried."
    )
    return f"{caveat} {left_out}"


def contest_row(title: str, contest: Contest) -> tuple[str, ...]:
    return title, error_factor(contest.current), error_factor(contest.draft), _(_CONTESTS[contest.verdict])
