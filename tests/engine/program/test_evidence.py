"""The evidence for a column, on simulated projects whose truth is known."""

import math

import numpy as np
import pytest

from reliability.engine.program.evidence import PRIOR_SD, association, f_tail, weigh

RUNS = 1000
NO_GROUPS = [""] * 40


def coin(rng, count=40):
    return list(rng.choice(["yes", "no"], count))


def errors_of(rng, answers, multiplier=0.5):
    """The organisation is ×3 off the tables as well, which is calibration's business."""
    effects = [math.log10(multiplier) * (answer == "yes") for answer in answers]
    return math.log10(3) + rng.normal(effects, 0.25)


def test_a_true_half_is_found_and_its_interval_holds_its_level():
    rng = np.random.default_rng(1)
    findings = [weigh(errors_of(rng, answers := coin(rng)), answers, NO_GROUPS) for _ in range(RUNS)]
    effects = [finding.effects[1] for finding in findings]

    assert {effect.answer for effect in effects} == {"yes"}
    # A t-test's power at 0.301 / (0.25 · √0.1) = 3.8 standard errors is 96%.
    assert np.mean([finding.verdict == "helps" for finding in findings]) > 0.92
    assert np.median([one.effects[1].ratio / one.effects[0].ratio for one in findings]) == pytest.approx(0.5, rel=0.07)
    # Against the mean project, "yes" is a half to the power of the share that says "no".
    holds = [effect.low <= 0.5 ** (1 - effect.projects / 40) <= effect.high for effect in effects]
    assert np.mean(holds) == pytest.approx(0.9, abs=0.03)


@pytest.mark.parametrize("groups", [NO_GROUPS, list("abcd") * 10])
def test_five_columns_of_noise_seldom_help(groups):
    rng = np.random.default_rng(2)

    def anything_helps():
        errors = rng.normal(0, 0.25, 40)
        return any(weigh(errors, coin(rng), groups, columns_tried=5).verdict == "helps" for _ in range(5))

    assert np.mean([anything_helps() for _ in range(RUNS // 4)]) <= 0.1


def test_a_difference_between_companies_is_not_credited_to_what_they_happen_to_do():
    rng = np.random.default_rng(3)
    groups = ["a"] * 20 + ["b"] * 20
    answers = ["yes"] * 17 + ["no"] * 20 + ["yes"] * 3
    errors = rng.normal([0.8 * (group == "b") for group in groups], 0.25)

    assert weigh(errors, answers, NO_GROUPS).verdict == "helps"
    assert weigh(errors, answers, groups).verdict != "helps"


def ridge(errors, answers, groups, penalty):
    """Least squares with a level for each group, and one more observation that holds each shift to 0."""
    columns = [[answer == one for answer in answers] for one in ("b", "c")]
    design = np.array([*columns, *([group == one for group in groups] for one in sorted(set(groups)))], float).T
    prior = np.eye(2, design.shape[1]) * math.sqrt(penalty)
    solved = np.linalg.lstsq(np.vstack([design, prior]), [*errors, 0, 0])[0]
    return dict(zip("abc", [0, *solved[:2]], strict=True)), solved[2], errors - design @ solved


@pytest.mark.parametrize("groups", [[""] * 30, list("xyz") * 10])
def test_leaving_out_agrees_with_fitting_anew(groups):
    answers, groups = np.array(["a"] * 14 + ["b"] * 9 + ["c"] * 7), np.array(groups)
    errors = np.random.default_rng(4).normal(0.2 * (answers == "b"), 0.25)
    variance = np.sum(ridge(errors, answers, groups, 0)[2] ** 2) / (30 - 2 - len(set(groups)))
    kept = [groups != groups[place] if groups[place] else np.arange(30) != place for place in range(30)]
    fits = [ridge(errors[rows], answers[rows], groups[rows], variance / PRIOR_SD**2) for rows in kept]
    shifts = np.array([fit[0][answer] for fit, answer in zip(fits, answers, strict=True)])

    finding = weigh(errors, list(answers), list(groups))

    means = [np.mean([fit[0][answer] for answer in answers[rows]]) for fit, rows in zip(fits, kept, strict=True)]
    assert finding.left_out == pytest.approx(shifts - means)
    if not groups[0]:
        missed = errors - shifts - [fit[1] for fit in fits]
        assert finding.error_with == pytest.approx(math.sqrt(np.mean(missed**2)))


@pytest.mark.parametrize(
    ("answers", "verdict"),
    [
        (["yes"] * 30 + [None] * 10, "one_answer"),
        (["yes"] * 4 + ["no"] * 36, "too_few"),
        (["yes", "no"] + [None] * 38, "too_few"),
        ([str(number) for number in range(40)], "too_many_answers"),
    ],
)
def test_a_column_that_cannot_tell_says_why(answers, verdict):
    assert weigh(errors_of(np.random.default_rng(5), answers, 0.1), answers, NO_GROUPS).verdict == verdict


@pytest.mark.parametrize(
    ("F", "above", "below", "tail"), [(4.08, 1, 40, 0.05), (5.85, 2, 20, 0.01), (2.53, 5, 30, 0.05)]
)
def test_the_f_distribution_agrees_with_its_tables(F, above, below, tail):
    assert f_tail(F, above, below) == pytest.approx(tail, rel=0.07)


def test_columns_that_go_together_are_told_from_those_that_do_not():
    first = ["yes"] * 20 + ["no"] * 20

    assert association(first, ["weekly" if one == "yes" else "never" for one in first]) == pytest.approx(1)
    assert association(first, ["yes", "no"] * 20) == 0


@pytest.mark.parametrize("count", [14, 24, 40])
def test_a_true_half_is_hardly_ever_said_not_to_help(count):
    rng, answers = np.random.default_rng(6), ["yes", "no"] * (count // 2)

    verdicts = [weigh(errors_of(rng, answers), answers, [""] * count, 5).verdict for _ in range(RUNS // 4)]

    assert verdicts.count("does_not_help") <= 0.01 * len(verdicts)


def test_noise_is_said_not_to_help_once_there_are_projects_enough():
    rng, answers = np.random.default_rng(7), ["yes", "no"] * 100

    verdicts = [weigh(errors_of(rng, answers, 1), answers, [""] * 200, 5).verdict for _ in range(100)]

    assert verdicts.count("does_not_help") >= 95
