"""Names an alternative by the answer that sets it apart, and keeps such a name true when that answer changes."""

import re
from collections.abc import Callable
from typing import Any

from estimates import services
from estimates.models import NAME_LENGTH, Estimate, Revision
from estimates.reports.report_input import ReportInput
from reliability.server.importing import changes_between
from reliability.wording.figures import NO_VALUE
from reliability.wording.language import gettext as _
from reliability.wording.language import in_every_language

_LONGEST_NAMED_ANSWER = 50

# It words each of an estimate's inputs that differs from another's, by a key that is the same both ways.
Differences = Callable[[ReportInput[Any], ReportInput[Any]], dict[str, str]]


def input_differences(
    inputs: Callable[[dict[str, Any], Any], dict[str, str]], subject: ReportInput[Any], other: ReportInput[Any]
) -> dict[str, str]:
    """Words the differences of any kind, from its inputs by their labels."""
    changes = changes_between(*(inputs(one.document, one.result) for one in (other, subject)))
    return {
        one.label: one.label if len(one.after) > _LONGEST_NAMED_ANSWER else f"{one.label}: {one.after or NO_VALUE}"
        for one in changes
    }


def name_for(differences: dict[str, str]) -> str:
    """Returns the name of a copy that was given none: its first changed input, or "" if none has changed."""
    first, *others = differences.values() or [""]
    return _and_more(first) if others else first


def name_following(estimate: Estimate, revision: Revision, differences: Differences) -> str:
    """Returns the estimate's name, with the new answer in it if it is named after one that the revision changes."""
    old, new = ReportInput.of(estimate), ReportInput.stored("", revision.document, revision.result)

    def renamings() -> dict[str, str]:
        before, after = differences(old, new), differences(new, old)
        pairs = [(before[key], after[key]) for key in before.keys() & after.keys()]
        return dict(pairs) | {_and_more(was): _and_more(now) for was, now in pairs}

    for names in in_every_language(renamings):
        # A name that was taken has a number after it.
        if name := names.get(estimate.name) or names.get(re.sub(r" \d+$", "", estimate.name)):
            return services.unused_name(name[:NAME_LENGTH], estimate.project.estimates.exclude(pk=estimate.pk))
    return estimate.name


def _and_more(change: str) -> str:
    return _("{change} and more").format(change=change)
