from datetime import datetime, timedelta
from unittest import mock

import pytest
from babel.dates import format_datetime

from reliability.engine.problems import Refusal
from reliability.reading import dates
from reliability.reading.dates import DAY_FIRST, MONTH_FIRST, order_of, read_date


def code_of(*arguments):
    with pytest.raises(Refusal) as refused:
        read_date(*arguments)
    return refused.value.problems[0].code


@pytest.mark.parametrize("order", ["", DAY_FIRST, MONTH_FIRST])
@pytest.mark.parametrize(
    "cell",
    [
        *("05/Mar/24 2:30 PM", "05/мар/24 2:30 PM", "5 марта 2024 г., 14:30", "вт, 5 мар. 2024 в 14:30"),
        *("Mar 5, 2024, 2:30\u202fp.m.", "5th March 2024 at 14:30", "Tue Mar 05 14:30:00 MSK 2024"),
        *("2024-03-05T17:30:00.000+0300", "2024-03-05T14:30:00Z", "2024.03.05 14:30", "2024-03-05 17:30 UTC+3"),
        *("05/мар/24 2:30 ПП", "05/Mrz/24 2:30 PM", "05/mars/24 14h30", "5 marca 2024 14:30", "05/бер./24 2:30 пп"),
        *(
            "mar, 5 de marzo de 2024, 2:30 p. m.",
            "05/三月/24 2:30 下午",
            "2024年3月5日 午後2:30",
            "05/3월/24 오후 2:30",
        ),
        *("2024-03-05 09:00:00 -05:30", "2024-03-06T00:30+10", "Tue Mar 05 2024 15:30:00 GMT+0100 (CET)"),
        *("Tue, 05 Mar 2024 14:30:00 +0000", "2024-03-05 14:30:00 UTC", "2024-03-05 14:30 PST", "20240305T143000"),
        *(45356 + 14.5 / 24, "1709649000", "1709649000000"),
    ],
)
def test_a_date_that_has_one_meaning_reads_the_same_in_any_order(cell, order):
    assert read_date(cell, order) == datetime(2024, 3, 5, 14, 30)


@pytest.mark.parametrize(
    "language", ["ru", "de", "fr", "es", "pt", "pl", "cs", "uk", "fi", "is", "el", "tr", "ja", "ko"]
)
def test_every_month_as_jira_writes_it(language):
    moments = [datetime(2024, month, 19, 14, 7) for month in range(1, 13)]

    assert [read_date(format_datetime(one, "dd/MMM/yy h:mm a", locale=language)) for one in moments] == moments


def test_the_hour_after_midnight_is_not_noon():
    assert read_date("29/Nov/17 12:14 AM") == datetime(2017, 11, 29, 0, 14)


@pytest.mark.parametrize("cell", ["05.03.2024", "5/3/24", "05-03-2024 0:00:00", "05.03.2024г."])
def test_day_and_month_are_never_guessed(cell):
    assert code_of(cell) == "day_or_month"
    assert read_date(cell, DAY_FIRST) == datetime(2024, 3, 5)
    assert read_date(cell, MONTH_FIRST) == datetime(2024, 5, 3)


def test_one_day_over_twelve_shows_the_order_of_a_column():
    assert order_of(["05/03/24", "13/03/24"]) == DAY_FIRST
    assert order_of(["05/03/24", "03/13/24"]) == MONTH_FIRST
    assert order_of(["05/03/24", "2024-03-13"]) == ""
    assert code_of("13/03/24", MONTH_FIRST) == "not_a_date"


@pytest.mark.parametrize(
    "cell",
    [
        "12",
        "5 Mar",
        "1.5",
        "10:30",
        "31.02.2024",
        "2024-13-05",
        "32/Nov/17",
        "0224-03-05",
        "March 2024",
        "2024-03-05 9",
        "2024-03-05 2:30 xy",
        "2024-03-05 25:30",
        "nan",
        "вчера",
    ],
)
def test_nothing_that_is_missing_or_wrong_is_made_up(cell):
    assert code_of(cell, DAY_FIRST) == "not_a_date"


def test_a_period_may_be_a_month_or_a_week():
    assert read_date("март 2024", whole_months=True) == datetime(2024, 3, 1)
    assert read_date("2024-W10") == datetime(2024, 3, 4)


def test_the_parser_is_not_called_for_every_row():
    moments = [datetime(2001, 1, 1) + timedelta(hours=hour) for hour in range(2400)]

    with mock.patch.object(dates._PARSER, "parse", wraps=dates._PARSER.parse) as parse:
        assert [read_date(f"{moment:%d/%b/%y %I:%M %p}") for moment in moments] == moments

    assert parse.call_count <= 2 * 100
