import datetime
import io
import math
import re

import openpyxl
import pytest
from django.test import Client
from django.urls import reverse

from coefficients_admin.selectors import current_edition
from estimates import services
from estimates.kinds.growth.working import working
from estimates.models import Estimate
from estimates.pages.sharing.services import create_share
from estimates.reports.blocks import Working
from estimates.reports.notation import sides_of
from tests.estimates.kinds.growth.logs import GROWING, STEADY, WEEKLY
from tests.estimates.reports import samples
from tests.estimates.reports.samples import keyed_in
from tests.helpers import result_of
from tests.pages import charts_of, text_of, whole_report

# Slow at first, so that the S-shaped models have a maximum too.
S_SHAPED = {"kind": "growth", "failures": [100 + 30 * math.log(k / (61 - k)) for k in range(3, 61)], "observed": 230}


def test_the_answer_leads_with_the_date_that_is_80_percent_sure(add_log, owner_client):
    log = add_log(WEEKLY | {"requirement": {"mttf": 2}})
    even, likely, _sure = (one["date"] for one in log.revision.result["release"]["milestones"])
    page = owner_client.get(log.get_absolute_url())
    sentence = re.search(r'headline-sentence">(.*?)<', page.text)[1]

    assert even < likely
    assert "80%" in sentence
    assert re.search(rf"\b{int(likely[-2:])}\b", sentence)
    assert "98 failures in 56" in text_of(page)
    assert "test's own load" in text_of(page)


def test_a_log_with_no_growth_gets_no_date_and_no_false_fit(add_log, owner_client):
    text = text_of(whole_report(owner_client, add_log(STEADY).get_absolute_url()))
    fitted, _no_fit, unfitted = text.partition("Parameters")[2].partition("The best fit to the past")

    assert "no date can be given" in text.lower()
    assert re.search("Goel–Okumoto.*No finite maximum", unfitted.partition("Curves and forecasts")[0])
    assert "Goel–Okumoto" not in fitted


@pytest.mark.parametrize(
    "log",
    [
        {"failures": []},
        {"failures": [], "observed": 50, "requirement": {"mttf": 5}},
        {"failures": [], "program": {"lines": 9000}, "planned": 90, "requirement": {"mttf": 5}},
        {"failures": [0, 0, 0], "observed": 1},
        {"failures": [7] * 30, "observed": 1e15, "unit": "days", "start": "2026-01-01", "requirement": {"mttf": 1e15}},
        {"failures": [1e-12 * k * k for k in range(1, 30)], "unit": "<b>ticks</b>"},
        {"periods": [{"end": 1, "failures": 10**9}], "requirement": {"lambda": 1}},
        GROWING | {"since": 550},
        GROWING | {"program": {"lines": 5e6}, "planned": 600, "since": 30, "ahead": [1e9]},
    ],
)
def test_an_odd_log_has_every_tab_and_a_comparison(log, add_log, owner_client):
    first, _second = add_log(log | {"kind": "growth"}), add_log(GROWING)
    pages = [whole_report(owner_client, first.get_absolute_url())]
    pages.append(owner_client.get(reverse("comparison", args=[first.project_id]), {"kind": "growth"}))

    for page in pages:
        assert page.status_code == 200
        assert not re.search(r"\b(nan|inf|None)\b", text_of(page))
        assert "<b>ticks" not in page.text


@pytest.mark.parametrize("document", [S_SHAPED, GROWING | {"since": 20}, WEEKLY])
def test_every_worked_line_gives_its_result_on_a_calculator(document):
    result = result_of(document)
    _method, *models = (one for one in working(result) if isinstance(one, Working))
    lines = [line for model in models for line in model.equations]

    assert len(lines) >= 2 * sum(not fit.reason for fit in result.models.values()) >= 8
    for line in lines:
        worked, stated = map(keyed_in, sides_of(line)[-2:])
        assert worked == pytest.approx(stated, rel=2e-3), line.caption


@pytest.mark.parametrize("document", [S_SHAPED, GROWING])
def test_the_workbook_has_the_log_and_works_out_each_models_figures(document):
    book = openpyxl.load_workbook(io.BytesIO(samples.file_of("xlsx", [document])), data_only=True)
    fits = [fit for fit in result_of(document).models.values() if not fit.reason]

    def column(label):
        return [row[2].value for row in book.worksheets[0].iter_rows() if row[0].value == label]

    assert column("Failure rate now") == pytest.approx([fit.rate for fit in fits])
    assert column("Failures to expect") == pytest.approx([fit.forecast[0] for fit in fits if "a" in fit.parameters])
    assert [row[0].value for row in book["Failure log"].iter_rows(min_row=2)] == pytest.approx(document["failures"])


def test_members_see_how_the_date_has_moved_and_a_link_does_not(add_log, owner, owner_client):
    log = add_log(WEEKLY | {"periods": WEEKLY["periods"][:7], "imported": {"where": ["Secret"]}})
    log = services.save_estimate(estimate=log, base=1, author=owner, document=WEEKLY, edition=current_edition())
    dates = [one.result["release"]["milestones"][1]["date"] for one in log.revisions.order_by("number")]
    page = owner_client.get(log.get_absolute_url(), {"tab": "forecast"})
    shared = whole_report(Client(), create_share(project=log.project, estimates=[log], author=owner).get_absolute_url())

    assert [datetime.date.fromordinal(day).isoformat() for day in charts_of(page)[0]["data"][0]["y"]] == dates
    assert "Classical models" in shared.text
    assert "How the date has moved" not in shared.text


def test_the_example_says_that_it_is_simulated(owner_client):
    owner_client.post(reverse("add-example", args=["log"]))
    log = Estimate.objects.get()
    services.rename(item=log, name="Mine", author=log.revision.author)

    assert log.revision.result["release"]["milestones"][1]["date"]
    assert "Simulated" in text_of(owner_client.get(log.get_absolute_url()))
    assert "These failures are simulated" in owner_client.get(reverse("edit-log", args=[log.pk])).text
