from datetime import datetime, timedelta

import pytest
from playwright.sync_api import expect

from tests.browser.test_every_page import upload
from tests.reading.failure_logs.logs import FILES

pytestmark = pytest.mark.slow

EXPORT = """Тип задачи;Приоритет;Создано
Bug;Major;02.03.2026 12:00
Bug;Minor;03.03.2026 12:00
Bug;Major;31.02.2026 12:00
Story;Major;06.03.2026 12:00
"""


def send(tour, log, content):
    page = tour.go("owner", "import-log", log.pk)
    page.set_input_files("[name=file]", upload("export.csv", content.encode() if isinstance(content, str) else content))
    tour.press(page, "Read the log")
    return page


def save(tour, page, log):
    tour.press(page, "Save and see the report")
    log.refresh_from_db()
    return log.revision.document


def counted(page):
    return expect(page.locator("#facts dd").first)


def test_an_export_is_ticked_mended_and_saved(tour):
    log = tour.world.add({"kind": "growth", "failures": []})
    page = send(tour, log, EXPORT)
    tour.look(page, "log with a bad date", ".mending .bad")

    page.fill(".mending li input", "04.03.2026")
    page.keyboard.press("Tab")
    # Only the mended dates leave the order of day and month open.
    page.check("#questions [value=day-first]")
    counted(page).to_have_text("3")
    page.uncheck("[value=Minor]")
    counted(page).to_have_text("2")
    expect(page.locator("[value=Minor]")).to_be_focused()
    page.reload()
    tour.look(page, "log preview", "#facts")
    page.fill("#until", "2026-03-31")

    saved = save(tour, page, log)
    assert (saved["failures"], saved["observed"]) == ([0.5, 2], 30)
    assert tour.found == []


def test_no_key_is_lost_while_the_preview_changes(tour):
    log = tour.world.add({"kind": "growth", "failures": []})
    page = send(tour, log, "Week,Failures\n1,20\n2,?\n3,?\n4,?\n5,3\n")
    held = []

    def press(*keys):
        for key in keys:
            page.keyboard.press(key, delay=30)

    page.route("**/import/**", lambda route: held.append(route))

    page.focus(".mending li input")
    with page.expect_request("**/import/**"):
        press("1", "0", "Tab", "1")
    # The answer to the first cell comes between two keys of the second.
    with page.expect_response("**/import/**"):
        held.pop().continue_()
    expect(page.locator(".mending .bad")).to_have_count(2)
    page.unroute("**/import/**")
    press("4", "Tab", "1", "1", "Tab")

    counted(page).to_have_text("58")
    assert [period["failures"] for period in save(tour, page, log)["periods"]] == [20, 10, 14, 11, 3]


def test_unknown_headings_are_confirmed(tour):
    log = tour.world.add({"kind": "growth", "failures": []})
    page = send(tour, log, (FILES / "casre-counts.dat").read_bytes())
    tour.look(page, "log with unknown columns", "#confirming")

    page.select_option("#role-3", "count")
    expect(page.locator("#role-1")).to_have_value("none")
    page.select_option("#role-1", "count")
    counted(page).to_have_text("61")
    expect(page.locator("#role-3")).to_have_value("none")
    page.click("[value=confirm]")
    expect(page.locator("#waiting")).to_have_count(0)

    assert len(save(tour, page, log)["periods"]) == 12
    assert tour.found == []


def test_a_weekly_export_is_uploaded_five_times(tour):
    header, bug, story, epic, duplicate = {
        "en": ("Issue key,Issue Type,Resolution,Created", "Bug", "Story", "Epic", "Duplicate"),
        "ru": ("Ключ проблемы,Тип задачи,Решение,Создано", "Ошибка", "История", "Эпик", "Дубликат"),
    }[tour.language]
    # Each report has its type, its resolution and its hours since the first.
    reports = {f"K-{n}": [story if n % 5 == 0 else bug, "", n * 17] for n in range(1, 41)}

    def export(first, last, zone=0):
        created = datetime(2026, 3, 2, 9, 7) + timedelta(hours=zone)
        rows = [
            f"{key},{kind},{resolution},{created + timedelta(hours=hours):%d/%b/%y %I:%M %p}"
            for key, (kind, resolution, hours) in list(reports.items())[first - 1 : last]
        ]
        return "\n".join([header, *rows])

    def failures_after(content, name):
        page = send(tour, log, content)
        tour.look(page, name, "#facts")
        saved = save(tour, page, log)
        assert log.revision.result["failures"] == len(saved["failures"])
        return len(saved["failures"]), saved["until"]

    log = tour.world.add({"kind": "growth", "unit": "days", "failures": []})

    assert failures_after(export(1, 10), "whole export") == (8, "2026-03-09")
    assert failures_after(export(11, 20), "partial export") == (16, "2026-03-16")
    assert failures_after(export(1, 30, zone=3), "export from another zone") == (24, "2026-03-23")
    reports["K-7"][1] = duplicate
    assert failures_after(export(1, 34), "export with a duplicate") == (27, "2026-03-26")
    for n in range(35, 41):
        reports[f"K-{n}"][0] = epic
    assert failures_after(export(35, 40), "export with no bugs") == (27, "2026-03-30")
    assert tour.found == []


def test_types_of_unknown_meaning_are_confirmed(tour):
    log = tour.world.add({"kind": "growth", "failures": []})
    rows = (f"K-{n},{kind},2026-03-{n + 1:02}" for n, kind in enumerate(["Crash", "Hang", "Research"] * 3))
    page = send(tour, log, "\n".join(["ID,Тип задачи,Создано", *rows]))
    tour.look(page, "log with unknown types", "#answer-types")

    page.uncheck("[value=Research]")
    counted(page).to_have_text("6")

    assert len(save(tour, page, log)["failures"]) == 6
    assert tour.found == []
