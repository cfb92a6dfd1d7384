import pytest
from hypothesis import given
from hypothesis import strategies as st

from reliability.engine import limits
from reliability.engine.limits import Limits
from reliability.engine.problems import Refusal
from reliability.reading.numbers import Quantity, read_number
from reliability.wording.figures import typed
from reliability.wording.language import use_language

ANY = Quantity(Limits(0, 1e15))
FACTOR = Quantity(limits.FACTOR)
SIZE = Quantity(limits.LINES, is_count=True, units={"lines": 1, "строк": 1, "kloc": 1000})
SHARE = Quantity(Limits(0, 1), is_share=True)


@pytest.mark.parametrize("mark", ".,")
@pytest.mark.parametrize(
    ("text", "quantity", "expected"),
    [
        ("0,77", FACTOR, 0.77),
        (" 0.77 ", FACTOR, 0.77),
        (",77", FACTOR, 0.77),
        ("+2.", FACTOR, 2),
        ("1.4", FACTOR, 1.4),
        ("1,250", FACTOR, 1.25),
        ("0,125", ANY, 0.125),
        ("1234,567", ANY, 1234.567),
        ("120 000", SIZE, 120_000),
        ("120\u00a0000", SIZE, 120_000),
        ("120\u2009000", SIZE, 120_000),
        ("120\u202f000", SIZE, 120_000),
        ("120'000", SIZE, 120_000),
        ("１２０", SIZE, 120),
        ("120k", SIZE, 120_000),
        ("120К", SIZE, 120_000),
        ("~120 тыс. строк", SIZE, 120_000),
        ("120 KLOC", SIZE, 120_000),
        ("1,2 млн", SIZE, 1_200_000),
        ("1.1k", SIZE, 1100),
        ("120,000", SIZE, 120_000),
        ("120.000", SIZE, 120_000),
        ("120000,0", SIZE, 120_000),
        ("1,000,000", ANY, 1e6),
        ("1.000.000", ANY, 1e6),
        ("1,234.5", ANY, 1234.5),
        ("1.234,5", ANY, 1234.5),
        ("1 234,5", ANY, 1234.5),
        ("0,000 013 3", ANY, 0.0000133),
        ("1.33e-5", ANY, 0.0000133),
        ("1,33E-05", ANY, 0.0000133),
        ("1,33Е−05", ANY, 0.0000133),
        ("1,335e-5", ANY, 0.00001335),
        ("1,33·10^-5", ANY, 0.0000133),
        ("1,33×10⁻⁵", ANY, 0.0000133),
        ("1.33 * 10^(-5)", ANY, 0.0000133),
        ("10⁻⁵", ANY, 0.00001),
        ("95%", SHARE, 0.95),
        ("0,7 %", SHARE, 0.007),
        ("99,999%", SHARE, 0.99999),
        ("0", SHARE, 0),
    ],
)
def test_reads_alike_in_either_language(text, quantity, expected, mark):
    assert read_number(text, quantity, mark) == expected


def test_the_writers_language_settles_what_the_limits_leave_open():
    assert read_number("1,250", ANY, ".") == 1250
    assert read_number("1,250", ANY, ",") == 1.25
    assert read_number("1.250", ANY, ".") == read_number("1.250", ANY, ",") == 1.25


@pytest.mark.parametrize(
    ("text", "quantity", "code"),
    [
        ("95", SHARE, "percent_meant"),
        ("950", SHARE, "out_of_range"),
        ("0", FACTOR, "zero"),
        ("-3", FACTOR, "out_of_range"),
        ("1e999", FACTOR, "out_of_range"),
        ("1e-999", ANY, "out_of_range"),
        ("12.5", SIZE, "not_whole"),
        *[
            (text, FACTOR, "not_a_number")
            for text in ["nan", "inf", "true", "", "1 2", "1,2,3", "1..2", "1-2", "1/2", "50%", "3 apples", "1" * 500]
        ],
    ],
)
def test_refusals(text, quantity, code):
    with pytest.raises(Refusal) as refusal:
        read_number(text, quantity)

    assert [problem.code for problem in refusal.value.problems] == [code]


@given(st.text("0123456789.,eE+-×^⁻⁵ %kм()") | st.text())
def test_any_text_gives_a_number_within_limits_or_a_refusal(text):
    try:
        value = read_number(text, FACTOR)
    except Refusal:
        return
    assert 0.01 <= value <= 100


@given(
    st.floats(0, 1e15) | st.integers(0, 10**7).map(lambda n: n / 1000),
    st.sampled_from(["en", "ru"]),
    st.sampled_from(".,"),
)
def test_what_a_field_shows_reads_back_exactly_in_either_language(value, language, mark):
    with use_language(language):
        assert read_number(typed(value), ANY, mark) == value
