"""What a tab shows is what it saves, whatever is done in another."""

import re

import pytest
from playwright.sync_api import expect

from estimates.models import Estimate
from tests.estimates.kinds.system.editor import add_system

pytestmark = pytest.mark.slow
NEXT, SAVE = ".step-actions [value=next]", "[name=go][value=report]"


def beside(page, url):
    other = page.context.new_page()
    other.goto(url)
    return other


def type_in(page, name, text):
    with page.expect_response(lambda response: response.status == 204) as autosave:
        page.fill(f"[name='{name}']", text)
    return autosave.value.request.post_data


def press(page, button):
    with page.expect_navigation():
        page.click(button)


@pytest.mark.parametrize("is_duplicate", [False, True])
def test_next_in_one_tab_does_not_change_what_the_other_saves(open_page, owner_client, estimate, is_duplicate):
    url, page = f"{estimate.get_absolute_url()}edit/program/", open_page(owner_client)
    page.goto(url)
    other = beside(page, page.url if is_duplicate else url)
    type_in(page, "lines", "5000")
    press(page, NEXT)
    press(other, NEXT)

    other.go_back()
    expect(other.locator("[name=lines]")).to_have_value("77 231")
    press(page, SAVE)
    assert Estimate.objects.get().revision.document["lines"] == 5000


@pytest.mark.parametrize("is_visitor", [False, True])
@pytest.mark.parametrize("is_duplicate", [False, True])
def test_two_new_projects_stay_two(open_page, owner_client, password, is_visitor, is_duplicate):
    page = open_page(None if is_visitor else owner_client)
    page.goto("/new/program/")
    other = beside(page, page.url if is_duplicate else "/new/program/")
    for tab, size in ((page, "5000"), (other, "7000")):
        type_in(tab, "lines", size)
    for tab, size in ((page, "5000"), (other, "7000")):
        tab.reload()
        expect(tab.locator("[name=lines]")).to_have_value(size)
        press(tab, NEXT)
    for tab in (page, other):
        press(tab, SAVE)
    if is_visitor:
        page.goto("/account/sign-in/")
        page.fill("[name=username]", "owner")
        page.fill("[name=password]", password)
        with page.expect_navigation():
            page.keyboard.press("Enter")

    saved = {one.project_id: one.revision.document["lines"] for one in Estimate.objects.all()}
    assert sorted(saved.values()) == [5000, 7000]


def test_two_tabs_build_a_diagram_each(open_page, owner_client, project, owner):
    page = open_page(owner_client)
    page.goto(f"{add_system(project, owner).get_absolute_url()}system/")
    page.click("#at-0-0")
    expect(page.locator("[name=block-name]")).to_have_value("pump")
    other = beside(page, page.url)
    page.click("[value='add:spare']")
    expect(page.locator("#diagram .node-block")).to_have_count(3)
    type_in(other, "amount", "400")

    for tab, blocks in ((page, 3), (other, 2)):
        tab.reload()
        expect(tab.locator("#diagram .node-block")).to_have_count(blocks)
    press(page, SAVE)
    assert Estimate.objects.get().revision.document["blocks"]["pump"]["mttf"] == 1000


def test_an_autosave_sends_only_the_inputs_that_changed(open_page, owner_client):
    page = open_page(owner_client)
    page.goto("/new/program/")
    answers = set(page.eval_on_selector_all(".questions [name]", "all => all.map((one) => one.name)"))

    sent = set(re.findall(r"([^&=]+)=", type_in(page, "lines", "5000")))

    assert {"area", "name"} < answers
    assert sent & answers == {"lines"}


def test_back_from_an_alternative_leaves_no_copy(open_page, owner_client, estimate):
    page = open_page(owner_client)
    page.goto(estimate.get_absolute_url())
    report = page.url
    press(page, "text=Try an alternative")

    page.go_back()

    assert (page.url, Estimate.objects.count()) == (report, 1)
