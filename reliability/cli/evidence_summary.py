"""Writes the evidence in a table's columns as JSON, and as paragraphs of plain text."""

import math
import textwrap
from typing import Any

from reliability.cli.layout import WIDTH, columns
from reliability.engine.program.evidence import Finding
from reliability.engine.program.study import Study
from reliability.wording import evidence as words
from reliability.wording.language import gettext as _

_FIGURES = ("error_without", "error_with", "chance_of_noise", "largest_ratio")


def _finding_json(finding: Finding) -> dict[str, Any]:
    figures = {name: None if math.isnan(figure := getattr(finding, name)) else figure for name in _FIGURES}
    return {"verdict": finding.verdict, **figures}


def evidence_json(study: Study) -> dict[str, Any]:
    listed = [
        {
            "column": one.question.name,
            "table": one.question.table or None,
            **_finding_json(one.finding),
            "new_values": _finding_json(one.new_values),
            "answers": [vars(suggestion) for suggestion in one.suggestions],
        }
        for one in study.evidence
    ]
    return {"evidence": listed, "same_story": [[first.name, second.name] for first, second in study.same_stories]}


def evidence_paragraphs(study: Study) -> list[str]:
    paragraphs = []
    for one in study.evidence:
        lines = [f"{words.question_title(one.question)}: {_(words.VERDICTS[one.finding.verdict]).lower()}"]
        sentences = f"{words.reasoning(one)} {words.new_values_sentence(one)}"
        lines += textwrap.wrap(sentences, WIDTH, initial_indent="  ", subsequent_indent="  ")
        if rows := words.suggestion_rows(study, one):
            lines.append(columns([words.suggestion_headings(), *rows]))
        paragraphs.append("\n".join(lines))
    notes = [*words.same_story_sentences(study), words.method_note(study)] if paragraphs else []
    return paragraphs + [textwrap.fill(note, WIDTH) for note in notes]
