import pytest
from playwright.sync_api import expect

from coefficients_admin.roles import set_methodologist
from estimates.pages.sharing.services import create_share
from reliability.wording.language import gettext, use_language

pytestmark = pytest.mark.slow


@pytest.mark.parametrize(("language", "width", "mark"), [("en", 1280, "."), ("ru", 390, ",")])
def test_a_change_to_novelty_reaches_an_estimate_only_by_its_owner(
    open_page, make_user, client_of, owner, owner_client, project, make_estimate, language, width, mark
):
    # The paper's example has λ = 0.0803. Novelty B-os takes it to 0.065 at 0.81, and to 0.13 at 1.62.
    estimate = make_estimate(novelty="B-os")
    link = create_share(project=project, estimates=[estimate], author=owner).get_absolute_url()
    before, after = f"0{mark}065", f"0{mark}13"
    set_methodologist(methodologist := make_user("maria"), True)

    def press(page, words):
        assert page.evaluate("document.documentElement.scrollWidth <= innerWidth"), page.url
        with use_language(language):
            name = gettext(words)
        page.get_by_role("button", name=name, exact=True).or_(page.get_by_role("link", name=name, exact=True)).click()

    bench = open_page(client_of(methodologist), locale=language, width=width)
    bench.goto("/admin/")
    press(bench, "Coefficient editions")
    press(bench, "New draft")
    bench.fill("[name=name]", "Acme")
    press(bench, "Start the draft")
    bench.click("#novelty .button")
    bench.fill("[name='B-os:value']", f"1{mark}62")
    press(bench, "Save")
    expect(bench.locator(".was")).to_contain_text(f"0{mark}81")
    press(bench, "Impact")
    expect(bench.locator(".headline-sentence")).to_contain_text("×2")
    expect(bench.locator(".plot .cartesianlayer")).to_be_visible()
    expect(bench.locator("main")).not_to_contain_text(project.name)
    press(bench, "Next: check and publish")
    bench.fill("[name=note]", "From our last six releases")
    press(bench, "Publish and make current")
    expect(bench.locator("li:has(.badge-current)")).to_contain_text("Acme")

    page, stranger = open_page(owner_client, locale=language, width=width), open_page(locale=language, width=width)
    page.goto(estimate.get_absolute_url())
    expect(page.locator(".tiles")).to_contain_text(before)
    press(page, "Before and after")
    expect(page.locator("main")).to_contain_text("From our last six releases")
    press(page, "Move this estimate")
    expect(page.locator(".tiles")).to_contain_text(after)
    expect(page.locator("#edition-notice")).to_have_count(0)

    stranger.goto(link)
    expect(stranger.locator(".tiles")).to_contain_text(before)
    press(stranger, "Worked calculation")
    stranger.click("a[href$='#novelty:B-os']")
    expect(stranger.locator(":target")).to_have_text(f"0{mark}81")


def test_a_table_is_edited_without_javascript(open_page, admin_client):
    page = open_page(admin_client, java_script_enabled=False)
    page.goto("/admin/coefficients_admin/edition/")
    page.get_by_role("link", name="New draft").click()
    page.get_by_role("button", name="Start the draft").click()
    page.get_by_role("link", name="Edit: Team experience").click()
    page.fill("[name='senior:value']", "0,6")
    page.keyboard.press("Enter")
    expect(page.locator(".banner")).to_have_text("1 change is saved in the draft.")
    page.get_by_role("button", name="Move up: Senior developer").click()

    expect(page.locator(".sheet-key code")).to_have_text(["student", "junior", "senior", "middle"])
