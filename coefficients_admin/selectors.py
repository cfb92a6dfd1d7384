"""Published editions as the engine takes them."""

from functools import lru_cache

from coefficients_admin.models import CurrentEdition, Edition
from reliability.engine import edition as engine
from reliability.engine.problems import Refusal, unknown

_SHORTEST_ID = 6


@lru_cache(maxsize=64)
def published_edition(digest: str) -> engine.Edition:
    """Cached for good: the digest is a hash of the content, which never changes."""
    return Edition.objects.get(digest=digest).content()


def current_digest() -> str:
    return str(CurrentEdition.objects.values_list("edition_id", flat=True).get())


def current_edition() -> engine.Edition:
    return published_edition(current_digest())


def find_edition(name_or_id: str) -> Edition:
    """By its name, or by the start of its id. Of several with one name, a published one, then the newest."""
    named = sorted(Edition.objects.filter(name=name_or_id), key=lambda edition: not edition.is_published)
    by_id = Edition.objects.filter(digest__startswith=name_or_id.lower()) if len(name_or_id) >= _SHORTEST_ID else []
    for edition in (*named, *by_id):
        return edition
    raise Refusal(unknown("unknown_key", name_or_id, Edition.objects.values_list("name", flat=True)))
