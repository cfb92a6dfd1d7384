import pytest
from playwright.sync_api import expect

from tests.browser.test_architecture_editor import PASTE, cell
from tests.estimates.kinds.growth.logs import GROWING


@pytest.mark.slow
def test_from_an_estimate_to_a_release_date_and_next_weeks(open_page, owner_client, make_estimate):
    page = open_page(owner_client)
    page.goto(make_estimate(lines=9000).get_absolute_url())
    page.get_by_role("link", name="Track testing").click()
    page.get_by_label("Planned length of testing").fill("900")
    page.get_by_role("button", name="Start the log").click()

    with page.expect_navigation():
        cell(page, "failures.0.time").evaluate(PASTE, "\r\n".join(map(str, GROWING["failures"])))
    page.get_by_label("Goal: time between failures").fill("17")
    page.get_by_label("Hours of testing a day").fill("8")
    expect(page.locator("#panel")).to_contain_text("improving")
    page.get_by_role("button", name="Save and see the report").click()
    expect(page.locator(".headline-sentence")).to_contain_text("80%")
    expect(page.locator(".headline")).to_contain_text("found: 100")
    expect(page.locator(".plot").first).to_contain_text("Early estimate")

    page.get_by_role("link", name="Update the log").click()
    cell(page, "failures.100.time").fill("580")
    page.keyboard.press("Enter")
    page.keyboard.type("611")
    page.get_by_role("button", name="Save and see the report").click()
    expect(page.locator(".headline")).to_contain_text("102 failures in 611")
    page.get_by_role("link", name="Forecast", exact=True).click()
    expect(page.locator("#drift .plot")).to_contain_text("80% sure")
