"""Fills an empty installation with every kind of record, the way people make them. A new model needs a step here."""

from django.contrib.auth.models import Permission
from django.db import transaction
from django.test import Client

from coefficients_admin import services as editions
from coefficients_admin.models import Edition
from coefficients_admin.roles import SiteRole, set_methodologist
from coefficients_admin.selectors import current_edition
from estimates import services
from estimates.accounts.models import User
from estimates.api.tokens import issue_token
from estimates.kinds.program.past_projects import add_past_projects
from estimates.kinds.registry import EXAMPLE_PROJECTS, PRESENTATIONS
from estimates.links import program_snapshot, source_of
from estimates.models import EvidenceTable, Membership, Role
from estimates.pages.sharing.services import create_share, revoke_share
from estimates.pages.teams.services import invite
from estimates.pages.transfer.exporting import export_project
from reliability.engine.editions.edition import Row
from reliability.engine.editions.own_questions import OwnQuestion
from tests.estimates.kinds.growth.logs import WEEKLY
from tests.estimates.pages.transfer.projects import OURS, import_project, whole_project
from tests.helpers import edition_with

PASSWORD = "тюльпан-river-9"
# What stands in the draft of each kind.
_TYPED = {"program": "4 200k?", "topology": "семь", "architecture": "Half done", "system": "Pump\t100"}
_TYPED["growth"] = "вчера"


def fill():
    """Returns what cannot be read back from the database."""
    root = User.objects.create_superuser("root", "root@example.org", PASSWORD)
    owner, editor, methodologist = (
        User.objects.create_user(name, password=PASSWORD) for name in ("ольга", "ed", "mia")
    )
    set_methodologist(methodologist, True)
    editor.user_permissions.add(Permission.objects.get(codename="view_user"))
    _client(root).post(
        "/admin/accounts/user/add/",
        {"username": "auditor", "password1": PASSWORD, "password2": PASSWORD, "role": SiteRole.USER},
    )
    Client().post("/account/sign-in/", {"username": "ed", "password": "mistyped"})

    _editions(editions.Actor.of(methodologist))
    _imported_project(owner)
    project = whole_project(owner, current_edition())
    services.set_title_page(
        project=project, title_page={"organisation": "БГУИР", "city": "Минск", "year": "2026"}, author=owner
    )
    _log(project, owner)
    _plan(project, owner)
    _decisions(project, owner)
    Membership.objects.create(project=project, user=editor, role=Role.EDITOR)
    live = list(project.estimates.filter(deleted_at=None))
    _history(live, owner)
    _drafts(live, _client(owner))
    _links(project, live, owner)

    past = {"program": {"name": "Старый автопилот", "lines": 40000}, "faults": 300, "failures": 7, "hours": 8760}
    past["tags"] = {"Статический анализ": "да"}
    add_past_projects(owner=owner, entries=[past | {"id": "00000000-0000-4000-8000-000000000001"}], estimate=live[0])
    EvidenceTable.objects.create(owner=methodologist, name="Ours.csv", cells="lines,faults\n900,4", decimal_mark=".")
    return {
        "password": PASSWORD,
        "owner": owner.username,
        "administrator": root.username,
        "methodologist": methodologist.username,
        "token": issue_token(user=owner, name="Build server"),
        "invitation": invite(issuer=owner, project=project, role=Role.VIEWER, note="For the customer"),
        "invited_to": project.name,
        "typed": _TYPED,
    }


def _client(user):
    client = Client()
    client.force_login(user)
    return client


def _editions(by):
    """A published one and a draft."""
    drafts = [
        editions.import_draft(content=edition_with("team", "senior", value=v), by=by)[0] for v in (0.1 + 0.7, 0.6)
    ]
    question = OwnQuestion("review", "Is code reviewed?", "Код рецензируют?", can_change=True)
    answers = [
        Row(question.table, key, value, "measured", "Our audit", key, russian)
        for key, value, russian in (("no", 1, "нет"), ("yes", 0.6, "да"))
    ]
    editions.put_rows(draft=drafts[0], rows=[*question.rows(), *answers], by=by)
    editions.publish(draft=drafts[0], name="Наша редакция", note="From our records", by=by)


def _imported_project(owner):
    """It brings a private edition. A draft, started and deleted after it, leaves the highest id unused."""
    with transaction.atomic():
        editions.keep_private(content=OURS)
        content = export_project(whole_project(owner, OURS))
        transaction.set_rollback(True)
    import_project(content=content, owner=owner)
    by = editions.Actor("ольга", "command")
    editions.delete_draft(draft=editions.copy_to_draft(edition=Edition.objects.last(), name="Gone", by=by), by=by)


def _log(project, owner):
    """It follows the project's program."""
    program = project.estimates.get(name="Program")
    document = WEEKLY | program_snapshot(program.revision) | {"source": source_of(program), "planned": 90}
    services.create_estimate(project=project, author=owner, name="Log", document=document, edition=current_edition())


def _plan(project, owner):
    """By the empirical method, with a factor of the user's own and an answer to the methodologist's question."""
    outages = {"program": {"function_points": 420}, "failures": 26, "hours": 8766, "counts": "outages"}
    document = {
        **{"method": "empirical", "area": "management", "function_points": 420, "language": "java"},
        **{"testing": {"length": 1.5}, "critical_share": 0.2, "mttr": 1, "requirement": {"availability": 0.999}},
        **{"cost": 5000, "fault_cost": 2000, "history": [outages], "factors": {"review": "yes", "CI": 0.9}},
    }
    services.create_estimate(project=project, author=owner, name="Plan", document=document, edition=current_edition())


def _decisions(project, owner):
    """A log with a release date, a running service, and a system with failover."""
    documents = {key: next(iter(EXAMPLE_PROJECTS[key]()[1].values())) for key in ("log", "service")}
    documents["failover"] = PRESENTATIONS["system"].starters[-1].document()
    for key, document in documents.items():
        services.create_estimate(
            project=project, author=owner, name=f"Our {key}", document=document, edition=current_edition()
        )


def _history(estimates, owner):
    """Each gets more revisions, a restored one among them, and an event."""
    for estimate in estimates:
        earlier = estimate.revision
        document = earlier.document | ({"modules": 6} if estimate.kind == "topology" else {"seed": 7})
        saved = services.save_estimate(
            estimate=estimate, base=earlier.number, author=owner, document=document, edition=current_edition()
        )
        services.restore_revision(earlier=earlier, base=saved.revision.number, author=owner)
        estimate.refresh_from_db()
        services.rename(item=estimate, name=f"{estimate.name} «2» 🚀", author=owner)


def _drafts(estimates, client):
    autosave = {"HX-Request": "true"}
    by_kind = {estimate.kind: estimate.get_absolute_url() for estimate in reversed(estimates)}
    client.post(by_kind["program"] + "edit/program/", {"lines": _TYPED["program"]}, headers=autosave)
    client.post(by_kind["topology"] + "topology/", {"settings.0.modules": _TYPED["topology"]}, headers=autosave)
    client.post(
        by_kind["architecture"] + "architecture/components/",
        {"components.1.name": _TYPED["architecture"]},
        headers=autosave,
    )
    client.post(by_kind["growth"] + "log/", {"periods.7.end": _TYPED["growth"]}, headers=autosave)
    client.post(by_kind["system"] + "system/", {"table": _TYPED["system"]}, headers=autosave)
    client.post("/new/program/", {"lines": "12k", "name": "As typed", "go": "report"})
    Client().post("/new/program/", {"lines": "12k"}, headers=autosave)


def _links(project, estimates, owner):
    for estimate in estimates:
        create_share(project=project, estimates=[estimate], author=owner)
    other = services.create_estimate(
        project=project, author=owner, document={"method": "2019", "lines": 300000}, edition=current_edition()
    )
    create_share(project=project, estimates=[estimates[0], other], author=owner, days=30)
    revoke_share(share=create_share(project=project, estimates=[other], author=owner), author=owner)
