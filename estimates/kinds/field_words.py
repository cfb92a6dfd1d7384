"""Holds what the API's description says of the fields that several kinds have. The words are marked, not translated."""

from reliability.wording.language import gettext_noop as N_

EVERY_DOCUMENT = {
    "seed": N_("Seeds the random draws, so that a result repeats exactly."),
    "reasons": N_("Why a value was chosen, by the name of its field."),
    "hours": N_("The times at which to give P(t), in hours."),
}
RATE = N_("The failure rate λ, per hour.")
MTTF = N_("The mean time to failure, in hours.")
MTTR = N_("The mean time to recover, in hours.")
SURVIVAL = N_("P(t) at each of the times in “hours”.")
INTERVAL = N_("The 5%, 50% and 95% points.")
NODE = N_("A block's name, or a group of names and groups.")
