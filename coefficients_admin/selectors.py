"""Published editions as the engine takes them."""

from functools import lru_cache

from coefficients_admin.models import CurrentEdition, Edition
from reliability.engine import edition as engine


@lru_cache(maxsize=64)
def published_edition(digest: str) -> engine.Edition:
    """Cached for good: the digest is a hash of the content, which never changes."""
    return Edition.objects.get(digest=digest).content()


def current_digest() -> str:
    return str(CurrentEdition.objects.values_list("edition_id", flat=True).get())


def current_edition() -> engine.Edition:
    return published_edition(current_digest())
