"""A reliability engineer analyses a service with failover, in English on a desktop and in Russian on a phone."""

import pytest
from playwright.sync_api import expect
from pypdf import PdfReader

from estimates.models import Estimate
from tests.estimates.kinds.system.editor import latest

# Each block's path, its MTTF and its repair time.
FIGURES = {
    "0-0-0-0": ("20000", "4"),
    "0-0-0-1": ("550", "45 min"),
    "0-0-1-0": ("20000", "4"),
    "0-0-1-1": ("550", "45 min"),
    "0-1-0": ("1000", "10"),
    "0-1-1": ("1000", "10"),
}


def select(page, path):
    page.click(f"#at-{path}")
    expect(page.locator("[name=at]")).to_have_value(path)


@pytest.mark.slow
def test_from_the_starter_to_a_downloaded_analysis(tour):
    say = tour.say
    page = tour.go("owner", tour.world.project.get_absolute_url())
    page.click("#new > summary")
    page.locator("#new").get_by_text(say("A system"), exact=True).click()
    page.get_by_role("link", name=say("A service with failover")).click()
    tour.look(page, "failover starter", "#diagram .node-cause")

    for path, (mttf, repair) in FIGURES.items():
        select(page, path)
        page.fill("[name=amount]", mttf)
        page.fill("[name=mttr]", repair)
    switch = page.get_by_label(say("How often does the switch work?"))
    switch.fill("120%")
    page.get_by_label(say("Switchover: time down if it works")).fill("3 min")
    page.get_by_label(say("Recovery: time down if it fails")).fill("30 min")
    tour.press(page, "Save and see the report")
    expect(page.locator("#note-switch")).to_contain_text(say("Primary database"))
    tour.look(page, "failover error", "#note-switch")
    switch.fill("98%")
    page.click("#diagram .node-cause")
    expect(page.get_by_label(say("What fails them together?"))).to_be_focused()
    page.get_by_label(say("What share of failures strikes them all?")).fill("30%")
    page.fill("[name=asked-mtbf]", "500")
    expect(page.locator("#panel .is-good")).to_be_visible()
    expect(page.locator("#panel dt").first).to_have_text(say("Availability"))
    expect(page.locator("#diagram-key")).to_contain_text(say("Share of downtime"))
    tour.look(page, "failover editor", "#fold-cause")
    availability = page.locator("#live-main").text_content()

    tour.press(page, "Save and see the report")
    expect(page.locator(".headline")).to_contain_text(availability)
    tour.look(page, "failover report", ".headline")
    page.get_by_text(say("Download"), exact=True).click()
    with page.expect_download() as download:
        page.get_by_role("link", name=say("PDF, to hand in")).first.click()

    # The release strikes 8,760 · 0.3 / 550 = 4.8 times a year, and the database fails over about 8.76 times.
    result = latest(Estimate.objects.get(name=say("A service with failover"))).result
    assert result.outages_per_year == pytest.approx(4.78 + 8.76, rel=0.02)
    text = " ".join(" ".join(sheet.extract_text() for sheet in PdfReader(download.value.path()).pages).split())
    assert [one for one in ("Hot standby", "Same release", "Share of downtime") if say(one) not in text] == []
    assert " ".join(availability.split()) in text
    assert tour.found == []
