"""Writes what the data suggests for a column as an edition's rows, with their labels in both languages."""

from dataclasses import replace

from reliability.engine.editions.edition import Row
from reliability.engine.editions.own_questions import ANSWERS_TABLE, OwnQuestion, answer_keys, name_for, own_questions
from reliability.engine.problems import Problem, Refusal, excerpt
from reliability.engine.program.factors import spec_of
from reliability.engine.program.study import ColumnEvidence, Study
from reliability.wording.evidence import answer_name
from reliability.wording.language import use_language

_FIGURES = 3


def fitted_rows(study: Study, evidence: ColumnEvidence, source: str) -> list[Row]:
    """Makes the rows to put in. A column that the edition does not ask yet becomes a question under its heading."""
    question, values = evidence.question, {one.answer: one.value for one in evidence.suggestions}
    if question.table:
        spec = spec_of(question.name).tables[question.table]
        # The evidence is by one method, so the others keep their values where the table lets them.
        table = f"{question.table}@{study.method.name}" if spec.per_method else question.table
        known = study.rows(question)
        rows = [replace(known[key], table=table, value=spec.limits.clip(values[key])) for key in values]
    else:
        if not (name := name_for(question.name)) or name in own_questions(study.edition):
            raise Refusal(Problem("heading_gives_no_name", {"given": excerpt(question.name)}))
        keys = dict(zip(values, answer_keys(list(values)), strict=True))
        rows = [Row(ANSWERS_TABLE + name, keys[one], value, "", "", *_labels(one)) for one, value in values.items()]
    measured = [
        replace(row, value=float(f"{row.value:.{_FIGURES}g}"), status="measured", source=source) for row in rows
    ]
    return measured if question.table else [*OwnQuestion(name, question.name, question.name).rows(), *measured]


def _labels(answer: str) -> tuple[str, str]:
    with use_language("en"):
        english = answer_name(answer)
    with use_language("ru"):
        return english, answer_name(answer)
