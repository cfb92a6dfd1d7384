import pytest

from reliability.engine import limits
from reliability.engine.problems import Refusal
from reliability.reading.numbers import Quantity
from reliability.reading.quantities import LINES
from reliability.reading.ranges import read_amount, read_single

SHARE = Quantity(limits.CPU_SHARE, is_share=True)


@pytest.mark.parametrize(
    ("text", "quantity", "expected"),
    [
        *[
            (text, LINES, (40_000, 80_000, 160_000))
            for text in [
                "40k..160k",
                "40..160k",
                "40k … 160k",
                "40-160k",
                "40 000 – 160 000",
                "40,000...160,000",
                "from 40k to 160k",
                "от 40 до 160 тыс. строк",
                "40 тыс. - 160 тыс.",
                "4e4-1.6e5",
            ]
        ],
        ("500..2k", LINES, (500, 1000, 2000)),
        ("80k..100k..150k", LINES, (80_000, 100_000, 150_000)),
        ("1..4%", SHARE, (0.01, 0.02, 0.04)),
        ("0,01..0,04", SHARE, (0.01, 0.02, 0.04)),
        ("1e-5-4e-5", SHARE, (1e-5, 2e-5, 4e-5)),
    ],
)
def test_ranges_as_people_type_them(text, quantity, expected):
    read = read_amount(text, quantity)

    assert (read.low, read, read.high) == expected


@pytest.mark.parametrize("text", ["1e-5", "1,0Е-05", "10^-5", "1·10^(-5)", "1×10⁻⁵"])
def test_a_negative_exponent_is_not_a_range(text):
    assert type(read_amount(text, SHARE)) is float


@pytest.mark.parametrize(
    ("text", "quantity", "code"),
    [
        ("150k..80k", LINES, "reversed_range"),
        ("20..5%", SHARE, "reversed_range"),
        ("80k..200k..150k", LINES, "outside_range"),
        ("0..5", LINES, "zero"),
        ("5..", LINES, "not_a_number"),
        ("-3", LINES, "out_of_range"),
    ],
)
def test_refusals(text, quantity, code):
    with pytest.raises(Refusal) as refusal:
        read_amount(text, quantity)

    assert refusal.value.problems[0].code == code


def test_a_field_that_takes_no_range_says_so():
    with pytest.raises(Refusal) as refusal:
        read_single("2..3", LINES)

    assert refusal.value.problems[0].code == "no_range_here"
