"""Running out of storage, making room and going on."""

import pytest
from playwright.sync_api import expect

from estimates import storage
from estimates.models import Estimate, PastProject

pytestmark = pytest.mark.slow


def test_a_refused_save_goes_through_once_something_is_deleted_for_good(tour, settings):
    settings.STORAGE_MEGABYTES, world = 1, tour.world
    ballast = world.deleted(world.share.estimates.exclude(pk=world.estimate.pk).get())
    storage.charge(ballast, storage.MEGABYTE)
    world.deleted_past()

    page = tour.go("owner", "wizard-edit", world.estimate.pk, "program")
    page.fill("[name=lines]", "42k")
    tour.press(page, "Save and see the report")
    tour.look(page, "no room", status=422)

    with page.context.expect_page() as opened:
        page.get_by_role("link", name=tour.say("Make room, in a new tab")).click()
    tab = opened.value
    tour.look(tab, "storage full", "meter")
    tab.get_by_role("link", name=tour.say("Delete for good")).click()
    tour.look(tab, "delete for good", "button.danger")
    tour.press(tab, "Delete for good")
    tab.get_by_role("link", name=tour.say("Deleted records")).click()
    tour.look(tab, "deleted records", "[name=record]")
    tour.press(tab, "Delete for good")

    tour.press(page, "Send again")

    expect(page).to_have_url(tour.go("viewer", world.estimate.get_absolute_url()).url)
    assert Estimate.objects.get().revision.document["lines"] == 42000
    assert not PastProject.objects.exists()
    tour.look(tour.go("owner", "project", world.deleted(world.estimate).project_id), "a deleted estimate", "#deleted")
    assert tour.found == []
