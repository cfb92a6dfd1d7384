"""A team records its projects in a service's own terms, and a methodologist adds the tables for that."""

import pytest

from coefficients_admin import services
from coefficients_admin.models import Edition
from tests.coefficients_admin.workbench import TESTER

pytestmark = pytest.mark.slow


def test_recording_a_project_offers_the_teams_own_q(tour):
    page = tour.go("owner", "add-past")
    typed = {
        "name": "Платежи",
        "function_points": "420",
        "faults_before": "95",
        "faults_after": "5",
        "first_month": "3",
    }
    for name, text in (typed | {"lines": "9000"}).items():
        page.fill(f"[name={name}]", text)
    tour.press(page, "Save")
    tour.look(page, "two sizes", "#id_function_points_error")
    page.fill("[name=lines]", "")
    tour.press(page, "Save")
    tour.look(page, "track record with own Q", f"text={tour.say('Your own test effectiveness')}")
    tour.look(tour.go("owner", "calibrate", tour.world.estimate.pk), "own Q offered", "[name=own_q]")
    for is_ticked in (False, True):
        page.get_by_role("button", name=tour.say("Tick or untick all")).click()
        assert (page.locator("[name=past]").first.is_checked(), page.is_checked("[name=own_q]")) == (is_ticked, False)
    tour.look(tour.go("visitor", "accuracy"), "accuracy of both methods")

    assert tour.found == []


def test_an_edition_without_the_new_tables_is_offered_them(tour):
    services.make_current(edition=Edition.objects.get(name="relicast 1"), by=TESTER)
    page = tour.go("methodologist", "admin:coefficients_admin_edition_changelist")
    tour.look(page, "new tables offered", "#new-tables")
    page.get_by_role("link", name=tour.say("Add the new tables")).click()
    tour.look(page, "new tables listed", "[name=name]")
    tour.press(page, "Start the draft")
    tour.look(page, "new tables in a draft", "ins")
    draft = Edition.objects.latest("pk")
    tour.look(tour.go("methodologist", "admin:edition-edit", draft.pk, "constant@empirical"), "empirical constants")

    assert tour.found == []
