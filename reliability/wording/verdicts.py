"""Words requirements and verdicts."""

from collections.abc import Callable
from decimal import Decimal
from typing import Any

from reliability.engine.requirement import Verdict
from reliability.wording.figures import NEAR_ONE, all_but, at_least, at_most, exact, percent, rounded_down, rounded_up
from reliability.wording.language import gettext as _
from reliability.wording.language import gettext_noop as N_

_VERDICTS = {
    "likely": N_("Likely to meet the requirement"),
    "open": N_("May or may not meet the requirement"),
    "unlikely": N_("Unlikely to meet the requirement"),
    "cannot_tell": N_("Cannot tell whether it meets the requirement"),
}
_SHORT_VERDICTS = {
    "likely": N_("likely"),
    "open": N_("open"),
    "unlikely": N_("unlikely"),
    "cannot_tell": N_("cannot tell"),
}


def verdict_title(verdict: Verdict) -> str:
    return _(_VERDICTS[verdict])


def verdict_word(verdict: Verdict) -> str:
    return _(_SHORT_VERDICTS[verdict])


def describe_requirement(asked: dict[str, Any], by_month: bool = False) -> str:
    """Words a document's `requirement`. Its availability is the long-run coefficient, unless it is judged by month."""
    parts = []
    if asked.get("lambda"):
        parts.append(_("λ at most {rate} per hour").format(rate=_stated(asked["lambda"], at_most)))
    if asked.get("per_month"):
        parts.append(_("at most {count} a month").format(count=_stated(asked["per_month"], at_most)))
    if asked.get("mttf"):
        parts.append(_("MTTF at least {hours} h").format(hours=_stated(asked["mttf"], at_least)))
    if asked.get("mtbf"):
        parts.append(_("MTBF at least {hours} h").format(hours=_stated(asked["mtbf"], at_least)))
    if asked.get("probability"):
        hours, failure = _stated(asked["hours"], at_least), _complement(asked["probability"])
        wanted = _("a {chance} chance of {hours} h without a failure").format(
            chance=stated_share(asked["probability"]), hours=hours
        )
        unwanted = _("a chance of failure of at most {chance} in {hours} h").format(
            chance=at_most(failure), hours=hours
        )
        parts.append(unwanted if failure < NEAR_ONE else wanted)
    if asked.get("availability"):
        words = _("monthly availability at least {share}") if by_month else _("availability at least {share}")
        parts.append(words.format(share=stated_share(asked["availability"])))
    return "; ".join(parts)


def stated_share(share: float) -> str:
    """Writes a required chance or availability, with three figures of what it lacks of 100%."""
    lacking = rounded_down(_complement(share))
    if lacking < NEAR_ONE:
        return all_but(lacking)
    return percent(share if _is_short(share) else 1 - lacking if share > 0.5 else rounded_up(share), 12)


def _complement(share: float) -> float:
    """Returns 1 − share in decimal, so that 0.999999999999999 lacks exactly 10⁻¹⁵."""
    return float(1 - Decimal(repr(share)))


def _stated(value: float, safely: Callable[[float], str]) -> str:
    return exact(value) if _is_short(value) else safely(value)


def _is_short(value: float) -> bool:
    """Returns whether a person would have typed it. A longer number was worked out, and is rounded to be safe."""
    return float(f"{value:.6g}") == float(f"{value:.14g}")
