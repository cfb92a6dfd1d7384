"""Decides who may see or change a project. What somebody may not reach does not exist for them: they get a 404."""

from enum import Enum
from uuid import UUID

from django.contrib.auth.models import AnonymousUser
from django.db.models import F, Q, QuerySet
from django.http import Http404
from django.shortcuts import get_object_or_404

from coefficients_admin.models import Edition
from estimates.accounts.models import User
from estimates.models import Estimate, PastProject, Project, Revision, Role

Person = User | AnonymousUser


class Action(Enum):
    VIEW = (Role.OWNER, Role.EDITOR, Role.VIEWER)
    EDIT = (Role.OWNER, Role.EDITOR)
    MANAGE = (Role.OWNER,)


class Forbidden(Http404):
    """Reports that the person's role does not allow this write."""


class MoveForbidden(Forbidden):
    """Reports that somebody other than the owner tried to move an estimate to another edition."""


def allowed(person: Person, action: Action, via: str = "") -> Q:
    """Returns the one rule, as a filter on projects, or on anything that leads to one `via` a relation.

    Membership alone counts: an administrator has no way into other people's projects.
    """
    if not person.is_authenticated:
        return Q(pk__in=[])
    return Q(**{f"{via}memberships__user": person.pk, f"{via}memberships__role__in": action.value})


def projects(person: Person, action: Action, deleted: bool = False) -> QuerySet[Project]:
    found = Project.objects.filter(allowed(person, action), deleted_at__isnull=not deleted)
    return found.annotate(role=F("memberships__role"))


def estimates(person: Person, action: Action, deleted: bool = False) -> QuerySet[Estimate]:
    found = Estimate.objects.filter(
        allowed(person, action, via="project__"), project__deleted_at=None, deleted_at__isnull=not deleted
    )
    return found.annotate(role=F("project__memberships__role"))


def may(item: Project | Estimate, action: Action) -> bool:
    """Tells whether the person for whom this module fetched the item may also take this action."""
    return vars(item)["role"] in action.value


def to_change(item: Project | Estimate) -> Action:
    """Returns what renaming, copying or deleting takes: an editor for an estimate, and the owner for a project."""
    return Action.EDIT if isinstance(item, Estimate) else Action.MANAGE


def require(person: Person, action: Action, project: Project, error: type[Forbidden] = Forbidden) -> None:
    """Raises the error unless the person's role, as it stands in the database now, allows the action."""
    if not Project.objects.filter(allowed(person, action), pk=project.pk).exists():
        raise error


def lock(person: Person, action: Action, project: Project) -> None:
    """Keeps other writers out of the project until the transaction ends, and then requires the person's role."""
    Project.objects.select_for_update(no_key=True).filter(pk=project.pk).first()
    require(person, action, project)


def past_projects(person: User, deleted: bool = False) -> QuerySet[PastProject]:
    """Returns a person's track record, which is theirs alone."""
    return PastProject.objects.filter(owner=person, deleted_at__isnull=not deleted)


def get_edition(person: Person, digest: str) -> Edition:
    """Returns an edition that the person may read.

    A private one is for the members of projects that have a revision on it.
    """
    edition = get_object_or_404(Edition.with_private, digest=digest)
    theirs = Revision.objects.filter(edition=edition, estimate__project__in=projects(person, Action.VIEW))
    if edition.is_private and not theirs.exists():
        raise Http404
    return edition


def get_project(person: Person, action: Action, project_id: UUID, deleted: bool = False) -> Project:
    return get_object_or_404(projects(person, action, deleted), pk=project_id)


def get_estimate(person: Person, action: Action, estimate_id: UUID, deleted: bool = False, kind: str = "") -> Estimate:
    estimate = get_object_or_404(
        estimates(person, action, deleted).select_related("project", "current"), pk=estimate_id
    )
    if kind and estimate.kind != kind:
        raise Http404
    return estimate
