"""An Answer on a phone: the verdict comes first, the buttons fold, and charts' labels stay whole."""

import re

import pytest
from playwright.sync_api import expect

from tests.browser.usable import assert_usable, spoilt_labels
from tests.estimates.reports.samples import PAYMENTS, PROGRAM

# What a phone's browser shows of a page before any scrolling.
FIRST_SCREEN = 660


def test_a_plans_verdict_and_figures_are_on_the_first_screen(open_page, owner_client, make_estimate):
    plan = PAYMENTS | {"lines": None, "incident_cost": 400, "minute_cost": 150, "currency": "руб."}
    estimate, _other = make_estimate("Платежи", **plan), make_estimate()
    page = open_page(owner_client, 390, locale="ru")

    page.goto(estimate.get_absolute_url())
    page.locator(".plot .annotation").wait_for()

    figures = page.locator(".tiles").bounding_box()
    assert figures["y"] + figures["height"] < FIRST_SCREEN
    assert page.locator(".page-head > .actions").bounding_box()["height"] < 50
    assert spoilt_labels(page) == []
    assert len(re.findall(rb"/Type /Page\b", page.pdf(format="A4"))) == 1
    page.click(".page-head .icon")
    assert_usable(page)
    page.get_by_role("link", name="Поделиться").click()
    expect(page).to_have_url(re.compile("links"))


@pytest.mark.slow
def test_close_requirements_keep_their_labels_and_a_baseline_is_one_tap(
    open_page, owner_client, make_estimate, project
):
    for name, hours in (("Как задумано в начале проекта", 70), ("Опытная команда", 78), ("Долгие испытания", 85)):
        make_estimate(name, **PROGRAM | {"requirement": {"mttf": hours}})
    page = open_page(owner_client, 390, locale="ru")

    page.goto(f"/projects/{project.pk}/compare/")
    expect(page.locator("#second-chart .annotation")).to_have_count(3)

    assert spoilt_labels(page) == []
    page.click(".baselines summary")
    page.get_by_role("button", name="Долгие испытания").click()
    expect(page.locator("#overview tbody th").first).to_have_text("Долгие испытания")
