import pytest
from playwright.sync_api import expect

from estimates.pages.batches import views

pytestmark = pytest.mark.slow


def test_from_a_table_to_a_project_and_on_to_its_copy(open_page, owner_client, monkeypatch, tmp_path):
    monkeypatch.setattr(views, "SCRIPT_STEP", 0)
    page = open_page(owner_client)
    page.goto("/projects/")
    page.click("#new > summary")
    page.get_by_role("link", name="Many programs at once").click()
    page.fill("#pasted", "Name\tLines\n" + "".join(f"Program {number}\t{number}k\n" for number in range(1, 161)))
    page.get_by_role("button", name="Check the table").click()
    page.get_by_role("button", name="Estimate them").click()
    expect(page.get_by_role("heading", name="160 programs are estimated")).to_be_visible()

    page.get_by_role("button", name="Tick or untick all").click()
    page.get_by_label("Program 7", exact=True).check()
    page.get_by_role("button", name="Add as alternatives").click()
    expect(page.get_by_text("1 alternative is added.")).to_be_visible()

    page.get_by_label("More for Pasted table").click()
    with page.expect_download() as download:
        page.get_by_role("link", name="Export").click()
    download.value.save_as(tmp_path / "project.json")
    page.goto("/projects/import/")
    page.set_input_files("#file", tmp_path / "project.json")
    page.get_by_role("button", name="Import the project").click()
    page.get_by_label("Add again").first.check()
    page.locator("main .button.primary").click()
    expect(page.get_by_text("Recomputing its results gave the same figures.")).to_be_visible()
    expect(page.get_by_role("link", name="Program 7")).to_be_visible()
