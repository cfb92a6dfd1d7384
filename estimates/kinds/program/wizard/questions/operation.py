"""Declares the questions that turn faults into failures: testing and load, and the plans around them."""

from dataclasses import replace

from estimates.kinds.program.wizard.controls.base import TextBox
from estimates.kinds.program.wizard.controls.choices import PARTS, Branch, Choice, FixedChoice, expert_branch
from estimates.kinds.program.wizard.controls.goal import MonthlyGoal, OutageLength
from estimates.kinds.program.wizard.controls.history import SimilarSystems
from estimates.kinds.program.wizard.controls.numbers import NumberBox, RateBox, plain_box
from estimates.kinds.program.wizard.controls.releases import Releases
from estimates.kinds.program.wizard.questions.base import ANALYTICS, Question
from reliability.engine import limits
from reliability.engine.program.document import HALF_LIVES
from reliability.engine.program.methods import METHODS
from reliability.engine.year.document import MONTHS
from reliability.reading.numbers import Quantity
from reliability.reading.quantities import (
    MIPS,
    MONEY,
    PROBABILITY,
    SERVICE_HOURS,
    TEST_LENGTH,
    hours,
    months,
    short_hours,
)
from reliability.wording.language import gettext_noop as N_

_BY_PROCESSOR = tuple(method for method in METHODS.values() if method.uses_processor)

_TEST_BUDGET = plain_box(
    "testing.hours", N_("Running time under a realistic load"), hours(limits.TEST_HOURS), N_("hours"), required=True
)
_TEST_LENGTH = NumberBox(
    "testing.length", N_("Test time"), TEST_LENGTH, N_("times the usual"), required=True, example=N_("1.5")
)
CRITICAL_SHARE = NumberBox(
    "critical_share",
    N_("Share of failures that stop the service"),
    Quantity(limits.CRITICAL_SHARE, is_share=True),
    N_("share or %"),
    example="5%",
)
AVAILABILITY = plain_box(
    "requirement.availability", N_("Availability, at least"), PROBABILITY, N_("share or %"), example=N_("99.9%")
)
MONTHLY_GOAL = MonthlyGoal(N_("Monthly limit"))


def _testing_metric(name: str, legend: str) -> Choice:
    return Choice(name, name, [expert_branch(name)], legend)


OPERATION = (
    Question(
        "testing",
        N_("How thoroughly will it be tested?"),
        N_(
            "Q is how many times testing cuts the faults. The usual value presumes that testing takes about 40% of "
            "development time. If it will take less, enter a test budget or a lower Q of your own. Q is the least "
            "certain number in the model, so give it as a range if you can."
        ),
        (
            Choice(
                "testing",
                branches=[
                    Branch(
                        "~length",
                        N_("Longer or shorter than usual"),
                        [_TEST_LENGTH],
                        lambda value: isinstance(value, dict) and value.get("length") is not None,
                    ),
                    Branch(
                        PARTS,
                        N_("Describe the testing"),
                        [
                            _testing_metric(
                                "testing.methods",
                                N_("How many of the recommended techniques, such as reviews, unit and system tests?"),
                            ),
                            _testing_metric("testing.effort", N_("How much time goes to testing?")),
                            _testing_metric("testing.testers", N_("Who tests?")),
                        ],
                        lambda value: isinstance(value, dict) and bool(value.keys() & {"methods", "effort", "testers"}),
                        for_experts=True,
                    ),
                    Branch(
                        "~budget",
                        N_("A test budget in hours"),
                        [_TEST_BUDGET],
                        lambda value: isinstance(value, dict) and value.get("hours") is not None,
                        for_experts=True,
                    ),
                    expert_branch("testing", N_("times fewer faults")),
                ],
                unsure_value=lambda form: form.method.usual_testing(form.edition)[0],
                plain_unsure=N_("As long as usual"),
            ),
        ),
        ("testing.methods", "testing.effort", "testing.testers", "testing.hours", "testing.length", "testing"),
    ),
    Question(
        "processor",
        N_("How hard will it work the processor?"),
        N_(
            "Not sure? Leave both empty, and the estimate is at the tables' reference load. Otherwise give both: "
            "a 3 GHz core does roughly 3,000 MIPS, and a program that mostly waits for users keeps 1% of it busy "
            "or less."
        ),
        (
            NumberBox("mips", N_("Processor speed"), MIPS, N_("MIPS"), has_reason=False),
            NumberBox(
                "cpu_share",
                N_("Share of the processor in use"),
                Quantity(limits.CPU_SHARE, is_share=True),
                N_("share or %"),
            ),
        ),
        ("mips", "cpu_share"),
        _BY_PROCESSOR,
        pairs=(("mips", "cpu_share"),),
    ),
    Question(
        "reference_product",
        N_("Do you know a similar product in service?"),
        N_("Its faults and failure rate replace the paper's example product. Leave both empty if you are not sure."),
        (
            plain_box(
                "reference_product.faults", N_("Faults left in it"), Quantity(limits.POSITIVE_AMOUNT), N_("faults")
            ),
            RateBox("reference_product.lambda", N_("Its failure rate"), Quantity(limits.RATE), takes_range=False),
        ),
        ("rate_per_fault",),
        ANALYTICS,
        pairs=(("reference_product.faults", "reference_product.lambda"),),
    ),
    Question(
        "critical_share",
        N_("Count outages separately"),
        N_(
            "Most failures are nuisances. If you know what share of them stops the service, outages get their own rate."
        ),
        (CRITICAL_SHARE,),
        ("critical_share",),
        folded=True,
    ),
    Question(
        "load",
        N_("Use your own workload factor"),
        N_("How much varied input and heavy use raise the failure rate. It replaces the area's; monitoring is 1."),
        (NumberBox("load", N_("Workload and input variety"), Quantity(limits.LOAD)),),
        ("load",),
        _BY_PROCESSOR,
        folded=True,
    ),
    Question(
        "expansion",
        N_("Use your own number of instructions per line"),
        N_("How many machine instructions one line of code becomes. The papers take 10 when it is not known."),
        (NumberBox("expansion", N_("Instructions per line"), Quantity(limits.EXPANSION), N_("instructions")),),
        ("expansion",),
        _BY_PROCESSOR,
        folded=True,
    ),
)

REQUIREMENT = Question(
    "requirement",
    N_("Set a requirement"),
    N_("State it in any of these ways; the strictest counts. The report then gives the chance of meeting it."),
    (
        plain_box("requirement.mttf", N_("Mean time to failure, at least"), hours(limits.RATE), N_("hours")),
        RateBox(
            "requirement.lambda",
            N_("Failure rate, at most"),
            Quantity(limits.RATE),
            has_reason=False,
            takes_range=False,
        ),
        plain_box("requirement.probability", N_("Chance of no failure, at least"), PROBABILITY, N_("share or %")),
        plain_box("requirement.hours", N_("Over a running time of"), SERVICE_HOURS, N_("hours")),
        AVAILABILITY,
        OutageLength(N_("Mean time to recover from a failure")),
        FixedChoice(
            "requirement.counts",
            (
                ("outages", N_("Outages alone, if their share is given"), N_("See “Count outages separately” above")),
                ("failures", N_("All failures"), ""),
            ),
            N_("What does the requirement count?"),
        ),
    ),
    folded=True,
    pairs=(("requirement.probability", "requirement.hours"),),
    short_title=N_("Requirement"),
)
_FORECASTING = tuple(method for method in METHODS.values() if method.forecasts_service)
# The published path reads these too, so that switching keeps them, and shows them only where they are wrong.
OF_THE_YEAR = (
    Question(
        "releases", N_("What are you planning?"), "", (Releases(),), methods=_FORECASTING, short_title=N_("Releases")
    ),
    Question(
        "horizon",
        N_("Change the horizon, or how fast incidents fade"),
        N_("A delivery's incidents halve in about five months. Enter less if you expect a spike at going live."),
        (
            plain_box(
                "service.months", N_("Months to forecast"), replace(months(MONTHS), is_count=True), "", placeholder="12"
            ),
            plain_box(
                "service.half_life", N_("Incidents halve after"), months(HALF_LIVES), N_("months"), placeholder="5"
            ),
        ),
        methods=_FORECASTING,
        folded=True,
        short_title=N_("Horizon"),
    ),
    Question(
        "prices",
        N_("Add costs, to budget and to compare"),
        N_("Give those that you know. In the alternative's own cost, leave out what all the alternatives share."),
        (
            plain_box("incident_cost", N_("Cost of an incident"), MONEY, ""),
            plain_box("minute_cost", N_("Cost of a minute of downtime"), MONEY, ""),
            plain_box("miss_cost", N_("Cost of a missed month"), MONEY, ""),
            plain_box("incident_hours", N_("Work on an incident"), short_hours(limits.AMOUNT), N_("hours")),
            TextBox("currency", N_("Currency"), example="€"),
        ),
        methods=_FORECASTING,
        folded=True,
        short_title=N_("Costs"),
    ),
)
PLANS = (
    REQUIREMENT,
    Question("monthly_goal", N_("What is the goal?"), "", (MONTHLY_GOAL,), only_if_answered=True),
    Question(
        "test_rigs",
        N_("Turn test hours into calendar days"),
        N_("A rig is one copy of the program under test. Rigs run around the clock unless you say otherwise."),
        (
            plain_box("test_rigs", N_("Test rigs"), Quantity(limits.RIGS, is_count=True), N_("at once")),
            plain_box("rig_hours", N_("Each runs"), hours(limits.HOURS_A_DAY), N_("hours a day")),
        ),
        folded=True,
        short_title=N_("Test rigs"),
    ),
    Question(
        "history",
        N_("Calibrate on a similar system of yours"),
        N_(
            "The best way to put the rate on today's hardware. Your answers describe that system too, and it follows "
            "them unless you say where it differs. Add up the hours of all running copies."
        ),
        (SimilarSystems(),),
        folded=True,
        also_writes=("history",),
        short_title=N_("Calibration"),
    ),
    Question(
        "costs",
        N_("Add costs, to see which alternative pays"),
        N_("In any one currency. Leave out what all the alternatives share, and enter 0 if nothing else remains."),
        (
            plain_box("cost", N_("Cost of this alternative"), MONEY, ""),
            plain_box("fault_cost", N_("Cost of one bug that escapes"), MONEY, ""),
        ),
        folded=True,
        short_title=N_("Costs"),
    ),
)
