import pytest
from playwright.sync_api import expect

PASTE = """(input, text) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", text);
    input.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true, cancelable: true }));
}"""


@pytest.fixture
def start(open_page, owner_client, project):
    def started(starter, **options):
        page = open_page(owner_client, **options)
        page.goto(project.get_absolute_url())
        page.click("#new > summary")
        page.get_by_text("The papers' other models").click()
        with page.expect_navigation():
            page.click(f'[value="{starter}"], #new [href$="?start={starter.partition("/")[2]}"]')
        return page

    return started


def cell(page, name):
    return page.locator(f'[name="{name}"]')


def test_a_paste_into_a_new_architecture_inherits_nothing(start, project):
    page = start("architecture/worked")
    names = ("Gateway", "Login", "Catalogue", "Search", "Basket", "Billing")
    rows = [f"{name}\t2\t{0.25 if name == 'Login' else 0.15}\t0.01\t6\t10\t60\t80\t12" for name in names]

    with page.expect_navigation():
        cell(page, "components.0.name").evaluate(PASTE, "\n".join(rows))

    expect(cell(page, "components.3.PF")).to_have_value("0.01")
    with page.expect_navigation():
        page.get_by_role("button", name="Save and see the report").click()
    document = project.estimates.get().revision.document
    assert document.keys() == {"format", "kind", "components"}
    assert [(one["name"], one["PF"], "R_mul" in one) for one in document["components"]] == [
        (name, 0.01, False) for name in names
    ]


def test_from_a_spreadsheet_to_the_report(start):
    page = start("architecture/worked")

    with page.expect_navigation():
        cell(page, "components.0.name").evaluate(PASTE, "a\t\t30\t0,1\t30\t5\t7\t10\r\nb\t\t10\toops\t30\t5\t7\t10\r\n")
    expect(cell(page, "components.1.PF")).to_have_attribute("aria-invalid", "true")
    cell(page, "components.1.PF").fill("10%")
    expect(page.locator('[data-note="components.1.PF"]')).to_have_text("Read as 0.1")
    page.get_by_role("button", name="Normalise").click()
    expect(cell(page, "components.0.PU")).to_have_value("0.75")
    expect(page.locator("#live-availability")).to_have_text("93.17%")

    page.get_by_role("button", name="Next").click()
    page.get_by_role("button", name="As a matrix").click()
    page.wait_for_url("**/matrix/?*")
    page.get_by_role("textbox", name="a → b").fill("1")
    expect(page.locator("#live-availability")).to_have_text("88.63%")
    page.get_by_role("button", name="Simulation and sweeps").click()
    cell(page, "settings.0.ticks").fill("100000")
    page.get_by_role("button", name="Save and see the report").click()

    expect(page.locator(".headline-sentence")).to_contain_text("85.7%, starts in “a”")
    expect(page.locator("#simulation .plot")).to_contain_text("Recovering from its own failure")


@pytest.mark.slow
def test_rows_grow_as_they_are_typed_and_save_themselves_even_after_a_download(start):
    page = start("architecture/worked")
    page.get_by_role("button", name="Add the example").click()
    page.get_by_role("link", name="Edit", exact=True).click()
    page.get_by_text("Import or download this table").click()
    with page.expect_download() as download:
        page.get_by_role("button", name="Download as CSV").click()
    assert "Route planner" in download.value.path().read_text(encoding="utf-8")

    cell(page, "components.5.name").fill("Cache")
    page.keyboard.press("Enter")
    with page.expect_response(lambda response: response.status == 204 and "Queue" in response.request.post_data):
        page.keyboard.type("Queue")
    page.reload()

    expect(page.get_by_role("textbox", name="Component, row 7")).to_have_value("Queue")


@pytest.mark.slow
@pytest.mark.parametrize("java_script_enabled", [True, False])
def test_the_published_formula_is_a_toggle_away_on_a_phone(start, java_script_enabled):
    page = start("topology/paper", width=390, java_script_enabled=java_script_enabled)
    cell(page, "settings.0.modules").fill("3")
    page.get_by_role("button", name="Save and see the report").click()
    ours, published = (page.locator("#growth .numbers").nth(place) for place in (0, 1))

    expect(page.locator(".headline-sentence")).to_contain_text("17%")
    expect(published).to_be_hidden()
    page.get_by_role("radio", name="As published").check()
    expect(published).to_be_visible()
    expect(ours).to_be_hidden()
