"""A log's summary in the terminal, and `relicast estimate --check` as a release gate."""

import io

import pytest

from reliability.cli.check import check, requirements_in
from reliability.wording.language import use_language
from tests.engine.growth.logs import GROWING, growth, periods
from tests.engine.growth.service.test_forecast import LOG as SERVICE
from tests.helpers import summary_of


@pytest.mark.parametrize(
    ("fields", "lenient", "strict"),
    [
        ({"failures": GROWING, "requirement": {"mttf": 5}}, 0, 0),
        ({"failures": GROWING, "requirement": {"mttf": 500}}, 1, 1),
        # No failure in one MTTF gives a chance of 1 − 1/e, and in a tenth of one it proves nothing.
        ({"observed": 100, "requirement": {"mttf": 100}}, 0, 1),
        ({"observed": 10, "requirement": {"mttf": 100}}, 1, 1),
        ({"failures": [], "requirement": {"mttf": 100}}, 1, 1),
        ({"failures": GROWING}, 0, 1),
        # A month of this service has about 12 incidents.
        (SERVICE | {"requirement": {"per_month": 30}}, 0, 0),
        (SERVICE | {"requirement": {"per_month": 15}}, 0, 1),
        (SERVICE | {"requirement": {"per_month": 8}}, 1, 1),
        (SERVICE | {"periods": periods(1, 0), "requirement": {"per_month": 30}}, 1, 1),
    ],
)
def test_the_check_gates_a_release(fields, lenient, strict):
    stated = list(requirements_in("", growth(**fields)))

    assert [check(stated, is_strict, io.StringIO()) for is_strict in (False, True)] == [lenient, strict]


def test_the_summary_leads_with_the_80_percent_date():
    log = {"kind": "growth", "failures": GROWING, "unit": "days", "start": "2026-01-01", "requirement": {"mttf": 35}}
    date = growth(**log).release.milestones[1].date

    assert summary_of(log).startswith(f"On {date}, after ")
    assert "the chance of meeting the goal reaches 80%." in summary_of(log)
    with use_language("ru"):
        assert f"{date:%d.%m.%Y}" in summary_of(log).partition("%")[0]


def test_the_summary_of_a_log_with_no_growth_says_why_it_has_no_date():
    text = summary_of({"kind": "growth", "periods": periods(*[10] * 8), "requirement": {"lambda": 1}})

    assert text.startswith("No date can be given: the log shows no clear fall in the failure rate.")
    assert "No finite maximum" in text
    assert "own load" in " ".join(text.split())
