"""Requirements and verdicts in words."""

from typing import Any

from reliability.engine.requirement import Verdict
from reliability.wording.figures import exact, percent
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


def describe_requirement(asked: dict[str, Any]) -> str:
    """From a document's `requirement`."""
    parts = []
    if asked.get("lambda"):
        parts.append(_("λ at most {rate} per hour").format(rate=exact(asked["lambda"])))
    if asked.get("mttf"):
        parts.append(_("MTTF at least {hours} h").format(hours=exact(asked["mttf"])))
    if asked.get("probability"):
        wanted = _("a {chance} chance of {hours} h without a failure")
        parts.append(wanted.format(chance=percent(asked["probability"], 12), hours=exact(asked["hours"])))
    if asked.get("availability"):
        parts.append(_("availability at least {share}").format(share=percent(asked["availability"], 12)))
    return "; ".join(parts)
