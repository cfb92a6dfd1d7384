"""Declares the questions that decide how many faults are made: A, L, D and S."""

from dataclasses import replace

from estimates.kinds.program.wizard.controls.base import TextBox
from estimates.kinds.program.wizard.controls.choices import (
    PARTS,
    Branch,
    Choice,
    ComplexityTicks,
    FixedChoice,
    HeadCounts,
)
from estimates.kinds.program.wizard.controls.numbers import NumberBox
from estimates.kinds.program.wizard.controls.reuse import BAND, ReusedShare
from estimates.kinds.program.wizard.controls.size import Size
from estimates.kinds.program.wizard.controls.size_helpers import SizeHelper
from estimates.kinds.program.wizard.questions.base import Question, factor_question
from estimates.kinds.program.wizard.questions.own import OWN_FACTORS
from estimates.models import NAME_LENGTH
from reliability.engine import limits
from reliability.engine.program.factor_spec import DEFAULT_AREA
from reliability.reading.numbers import Quantity
from reliability.wording.language import gettext_noop as N_

NAME = Question(
    "name", "", "", (TextBox("name", N_("Name (optional)"), max_length=NAME_LENGTH),), short_title=N_("Name")
)

PROGRAM = (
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
                    "telecom": N_("Call routing, messengers, network equipment"),
                    "mobile": N_("Phone apps, wearables"),
                    "process-control": N_("Controllers, SCADA, robots"),
                    "management": N_("Web services, SaaS, ERP, CRM, banking, online shops"),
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
            "project will do, such as 50k, or a range such as 80k..150k."
        ),
        (Size(),),
        ("function_points", "language", "lines"),
        also_writes=("function_points", "language"),
    ),
    Question(
        "size_helper",
        N_("Help me work out the size"),
        "",
        (SizeHelper(),),
        folded=True,
        also_writes=("size_parts", "size_like", "lines", "function_points", "language"),
        short_title=N_("Size"),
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
        short_title=N_("Method"),
    ),
    factor_question(
        "analytics",
        N_("How much more error-prone is the analytics than ordinary code?"),
        N_("For big-data systems the 2019 paper suggests 1.5 to 3. Leave it empty if you are not sure."),
        label=N_("Analytics allowance"),
    ),
)

TEAM = (
    factor_question(
        "organisation",
        N_("Who will build it?"),
        N_("The closer the developers are to the users' work, the fewer faults come from misunderstanding it."),
        examples={
            "organic": N_("A bank's own developers building for its staff"),
            "embedded": N_("A fixed-price tender, firmware to someone else's specification"),
            "semi-detached": N_("An outsourcing firm or a software vendor"),
        },
    ),
    factor_question(
        "team",
        N_("How experienced are the programmers?"),
        N_("Pick the level of those who will write most of the code, or count heads for a mixed team."),
        branches=[Branch(PARTS, N_("A mixed team"), [HeadCounts()])],
    ),
)

_REUSE = factor_question(
    "reuse",
    N_("How much of its function will come ready-made?"),
    N_("The share of features covered by proven modules: frameworks, libraries, your own earlier components."),
)
DESIGN = (
    factor_question(
        "complexity",
        N_("What makes it complex?"),
        N_("A web service with sign-in, for example, is interactive, works with other software and protects access."),
        branches=[Branch(PARTS, N_("Tick what applies"), [ComplexityTicks()])],
    ),
    factor_question(
        "novelty",
        N_("How new is it to the team?"),
        N_(
            "Is there a product like it to build on, and is the platform familiar? Moving from Windows to Linux is a "
            "new OS; moving from servers to microcontrollers is a new computer type."
        ),
    ),
    factor_question(
        "tools",
        N_("What will it be written in, and where will it run?"),
        N_("Pick the family in which most of the code is written. The internet or a cloud is a wide network."),
        examples={
            "high-level": N_("Also Python, Java, C#, Go or JavaScript, even over a database"),
            "4gl": N_("Visual builders of forms and reports"),
            "desktop-db": N_("Microsoft Access, FileMaker"),
            "server-db": N_("Most code in the database's own language: PL/SQL, T-SQL"),
            "case": N_("Code generated from models"),
        },
    ),
    replace(_REUSE, controls=(BAND, ReusedShare())),
    factor_question(
        "input_data",
        N_("What data will it take in?"),
        N_("Rows of one database table are structured and uniform. Texts, pictures and logs together are neither."),
    ),
    OWN_FACTORS,
)
