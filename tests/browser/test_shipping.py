import datetime

import pytest
from django.utils import timezone
from playwright.sync_api import expect

from tests.browser.test_log_import import save, send
from tests.reading.failure_logs.logs import FILES

pytestmark = pytest.mark.slow


def test_a_test_lead_decides_whether_to_ship(tour, monkeypatch):
    # The export's last day is 2026-12-30, and a day that has not come is refused.
    today = max(timezone.localdate(), datetime.date(2026, 12, 30))
    monkeypatch.setattr(timezone, "localdate", lambda *arguments: today)
    is_russian = tour.language == "ru"
    log = tour.world.add({"kind": "growth", "failures": []})
    page = send(tour, log, (FILES / "weekdays-only.csv").read_bytes())
    page.fill("#until", "2026-12-30")
    save(tour, page, log)
    sentence = page.locator(".headline-sentence")
    expect(sentence).to_contain_text(tour.say("Reliability is growing: failures are coming less often.")[:-1])

    page.get_by_role("link", name=tour.say("Give the release date")).click()
    page.get_by_label(tour.say("Release date")).fill("2026-12-01")
    expect(page.locator("[data-note='settings.0.ship']")).to_have_text(
        tour.say("The release is before the end of observation. Give a later day, or remove it.")
    )
    page.get_by_label(tour.say("Release date")).fill("03.02.2027" if is_russian else "2027-02-03")
    save(tour, page, log)
    tour.look(page, "release with no goal", "#delays")

    page.get_by_role("link", name=tour.say("Set a goal")).click()
    tour.look(page, "goals on offer", ".goal-offers")
    page.get_by_label(tour.say("Cost of delay")).fill("630")
    page.get_by_label(tour.say("Extra cost of a bug that customers find")).fill("600")
    with page.expect_navigation():
        page.click("[value=goal-1]")
    saved = save(tour, page, log)

    assert (saved["ship"], saved["delay_cost"], saved["fault_cost"]) == (105, 630, 600)
    expect(sentence).to_contain_text("03.02.2027" if is_russian else "2027-02-03")
    expect(sentence).to_contain_text("11 серьёзных" if is_russian else "11 serious bugs are still open")
    expect(page.locator("#delays tbody tr")).to_have_count(6)
    expect(page.locator("#delays")).to_contain_text(tour.say("saves most"))
    tour.look(page, "decision to ship", "#delays")
    page.get_by_role("link", name=tour.say("Bugs"), exact=True).click()
    tour.look(page, "open bugs", "#closing")

    page.go_back()
    page.get_by_role("link", name=tour.say("Testing is over: go on as a running service")).click()
    tour.look(page, "going into service")
    assert tour.found == []
