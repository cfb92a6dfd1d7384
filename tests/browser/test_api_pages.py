import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect


def assert_usable(page):
    found = Axe().run(page)
    assert found.violations_count == 0, found.generate_report()
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")


def test_a_new_token_is_tried_on_the_reference_page(open_page, owner_client, project):
    page = open_page(owner_client)
    page.goto("/projects/")
    page.locator(".username").click()
    page.get_by_role("link", name="API tokens").click()
    page.get_by_label("Name").fill("Notebook")
    page.get_by_role("button", name="Create a token").click()
    secret = page.get_by_label("Token", exact=True).input_value()
    assert_usable(page)

    page.get_by_role("link", name="API reference").click()
    page.get_by_label("Your token").fill(secret)
    for operation, answer in (("evaluate", '"mttf"'), ("list_projects", "Autopilot")):
        page.locator(f"#{operation} > summary").click()
        page.locator(f"#{operation}").get_by_role("button", name="Send").click()
        expect(page.locator(f"#{operation} .api-answer")).to_contain_text(answer)
    page.locator("#evaluate").get_by_role("link", name="Documents").click()
    expect(page.locator("#schema-Documents")).to_be_visible()


@pytest.mark.parametrize(("locale", "width"), [("en", 1280), ("ru", 390)])
def test_the_reference_is_accessible_with_its_folds_open(open_page, db, locale, width):
    page = open_page(width=width, locale=locale)
    assert "script-src 'self'" in page.goto("/api/v1/docs").headers["content-security-policy"]
    page.evaluate(
        """document.querySelectorAll("#evaluation details, #projects details, details:has(#schema-Program)")
        .forEach((fold) => (fold.open = true))"""
    )

    assert_usable(page)
