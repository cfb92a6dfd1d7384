"""A manager who releases every fortnight asks whether 99.9% holds, and whether testing twice as long pays."""

import re

import pytest
from playwright.sync_api import expect

from tests.browser.usable import misfits

pytestmark = pytest.mark.slow

# The reference case of this service misses 6.4 months of 12, and its worst month has a chance of 44%.
TYPED = {
    "en": {"age": "1.5 years", "goal": "99.9%", "outage": "45 min", "price": "€10k"},
    "ru": {"age": "1,5 года", "goal": "99,9 %", "outage": "45 мин", "price": "10 тыс. €"},
}
VERDICTS = {"en": r"miss 99\.9% in about 6 months of 12", "ru": r"99,9\s%.* 6\sмесяц"}
# The alternative is given no name, so it is named by what differs.
CHEAPEST = {"en": "“Test 2 times as long as usual” is cheapest", "ru": "у варианта «Срок тестирования ×2"}


def pages_in_print(page):
    return len(re.findall(rb"/Type /Page\b", page.pdf(format="A4")))


def test_from_a_release_to_a_shared_answer(tour, open_page, password):
    language, say = tour.language, tour.say
    page, typed = open_page(locale=language, width=tour.width), TYPED[language]

    def press(words):
        assert misfits(page) == []
        named = {"name": say(words), "exact": True}
        button = page.get_by_role("button", **named).or_(page.get_by_role("link", **named))
        # A phone folds the lesser buttons into a menu.
        if not button.count():
            page.locator("details.menu", has=page.get_by_text(say(words), exact=True)).locator("summary").click()
        # An editor rewrites its address as it saves, which also counts as a navigation.
        with page.expect_event("load"):
            button.click()

    def share():
        press("Share")
        press("Create a link")
        director = open_page(locale=language, width=tour.width)
        director.goto(page.locator(".copy input").first.input_value())
        return director

    page.goto("/")
    page.get_by_role("link", name=say("Plan a project")).first.click()
    page.get_by_label(say("A release of a system that already runs")).check()
    expect(page.get_by_role("link", name=say("Forecast it from its own incidents"))).to_be_visible()
    page.check("[name=area][value=management]")
    page.fill("[name=lines]", "6500")
    # One release alone gets no figure.
    expect(page.locator("#panel")).to_contain_text(say("Releases"))
    expect(page.locator("#live-incidents")).to_have_text("—")
    page.get_by_label(say("Such a release comes every")).fill("2")
    page.get_by_label(say("They have been coming for")).fill(typed["age"])
    expect(page.locator("#live-incidents")).to_have_text(re.compile(r"^3\d0$"))
    tour.look(page, "planning a release", folds="#nothing")
    press("Next")

    page.get_by_label(say("Availability in each month")).fill(typed["goal"])
    page.get_by_label(say("Share that stop the service")).fill("7%")
    page.get_by_label(say("An outage lasts")).fill(typed["outage"])
    page.get_by_text(say("Add costs, to budget and to compare")).click()
    page.get_by_label(say("Cost of a missed month")).fill(typed["price"])
    page.get_by_label(say("Cost of this alternative")).fill("0")
    page.get_by_label(say("Currency")).fill("€")
    expect(page.locator("#live-cost")).to_have_text(re.compile(r"64.000\s€"))
    expect(page.locator("#live-verdict")).to_have_text(re.compile(r"44\s?%"))
    tour.look(page, "a release's goal", folds="#nothing")
    press("Next")
    tour.look(page, "a release's answers", folds="#nothing")
    press("See the report")

    press("Keep this estimate")
    page.fill("[name=username]", "manager")
    page.fill("[name=password1]", password)
    page.fill("[name=password2]", password)
    press("Create an account")
    answer, director = page.url, share()
    expect(director.locator(".headline")).to_contain_text(re.compile(VERDICTS[language]))
    assert pages_in_print(director) == 1
    tour.look(director, "a release's shared answer", folds="#nothing")
    page.goto(answer + "ways/")
    tour.look(page, "a release's ways", folds="#nothing")

    page.goto(answer)
    press("Try an alternative")
    page.click("a[href$='#testing']")
    page.get_by_label(say("Longer or shorter than usual")).check()
    page.get_by_label(say("Test time")).fill("2")
    page.get_by_label(say("Cost of this alternative")).fill("10 000")
    press("Save and see the report")
    press("Compare")

    director = share()
    expect(director.locator(".headline")).to_contain_text(CHEAPEST[language])
    assert pages_in_print(director) == 1
    tour.look(director, "releases compared", folds="#nothing")
    assert tour.found == []
