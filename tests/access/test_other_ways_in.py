"""What a table of routes cannot show: ids in a query, lists, and the admin."""

from django.apps import apps
from django.contrib import admin
from django.urls import reverse

from estimates.models import Estimate, Share
from tests.pages import text_of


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
