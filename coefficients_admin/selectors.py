"""Loads published editions as the engine takes them."""

from functools import lru_cache

from django.db.models import QuerySet

from coefficients_admin.models import CurrentEdition, Edition
from reliability.engine.authoring.additions import only_extends
from reliability.engine.editions import edition as engine
from reliability.engine.problems import Refusal, unknown

_SHORTEST_ID = 6


def public_editions() -> QuerySet[Edition]:
    """Returns the published editions that anyone may see and use, the newest first."""
    return Edition.objects.exclude(digest=None).order_by("-published_at")


@lru_cache(maxsize=64)
def public_edition(digest: str) -> engine.Edition:
    """Returns a public edition by its digest. It is cached for good, since the digest is a hash of the content."""
    return Edition.objects.get(digest=digest).content()


def published_edition(digest: str) -> engine.Edition:
    """Returns the edition of a stored revision or draft.

    It finds private ones too, so never give it an id that somebody sent.
    """
    try:
        return public_edition(digest)
    except Edition.DoesNotExist:
        # Not cached, since it takes another name if a methodologist publishes the same tables.
        return Edition.with_private.get(digest=digest).content()


def current_digest() -> str:
    return str(CurrentEdition.objects.values_list("edition_id", flat=True).get())


def current_edition() -> engine.Edition:
    return public_edition(current_digest())


@lru_cache(maxsize=64)
def changes_nothing(later: str, earlier: str) -> bool:
    """Tells whether moving an estimate from one published edition to the other would leave its result as it is."""
    return later == earlier or only_extends(published_edition(later), published_edition(earlier))


def edition_to_edit(digest: str) -> engine.Edition:
    """Returns the edition on which an estimate is edited.

    A current edition that only adds tables is used at once, since it moves no figure and offers more answers.
    """
    current = current_digest()
    return published_edition(current if changes_nothing(current, digest) else digest)


def find_edition(name_or_id: str) -> Edition:
    """Finds an edition by its name, or by the start of its id.

    Of several with one name, it takes a published one, then the newest.
    """
    named = sorted(Edition.objects.filter(name=name_or_id), key=lambda edition: not edition.is_published)
    by_id = Edition.objects.filter(digest__startswith=name_or_id.lower()) if len(name_or_id) >= _SHORTEST_ID else []
    for edition in (*named, *by_id):
        return edition
    raise Refusal(unknown("unknown_key", name_or_id, Edition.objects.values_list("name", flat=True)))
