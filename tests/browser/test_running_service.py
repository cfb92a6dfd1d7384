import io
import re

import pytest
from playwright.sync_api import expect
from pypdf import PdfReader

from tests.browser.test_architecture_editor import PASTE, cell
from tests.browser.test_log_import import counted, save, send
from tests.engine.growth.service.test_forecast import COUNTS

OUTAGES = [(1, 25), (2, 12), (2, 55), (4, 30), (5, 8), (7, 140), (8, 20), (10, 35), (11, 15), (12, 18)]
# With one outage a month, of which one in four lasts over 44 minutes, about three months in ten pass that.
VERDICTS = {"en": r"99\.9%.* [34] months of 12", "ru": r"99,9\s%.* [34] месяц"}


@pytest.mark.slow
def test_from_typed_months_to_a_shared_page(tour):
    say, page = tour.say, tour.go("owner", "help")
    page.get_by_role("link", name=say("Forecast a running service")).click()
    tour.look(page, "service empty", ".log-editor")
    page.reload()
    page.get_by_label(say("Name")).fill("Магазин")

    with page.expect_navigation():
        cell(page, "periods.0.failures").evaluate(PASTE, "\r\n".join(map(str, COUNTS)))
    cell(page, "periods.0.end").fill("2024-01")
    with page.expect_navigation():
        cell(page, "outages.0.at").evaluate(PASTE, "\n".join(f"2024-{at:02}-14\t{minutes}" for at, minutes in OUTAGES))
    cell(page, "outages.10.at").fill("2024-12-20 14:00")
    cell(page, "outages.10.ended").fill("2024-12-20 13:20")
    page.get_by_label(say("Availability in each month")).fill("99.9%")
    page.get_by_text(say("Give the costs")).click()
    for label, typed in {"Cost of an incident": "400", "Cost of a minute of downtime": "90", "Currency": "€"}.items():
        page.get_by_label(say(label)).fill(typed)
    tour.press(page, "Save and see the report")
    expect(page.locator("[id='note-outages.10.ended']")).to_have_text(say("This outage ends before it starts."))
    tour.look(page, "service error", ".error-summary")

    cell(page, "outages.10.ended").fill("2024-12-20 14:20")
    expect(page.locator("#panel")).to_contain_text(say("Chance in the worst month"))
    tour.press(page, "Save and see the report")
    expect(page.locator(".headline-sentence")).to_contain_text(re.compile(VERDICTS[tour.language]))
    verdict, report = page.locator(".headline-sentence").text_content(), page.url
    for tab, shows in {"answer": ".plot", "forecast": "#recorded", "trust": "#past table"}.items():
        tour.look(tour.go("owner", f"/{report.split('/', 3)[3]}", query=f"?tab={tab}"), f"service {tab}", shows)

    page.goto(report)
    with page.expect_navigation():
        page.get_by_role("button", name=say("twice the testing")).click()
    expect(page.locator(".headline-sentence")).to_contain_text(say("twice the testing"))
    tour.look(page, "service comparison", ".plot")

    page.goto(report)
    page.goto(page.locator("a[href*='/links/']").first.evaluate("link => link.href"))
    tour.press(page, "Create a link")
    link = page.input_value(".copy input")
    director = tour.go("visitor", f"/{link.split('/', 3)[3]}")
    expect(director.locator(".headline-sentence")).to_have_text(verdict)
    tour.look(director, "service shared", ".plot")
    summary = director.request.get(director.locator("a[href*='chapters=summary']").evaluate("link => link.href"))
    (sheet,) = PdfReader(io.BytesIO(summary.body())).pages
    printed = " ".join(sheet.extract_text().split())

    assert f"{say('Incidents')}: {sum(COUNTS)}" in printed
    assert say("Expected cost") in printed
    assert tour.found == []


@pytest.mark.slow
def test_a_list_of_incidents_gives_downtime_only_when_asked(tour):
    rows = [
        f"2025-{month:02}-{day:02} 10:00,2025-{month:02}-{day:02} 10:{minutes},{severity}"
        for month in range(1, 7)
        for day, minutes, severity in ((1, 50, "Minor"), (14, 30, "Major"), (28, 55, "Minor"))
    ]
    log = tour.world.add({"kind": "growth", "phase": "service", "unit": "months", "failures": []})
    page = send(tour, log, "\n".join(["Created,Resolved,Priority", *rows]))

    page.select_option("[name='answer.outages']", "Priority")
    page.check("[name='tick.outage:Priority'][value=Major]")
    counted(page).to_have_text("18")
    expect(page.locator("#waiting")).to_be_visible()
    page.check("[name='answer.lengths'][value=Resolved]")
    expect(page.locator("#waiting")).to_have_count(0)

    assert [outage["minutes"] for outage in save(tour, page, log)["outages"]] == [30] * 6
    assert (log.revision.result["incidents"], log.revision.result["downtime_minutes"]) == (18, 180)
    expect(page.locator(".headline")).to_contain_text(tour.say("Downtime in the year"))
