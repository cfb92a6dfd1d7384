"""Recomputes a project file's result.

One that differs is kept, if every page can show it. It is flagged unless an earlier engine would have given it.
"""

import json
from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

import numpy as np

from estimates.kinds.presentation import Json
from estimates.kinds.registry import PRESENTATIONS
from estimates.kinds.reports import comparison_of, report_on
from estimates.reports.html.page import every_tab
from estimates.reports.report_input import ReportInput
from reliability.engine import ENGINE_VERSION
from reliability.engine.comparison import compare
from reliability.engine.corrections import unexplained
from reliability.engine.editions.edition import Edition
from reliability.engine.evaluation import evaluate_one
from reliability.engine.formats import read_result
from reliability.engine.problems import Problem, Refusal, problems_under
from reliability.engine.references import copied_programs, recomputed
from reliability.engine.results import Notice
from reliability.engine.time_limit import OutOfTime
from reliability.engine.versions import Path, are_close, differences
from reliability.wording.exchange_messages import WARNINGS as FLAGS
from reliability.wording.warnings import warning_message

_FIELDS_NAMED = 6
# A kept result may be this much longer than twice the recomputed one.
_SPARE_BYTES = 50_000


class CheckedResult(NamedTuple):
    result: Json
    is_flagged: bool
    # The version of the engine whose figures the revision holds.
    engine_version: int


def checked_result(
    document: Json, claimed: Json | None, edition: Edition, editions: Mapping[str, Edition], version: int
) -> CheckedResult:
    """Returns what to store for a result that claims an engine's `version`. `editions` are the file's, by hash."""
    with problems_under("document"):
        fresh = evaluate_one(document, edition).to_json()
    copies = list(_differing_copies(document, editions))
    # Flags of an earlier import are judged anew.
    claimed = _without_flags(claimed or fresh) | {"edition": fresh["edition"]}
    # Each version of the engine has warnings of its own.
    is_earlier = version < ENGINE_VERSION
    if not copies and not any(differences(claimed, fresh, with_warnings=not is_earlier)):
        return CheckedResult(fresh, False, ENGINE_VERSION)
    try:
        with np.errstate(all="ignore"):
            kept = read_result(claimed | {"name": None}, document).to_json()
            paths = list(differences(kept, fresh, with_warnings=not is_earlier))
            if not copies and not paths:
                return CheckedResult(fresh, False, ENGINE_VERSION)
            _require_same_subject(kept, fresh)
            if is_earlier:
                paths = unexplained(document, kept, fresh, edition, version)
            altered = [copy.path for copy in copies if not copy.is_explained(version)] + paths
            flags = _flags(altered, kept, fresh) if altered else ()
            kept["warnings"] = [*(flag.model_dump(mode="json") for flag in flags), *kept["warnings"]]
            _show(document, kept, fresh)
    except OutOfTime:
        raise
    except Exception:
        # Whatever a page would have failed with.
        raise Refusal(Problem("unusable_result", field="result")) from None
    return CheckedResult(kept, bool(altered), version)


class _DifferingCopy(NamedTuple):
    path: Path
    holder: Json
    edition: Edition | None
    fresh: Json | None

    def is_explained(self, version: int) -> bool:
        if self.edition is None or self.fresh is None:
            return False
        return not unexplained(self.holder["program"], self.holder["result"], self.fresh, self.edition, version)


def _differing_copies(document: Json, editions: Mapping[str, Edition]) -> Iterator[_DifferingCopy]:
    """Recomputes the results copied into a document, which its own evaluation takes on trust."""
    for one in copied_programs(document):
        if copied := one.holder.get("result"):
            edition = editions.get(copied["edition"]["id"])
            fresh = recomputed(one.holder["program"], edition)
            if not fresh or any(differences(copied, fresh)):
                yield _DifferingCopy(one.path or ("result",), one.holder, edition, fresh)


def _without_flags(result: Json) -> Json:
    if not isinstance(listed := result.get("warnings"), list):
        return result
    return result | {
        "warnings": [one for one in listed if not (isinstance(one, dict) and str(one.get("code")) in FLAGS)]
    }


def _require_same_subject(kept: Json, fresh: Json) -> None:
    def repeated(result: Json, field: str) -> Any:
        outer, _dot, inner = field.partition(".")
        return [item[inner] for item in result[outer]] if inner else result.get(outer)

    # No release of the engine changes these. They also set the size of drawings.
    fields = ("kind", *PRESENTATIONS[fresh["kind"]].repeated_fields)
    is_same = all(repeated(kept, field) == repeated(fresh, field) for field in fields)
    if not is_same or len(json.dumps(kept, allow_nan=False)) > 2 * len(json.dumps(fresh)) + _SPARE_BYTES:
        raise ValueError("not a result of this document")


def _flags(paths: list[Path], kept: Json, fresh: Json) -> Iterator[Notice]:
    fields = list(dict.fromkeys(".".join(map(str, path[: 2 if path[0] == "blocks" else 1])) for path in paths))
    shown = fields if len(fields) <= _FIELDS_NAMED else [*fields[:_FIELDS_NAMED], "…"]
    yield Notice(code="import_differs", params={"fields": shown})
    field, symbol = PRESENTATIONS[fresh["kind"]].main_figure or ("", "")
    if field and kept[field] != fresh[field] and not are_close(kept[field], fresh[field], 0.01):
        yield Notice(code="import_moves", params={"figure": [symbol], "kept": kept[field], "recomputed": fresh[field]})


def _show(document: Json, kept: Json, fresh: Json) -> None:
    """Builds all that is ever built from a stored result, and so fails where a page would."""
    subject, other = ReportInput.stored("", document, kept), ReportInput.stored("", document, fresh)
    kind = PRESENTATIONS[subject.result.kind]
    for warning in subject.result.warnings:
        warning_message(warning)
    kind.caption(subject.result)
    kind.figures(subject.result)
    every_tab(report_on(subject))
    every_tab(report_on(ReportInput("", kind.shared_document(document), subject.result)))
    for pair in ([subject, other], [other, subject]):
        every_tab(comparison_of(pair, compare([one.result for one in pair]), ["", ""]))
