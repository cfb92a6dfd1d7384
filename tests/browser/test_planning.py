import pytest
from playwright.sync_api import expect

pytestmark = pytest.mark.slow


def test_from_a_range_and_a_requirement_to_a_calibrated_alternative(open_page, owner_client):
    page = open_page(owner_client)
    page.goto("/new/program/")
    page.fill("[name=lines]", "80k..125k")
    expect(page.locator("#note-lines")).to_have_text("Read as 100,000, from 80,000 to 125,000")
    page.get_by_role("button", name="Load and testing").click()
    page.get_by_text("Set a requirement").click()
    page.fill("[name='requirement.mttf']", "3 days")
    expect(page.locator("#live-verdict")).to_have_text("5%")
    page.get_by_role("button", name="Save and see the report").click()
    expect(page.locator(".headline")).to_be_visible()
    # A link to a section need not name its tab.
    answer = page.url
    page.goto("/projects/")
    page.goto(answer + "#test-plan")
    expect(page.locator("#test-plan .annotation", has_text="requirement")).to_be_visible()
    page.get_by_role("link", name="Answer", exact=True).click()

    page.get_by_role("link", name="Find ways to meet the requirement").click()
    page.get_by_role("button", name="Make it an alternative").first.click()
    expect(page.get_by_text("Likely to meet the requirement")).to_be_visible()
    report = page.url

    page.goto("/history/import/")
    page.fill("#pasted", "Name\tLines\tFailures\tHours\nBilling\t20k\t9\t1000")
    page.get_by_role("button", name="Check the table").click()
    page.get_by_role("button", name="Import them").click()
    expect(page.locator(".plot .point")).to_have_count(1)
    page.goto(report + "calibrate/")
    page.get_by_role("button", name="Save and see the report").click()
    expect(page.locator("#basis")).to_contain_text("Calibrated on 1 project")
