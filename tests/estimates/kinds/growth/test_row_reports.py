import pytest

from estimates.kinds.growth.presentation import GROWTH
from reliability.engine.editions.bundled import bundled_edition
from reliability.engine.growth.document import Growth
from reliability.engine.problems import Refusal

FIRST = {"at": 0.5, "key": "a1", "priority": "High", "open": True}
SECOND = {"at": 3.25, "key": "b2", "priority": "Low", "closed": "2026-03-08"}
LOG = {
    "kind": "growth",
    "unit": "days",
    "start": "2026-03-02",
    "failures": [0.5, 2, 3.25],
    "reports": [FIRST, SECOND, {"key": "c3"}],
}


def test_a_program_that_changes_the_failures_need_not_know_of_reports():
    growth = Growth.read(LOG | {"failures": [3.25, 3.25, 7]}, bundled_edition())

    assert [(one.at, one.key, one.is_open) for one in growth.counted_reports] == [
        (3.25, "b2", False),
        (3.25, None, None),
        (7, None, None),
    ]


@pytest.mark.parametrize(
    ("reports", "expected"),
    [
        ([SECOND | {"closed": "2026-03-04"}], ("reports.0.closed", "closed_before_opened")),
        ([SECOND | {"open": True}], ("reports.0.closed", "excludes_field")),
        ([FIRST, FIRST], ("reports.1.key", "repeated_report")),
        ([FIRST | {"summary": "Crash"}], ("reports.0.summary", "unknown_field")),
    ],
)
def test_a_bad_report_is_named(reports, expected):
    with pytest.raises(Refusal) as refusal:
        Growth.read(LOG | {"reports": reports}, bundled_edition())

    assert [(problem.field, problem.code) for problem in refusal.value.problems] == [expected]


def test_opening_and_saving_keeps_the_reports(edit):
    assert edit(LOG).save().number == 1


def test_reports_follow_an_earlier_first_day(edit):
    saved = edit(LOG).save(start="2026-03-01").document

    assert saved["reports"] == [FIRST | {"at": 1.5}, SECOND | {"at": 4.25}, {"key": "c3"}]


def test_a_typed_time_is_marked_and_a_removed_row_leaves_its_key(edit):
    saved = edit(LOG).save({"failures.0.time": "", "failures.2.time": "2026-03-07"}).document

    assert saved["failures"] == [2, 5.5]
    assert saved["reports"] == [SECOND | {"at": 5.5, "typed": True}, {"key": "a1"}, {"key": "c3"}]


def test_a_time_after_the_closing_date_is_refused_at_its_row(edit):
    text = edit(LOG).press("report", {"failures.2.time": "2026-03-09"})

    assert "Time of failure, row 3" in text
    assert "2026-03-08" in text


def test_a_share_link_holds_no_keys():
    shared = GROWTH.shared_document(LOG)["reports"]

    assert shared == [{name: one[name] for name in one if name != "key"} for one in (FIRST, SECOND)]
