"""Makes every write to a project's members and invitations. Each checks its author's role."""

from datetime import timedelta

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.db.models import Q, QuerySet
from django.urls import reverse
from django.utils import timezone

from estimates import access
from estimates.access import Action
from estimates.accounts import tokens
from estimates.accounts.models import Token, User
from estimates.models import Draft, Invitation, Membership, Project, Role
from reliability.server.once import NO_KEY, FormKey

INVITATION_LIFETIME = timedelta(days=7)


class InvitationClosed(Exception):
    """Reports that a link is wrong, used, withdrawn or expired, or that its issuer has lost the right to invite."""


@transaction.atomic
def invite(
    *, issuer: User, project: Project | None = None, role: str = "", note: str = "", key: FormKey = NO_KEY
) -> str:
    """Returns the link's path. With no project it is an administrator's invitation to make an account."""
    key.spend()
    if project:
        access.lock(issuer, Action.MANAGE, project)
    elif not issuer.has_perm("accounts.add_user"):
        raise PermissionDenied
    token, secret = tokens.issue(Token.Purpose.INVITATION, INVITATION_LIFETIME, issuer)
    if project:
        Invitation.objects.create(token=token, project=project, role=role, note=note)
    return reverse("invitation", args=[secret])


def pending(project: Project) -> QuerySet[Invitation]:
    return project.invitations.filter(token__expires_at__gt=timezone.now()).select_related("token")


@transaction.atomic
def withdraw(*, invitation: Invitation, author: User) -> None:
    access.lock(author, Action.MANAGE, invitation.project)
    Token.objects.filter(pk=invitation.token_id).delete()


def find_invitation(secret: str) -> tuple[Token, Invitation | None]:
    token = tokens.unexpired(Token.Purpose.INVITATION, secret).select_related("issuer").first()
    if not (token and token.issuer and token.issuer.is_active):
        raise InvitationClosed
    invitation = Invitation.objects.filter(token=token).select_related("project").first()
    if invitation:
        may_invite = access.projects(token.issuer, Action.MANAGE).filter(pk=invitation.project_id).exists()
    else:
        may_invite = token.issuer.has_perm("accounts.add_user")
    if not may_invite:
        raise InvitationClosed
    return token, invitation


@transaction.atomic
def accept(*, secret: str, user: User) -> Project | None:
    """Saves `user` if the account is new. A member's role can only go up."""
    token, invitation = find_invitation(secret)
    if invitation:
        _lock(invitation.project)
    # Of two who accept at once, only one deletes the token.
    if not Token.objects.filter(pk=token.pk).delete()[1].get(Token._meta.label):
        raise InvitationClosed
    if not user.pk:
        user.save()
    if invitation:
        Membership.objects.get_or_create(project=invitation.project, user=user, defaults={"role": invitation.role})
        invitation.project.memberships.filter(user=user, role=Role.VIEWER).update(role=invitation.role)
    return invitation.project if invitation else None


@transaction.atomic
def set_role(*, member: Membership, role: str, author: User) -> None:
    access.lock(author, Action.MANAGE, member.project)
    _unless_owner(member).update(role=role)


@transaction.atomic
def remove(*, member: Membership, author: User) -> None:
    """Removes a member. The owner may remove anybody else, and anybody else may leave."""
    access.lock(author, Action.VIEW if member.user_id == author.pk else Action.MANAGE, member.project)
    _unless_owner(member).delete()


@transaction.atomic
def hand_over(*, member: Membership, owner: User, author: User) -> bool:
    """Makes the member the owner, and the owner an editor. Returns False if either has just lost their place.

    The author is the owner, or an administrator once the owner's account is deactivated.
    """
    if author != owner and (owner.is_active or not author.has_perm("accounts.change_user")):
        raise access.Forbidden
    _lock(member.project)
    heir = _unless_owner(member).filter(user__is_active=True).select_for_update(of=["self"]).first()
    if not (heir and member.project.memberships.filter(user=owner, role=Role.OWNER).update(role=Role.EDITOR)):
        return False
    heir.role = Role.OWNER
    heir.save(update_fields=["role"])
    Token.objects.filter(invitation__project=member.project).delete()
    # A move to another edition that they had begun is no longer theirs to finish.
    targets = [str(pk) for pk in member.project.estimates.values_list("pk", flat=True)]
    Draft.objects.filter(user=owner, target__in=targets).update(edition=None)
    return True


def heirs_of(owner: User) -> list[Membership]:
    """Lists the other active members of the projects that somebody owns, project by project."""
    owned = access.projects(owner, Action.MANAGE)
    members = Membership.objects.filter(project__in=owned, user__is_active=True).exclude(user=owner)
    return list(members.select_related("project", "user").order_by("project__created_at", "project", "pk"))


def _unless_owner(member: Membership) -> QuerySet[Membership]:
    """Selects the member unless they are the owner, so that a project that was just handed over keeps one."""
    return Membership.objects.filter(~Q(role=Role.OWNER), pk=member.pk)


def _lock(project: Project) -> None:
    Project.objects.select_for_update().get(pk=project.pk)
