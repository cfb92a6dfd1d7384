"""What the description says of statuses, groups of calls, and the main fields. Marked, not translated."""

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
    429: (N_("Too many requests without a token. Retry-After gives the seconds to wait."), "throttled"),
}
KEY_OF = N_("A key from the edition's tables: {tables}.")
_NODE = N_("A block's name, or a group of names and groups.")
# What the engine's schema says, in words that have a translation.
ENGINE_WORDS = {"A block's name, or a group like this one": _NODE}

_EVERY_DOCUMENT = {
    "seed": N_("Seeds the random draws, so that a result repeats exactly."),
    "reasons": N_("Why a value was chosen, by the name of its field."),
    "hours": N_("The times at which to give P(t), in hours."),
}
_RATE = N_("The failure rate λ, per hour.")
_MTTF = N_("The mean time to failure, in hours.")
_MTTR = N_("The mean time to recover, in hours.")
_SURVIVAL = N_("P(t) at each of the times in “hours”.")
_INTERVAL = N_("The 5%, 50% and 95% points.")

FIELDS = {
    "Program": _EVERY_DOCUMENT
    | {
        "lines": N_("Executable lines of code"),
        "base_density": N_("An expert's fault density A, per line, in place of the area's."),
        "load": N_("An expert's load factor, in place of the area's."),
        "critical_share": N_("The share of failures that stop the service."),
        "testing": N_("How many times testing lowers λ, or a budget in hours, or the three metrics of testing."),
        "mttr": _MTTR,
        "ways": N_("What may change to meet the requirement."),
        "history": N_("Finished projects to calibrate on."),
    },
    "System": _EVERY_DOCUMENT
    | {
        "blocks": N_("By name. Each has exactly one of “lambda”, “mttf” and “program”."),
        "structure": _NODE,
        "processors": N_("Lists of the programs that share a processor."),
    },
    "SystemBlock": {
        "lambda": _RATE,
        "mttf": _MTTF,
        "mttr": _MTTR,
        "link": N_("The estimate and revision that the program is copied from."),
        "result": N_("A ready result of the program, used in place of evaluating it."),
    },
    "Architecture": _EVERY_DOCUMENT,
    "ArchitectureComponent": {
        "PU": N_("The chance that a call goes to this component."),
        "PF": N_("The chance that it fails in a call."),
        "TU": N_("How long a call to it runs."),
    },
    "ArchitectureLink": {"PL": N_("The chance that a failure of the first component fails the second.")},
    "Topology": _EVERY_DOCUMENT
    | {"p_module": N_("Chance of a fault in a module"), "p_link": N_("Chance of a fault in a link")},
    "Comparison": _EVERY_DOCUMENT | {"alternatives": N_("Documents of one kind. The first is the baseline.")},
    "ProgramResult": {
        "lambda": _RATE,
        "mttf": _MTTF,
        "survival": _SURVIVAL,
        "interval": _INTERVAL,
        "trace": N_("Every factor, with its value and where it came from."),
    },
    "SystemResult": {"mttf": _MTTF, "survival": _SURVIVAL, "interval": _INTERVAL},
    "StandingResult": {
        "ratio": N_("The baseline's MTTF over this one's: under 1 is better."),
        "chance_best": N_("The chance that this alternative fails least often."),
    },
    "Error": {
        "field": N_("Where the fault is, such as “team.junior”. Empty for the request as a whole."),
        "code": N_("For programs: it stays the same in every language and release."),
    },
}
