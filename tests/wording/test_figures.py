import pytest

from reliability.wording import figures
from reliability.wording.language import use_language
from reliability.wording.system import against_requirement
from reliability.wording.verdicts import describe_requirement
from tests.helpers import result_of


def plain(text):
    return text.replace("\u00a0", " ")


@pytest.mark.parametrize(
    ("write", "arguments", "english", "russian"),
    [
        (figures.number, [0.0803007], "0.08030", "0,08030"),
        (figures.number, [1.4], "1.4", "1,4"),
        (figures.number, [0.1 + 0.2], "0.3", "0,3"),
        (figures.number, [12_218.58], "12,220", "12 220"),
        (figures.number, [988.6, 2], "990", "990"),
        (figures.number, [9.99, 2], "10", "10"),
        (figures.number, [2e-5], "2×10⁻⁵", "2×10⁻⁵"),
        (figures.number, [1.33e-5], "1.33×10⁻⁵", "1,33×10⁻⁵"),
        (figures.number, [1e-6], "10⁻⁶", "10⁻⁶"),
        (figures.number, [0], "0", "0"),
        (figures.number, [float("nan")], "—", "—"),
        (figures.at_least, [933.2], "934", "934"),
        (figures.at_least, [1000.1], "1,010", "1 010"),
        (figures.at_least, [100.00000000000001], "100", "100"),
        (figures.at_least, [float("inf")], "—", "—"),
        (figures.at_most, [0.0020499], "0.00204", "0,00204"),
        (figures.at_most, [0.7 - 0.4], "0.3", "0,3"),
        (figures.at_most, [float("nan")], "—", "—"),
        (figures.exact, [77_231], "77,231", "77 231"),
        (figures.probability, [0.9999996], "0.9999996", "0,9999996"),
        (figures.probability, [1.0], "> 0.999999999999", "> 0,999999999999"),
        (figures.probability, [0.0], "< 10⁻³⁰⁰", "< 10⁻³⁰⁰"),
        (figures.running_chance, [1e-15, 1], "1 − 10⁻¹⁵", "1 − 10⁻¹⁵"),
        (figures.running_chance, [2.5e-21, 8], "1 − 2×10⁻²⁰", "1 − 2×10⁻²⁰"),
        (figures.chance, [1.0, 1.5e-20], "1 − 1.5×10⁻²⁰", "1 − 1,5×10⁻²⁰"),
        (figures.availability, [1e-15], "1 − 10⁻¹⁵", "1 − 10⁻¹⁵"),
        (figures.availability, [0.00123], "99.88%", "99,88 %"),
        (figures.chance, [0.526], "53%", "53 %"),
        (figures.chance, [0.99962], "99.96%", "99,96 %"),
        (figures.chance, [1.0], "over 99.999999%", "более 99,999999 %"),
        (figures.chance, [1e-9], "under 0.01%", "менее 0,01 %"),
        (figures.duration, [12.45], "12 hours", "12 часов"),
        (figures.duration, [21.2], "21 hours", "21 час"),
        (figures.duration, [9.29], "9.3 hours", "9,3 часа"),
        (figures.duration, [0.999], "1 hour", "1 час"),
        (figures.duration, [0.017], "1 minute", "1 минуту"),
        (figures.duration, [0.001], "3.6 seconds", "3,6 секунды"),
        (figures.duration, [876_000], "100 years", "100 лет"),
        (figures.short_duration, [1040], "1,000 h", "1 000 ч"),
    ],
)
def test_figures(write, arguments, english, russian):
    with use_language("ru"):
        assert plain(write(*arguments)) == russian
    assert plain(write(*arguments)) == english


@pytest.mark.parametrize(
    ("asked", "words"),
    [
        ({"lambda": 0.00204165738677}, "λ at most 0.00204 per hour"),
        ({"lambda": 0.0012345}, "λ at most 0.0012345 per hour"),
        ({"mttf": 489.79814}, "MTTF at least 490 h"),
        ({"mttf": 4383}, "MTTF at least 4,383 h"),
        ({"availability": 0.99876543219}, "availability at least 99.877%"),
        ({"availability": 0.9999999}, "availability at least 99.99999%"),
        ({"hours": 8, "probability": 0.999999999999999}, "a chance of failure of at most 10⁻¹⁵ in 8 h"),
    ],
)
def test_a_requirement_is_as_typed_or_rounded_to_the_safe_side(asked, words):
    assert plain(describe_requirement(asked)) == words


@pytest.mark.parametrize(("copies", "failure"), [(3, "1.0×10⁻¹⁵"), (4, "1.0×10⁻²⁰")])
def test_a_system_that_all_but_never_fails_gives_its_chance_of_failure(copies, failure):
    blocks = {name: {"lambda": 1e-5, "mttr": 1} for name in "abcd"[:copies]}
    asked = {"hours": 1, "probability": 0.9, "availability": 0.9}
    system = {"kind": "system", "blocks": blocks, "structure": {"parallel": list(blocks)}, "requirement": asked}

    assert f"P(1 h) = 1 − {failure}; availability 1 − {failure}." in plain(against_requirement(result_of(system)))


@pytest.mark.parametrize(
    ("band", "average", "written"),
    [
        ((7.3, 46.2, 349), 117.4, ["7", "50", "350", "120"]),
        ((981.4, 1022.7, 1063.2), 1022.9, ["980", "1,020", "1,060", "1,020"]),
        ((0.052, 0.37, 2.71), 0.93, ["0.05", "0.4", "2.7", "0.9"]),
        ((0, 0, 3), 0.43, ["0", "0", "3", "0.4"]),
        ((0, 0, 0), 0.0312, ["0", "0", "0", "0.031"]),
        ((2, 9.6, 61), 19.7, ["2", "10", "61", "20"]),
    ],
)
def test_a_figure_has_no_more_digits_than_its_band_supports(band, average, written):
    assert [figures.in_band(value, band) for value in (*band, average)] == written


def test_each_time_of_a_band_has_its_own_unit():
    hours = (0, 0.77, 12.3)
    assert [plain(figures.duration_in_band(one, hours)) for one in hours] == ["0", "50 min", "12 h"]
    assert plain(figures.duration_in_band(0.95, hours)) == "1 h"
