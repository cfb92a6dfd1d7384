import pytest
from playwright.sync_api import expect

from reliability.wording.language import gettext, use_language
from tests.marks import slow


def assert_fits(page):
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth"), page.url


@pytest.mark.parametrize(
    ("language", "width", "size", "headline", "verdict"),
    [
        ("en", 1280, "77k", "one failure every 12 hours", "once every 18 hours, against 12 hours"),
        slow("ru", 390, "77 тыс", "один отказ на 12 часов", "раз в 18 часов, а «"),
    ],
)
def test_from_the_wizard_to_a_shared_comparison(open_page, password, language, width, size, headline, verdict):
    page = open_page(locale=language, width=width)

    def press(words):
        assert_fits(page)
        with use_language(language):
            name = gettext(words)
        page.get_by_role("button", name=name, exact=True).or_(page.get_by_role("link", name=name, exact=True)).click()

    # Four clicks and one number to the first report.
    page.goto("/")
    page.click(".starts a[href='/new/program/']")
    page.check("[name=area][value=aviation]")
    page.click("[name=lines]")
    page.keyboard.type(size)
    expect(page.locator("#live-faults")).to_have_text("990")
    press("See the report now")
    expect(page.locator(".headline")).to_contain_text(headline)
    page.click(".tabs a[href$=analysis]")
    expect(page.locator(".plot .cartesianlayer").first).to_be_visible()

    press("Keep this estimate")
    page.fill("[name=username]", "manager")
    page.fill("[name=password1]", password)
    page.fill("[name=password2]", password)
    press("Create an account")
    expect(page.locator(".headline")).to_contain_text(headline)

    press("Try an alternative")
    page.fill("[name=name]", "<b>Seniors</b>")
    page.click("a[href$='#team']")
    page.check("[name=team][value=senior]")
    expect(page.locator("#live-mttf")).to_contain_text("18")
    press("Save and see the report")
    press("Compare")
    expect(page.locator(".headline")).to_contain_text(verdict)

    press("Share")
    press("Create a link")
    stranger = open_page(locale=language, width=width)
    stranger.goto(page.input_value(".copy input"))
    expect(stranger.locator(".headline")).to_contain_text(verdict)
    expect(stranger.locator("#chart .annotation").last).to_contain_text("<b>Seniors</b>")
    expect(stranger.locator("#second-chart .js-line")).to_have_count(2)
    assert_fits(stranger)


def test_it_works_without_javascript(open_page):
    page = open_page(java_script_enabled=False)
    page.goto("/new/program/")
    page.fill("[name=lines]", "10k")
    expect(page.locator("[name=analytics]")).to_be_hidden()
    page.click("#method summary")
    page.check("[name=method][value='2019']")
    page.fill("[name=analytics]", "2")
    page.keyboard.press("Enter")

    page.check("[name=team][value='~own']")
    page.fill("[name='team~own']", "0,5")
    page.get_by_role("button", name="Update the figures").click()
    expect(page.locator("#live-faults")).to_have_text("87")
    page.get_by_role("button", name="See the report now").click()
    page.locator("#chart summary").click()

    expect(page.locator("#chart table")).to_be_visible()
