"""Keeps each account within its allowance of storage. A project is charged to its owner, whoever writes to it."""

import json
from dataclasses import dataclass
from typing import Any

from django.conf import settings
from django.db.models import F, QuerySet, Sum

from estimates.accounts.models import User
from estimates.models import Draft, Estimate, PastProject, Project, Role, Share
from reliability.engine.problems import Problem

MEGABYTE = 2**20
# What a row takes beside its JSON, so that nothing is free.
ROW_BYTES = 1000
# Drafts have this much more for themselves, so that what cannot be saved can still be typed and kept.
_SHARE_FOR_DRAFTS = 0.1


class StorageFull(Exception):
    """Reports that a write would take `owner` past an allowance.

    It is no Refusal, since nothing is wrong with the input.
    """

    def __init__(self, owner: User, limit: float, code: str) -> None:
        self.owner = owner
        self.problem = Problem(code, {"name": owner.username, "megabytes": round(limit / MEGABYTE, 1)})


@dataclass(frozen=True)
class Usage:
    """Says how many bytes an account holds, and how many it may. With no `limit`, any number."""

    owner: User
    used: int
    limit: float | None

    def require_room(self, size: int, code: str = "storage_full") -> None:
        if self.limit is not None and self.used + size > self.limit:
            raise StorageFull(self.owner, self.limit, code)


def size_of(*values: Any) -> int:
    """Returns what a row that holds these JSON values is charged."""
    return ROW_BYTES + len(json.dumps(values))


def total_size(rows: QuerySet[Any]) -> int:
    return int(rows.aggregate(total=Sum("size", default=0))["total"])


def owned_projects(owner: User) -> QuerySet[Project]:
    """Returns the projects that a user is charged for, deleted ones included."""
    return Project.objects.filter(memberships__user=owner, memberships__role=Role.OWNER)


def usage_of(owner: User) -> Usage:
    """Adds up the user's projects, with their revisions and share links, and track record."""
    projects = owned_projects(owner)
    held = (
        Estimate.objects.filter(project__in=projects),
        Share.objects.filter(project__in=projects),
        PastProject.objects.filter(owner=owner),
    )
    return Usage(owner, projects.count() * ROW_BYTES + sum(map(total_size, held)), _limit(owner))


def usage_behind(project: Project, author: User) -> Usage:
    """Returns the usage of whoever is charged when `author` writes to the project, which may be new."""
    owner = User.objects.filter(memberships__project=project.pk, memberships__role=Role.OWNER).first()
    return usage_of(owner or author)


def charge(estimate: Estimate, size: int) -> None:
    Estimate.objects.filter(pk=estimate.pk).update(size=F("size") + size)


def drafts_usage(user: User) -> Usage:
    limit = _limit(user)
    return Usage(user, total_size(Draft.objects.filter(user=user)), limit and limit * _SHARE_FOR_DRAFTS)


def _limit(owner: User) -> float | None:
    megabytes = settings.STORAGE_MEGABYTES
    return (megabytes + owner.extra_megabytes) * MEGABYTE if megabytes else None
