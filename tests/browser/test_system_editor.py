"""The system editor in a real browser."""

import pytest
from django.urls import reverse
from playwright.sync_api import expect

from tests.estimates.kinds.system.editor import add_system, latest


@pytest.fixture
def system(project, owner):
    return add_system(project, owner)


def boxes(page):
    return page.locator("#diagram .node-block")


def selected(page):
    return page.locator("#diagram [aria-current]")


def test_from_a_template_to_a_requirement(open_page, owner_client, project, make_estimate):
    program = make_estimate("Guidance")
    page = open_page(owner_client)
    page.goto(project.get_absolute_url())
    page.click("#new > summary")
    page.get_by_text("A system", exact=True).click()
    page.get_by_role("link", name="Hardware, software and staff").click()

    page.fill("[name=amount]", "20000")
    page.click("#at-0-2")
    expect(page.locator("[name=block-name]")).to_have_value("Operator")
    page.fill("[name=amount]", "400")
    page.get_by_role("button", name="Link to “Guidance”").click()
    page.click("#at-0-1")
    expect(page.get_by_label("Name")).to_have_value("Program")
    expect(page.locator("#notices")).to_be_empty()
    page.get_by_label("MTTF of at least").fill("100")
    page.get_by_role("button", name="Make it the requirement of “Guidance”").click()

    expect(page.locator(".banner-success")).to_contain_text("The requirement of “Guidance” is now")
    assert latest(program).result.requirement.limit == pytest.approx(1 / 100 - 1 / 400 - 1 / 20000)
    page.get_by_role("button", name="Save and see the report").click()
    expect(page.locator("#chart .plot svg").first).to_be_visible()
    expect(page.locator("#diagram")).to_contain_text("Single points of failure: Computer, Program, Operator")


@pytest.mark.slow
def test_by_keyboard_alone(open_page, owner_client, system):
    page = open_page(owner_client)
    page.goto(reverse("system-edit", args=[system.pk]))
    selected(page).focus()

    # Faster than the server answers: each key must still act on the outcome of the one before.
    for key in ("ArrowRight", "ArrowRight", "p", "p", "Delete", "Control+z"):
        page.keyboard.press(key)
    expect(selected(page)).to_contain_text("valve 3")
    expect(boxes(page)).to_have_count(4)
    expect(selected(page)).to_be_focused()
    page.keyboard.press("g")
    expect(page.get_by_label("The group works while")).to_be_visible()
    page.keyboard.press("Shift+ArrowLeft")
    page.keyboard.press("s")
    expect(page.get_by_label("Failure rate or MTTF")).to_be_focused()
    page.keyboard.type("0,5")
    expect(page.locator("#live-main")).to_have_text("30 min")
    expect(page.get_by_label("Failure rate or MTTF")).to_be_focused()
    page.keyboard.press("Escape")
    page.keyboard.press("k")
    page.get_by_role("button", name="Save and see the report").press("Enter")

    expect(page.locator(".headline")).to_be_visible()
    spares, voters = ["valve", "valve 2", "valve 3"], ["Block 5", "Block 6", "Block 7"]
    assert latest(system).document["structure"] == {"series": [{"parallel": spares}, {"k": 2, "of": voters}, "pump"]}


@pytest.mark.slow
def test_a_failed_action_loses_nothing(open_page, owner_client, system, problems):
    page = open_page(owner_client, width=390)
    page.goto(reverse("system-edit", args=[system.pk]) + "?at=0-0")
    page.context.set_offline(True)
    page.get_by_label("Failure rate or MTTF").fill("77")
    page.get_by_role("button", name="Add a spare").click()
    expect(page.locator("[data-trouble=failed]")).to_be_visible()

    page.context.set_offline(False)

    expect(boxes(page)).to_have_count(3)
    expect(page.locator("[data-trouble=failed]")).to_be_hidden()
    with page.expect_response(lambda response: response.status == 204):
        page.get_by_label("Name").fill("standby")
    page.reload()
    expect(boxes(page).nth(1)).to_contain_text("MTTF 77 h")
    assert page.evaluate("document.documentElement.scrollWidth") <= 390
    page.get_by_label("Show it whole").check()
    assert page.locator("#diagram > svg").bounding_box()["width"] < 390
    problems.clear()


@pytest.mark.slow
def test_without_javascript(open_page, owner_client, system):
    page = open_page(owner_client, java_script_enabled=False)
    page.goto(reverse("system-edit", args=[system.pk]))

    page.click("#at-0-1")
    page.get_by_role("button", name="Make it 2 of 3").click()

    expect(boxes(page)).to_have_count(4)
    expect(selected(page)).to_contain_text("2 of 3")


@pytest.mark.slow
def test_a_standby_and_a_common_cause_by_keyboard(open_page, owner_client, system):
    page = open_page(owner_client)
    page.goto(reverse("system-edit", args=[system.pk]) + "?at=0-0")
    selected(page).focus()

    for key in ("p", "b", "b", "Shift+ArrowUp"):
        page.keyboard.press(key)
    expect(page.locator("#at-0-0-1")).to_contain_text("pump 3")
    expect(page.get_by_label("How often does it fail while it waits?")).to_be_hidden()
    page.get_by_label("A spare that waits is").press("ArrowUp")
    page.keyboard.press("Tab")
    page.keyboard.type("10%")
    for key in ("Escape", "c", "Tab", "Enter"):
        page.keyboard.press(key)
    expect(page.get_by_label("What fails them together?")).to_be_focused()
    page.keyboard.type("Flood")
    page.keyboard.press("Tab")
    page.keyboard.type("5%")
    expect(page.locator("#diagram .node-cause")).to_contain_text("5% of their failures")
    page.get_by_role("button", name="Save and see the report").press("Enter")

    expect(page.locator(".headline")).to_be_visible()
    saved = latest(system).document
    assert saved["structure"]["series"][0] == {"standby": ["pump", "pump 3", "pump 2"], "dormant": 0.1}
    assert saved["common_causes"] == [{"name": "Flood", "blocks": ["pump 3", "pump", "pump 2"], "share": 0.05}]
