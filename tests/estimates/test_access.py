"""Every route, tried by people who have no business in the project."""

import pytest
from django.apps import apps
from django.contrib import admin
from django.test import Client
from django.urls import URLResolver, get_resolver, reverse

from coefficients_admin.selectors import current_edition
from estimates import services
from estimates.kinds import PRESENTATIONS
from estimates.models import Draft, Estimate, Membership, PastProject, Project, Revision, Share
from estimates.sharing.services import create_share
from tests.estimates.system_editor import add_system
from tests.pages import text_of

# Routes that name no project, estimate or link. Every other route is tried below with the owner's ids.
OPEN_ROUTES = {
    *("home", "projects", "add-example", "wizard", "live-panel", "visitor-report", "example", "shared", "set-language"),
    *("sign-up", "sign-in", "sign-out", "change-password", "setup"),
    *("accuracy", "history", "add-past", "import-past", "past-template"),
    *("current-reference", "edition-reference", "edition-impact"),
}


def routes(patterns=None):
    for pattern in get_resolver().url_patterns if patterns is None else patterns:
        if not isinstance(pattern, URLResolver):
            yield pattern.name, tuple(pattern.pattern.converters)
        elif pattern.namespace != "admin":
            yield from routes(pattern.url_patterns)


PRIVATE_ROUTES = [route for route in routes() if route[0] not in OPEN_ROUTES]


def everything():
    return [
        list(model.objects.values()) for model in (Project, Membership, Estimate, Revision, Draft, Share, PastProject)
    ]


@pytest.fixture
def url(request, project, make_estimate, owner):
    name, parameters = request.param
    estimate = make_estimate("Secret plan")
    share = create_share(project=project, estimates=[estimate, make_estimate()], author=owner)
    if name.startswith("system-"):
        estimate = add_system(project, owner)
    past = PastProject.objects.create(owner=owner, entry={"program": {"lines": 5, "name": "Secret past"}, "faults": 1})
    if name == "restore-past":
        PastProject.objects.update(deleted_at=past.created_at)
    elif name.startswith("restore-"):
        services.set_deleted(item=project if "project_id" in parameters else estimate, deleted=True)
    known = {
        "project_id": project.pk,
        "estimate_id": estimate.pk,
        "share_id": share.pk,
        "past_id": past.pk,
        "slug": "program",
        "number": 1,
    }
    if (kind := name.removeprefix("edit-")) in ("architecture", "topology"):
        document = PRESENTATIONS[kind].starters[0].document()
        own = services.create_estimate(project=project, author=owner, document=document, edition=current_edition())
        known |= {"estimate_id": own.pk, "slug": "components"}
    assert any(parameter.endswith("_id") for parameter in parameters), "list it in OPEN_ROUTES if it is open"
    return reverse(name, kwargs={parameter: known[parameter] for parameter in parameters}) + f"?e={estimate.pk}"


@pytest.mark.parametrize("url", PRIVATE_ROUTES, indirect=True, ids=lambda route: route[0])
def test_only_the_owner_gets_in(url, make_user, client_of, owner_client):
    outsider, administrator = make_user("outsider"), make_user("root", is_staff=True, is_superuser=True)
    answers = {"name": "Taken", "lines": "5", "go": "report"}
    before = everything()

    for person in (outsider, administrator):
        statuses = {client_of(person).get(url).status_code, client_of(person).post(url, answers).status_code}
        assert statuses in ({404}, {404, 405})
    for response in (Client().get(url), Client().post(url, answers)):
        assert response.url.startswith(reverse("sign-in"))
    assert everything() == before

    assert min(owner_client.get(url).status_code, owner_client.post(url, answers).status_code) < 400


def test_anothers_estimate_cannot_be_pulled_into_ones_own_project(make_estimate, make_user, client_of):
    secret = make_estimate("Secret plan")
    client = client_of(make_user("outsider"))
    own = client.post(reverse("add-example", args=["worked"])).url
    ids = "&".join(f"e={estimate.pk}" for estimate in Estimate.objects.all())

    assert "Secret plan" not in client.get(f"{own}compare/?{ids}&baseline={secret.pk}").text
    client.post(f"{own}links/?e={secret.pk}")
    assert not Share.objects.exists()


def test_lists_and_search_show_only_ones_own(make_estimate, make_user, client_of):
    make_estimate("Secret plan")
    client = client_of(make_user("outsider"))

    assert "Autopilot" not in text_of(client.get(reverse("projects"))) + text_of(client.get("/projects/?q=secret"))


def test_the_admin_has_no_window_on_projects(owner_client):
    assert not any(admin.site.is_registered(model) for model in apps.get_app_config("estimates").get_models())
    assert owner_client.get("/admin/").status_code == 302
