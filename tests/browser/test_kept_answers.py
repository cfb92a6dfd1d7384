"""Typed answers stay with their own estimate through Back, a lost network and leaving the page."""

import pytest
from playwright.sync_api import expect

from estimates.models import Draft, Estimate
from tests.estimates.kinds.system.editor import add_system

pytestmark = pytest.mark.slow
NEXT = ".step-actions [value=next]"


def test_back_after_start_over_does_not_edit_the_earlier_estimate(open_page, owner_client):
    page = open_page(owner_client)
    page.on("dialog", lambda dialog: dialog.accept())
    for size, button in (("5000", ".step-actions [value=report]"), ("7000", NEXT)):
        page.goto("/new/program/")
        page.fill("[name=lines]", size)
        with page.expect_navigation():
            page.click(button)
    second_step = page.url
    with page.expect_navigation():
        page.get_by_role("button", name="Start over").click()

    page.go_back()

    assert page.url == second_step
    with page.expect_navigation():
        page.click(".step-actions [value=report]")
    expect(page.get_by_role("heading", name="Some answers need another look")).to_be_visible()
    assert Estimate.objects.get().revisions.count() == 1


def test_next_with_no_network_stays_and_leaving_loses_nothing(open_page, owner_client, problems):
    page = open_page(owner_client)
    page.goto("/new/program/")
    page.context.set_offline(True)
    page.fill("[name=lines]", "42k")
    page.click(NEXT)

    expect(page.get_by_text("could not be saved")).to_be_visible()
    expect(page.locator("[name=lines]")).to_have_value("42k")
    page.goto("about:blank")
    page.context.set_offline(False)
    page.goto("/new/program/")
    page.get_by_role("link", name="Continue").click()
    expect(page.locator("[name=lines]")).to_have_value("42k")
    assert page.evaluate("localStorage.length") == 0
    problems.clear()


def test_a_reload_within_the_autosaves_delay_shows_the_last_keystrokes(open_page, owner_client):
    page = open_page(owner_client)
    page.goto("/new/program/")

    for size in ("10k", "20k", "30k"):
        page.fill("[name=lines]", size)
        page.reload()
        expect(page.locator("#editor:not([inert]) [name=lines]")).to_have_value(size)

    assert [draft.answers["lines"] for draft in Draft.objects.all()] == ["30k"]


def test_what_is_typed_before_the_script_arrives_saves_itself(open_page, owner_client):
    page, held = open_page(owner_client), []
    page.route("**/editor*.js", lambda route: held.append(route))
    page.goto("/new/program/", wait_until="commit")
    page.fill("[name=lines]", "42k")

    with page.expect_response(lambda response: response.status == 204):
        held[0].continue_()

    assert Draft.objects.get().answers["lines"] == "42k"


def test_a_large_draft_survives_leaving_at_once(open_page, owner_client, project, owner, problems):
    system = add_system(project, owner)
    url, table = f"{system.get_absolute_url()}system/", "".join(f"block {n}\t{n + 1000}\n" for n in range(6000))
    page = open_page(owner_client)
    page.goto(url)
    # On a slow line the page is gone before an ordinary request is.
    page.route("**/system/?*", lambda route: route.abort())

    page.evaluate(
        """(table) => {
          const box = document.querySelector("[name=table]");
          box.value = table;
          box.dispatchEvent(new Event("input", { bubbles: true }));
          location.href = "/projects/";
        }""",
        table,
    )

    page.wait_for_url("**/projects/")
    page.unroute_all()
    page.go_back()
    expect(page.locator("[name=table]")).to_have_value(table.strip() + "\n")
    problems.clear()
