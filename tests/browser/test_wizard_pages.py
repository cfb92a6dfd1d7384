import pytest
from playwright.sync_api import expect

pytestmark = pytest.mark.slow


def test_an_error_appears_at_its_field_and_clears(open_page):
    page = open_page()
    page.goto("/new/program/")

    page.fill("[name=lines]", "lots")
    expect(page.locator("#note-lines")).to_contain_text("is not a number")
    page.fill("[name=lines]", "1,2 млн")
    expect(page.locator("#note-lines")).to_have_text("Read as 1,200,000")


def test_back_forward_and_reload_show_whole_pages_with_the_answers(open_page):
    page = open_page()
    page.goto("/new/program/")
    page.fill("[name=lines]", "42k")
    page.get_by_role("button", name="Next").click()
    with page.expect_response("**/new/team/?*"):
        page.check("[name=team][value=senior]")

    page.go_back()
    # A page is inert while it repeats a save that was still under way, and then loads again.
    expect(page.locator("#editor:not([inert]) [name=lines]")).to_have_value("42k")
    page.wait_for_load_state()
    page.go_forward()
    page.reload()
    expect(page.locator("h1")).to_have_text("Team and organisation")
    expect(page.locator("[name=team][value=senior]")).to_be_checked()


def test_a_failed_request_says_so_and_loses_nothing(open_page, problems):
    page = open_page()
    page.goto("/new/program/")

    page.route("**/new/program/?*", lambda route: route.abort())
    page.fill("[name=lines]", "42k")
    expect(page.get_by_text("could not be saved")).to_be_visible()
    page.unroute("**/new/program/?*")
    page.get_by_role("button", name="Try again").click()

    expect(page.locator("#live-faults")).to_have_text("370")
    expect(page.get_by_text("could not be saved")).to_be_hidden()
    problems.clear()


def test_an_expired_sign_in_says_so_and_loses_nothing(open_page, owner_client, password, problems):
    page = open_page(owner_client)
    page.goto("/new/program/")
    owner_client.logout()

    page.fill("[name=lines]", "42k")
    page.locator("[data-trouble=signed-out] a").click()
    page.fill("[name=username]", "owner")
    page.fill("[name=password]", password)
    page.keyboard.press("Enter")

    expect(page.locator("[name=lines]")).to_have_value("42k")
    problems.clear()


def test_plotly_loads_only_where_there_is_a_chart_and_after_the_page(open_page):
    page = open_page()
    started = "performance.getEntriesByType('resource').filter(r => r.name.includes('plotly')).map(r => r.startTime)"

    page.goto("/new/program/", wait_until="networkidle")
    assert page.evaluate(started) == []
    page.goto("/example/?tab=analysis")
    expect(page.locator(".plot .cartesianlayer").first).to_be_visible()
    assert page.evaluate(started)[0] >= page.evaluate("performance.getEntriesByType('navigation')[0].loadEventStart")


def test_switching_paths_keeps_the_answers_through_back_and_a_second_tab(open_page):
    page = open_page()
    page.goto("/new/plan/")
    page.fill("[name=lines]", "420 function points")
    expect(page.locator("#note-lines")).to_have_text("Read as function points: 420")
    page.get_by_role("button", name="Next").click()
    page.wait_for_url("**/new/goal/?*")

    other = page.context.new_page()
    other.goto(page.url.replace("/goal/", "/plan/"))
    other.get_by_role("button", name="Switch to the published method").click()
    expect(other.locator("#live-faults")).to_have_text("190")
    page.fill("[name=critical_share]", "5%")
    page.get_by_role("button", name="Next").click()

    expect(page.get_by_role("button", name="Switch to the published method")).to_be_visible()
    page.get_by_role("button", name="Previous").click()
    expect(page.locator("[name=critical_share]")).to_have_value("5%")
    other.go_back()
    expect(other.locator("h1")).to_have_text("The project")
    expect(other.locator("[name=lines]")).to_have_value("420 function points")
