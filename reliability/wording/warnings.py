"""Words every warning."""

from reliability.engine.problems import excerpt
from reliability.engine.program.result import Title
from reliability.engine.results import Notice
from reliability.wording import exchange_messages, kinds
from reliability.wording.figures import NO_VALUE, exact, number
from reliability.wording.language import gettext as _
from reliability.wording.language import gettext_noop as N_
from reliability.wording.language import label
from reliability.wording.terms import factor_name

MESSAGES = {
    **kinds.WARNINGS,
    **exchange_messages.WARNINGS,
    "outdated": N_(
        "These figures are outdated: an earlier release of relicast computed them, and this one gives others for the "
        "same answers."
    ),
    "unchecked": N_(
        "An earlier release of relicast computed these figures, and there has not been time to check them against "
        "this one."
    ),
    "source_outdated": N_("These figures were copied from an estimate whose own figures are outdated: {parts}."),
    # Only older share links hold it.
    "stand_in": N_("These figures are still the template's examples: {parts}."),
    "source_changed": N_("These figures were copied from an estimate that has changed since: {parts}."),
    "source_gone": N_("These figures were copied from an estimate that is no longer in this project: {parts}."),
    "chance_best_left_out": N_(
        "The chance of being best is left out: for alternatives this large, it would take too long to work out. "
        "It is given for fewer at a time, and by “relicast estimate”."
    ),
    "mixed_editions": N_(
        "These alternatives use different coefficient editions ({editions}). "
        "Part of the difference between them may come from the tables, not from the design."
    ),
}
_COPIED_FIGURES = {"p_b": N_("the chance of a fault in a module"), "N0": N_("the predicted number of bugs")}


def warning_message(warning: Notice) -> str:
    words, params = {}, dict(warning.params)
    titles = {
        name: _("“{name}”").format(name=label(Title(**title))) for name, title in params.pop("titles", {}).items()
    }
    if figures := params.pop("figures", None):
        words["parts"] = ", ".join(_(_COPIED_FIGURES[one]) for one in figures)
    for name, value in params.items():
        if isinstance(value, list):
            words[name] = ", ".join(
                titles.get(one) or factor_name(one) if name == "factors" else excerpt(one) for one in value
            )
        elif isinstance(value, int):
            words[name] = exact(value)
        else:
            words[name] = NO_VALUE if value is None else number(value, 3)
    return _(MESSAGES[warning.code]).format(**words)
