import threading

import pytest
from playwright.sync_api import expect

from estimates.pages.downloads import process
from tests.browser.usable import assert_usable
from tests.estimates.reports.samples import text_of

pytestmark = pytest.mark.slow


@pytest.mark.parametrize("width", [1280, 390])
def test_the_menu_fits_the_screen_and_downloads_a_file(open_page, owner_client, estimate, width):
    page = open_page(owner_client, width)
    for address in ("/example/", estimate.get_absolute_url()):
        page.goto(address)
        page.get_by_text("Download", exact=True).click()
        box = page.locator(".downloads .menu-items").bounding_box()
        assert 0 <= box["x"] <= width - box["width"]
        assert_usable(page)
    with page.expect_download() as download:
        page.get_by_role("link", name="PDF, to hand in").first.click()
    assert download.value.suggested_filename == f"Autopilot - {estimate.name}.pdf"
    assert download.value.path().read_bytes().startswith(b"%PDF")


@pytest.mark.parametrize("width", [1280, 390])
def test_the_form_makes_a_report_to_gost_for_a_member_and_for_a_reader(open_page, owner_client, estimate, width):
    page = open_page(owner_client, width)
    for address in ("/example/", estimate.get_absolute_url()):
        page.goto(address)
        page.get_by_text("Download", exact=True).click()
        page.get_by_role("link", name="Chapters and title page").click()
        page.get_by_label("Author").fill("A. Writer")
        for chapter in ("Results", "The calculation"):
            page.get_by_label(chapter).uncheck()
        assert_usable(page)
        with page.expect_download() as download:
            page.get_by_role("button", name="Download for Word").click()
        text = text_of(download.value.path().read_bytes())
        assert download.value.suggested_filename.endswith(".docx")
        assert all(words in text for words in ("A. Writer", "INTRODUCTION"))
        assert "is given by" not in text
    page.reload()
    assert page.get_by_label("Author").input_value() == "A. Writer"


def test_the_page_says_that_files_are_being_made_and_two_at_once_both_come(
    open_page, owner_client, estimate, monkeypatch
):
    release = threading.Event()
    monkeypatch.setattr(process, "make", lambda job, *_limits: release.wait(30) and job.format.encode())
    page, files = open_page(owner_client, 390), []
    page.on("download", lambda download: files.append(download.suggested_filename[-4:]))
    page.goto(estimate.get_absolute_url() + "download")
    for button in ("Download PDF", "Download PDF", "Download for Word"):
        page.get_by_role("button", name=button).click()
    expect(page.locator(".making")).to_have_text("Making the file…")
    assert_usable(page)
    with page.expect_download(lambda download: len(files) == 2):
        release.set()
    expect(page.locator(".making")).to_be_empty()
    assert sorted(files) == [".pdf", "docx"]


def test_a_refused_form_says_why_and_can_switch_language(open_page, owner_client, estimate, problems):
    page = open_page(owner_client, 1280)
    page.goto(estimate.get_absolute_url() + "download")
    page.get_by_label("Year").fill("soon")
    page.get_by_role("button", name="Download PDF").click()
    expect(page.get_by_role("alert")).to_contain_text("four digits")
    page.get_by_label("Year").fill("2026")
    with page.expect_download():
        page.get_by_role("button", name="Download for Word").click()
    expect(page.get_by_text("four digits")).to_have_count(0)
    page.get_by_role("button", name="Русский").click()
    expect(page.get_by_role("button", name="Скачать PDF")).to_be_visible()
    assert all("422" in problem for problem in problems)
    problems.clear()


def test_switching_language_keeps_what_was_typed(open_page, owner_client, estimate):
    page = open_page(owner_client, 1280)
    for address in ("/example/", estimate.get_absolute_url()):
        page.goto(address + "download")
        page.locator("#id_organisation").fill("Ministry\nUniversity")
        page.locator("[name=chapters][value=analysis]").check()
        page.locator("[name=style][value=plain]").check()
        language = page.locator("button[name=language]").get_attribute("value")
        page.locator("button[name=language]").click()
        expect(page.locator("html")).to_have_attribute("lang", language)
        expect(page.locator("#id_organisation")).to_have_value("Ministry\nUniversity")
        for chosen in ("[value=analysis]", "[value=plain]", f"[name=language][value={language}]"):
            expect(page.locator(f"input{chosen}")).to_be_checked()
