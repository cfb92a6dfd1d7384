"""Words the ways to meet a requirement. A way promises only what its own report will say."""

from reliability.engine.program.result import Way, Ways
from reliability.engine.year.result import Year
from reliability.wording.figures import estimated_chance
from reliability.wording.language import gettext as _
from reliability.wording.verdicts import verdict_word


def way_chance(way: Way) -> str:
    return verdict_word("cannot_tell") if way.verdict == "cannot_tell" else estimated_chance(way.chance)


def months_missed(year: Year) -> str:
    """Writes the months that are expected to miss the goal, rounded as the year's verdict rounds them."""
    return _("{missed} of {months}").format(missed=round(year.missed_mean or 0), months=year.months)


def ways_found(ways: Ways) -> str:
    """Returns the sentence that sums up a search."""
    if ways.nearest and not ways.nearest.changes:
        return _("These bounds allow no change.")
    if not ways.found:
        return _("Nothing within these bounds is enough. This comes nearest.")
    if not ways.found[0].changes:
        return _("No change is needed for this aim.")
    if any(way.verdict == "cannot_tell" for way in ways.found):
        return _("By the formula each of these meets the requirement, but some go beyond what the data can tell.")
    are_likely = all(way.verdict == "likely" for way in ways.found)
    if ways.found[0].missed_mean is not None:
        promise = (
            _("For at least an 80% chance in the worst month:")
            if are_likely
            else _("For about an even chance in the worst month, or better:")
        )
    elif are_likely:
        promise = _("Each of these gives at least an 80% chance of meeting the requirement.")
    else:
        promise = _("Each of these gives about an even chance of meeting the requirement, or better.")
    return (
        f"{_('Some ways rest on an untested table.')} {promise}" if any(way.untested for way in ways.found) else promise
    )
