"""The wizard's steps and questions, in a manager's words."""

from dataclasses import dataclass

from estimates.models import NAME_LENGTH
from estimates.wizard.controls import (
    PARTS,
    Branch,
    Choice,
    ComplexityTicks,
    Control,
    FixedChoice,
    GridChoice,
    HeadCounts,
    NumberBox,
    RateBox,
    TextBox,
    expert_branch,
)
from reliability.engine import limits
from reliability.engine.program.document import DEFAULT_AREA, METHODS
from reliability.engine.program.factors import default_test_effectiveness
from reliability.reading.numbers import Quantity
from reliability.reading.quantities import LINES, MIPS
from reliability.wording.language import gettext_noop as N_

MUSA = ("2021", "2020")
ANALYTICS = ("2019",)


@dataclass(frozen=True)
class Question:
    key: str
    title: str
    hint: str
    controls: tuple[Control, ...]
    # The factors of the result's trace that this question decides.
    factors: tuple[str, ...] = ()
    methods: tuple[str, ...] = METHODS
    # Out of sight until opened or answered.
    folded: bool = False
    # Its boxes are filled in together or not at all.
    together: bool = False


@dataclass(frozen=True)
class Step:
    slug: str
    title: str
    questions: tuple[Question, ...]


NAME = Question("name", "", "", (TextBox("name", N_("Name (optional)"), NAME_LENGTH),))

_PROGRAM = (
    Question(
        "area",
        N_("What is the program for?"),
        N_("Pick the closest area. The number is the usual count of faults per line there, before testing."),
        (
            Choice(
                "area",
                "area.density",
                unsure_key=DEFAULT_AREA,
                examples={
                    "aviation": N_("Flight control, drones, on-board systems"),
                    "monitoring": N_("Alarms, video surveillance, sensor networks"),
                    "telecom": N_("Messengers, call routing, network services"),
                    "mobile": N_("Phone apps, wearables"),
                    "process-control": N_("Controllers, SCADA, robots"),
                    "management": N_("ERP, CRM, banking, online shops"),
                    "tools": N_("Compilers, simulators, e-learning"),
                },
            ),
        ),
        ("area",),
    ),
    Question(
        "lines",
        N_("How large will it be?"),
        N_(
            "Count executable lines, without comments, blank lines or libraries. A rough figure from a similar "
            "project will do, such as 50k or 120,000."
        ),
        (NumberBox("lines", N_("Size"), LINES, N_("lines of code"), required=True, has_reason=False),),
        ("lines",),
    ),
    Question(
        "base_density",
        N_("Use your own fault density"),
        N_("If you have measured it on your own projects. It replaces the area's: 5 faults per 1,000 lines is 0.005."),
        (NumberBox("base_density", N_("Fault density"), Quantity(limits.DENSITY), N_("faults per line")),),
        ("area",),
        folded=True,
    ),
    Question(
        "method",
        N_("Advanced: the calculation method"),
        N_("Three papers give three methods, and they disagree. The report shows them side by side."),
        (
            FixedChoice(
                "method",
                (
                    ("2021", N_("Method 2021"), N_("Recommended: the latest paper, fitted to observed failure rates")),
                    ("2020", N_("Method 2020"), N_("The same model with earlier constants")),
                    ("2019", N_("Method 2019"), N_("For big-data analytics only; asks three more questions")),
                ),
            ),
        ),
        folded=True,
    ),
    Question(
        "analytics",
        N_("How much more error-prone is the analytics than ordinary code?"),
        N_("For big-data systems the 2019 paper suggests 1.5 to 3. Leave it empty if you are not sure."),
        (NumberBox("analytics", N_("Analytics allowance"), Quantity(limits.FACTOR)),),
        ("analytics",),
        ANALYTICS,
    ),
)

_TEAM = (
    Question(
        "organisation",
        N_("Who will build it?"),
        N_("The closer the developers are to the users' work, the fewer faults come from misunderstanding it."),
        (
            Choice(
                "organisation",
                "organisation",
                [expert_branch("organisation", limits.ORGANISATION)],
                examples={
                    "organic": N_("A bank's own developers building for its staff"),
                    "embedded": N_("A fixed-price tender, firmware to someone else's specification"),
                    "semi-detached": N_("An outsourcing firm or a software vendor"),
                },
            ),
        ),
        ("organisation",),
    ),
    Question(
        "team",
        N_("How experienced are the programmers?"),
        N_("Pick the level of those who will write most of the code, or count heads for a mixed team."),
        (Choice("team", "team", [Branch(PARTS, N_("A mixed team"), [HeadCounts()]), expert_branch("team")]),),
        ("team",),
    ),
)

_DESIGN = (
    Question(
        "complexity",
        N_("What makes it complex?"),
        N_("A web service with sign-in, for example, is interactive, works with other software and protects access."),
        (
            Choice(
                "complexity",
                branches=[Branch(PARTS, N_("Tick what applies"), [ComplexityTicks()]), expert_branch("complexity")],
            ),
        ),
        ("complexity",),
    ),
    Question(
        "novelty",
        N_("How new is it to the team?"),
        N_(
            "Is there a product like it to build on, and is the platform familiar? Moving from Windows to Linux is a "
            "new OS; moving from servers to microcontrollers is a new computer type."
        ),
        (Choice("novelty", "novelty", [expert_branch("novelty")]),),
        ("novelty",),
    ),
    Question(
        "tools",
        N_("What will it be written in, and where will it run?"),
        N_("Pick the family in which most of the code is written. The internet or a cloud is a wide network."),
        (
            GridChoice(
                "tools",
                "tools",
                [expert_branch("tools")],
                examples={
                    "high-level": N_("Also Python, Java, C#, Go or JavaScript, even over a database"),
                    "4gl": N_("Visual builders of forms and reports"),
                    "desktop-db": N_("Microsoft Access, FileMaker"),
                    "server-db": N_("Most code in the database's own language: PL/SQL, T-SQL"),
                    "case": N_("Code generated from models"),
                },
            ),
        ),
        ("tools",),
    ),
    Question(
        "reuse",
        N_("How much of its function will come ready-made?"),
        N_("The share of features covered by proven modules: frameworks, libraries, your own earlier components."),
        (Choice("reuse", "reuse", [expert_branch("reuse")]),),
        ("reuse",),
    ),
    Question(
        "input_data",
        N_("What data will it take in?"),
        N_("Rows of one database table are structured and uniform. Texts, pictures and logs together are neither."),
        (Choice("input_data", "input_data", [expert_branch("input_data")]),),
        ("input_data",),
        ANALYTICS,
    ),
)


def _testing_metric(name: str, legend: str) -> Choice:
    return Choice(name, name, [expert_branch(name)], legend)


_OPERATION = (
    Question(
        "testing",
        N_("How thoroughly will it be tested?"),
        N_(
            "Q is how many times testing cuts the faults. The usual value presumes that testing takes about 40% of "
            "development time. If it will take less, enter a lower Q of your own."
        ),
        (
            Choice(
                "testing",
                branches=[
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
                    ),
                    expert_branch("testing", limits.TEST_EFFECTIVENESS, N_("times fewer faults")),
                ],
                unsure_value=lambda edition, method: default_test_effectiveness(edition, method)[0],
            ),
        ),
        ("testing.methods", "testing.effort", "testing.testers", "testing"),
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
        MUSA,
        together=True,
    ),
    Question(
        "reference_product",
        N_("Do you know a similar product in service?"),
        N_("Its faults and failure rate replace the paper's example product. Leave both empty if you are not sure."),
        (
            NumberBox(
                "reference_product.faults",
                N_("Faults left in it"),
                Quantity(limits.POSITIVE_AMOUNT),
                N_("faults"),
                has_reason=False,
            ),
            RateBox("reference_product.lambda", N_("Its failure rate"), Quantity(limits.RATE)),
        ),
        ("rate_per_fault",),
        ANALYTICS,
        together=True,
    ),
    Question(
        "critical_share",
        N_("Count outages separately"),
        N_(
            "Most failures are nuisances. If you know what share of them stops the service, outages get their own rate."
        ),
        (
            NumberBox(
                "critical_share",
                N_("Share of failures that stop the service"),
                Quantity(limits.CRITICAL_SHARE, is_share=True),
                N_("share or %"),
            ),
        ),
        ("critical_share",),
        folded=True,
    ),
    Question(
        "load",
        N_("Use your own workload factor"),
        N_("How much varied input and heavy use raise the failure rate. It replaces the area's; monitoring is 1."),
        (NumberBox("load", N_("Workload and input variety"), Quantity(limits.LOAD)),),
        ("load",),
        MUSA,
        folded=True,
    ),
    Question(
        "expansion",
        N_("Use your own number of instructions per line"),
        N_("How many machine instructions one line of code becomes. The papers take 10 when it is not known."),
        (NumberBox("expansion", N_("Instructions per line"), Quantity(limits.EXPANSION), N_("instructions")),),
        ("expansion",),
        MUSA,
        folded=True,
    ),
)

ASKING_STEPS = (
    Step("program", N_("The program"), (*_PROGRAM[:2], NAME, *_PROGRAM[2:])),
    Step("team", N_("Team and organisation"), _TEAM),
    Step("design", N_("Design and tools"), _DESIGN),
    Step("testing", N_("Load and testing"), _OPERATION),
)
CHECK = Step("check", N_("Check your answers"), (NAME,))
STEPS = {step.slug: step for step in (*ASKING_STEPS, CHECK)}
QUESTIONS = tuple(question for step in ASKING_STEPS for question in step.questions)
