"""Decides, for `--check`, whether the results let a pipeline go on."""

import argparse
from collections.abc import Iterable, Iterator
from typing import TextIO

from reliability.engine.evaluation import ComparisonResult
from reliability.engine.growth.result import GrowthResult
from reliability.engine.growth.service.result import ServiceRequirement
from reliability.engine.problems import excerpt
from reliability.engine.program.result import BriefRequirement
from reliability.engine.results import Result
from reliability.engine.system.result import SystemRequirement, SystemResult
from reliability.wording.figures import estimated_chance
from reliability.wording.language import gettext as _
from reliability.wording.ship import open_limit, verdict_sentence
from reliability.wording.verdicts import verdict_title

NOT_MET = 1

Judged = BriefRequirement | SystemRequirement | GrowthResult | ServiceRequirement
# After its place in the file.
Stated = tuple[str, Judged | None]


def add_check_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--check", action="store_true", help=_("exit with 1 if a requirement is not met"))
    parser.add_argument(
        "--strict", action="store_true", help=_("as --check, and each document must be likely to meet a requirement")
    )


def check(requirements: Iterable[Stated], strict: bool, err: TextIO) -> int:
    """Says what fails or is in doubt, and gives the exit status."""
    stated = failed = 0
    for place, asked in requirements:
        stated += asked is not None
        fails, remark = _judge(asked, strict)
        failed += fails
        if remark:
            err.write(f"{place}: {remark}\n" if place else remark + "\n")
    if failed:
        err.write(
            _("Check failed. Requirements stated: {stated}; failures: {failed}.").format(stated=stated, failed=failed)
            + "\n"
        )
    elif stated:
        err.write(_("Check passed. Requirements stated: {stated}.").format(stated=stated) + "\n")
    else:
        err.write(_("Nothing was checked: no requirement is stated.") + "\n")
    return NOT_MET if failed or (strict and not stated) else 0


def _judge(asked: Judged | None, strict: bool) -> tuple[bool, str]:
    if asked is None:
        return strict, _("No requirement is stated.") if strict else ""
    if isinstance(asked, ServiceRequirement):
        return _judge_service(asked, strict)
    if isinstance(asked, GrowthResult):
        return _judge_log(asked, strict)
    verdict = f"{verdict_title(asked.verdict)}." if asked.verdict and asked.verdict != "likely" else ""
    if not asked.met:
        return True, f"{_('The point estimate does not meet the requirement.')} {verdict}".strip()
    return strict and bool(verdict), verdict and f"{_('The point estimate meets the requirement.')} {verdict}"


def _judge_service(asked: ServiceRequirement, strict: bool) -> tuple[bool, str]:
    if asked.verdict == "cannot_tell":
        return True, _("The service's log is too short to judge the goal.")
    remark = _("The chance of meeting the goal in the worst month is {chance}.")
    is_sure = asked.verdict == "likely"
    return not asked.met or (strict and not is_sure), "" if is_sure else remark.format(
        chance=estimated_chance(asked.chance)
    )


def _judge_log(result: GrowthResult, strict: bool) -> tuple[bool, str]:
    """Gives the report's own sentence, which names the serious bugs that are open even where the check passes."""
    decision, bugs = result.decision, result.bugs
    fails = bool(decision and (not decision.met or (strict and decision.verdict != "likely")))
    remarks = [verdict_sentence(result)] if decision else []
    if bugs and bugs.max_serious_open is not None:
        return fails or bugs.has_too_many_open, " ".join([*remarks, open_limit(bugs)])
    return fails, " ".join(remarks)


def requirements_in(place: str, result: Result) -> Iterator[Stated]:
    """Yields every requirement in a result, or None for a document or an alternative that has none."""
    place = _joined(place, excerpt(result.name or ""))
    if isinstance(result, ComparisonResult):
        for index, alternative in enumerate(result.alternatives):
            yield from requirements_in(_joined(place, f"alternatives.{index}"), alternative)
        return
    if isinstance(result, GrowthResult):
        is_gated = result.release or (result.bugs and result.bugs.max_serious_open is not None)
        yield place, result if is_gated else None
        return
    programs = result.programs if isinstance(result, SystemResult) else {}
    holders = [(place, result), *((_joined(place, f"blocks.{excerpt(name)}"), one) for name, one in programs.items())]
    found = [(where, asked) for where, holder in holders if (asked := getattr(holder, "requirement", None))]
    yield from found or [(place, None)]


def _joined(*parts: str) -> str:
    return ", ".join(filter(None, parts))
