"""Words the API's own refusals."""

from reliability.wording.language import gettext_noop as N_

MESSAGES = {
    "bad_request": N_("The request cannot be read. Check its address and headers."),
    "bad_token": N_(
        "The token is missing, wrong or revoked. Make one in the account menu, and send it as "
        "“Authorization: Bearer TOKEN”."
    ),
    "not_found": N_("There is nothing at this address, or you may not do this with it."),
    "wrong_method": N_("This address takes only {allowed}."),
    "stale_revision": N_(
        "The estimate is now at revision {current}, so nothing was saved. Read it again, and repeat your change."
    ),
    "body_too_large": N_("The request is larger than the limit of {kilobytes} KB."),
    "too_much_work": N_(
        "Too much work for one request: the limit is {limit} points. Send less at a time, or use “relicast estimate”."
    ),
    "throttled": N_("Too many requests. Wait a little, and send fewer at once, with a token."),
    "storage_full": N_(
        "Nothing was saved, because it would pass the {megabytes} MB of storage that {name} has. A project counts "
        "against its owner, who can delete something for good under Storage, or ask an administrator for more."
    ),
    "drafts_full": N_(
        "Your drafts would pass the {megabytes} MB that they may take. Discard them under Storage, or ask an "
        "administrator for more."
    ),
    "server_error": N_("Something went wrong on the server. Its log has the cause."),
    "unavailable": N_("The database is not answering. Wait a few seconds, and try again."),
    "not_an_id": N_("Must be an id as relicast gives it."),
    "unknown_edition": N_("There is no published edition with the id “{given}”."),
    "unknown_estimate": N_("This project has no estimate with the id “{given}”."),
    "unknown_link": N_("This project has no program with that id and revision."),
    "link_differs": N_(
        "This is not what the linked revision holds. Send “link” alone, or “program” without “link” and “result”."
    ),
    "result_needs_link": N_("A saved system takes a ready result only from an estimate. Add “link”, or remove this."),
    "kind_is_fixed": N_("This estimate is of the kind “{kind}”. Create another estimate for another kind."),
    "nothing_to_compare": N_("This project has no estimates of the kind “{kind}”."),
}
