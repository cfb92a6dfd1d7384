"""Builds the appendix of a program's document, from the tables and charts of the page's analysis."""

from estimates.kinds.program.report import ProgramInput
from estimates.reports.blocks import Block, Paragraph, Section
from estimates.reports.print.chapters import survival_values
from estimates.reports.print.exhibits import Page, Words
from estimates.reports.year.printed import shown_months
from reliability.engine.program.result import ProgramResult
from reliability.wording import plans
from reliability.wording.calibration import describe_calibration
from reliability.wording.headline import similar_systems
from reliability.wording.language import gettext as _
from reliability.wording.ways import ways_found


def of_one(subject: ProgramInput, page: Page) -> list[Section]:
    result = subject.result
    chain = Words(
        _("Faults, failures and downtime in a month"),
        _("The figures for one month of service of one delivery are given in table {number}."),
    )
    labour = Words(_("Labour by stage"), _("The labour of development by stage is given in table {number}."))
    methods = Words(
        _("Results of the different methods"),
        _("The results of the other methods for the same inputs are given in table {number}."),
    )
    differ = _("The methods rest on different constants, so their results are not to be averaged.")
    extrapolated = [Paragraph(plans.labour_is_extrapolated())] if result.labour.extrapolated else []
    return [
        Section("figures", _("Figures in service"), [*shown_months(page), *page.show("chain", chain)]),
        Section("survival", _("Probability of no failure"), page.show_table("survival", survival_values())),
        Section("factors", _("Effect of the inputs"), _effects(page)),
        Section("calibration", _("Calibration"), _calibration(result, page)),
        Section("ways", _("Ways to meet the requirement"), _ways(result, page)),
        Section("testing", _("Length of testing"), _testing(result, page)),
        Section("labour", _("Labour"), [*page.show("labour", labour), *page.remarks("labour")[1:], *extrapolated]),
        Section("methods", _("Comparison of the methods"), [*page.show("methods", methods), Paragraph(differ)]),
    ]


def _effects(page: Page) -> list[Block]:
    effects = page.show_chart(
        "factors",
        Words(
            _("Effect of each factor on the failure rate"),
            _("Figure {number} shows how each factor changes the failure rate of a typical program."),
        ),
        Words(_("Multipliers of the failure rate"), _("The multipliers themselves are given in table {number}.")),
    )
    sensitivity = page.show_chart(
        "matters",
        Words(
            _("Sensitivity of the failure rate"),
            _(
                "Figure {number} shows how far the failure rate moves over the range of each input. For an input "
                "that was not given, the range is that of its table."
            ),
        ),
        Words(_("Ranges of the failure rate"), _("The ends of these ranges are given in table {number}.")),
    )
    return [*effects, *sensitivity]


def _calibration(result: ProgramResult, page: Page) -> list[Block]:
    if not result.calibration:
        return []
    words = Words(
        _("Figures before and after calibration"),
        _("The figures before and after calibration are given in table {number}."),
    )
    told = f"{describe_calibration(result.calibration)} {similar_systems(result)}".strip()
    return [Paragraph(told), *page.show("calibration", words)]


def _ways(result: ProgramResult, page: Page) -> list[Block]:
    words = Words(_("Changes considered"), _("The changes that were considered are given in table {number}."))
    return [*page.show("ways", words), Paragraph(ways_found(result.ways))] if result.ways else []


def _testing(result: ProgramResult, page: Page) -> list[Block]:
    words = Words(
        _("Effect of the length of testing"), _("The effect of the length of testing is shown in figure {number}.")
    )
    return [*map(Paragraph, plans.testing_sentences(result)), *page.show("test-plan", words)]


def compared_rates() -> Words:
    return Words(
        _("Failure rates of the alternatives"), _("The failure rates of the alternatives are shown in figure {number}.")
    )


def compared_survival() -> Words:
    return Words(
        _("Probability of no failure for each alternative"),
        _("The probability of no failure is plotted in figure {number}, where the shading is the baseline's 90% band."),
    )


def of_several(page: Page) -> list[Section]:
    figures = Words(
        _("Reliability figures of the alternatives"),
        _("The reliability figures of the alternatives are given in table {number}."),
    )
    labour = page.show_chart(
        "labour",
        Words(
            _("Labour and failure rate"),
            _(
                "In figure {number} the failure rate is set against the labour. A diamond marks an alternative that "
                "no other betters in both."
            ),
        ),
        Words(_("Labour of the alternatives"), _("The values are given in table {number}.")),
    )
    rates = [*page.show("figures", figures), *page.remarks("figures"), *page.show("rates", *[compared_rates()] * 2)]
    return [
        Section("figures", _("Failure rate"), rates),
        Section("survival", _("Probability of no failure"), page.show_table("survival", survival_values())),
        Section("labour", _("Labour"), labour),
    ]
