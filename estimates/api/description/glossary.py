"""Holds what the description says of statuses, groups of calls, and the main fields.

The words are marked, not translated.
"""

from estimates.kinds import field_words
from estimates.kinds.registry import PRESENTATIONS
from reliability.wording.language import gettext_noop as N_

ABOUT = N_(
    "Evaluate documents, and keep projects, estimates and share links, from your own programs. Evaluating and reading "
    "editions need no account. Everything else needs a personal token. Accept-Language chooses English or Russian "
    "messages."
)
GROUPS = {
    "evaluation": N_("Evaluation"),
    "editions": N_("Editions"),
    "projects": N_("Projects"),
    "estimates": N_("Estimates and revisions"),
    "share-links": N_("Share links"),
}
SUCCESSES = {200: N_("Done."), 201: N_("Created."), 204: N_("Done, with nothing to return.")}
# With the problem that serves as each one's example.
FAILURES = {
    401: (N_("The token is missing, wrong or revoked."), "bad_token"),
    404: (N_("It does not exist, or you may not do this with it."), "not_found"),
    409: (N_("The estimate was saved again after the revision that you started from."), "stale_revision"),
    413: (N_("The body is too large."), "body_too_large"),
    422: (N_("The input is refused. The errors name every bad field."), "required"),
    429: (N_("Too many requests at once, or without a token. Retry-After gives the seconds to wait."), "throttled"),
}
KEY_OF = N_("A key from the edition's tables: {tables}.")
# What the engine's schema says, in words that have a translation.
ENGINE_WORDS = {"A block's name, or a group like this one": field_words.NODE}


FIELDS = {
    **{schema: fields for kind in PRESENTATIONS.values() for schema, fields in kind.api_fields.items()},
    "Comparison": field_words.EVERY_DOCUMENT
    | {"alternatives": N_("Documents of one kind. The first is the baseline.")},
    "StandingResult": {
        "ratio": N_("The baseline's MTTF over this one's: under 1 is better."),
        "chance_best": N_("The chance that this alternative is the most reliable."),
    },
    "Error": {
        "field": N_("Where the fault is, such as “team.junior”. Empty for the request as a whole."),
        "code": N_("For programs: it stays the same in every language and release."),
    },
}
