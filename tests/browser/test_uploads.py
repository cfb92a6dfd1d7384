"""A large file shows its progress, and ends where a small one would."""

import re
import threading

import pytest
from playwright.sync_api import expect

from estimates.pages.batches import services
from estimates.templatetags import relicast as tags

pytestmark = pytest.mark.slow

WIDE = "name;notes;lines\n" + "".join(f"Unit {number};{'word ' * 80_000};1000\n" for number in range(4))


def send(page, text, field="[name=file]"):
    page.set_input_files(field, {"name": "wide.csv", "mimeType": "text/csv", "buffer": text.encode()})


def test_progress_is_shown_and_the_totals_are_named(tour, monkeypatch, tmp_path):
    seen, read = threading.Event(), services.read_programs

    def slowly(*arguments, **named):
        programs = read(*arguments, **named)
        seen.wait(30)
        return programs

    monkeypatch.setenv("RELICAST_DATA", str(tmp_path))
    monkeypatch.setattr(services, "read_programs", slowly)
    page = tour.go("owner", "/batches/")
    send(page, WIDE + "Total;;4000\n")
    with page.expect_navigation():
        page.locator("main button.primary").click()
        expect(page.locator(".upload [role=status]")).to_have_text(tour.say("Reading the file…"), timeout=30_000)
        expect(page.locator(".upload [data-percent]")).to_have_text(re.compile(r"(99|100)%"), timeout=30_000)
        tour.look(page, "a file being read", ".upload")
        seen.set()

    expect(page.locator(".batch-rows > li")).to_have_count(4)
    expect(page.locator("main")).to_contain_text("Total; 4000")
    tour.look(page, "a table with totals")
    assert (tour.found, list(tmp_path.iterdir())) == ([], [])


def test_a_refusal_keeps_the_form_and_one_past_the_limit_is_not_sent(tour, monkeypatch):
    monkeypatch.setattr(tags, "MAX_TABLE_BYTES", 2 * 2**20)
    page = tour.go("owner", "/batches/")
    send(page, WIDE.replace("lines", "liens"))
    page.locator("main button.primary").click()
    expect(page.locator(".error-summary")).to_contain_text("liens", timeout=30_000)

    page.reload()
    sent = []
    page.on("request", lambda request: sent.append(request.method))
    send(page, WIDE * 2)
    page.locator("main button.primary").click()
    tour.look(page, "a file that is too large", ".upload.error")
    assert (tour.found, sent) == ([], [])


def test_an_editor_shows_the_messages_of_a_large_import(tour):
    page = tour.go("owner", f"/estimates/{tour.world.of_kind('architecture').pk}/architecture/components/")
    page.locator("details:has([type=file]) > summary").first.click()
    table = "name;notes;PU;PF;TU\n" + "".join(f"Part {at};{'word ' * 80_000};0.25;0.001;1\n" for at in range(4))
    send(page, table + ";;1;0.004;4\n", "[name=file-components]")
    tour.press(page, "Import")

    expect(page.locator("main")).to_contain_text("1; 0.004; 4")
    tour.look(page, "an imported sheet with totals")
