"""Creates, revokes and finds share links."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import timedelta
from functools import cache

from django.db import transaction
from django.db.models import Exists, OuterRef, Q, QuerySet
from django.utils import timezone

from estimates import access, storage
from estimates.access import Action
from estimates.accounts.models import User
from estimates.kinds.registry import PRESENTATIONS
from estimates.models import NAME_LENGTH, Estimate, Project, Share
from estimates.pages.project_warnings import report_inputs
from estimates.pages.sharing.snapshots import take_snapshot
from reliability.server.once import NO_KEY, FormKey

_ANY_TOKEN = "<token>"


def create_share(
    *, project: Project, estimates: Sequence[Estimate], author: User, days: int | None = None, key: FormKey = NO_KEY
) -> Share:
    subjects = [
        replace(subject, history=PRESENTATIONS[estimate.kind].history(estimate.revision, True))
        for estimate, subject in zip(estimates, report_inputs(estimates), strict=True)
    ]
    snapshot = take_snapshot(project.name, subjects)
    size = storage.size_of(snapshot)
    with transaction.atomic():
        access.lock(author, Action.EDIT, project)
        storage.usage_behind(project, author).require_room(size)
        share = Share.objects.create(
            project=project,
            title=", ".join(estimate.name for estimate in estimates)[:NAME_LENGTH],
            snapshot=snapshot,
            size=size,
            revision_ids=[estimate.current_id for estimate in estimates],
            created_by=author,
            expires_at=timezone.now() + timedelta(days=days) if days else None,
        )
        share.estimates.set(estimates)
        key.spend(share)
    return share


@transaction.atomic
def revoke_share(*, share: Share, author: User) -> None:
    access.lock(author, Action.EDIT, share.project)
    Share.objects.filter(pk=share.pk).revoke(timezone.now())


def with_deletion_mark(shares: QuerySet[Share]) -> QuerySet[Share]:
    """Adds `is_suspended`: a link stops working while its project, or any estimate in it, is deleted."""
    deleted = Q(deleted_at__isnull=False) | Q(project__deleted_at__isnull=False)
    return shares.annotate(is_suspended=Exists(Estimate.objects.filter(deleted, shares=OuterRef("pk"))))


def find_share(token: str) -> Share | None:
    """Finds a link by its token, with `is_suspended`. Its snapshot is read only when it is used."""
    sql, parameters = _share_query()
    return next(iter(Share.objects.raw(sql, [token if one == _ANY_TOKEN else one for one in parameters])), None)


@cache
def _share_query() -> tuple[str, Sequence[object]]:
    """Compiles the query for a link once, since that takes several times as long as running it."""
    shares = Share.objects.filter(token=_ANY_TOKEN).only("token", "created_at", "expires_at", "revoked_at")
    return with_deletion_mark(shares.order_by()).query.sql_with_params()
