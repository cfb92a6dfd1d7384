import pytest
from playwright.sync_api import expect

from estimates.models import Estimate
from tests.reading.failure_logs.logs import FILES

pytestmark = pytest.mark.slow


def test_a_visitor_asks_whether_to_ship_and_keeps_the_answer(tour, password):
    say, page = tour.say, tour.go("visitor", "home")
    tour.look(page, "four starts", ".hero-answer .plot")
    for place, name in enumerate(("plan", "published", "ship", "service")):
        page.locator(".starts li").nth(place).locator("a:not(.start)").click()
        tour.look(page, f"example of {name}", ".plot", folds="#nothing")
        page.go_back()

    page.locator(".start", has_text=say("Can we ship?")).click()
    tour.look(page, "visitor's empty log", ".log-editor")
    tour.press(page, "Upload or paste a log")
    page.set_input_files("[name=file]", FILES / "weekdays-only.csv")
    tour.press(page, "Read the log")
    tour.press(page, "See the report")
    verdict = page.locator(".headline-sentence").text_content()
    tour.look(page, "visitor's log", ".plot")
    page.get_by_role("link", name=say("Refine the answers")).click()
    tour.press(page, "See the report")

    page.get_by_role("link", name=say("Keep this estimate")).click()
    for name, typed in {"username": "lead", "password1": password, "password2": password}.items():
        page.fill(f"[name={name}]", typed)
    tour.press(page, "Create an account")
    expect(page.locator(".headline-sentence")).to_have_text(verdict)
    assert Estimate.objects.get(project__memberships__user__username="lead").revision.result["failures"] == 205

    page.locator(".crumb").click()
    expect(page.locator(".row-sentence")).to_have_text(verdict)
    page.get_by_role("link", name=say("Give the release date")).click()
    expect(page.locator("[id='input-settings.0.ship']")).to_be_in_viewport()
    assert tour.found == []
