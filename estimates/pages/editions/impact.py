"""Works out what an edition would do to all stored estimates, if their owners moved them to it."""

import math
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cache
from uuid import UUID

from coefficients_admin.selectors import public_editions, published_edition
from estimates.kinds.presentation import Json
from estimates.kinds.registry import PRESENTATIONS
from estimates.models import Estimate
from reliability.engine.editions.edition import Edition
from reliability.engine.editions.own_questions import own_questions, question_name
from reliability.engine.kinds import KINDS
from reliability.engine.problems import Problem, Refusal
from reliability.wording.edition_tables import table_title
from reliability.wording.language import current_language, label
from reliability.wording.language import gettext as _
from reliability.wording.problems import problem_message


@dataclass
class Impact:
    total: int = 0
    # By estimate: λ under the edition over λ under its own.
    ratios: dict[UUID, float] = field(default_factory=dict)
    # By estimate: the labels of its answers that the edition has retired, or lacks.
    stranded: dict[UUID, list[str]] = field(default_factory=dict)
    # By kind: the estimates that have no λ, and whose figures would change.
    moved: Counter[str] = field(default_factory=Counter)

    @property
    def retired_in_use(self) -> list[tuple[str, int]]:
        return Counter(name for names in self.stranded.values() for name in names).most_common()


def impact_of(edition: Edition) -> Impact:
    own_edition = cache(published_edition)

    @cache
    def ratio_from(kind: str, digest: str) -> Callable[[Json], float] | None:
        rate_ratio = PRESENTATIONS[kind].edition_effects.rate_ratio
        return rate_ratio(own_edition(digest), edition) if rate_ratio else None

    @cache
    def loses_rows(digest: str) -> bool:
        rows = own_edition(digest).rows
        return any(not row.retired and row.key not in edition.table(row.table) for row in rows)

    impact = Impact()
    public = {str(stored.digest) for stored in public_editions()}
    stored = Estimate.objects.filter(deleted_at=None, project__deleted_at=None).order_by()
    for pk, kind, digest, document in stored.values_list(
        "pk", "kind", "current__edition_id", "current__document"
    ).iterator():
        impact.total += 1
        try:
            if ratio_of := ratio_from(kind, digest):
                if 0 < (ratio := ratio_of(document)) < math.inf:
                    impact.ratios[pk] = ratio
            elif moves := PRESENTATIONS[kind].edition_effects.moves:
                impact.moved[kind] += moves(document, own_edition(digest), edition)
            elif loses_rows(digest):
                KINDS[kind].document.read(document, edition)
        except Refusal as refusal:
            # Even the keys of a project's private edition are not the methodologist's to see.
            impact.stranded[pk] = (
                lost_answers(refusal, edition) if str(digest) in public else [_("A row of a private edition")]
            )
    return impact


def lost_answers(refusal: Refusal, edition: Edition) -> list[str]:
    """Words each answer that an edition refuses: by its question and label, else as given, else by the reason."""
    return list(dict.fromkeys(_lost_answer(problem, edition) for problem in refusal.problems))


def _lost_answer(problem: Problem, edition: Edition) -> str:
    if not (table := problem.params.get("table")):
        return str(problem.params.get("given") or problem_message(problem))
    own = own_questions(edition).get(question_name(table) or "")
    return f"{label(own) if own else table_title(table)} · {problem.params[f'label_{current_language()}']}"
