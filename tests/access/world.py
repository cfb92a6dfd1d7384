"""One project with something of every sort in it, and the six people who try it."""

from datetime import timedelta
from functools import cached_property

from django.core import signing
from django.test import Client
from django.urls import reverse
from django.utils import timezone

from coefficients_admin import services as editions
from coefficients_admin.roles import set_methodologist
from coefficients_admin.selectors import current_edition, find_edition
from coefficients_admin.services import RELEASE, put_rows
from estimates import services
from estimates.accounts.models import User
from estimates.accounts.passwords import reset_path
from estimates.accounts.tokens import digest
from estimates.api.models import PersonalToken
from estimates.kinds.registry import PRESENTATIONS
from estimates.models import Invitation, Membership, PastProject
from estimates.pages.batches.services import stage_batch
from estimates.pages.sharing.services import create_share
from estimates.pages.teams.services import invite
from reliability.engine.editions.edition import Row
from reliability.engine.editions.own_questions import OwnQuestion
from tests.coefficients_admin.workbench import EditorPage
from tests.pages import signed_state
from tests.tabs import Tab

PEOPLE = ("owner", "editor", "viewer", "methodologist", "outsider", "administrator", "visitor")
SECRET = "Secret"
PROGRAM = {"area": "aviation", "lines": 77231, "requirement": {"mttf": 20}}


class World:
    """Each part is made when a route first asks for it."""

    def __init__(self):
        self.users = {name: User.objects.create_user(name) for name in (*PEOPLE[:-1], "member")}
        User.objects.filter(username="administrator").update(is_staff=True, is_superuser=True)
        set_methodologist(self.users["methodologist"], True)
        self.owner = self.users["owner"]
        self.project = services.create_project(owner=self.owner, name=f"{SECRET} project")
        for role in ("editor", "viewer"):
            Membership.objects.create(project=self.project, user=self.users[role], role=role)
        self.member = Membership.objects.create(project=self.project, user=self.users["member"], role="viewer")
        self.estimate = self.add(PROGRAM)
        self.estimate = services.save_estimate(
            estimate=self.estimate,
            base=1,
            author=self.owner,
            document=PROGRAM | {"lines": 9},
            edition=current_edition(),
        )
        self.share = create_share(project=self.project, estimates=[self.estimate, self.add(PROGRAM)], author=self.owner)

    def client(self, person):
        """With both a session, for pages, and a token, for the API."""
        if person == "visitor":
            return Tab()
        token = f"relicast_token-of-the-{person}"
        # Lately used, or noting its use would count as a write.
        lately = timezone.now() + timedelta(hours=1)
        PersonalToken.objects.create(user=self.users[person], name="Calls", digest=digest(token), last_used_at=lately)
        client = Client(headers={"authorization": f"Bearer {token}"})
        client.force_login(self.users[person])
        return client

    def add(self, document):
        return services.create_estimate(
            project=self.project, author=self.owner, document=document, edition=current_edition(), name=f"{SECRET} plan"
        )

    def of_kind(self, kind):
        starters = PRESENTATIONS[kind].starters
        return self.add(starters[0].document() if starters else PRESENTATIONS[kind].api_example)

    def deleted(self, item):
        services.set_deleted(item=item, deleted=True, author=self.owner)
        return item

    @cached_property
    def past(self):
        return PastProject.objects.create(
            owner=self.owner, entry={"program": {"lines": 5, "name": SECRET}, "faults": 1}
        )

    def deleted_past(self):
        PastProject.objects.filter(pk=self.past.pk).update(deleted_at=self.past.created_at)
        return self.past

    @cached_property
    def invitation_path(self):
        return invite(issuer=self.owner, project=self.project, role="viewer")

    @cached_property
    def invitation(self):
        assert self.invitation_path
        return Invitation.objects.get()

    @cached_property
    def batch(self):
        table = f"name,lines\n{SECRET},5\n".encode()
        return stage_batch(owner=self.owner, content=table, name=SECRET, skip_unknown=False, project=None)

    @cached_property
    def bundled(self):
        return find_edition(current_edition().id)

    @cached_property
    def draft(self):
        return editions.copy_to_draft(edition=self.bundled, name="Draft", by=RELEASE)

    def signed_state(self):
        """The signed state that a page of the wizard sends to its live panel."""
        return signed_state(Client().get(reverse("wizard", args=["program"]), follow=True))

    def requirement_change(self):
        """What the page that asks before a program's requirement is replaced would send."""
        change = {"estimate": str(self.estimate.pk), "revision": self.estimate.revision.number, "limit": 0.5}
        return signing.dumps(change | {"back": "/"}, salt=f"requirement {self.project.pk}")

    def edited_table(self):
        """The draft's table of teams as its form would send it, with one value changed."""
        client = Client()
        client.force_login(self.users["methodologist"])
        page = EditorPage(client, reverse("admin:edition-edit", args=[self.draft.pk, "team"]))
        return page.fields | {"senior:value": "0.5"}

    def own_question(self):
        wording = OwnQuestion("review", "Is code reviewed?", "Код рецензируют?")
        answers = [Row(wording.table, key, 1, "provisional", "—", key, "ответ") for key in ("no", "yes")]
        put_rows(draft=self.draft, rows=[*wording.rows(), *answers], by=RELEASE)
        return wording.name

    def deactivated(self):
        """Somebody who has left, and still owns a project with the owner in it."""
        gone = User.objects.create_user("gone", is_active=False)
        services.create_project(owner=gone, name=SECRET).memberships.create(user=self.owner, role="editor")
        return gone

    def url(self, name, parameters, given):
        usual = {
            "project_id": lambda: self.project.pk,
            "estimate_id": lambda: self.estimate.pk,
            "share_id": lambda: self.share.pk,
            "member_id": lambda: self.member.pk,
            "invitation_id": lambda: self.invitation.pk,
            "past_id": lambda: self.past.pk,
            "token": lambda: self.share.token,
            "secret": lambda: self.invitation_path.split("/")[2],
            "digest": lambda: self.bundled.digest,
            "number": lambda: self.draft.pk if "edition" in name else 1,
            "object_id": lambda: self.member.user_id,
            "id": lambda: self.member.user_id,
            "token_id": lambda: PersonalToken.objects.create(user=self.owner, name=SECRET, digest="0").pk,
            "edition_id": lambda: "current",
            "extension": lambda: "pdf",
            "batch_id": lambda: self.batch.pk,
            "place": lambda: 1,
            "key": lambda: "service",
            "slug": lambda: "program",
        }
        values = {parameter: given.get(parameter, usual.get(parameter)) for parameter in parameters}
        for parameter, value in values.items():
            if callable(value):
                values[parameter] = value(self) if parameter in given else value()
        return reverse(name, kwargs=values)

    def reset_link(self):
        return reset_path(self.member.user).split("/")[3:5]
