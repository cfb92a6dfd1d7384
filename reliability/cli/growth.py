"""`relicast growth`: forecasts from a failure log's file, with no database."""

import argparse
import json
import sys
from dataclasses import replace
from pathlib import Path
from typing import Any

from reliability.cli.check import add_check_arguments, check, requirements_in
from reliability.cli.log_reading import READING_FLAGS, add_reading_arguments, read_log_file
from reliability.cli.options import REFUSED, add_language, file_errors_refused
from reliability.cli.ship import SHIP_FLAGS, add_ship_arguments, ship_fields
from reliability.engine import limits
from reliability.engine.editions.bundled import bundled_edition
from reliability.engine.evaluation import evaluate
from reliability.engine.growth.document import COUNT, SPAN, TIME
from reliability.engine.growth.service.document import REPAIR_HOURS
from reliability.engine.problems import Problem, Refusal, problems_under
from reliability.engine.year.document import MONTHS
from reliability.outcomes import as_json
from reliability.reading.numbers import Quantity, read_number
from reliability.reading.quantities import PROBABILITY, short_hours
from reliability.wording.language import decimal_mark, use_language
from reliability.wording.language import gettext as _
from reliability.wording.language import gettext_noop as N_
from reliability.wording.problems import problem_line
from reliability.wording.table_problems import place_in_table

HELP = N_("Forecast failures and the release date from a failure log or a tracker's export.")

# The document's numbers, by their fields.
_NUMBERS = {
    "requirement.mttf": ("--mttf", Quantity(limits.RATE), N_("the goal, as a mean time to failure in the log's unit")),
    "requirement.lambda": ("--lambda", Quantity(limits.RATE), N_("the goal, as a limit on the failure rate")),
    "requirement.hours": ("--mission", Quantity(SPAN), N_("the goal, as a time to run without failure")),
    "requirement.probability": ("--probability", PROBABILITY, N_("the chance of that which the goal asks for")),
    "hours_a_day": ("--hours-a-day", Quantity(SPAN), N_("hours of testing in a calendar day")),
    "since": ("--since", Quantity(TIME), N_("leave out the log up to this time, if the way of testing changed")),
    "ahead": ("--ahead", Quantity(SPAN), N_("how far to look ahead; by default half the log's length")),
    "delay_cost": ("--delay-cost", Quantity(limits.AMOUNT), N_("what one unit of time's delay costs")),
    "fault_cost": ("--fault-cost", Quantity(limits.AMOUNT), N_("how much more a bug costs once customers find it")),
    "max_serious_open": (
        "--max-serious-open",
        Quantity(COUNT, is_count=True),
        N_("the most serious bugs that may be open, for --check"),
    ),
    "requirement.availability": ("--availability", PROBABILITY, N_("a service's goal for each month, such as 99.9%")),
    "requirement.per_month": (
        "--per-month",
        Quantity(limits.RATE),
        N_("a service's goal, as the most outages in a month, or incidents if it lists no outages"),
    ),
    "mttr": ("--mttr", short_hours(REPAIR_HOURS), N_("the hours of a service's outage that has no length in the file")),
    "service.months": (
        "--months",
        Quantity(MONTHS, is_count=True),
        N_("a service's months to forecast; by default 12"),
    ),
}
_FLAGS = (
    {name: spec[0] for name, spec in _NUMBERS.items()}
    | READING_FLAGS
    | SHIP_FLAGS
    | {"ahead.0": "--ahead", "service": "--months"}
)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help=_("a CSV or XLSX file; - reads standard input"))
    parser.add_argument("--json", action="store_true", help=_("print the whole result as JSON"))
    parser.add_argument("--document", metavar="FILE", help=_("also write the log as a document for relicast estimate"))
    add_language(parser)
    add_reading_arguments(parser)
    forecast = parser.add_argument_group(_("the goal and the forecast"))
    for name, (flag, _quantity, text) in _NUMBERS.items():
        forecast.add_argument(flag, dest=name, metavar="NUMBER", help=_(text).replace("%", "%%"))
    add_ship_arguments(forecast)
    add_check_arguments(parser)


def run(options: argparse.Namespace) -> int:
    # The reports are slow to import, and every command imports this module.
    from reliability.cli.summary import summary

    with use_language(options.language):
        try:
            if options.document and Path(options.document).resolve() == Path(options.file).resolve():
                raise Refusal(Problem("would_overwrite", field="--document"))
            document = {"kind": "growth", **_numbers(options), **read_log_file(options)}
            document |= ship_fields(options, document)
            result = evaluate(document, bundled_edition())
            if options.document:
                with file_errors_refused(options.document):
                    Path(options.document).write_text(_as_text(document), encoding="utf-8")
        except Refusal as refusal:
            problems = [one if place_in_table(one) else _at_flag(one) for one in refusal.problems]
            if options.json:
                placed = (replace(one, field=place_in_table(one) or one.field) for one in problems)
                sys.stdout.write(_as_text(as_json(Refusal(*placed))))
            else:
                print("\n".join(map(problem_line, problems)), file=sys.stderr)
            return REFUSED
        sys.stdout.write(_as_text(as_json(result)) if options.json else summary(document, result))
        return check(requirements_in("", result), options.strict, sys.stderr) if options.check or options.strict else 0


def _as_text(printed: Any) -> str:
    return json.dumps(printed, indent=2, ensure_ascii=False, allow_nan=False) + "\n"


def _at_flag(problem: Problem) -> Problem:
    return replace(problem, field=_FLAGS.get(problem.field, problem.field))


def _numbers(options: argparse.Namespace) -> dict[str, Any]:
    fields: dict[str, Any] = {}
    for name, (flag, quantity, _help) in _NUMBERS.items():
        if (text := getattr(options, name)) is not None:
            with problems_under(flag):
                value = read_number(text, quantity, decimal_mark())
            parent, _dot, own = name.rpartition(".")
            (fields.setdefault(parent, {}) if parent else fields)[own] = [value] if name == "ahead" else value
    return fields
