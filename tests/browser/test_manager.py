"""A manager of a payments service asks whether testing half as long again pays."""

import re

import pytest
from playwright.sync_api import expect

from reliability.wording.language import gettext, use_language
from tests.browser.usable import misfits

pytestmark = pytest.mark.slow

# 420 points are 22,260 lines and 89 bugs. The usual testing leaves 8.9 of them, and 1.5 times as long 89 / 14.5 = 6.1.
# Their mean is 1.94 times these medians, so 10,000 more pays once a bug costs 10,000 / (2.76 × 1.94) = 1,865.
# At 5,000 a bug, that saves 2.76 × 1.94 × 5,000 − 10,000 = 16,800.
ENGLISH = {"goal": "99.9%", "restore": "30 min", "year": "1 year", "longer": "1.5", "left": ("8.9", "6.1")}
RUSSIAN = {"goal": "99,9 %", "restore": "30 мин", "year": "1 год", "longer": "1,5", "left": ("8,9", "6,1")}


@pytest.mark.parametrize(
    ("language", "width", "typed", "cheapest", "break_even"),
    [
        ("en", 1280, ENGLISH, "“+50%” is cheapest overall: about 17,000 less", "under 1,870"),
        ("ru", 390, RUSSIAN, "дешевле всех «+50%»: примерно на 17 000", "ниже 1 870"),
    ],
    ids=["en", "ru"],
)
def test_from_function_points_to_a_shared_answer(open_page, password, language, width, typed, cheapest, break_even):
    page = open_page(locale=language, width=width)

    def say(words):
        with use_language(language):
            return gettext(words)

    def press(words):
        assert misfits(page) == []
        named = {"name": say(words), "exact": True}
        # An editor rewrites its address as it saves, which also counts as a navigation.
        with page.expect_event("load"):
            page.get_by_role("button", **named).or_(page.get_by_role("link", **named)).click()

    page.goto("/")
    page.get_by_role("link", name=say("Plan a project")).click()
    page.check("[name=area][value=management]")
    expect(page.locator("#live-incidents")).to_have_text("—")
    page.get_by_label(say("Or function points")).fill("420")
    expect(page.locator("#live-escaped")).to_have_text(typed["left"][0])
    press("Next")

    page.get_by_label(say("Availability, at least")).fill(typed["goal"])
    page.get_by_label(say("Share that stop the service")).fill("5%")
    page.get_by_label(say("Time to restore")).fill(typed["restore"])
    page.get_by_label(say("It failed")).fill("26")
    page.get_by_label(say("Over a running time of")).fill(typed["year"])
    page.get_by_label(say("Only outages")).check()
    page.get_by_text(say("Add costs, to see which alternative pays")).click()
    page.get_by_label(say("Cost of this alternative")).fill("0")
    page.get_by_label(say("Cost of one bug that escapes")).fill("5000")
    # 26 outages of half an hour leave 99.85% of a year.
    expect(page.locator(".panel-warning")).to_be_visible()
    assert page.locator(".panel-warning").evaluate("(one) => one.scrollWidth <= one.clientWidth")
    press("See the report now")

    press("Keep this estimate")
    page.fill("[name=username]", "manager")
    page.fill("[name=password1]", password)
    page.fill("[name=password2]", password)
    press("Create an account")

    press("Try an alternative")
    page.fill("[name=name]", "+50%")
    page.click("a[href$='#testing']")
    page.get_by_label(say("Longer or shorter than usual")).check()
    page.get_by_label(say("Test time")).fill(typed["longer"])
    page.get_by_label(say("Cost of this alternative")).fill("10 000")
    expect(page.locator("#live-escaped")).to_have_text(typed["left"][1])
    press("Save and see the report")
    press("Compare")
    press("Share")
    press("Create a link")

    director = open_page(locale=language, width=width)
    director.goto(page.input_value(".copy input"))
    expect(director.locator(".headline")).to_contain_text(cheapest)
    expect(director.locator(".headline")).to_contain_text(break_even)
    expect(director.locator("#overview")).to_contain_text(typed["left"][1])
    assert misfits(director) == []
    assert len(re.findall(rb"/Type /Page\b", director.pdf(format="A4"))) == 1
