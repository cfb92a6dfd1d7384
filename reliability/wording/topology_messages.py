"""Words the errors and warnings of topologies."""

from reliability.wording.language import gettext_noop as N_

PROBLEMS = {
    "no_size_band": N_("The tables have no size band for a program of this size."),
}

WARNINGS = {
    "published_above_one": N_("A published formula gives more than 1 here, which no probability can be."),
}
