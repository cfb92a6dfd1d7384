"""Describes the methods that some programs' estimates follow, and the limits of those methods."""

from collections.abc import Sequence

from estimates.reports.blocks import Block, Paragraph
from reliability.engine.program.factor_spec import OWN_FACTOR
from reliability.engine.program.result import ProgramResult
from reliability.wording.language import gettext as _


def described(results: Sequence[ProgramResult]) -> list[Block]:
    methods = {result.method for result in results}
    names = {name for result in results for name in result.factors}
    faults = _(
        "The failure rate of a program is taken to be proportional to the number of faults that remain in it. The "
        "fault density before testing is the product of a base density A for the application area, a metric D of the "
        "development environment and a metric S of the program's characteristics. Testing lowers the number of faults "
        "Q times."
    )
    by_processor = _(
        "The initial failure rate follows from Musa's model, which allows for the speed of the processor. Every "
        "showing of a fault counts as a failure, and the rate in service is constant."
    )
    by_product = _(
        "Under the method of 2019 the initial failure rate follows from the data on a reference product. Its paper "
        "counts the size in thousands of lines, and writes 1/Q as a factor for testing."
    )
    empirical = _(
        "Under the empirical method each fault that escapes testing causes C reported incidents per calendar hour of "
        "the first month in service. This step is relicast's own."
    )
    year = _(
        "In the later months a release's incidents die away by the Musa–Okumoto law, and each further release adds "
        "its own. Counts are Poisson around an uncertain mean, and an outage's length is lognormal. A month holds a "
        "goal of availability if the outages that start in it are short enough in all, and the verdict follows the "
        "worst month. All of this is relicast's own."
    )
    band = _(
        "The 90% bands are an addition to the method. They come from statistical trials over the ranges of the inputs "
        "and the measured error of the model."
    )
    length = _("A length of testing gives Q by the Musa–Okumoto law, under which Q grows in step with the test time.")
    paragraphs = [
        [
            faults,
            by_processor * any(method.uses_processor for method in methods),
            by_product * any(method.uses_reference_product for method in methods),
            empirical * any(not method.is_published for method in methods),
        ],
        [year * any(result.year for result in results)],
        [
            band,
            length * bool(names & {"testing.length", "testing.hours"}),
            _("The team's own factors multiply D.") * any(name.startswith(OWN_FACTOR) for name in names),
            _("The coefficients are calibrated on finished projects.") * any(one.calibration for one in results),
        ],
    ]
    return [Paragraph(" ".join(filter(None, sentences))) for sentences in paragraphs if any(sentences)]


def limits(results: Sequence[ProgramResult]) -> list[str]:
    methods = {result.method for result in results}
    published = _(
        "The estimate is approximate. Only the number of faults has been checked against the data of real projects, "
        "so the true uncertainty of the failure rate is greater than its band."
    )
    by_processor = _(
        "The failure rate is proportional to the speed of the processor, and the coefficients were measured at 10 "
        "million instructions a second. It does not depend on the size, since each line of a larger program runs less "
        "often."
    )
    empirical = _(
        "The constants of the empirical method were measured and checked on the same 60 business projects. Together "
        "these had 530 incidents in their first month, against 167 by the medians, so a median understates the mean. "
        "The rate is of reported incidents, and is not comparable with the failure rate of the papers' methods."
    )
    year = _("The law by which incidents die away was fitted to four open-source systems, and is an assumption.")
    paragraphs = [
        [
            published * any(method.is_published for method in methods),
            by_processor * any(method.uses_processor for method in methods),
        ],
        [empirical * any(not method.is_published for method in methods), year * any(one.year for one in results)],
        [_("The estimate rests on average coefficients, and is no evidence for a safety certification.")],
    ]
    return [" ".join(filter(None, sentences)) for sentences in paragraphs if any(sentences)]
