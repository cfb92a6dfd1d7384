import math

import pytest

from reliability.engine.editions.bundled import bundled_edition
from reliability.engine.program.document import PastProject
from reliability.engine.program.methods import METHOD_2021
from reliability.engine.program.track_record import finding, scores, track_record
from tests.helpers import edition_with, problems_of, result_of

AVERAGE_RATE = 0.09214832592


def past(lines=10_000, **outcome):
    return {"program": {"lines": lines}, **outcome}


def record_of(history):
    return track_record(
        [PastProject.read(entry, bundled_edition()) for entry in history], bundled_edition(), METHOD_2021
    )


def test_zero_faults_count_as_a_half():
    assert result_of({"lines": 9, "history": [past(faults=0)]}).calibration.density_factor == pytest.approx(
        (0.5 / 87) ** (1 / 3)
    )


@pytest.mark.parametrize("method", ["2021", "2020", "2019"])
def test_the_same_program_in_service_gives_its_observed_rate_by_any_method(method):
    twin = {"program": {"lines": 10_000, "method": "2020"}, "failures": 4, "hours": 1000}

    assert result_of({"lines": 10_000, "method": method, "history": [twin]}).rate == pytest.approx(0.004)


def test_service_data_widens_the_band_on_the_rate_alone_and_ends_extrapolation():
    history = [{"program": {"lines": 9, "mips": 3000}, "failures": 4, "hours": 1000}]

    result = result_of({"lines": 9000, "mips": 3000, "history": history})

    assert result.interval.rate[2] / result.rate == pytest.approx(
        math.exp(1.644854 * math.hypot(0.5 * math.log(10), 0.5))
    )
    assert result.interval.faults_initial == result.calibration.before.interval.faults_initial
    assert result.warnings == ()


def test_a_clean_run_too_short_to_tell_is_ignored():
    result = result_of({"lines": 9000, "history": [past(failures=0, hours=5)]})

    assert [warning.code for warning in result.warnings] == ["history_too_short"]
    assert result.rate == pytest.approx(AVERAGE_RATE)


def test_a_finished_project_may_name_a_retired_row():
    history = [{"program": {"lines": 10_000, "team": "student"}, "faults": 174}]

    result = result_of({"lines": 9, "history": history}, edition_with("team", "student", retired=True))

    assert result.calibration.density_factor == pytest.approx(1)


@pytest.mark.parametrize(
    ("entry", "field", "code"),
    [
        (past(), "history.0", "no_outcome"),
        (past(failures=3), "history.0.failures", "needs_field"),
        (past(failures=3, hours=0), "history.0.hours", "out_of_range"),
        ({"program": {"lines": 9, "history": []}, "faults": 1}, "history.0.program.history", "unknown_field"),
    ],
)
def test_refusals(entry, field, code):
    assert {name: problem.code for name, problem in problems_of({"lines": 9, "history": [entry]}).items()} == {
        field: code
    }


def test_leaving_one_out_equals_estimating_it_from_the_others():
    history = [
        past(5000, faults=10, failures=3, hours=900),
        past(faults=200),
        past(70_000, faults=0, failures=9, hours=50),
    ]

    record = record_of(history)

    for trial in record.faults:
        alone = result_of(
            history[trial.place]["program"] | {"history": history[: trial.place] + history[trial.place + 1 :]}
        )
        assert trial.left_out.predicted == pytest.approx(alone.faults_initial)
        assert trial.left_out.sd == pytest.approx(alone.calibration.density_error)
    assert record.failures[0].left_out.predicted == pytest.approx(9 / 50 * 900)


def test_scores_by_hand():
    by_tables, _ = scores(record_of([past(faults=87 * factor) for factor in (1, 1.5, 2.5, 5, 20)]).faults)

    assert by_tables.median_error_factor == pytest.approx(2.5)
    assert (by_tables.within, by_tables.coverage) == ({2: 0.4, 3: 0.6, 10: 0.8}, 0.8)


@pytest.mark.parametrize(
    ("factors", "expected"), [([4] * 4, "too_few"), ([4] * 5, "helps"), ([4, 1 / 4] * 3, "does_not_help")]
)
def test_the_finding(factors, expected):
    assert finding(record_of([past(faults=87 * factor) for factor in factors]).faults) == expected


@pytest.mark.parametrize(
    ("own", "theirs", "times"),
    [
        ({"mips": 2000, "cpu_share": 0.5}, {}, 1),
        ({}, {"mips": 2000, "cpu_share": 0.5}, 1),
        ({"mips": 2000}, {"mips": 1000, "cpu_share": 0.5}, 4),
    ],
)
def test_loads_differ_only_where_both_are_stated(own, theirs, times):
    twin = {"program": {"lines": 50_000, **theirs}, "failures": 12, "hours": 8760}

    result = result_of({"lines": 50_000, "history": [twin], **own})

    assert result.rate == pytest.approx(times * 12 / 8760)
