"""Sets several running services, or several plans for one, side by side."""

from collections.abc import Sequence
from dataclasses import replace

from estimates.kinds.growth.input_tables import compared_inputs_sections
from estimates.kinds.growth.service.report import ServiceInput
from estimates.kinds.growth.service.summary import month_names, plan_text, service_inputs
from estimates.reports.blocks import Aside, Content, Report, Tab, Text
from estimates.reports.notices import named_warnings
from estimates.reports.year.comparison import Alternative, shared_months, years_answer
from reliability.engine.comparison import Comparison
from reliability.engine.results import Notice
from reliability.engine.year.costs import Bill
from reliability.wording.figures import money, number
from reliability.wording.language import gettext as _
from reliability.wording.service import log_caption
from reliability.wording.warnings import warning_message


def service_comparison(subjects: Sequence[ServiceInput], comparison: Comparison, names: Sequence[Text]) -> Report:
    """Builds the comparison of services that each have a year."""
    tabs = [
        Tab("answer", _("Answer"), lambda: _answer(subjects, comparison, names)),
        Tab("inputs", _("Inputs"), lambda: Content(sections=compared_inputs_sections(subjects, service_inputs))),
    ]
    return Report(_("Comparison of alternatives"), tabs)


def _answer(subjects: Sequence[ServiceInput], comparison: Comparison, names: Sequence[Text]) -> Content:
    results = [subject.result for subject in subjects]
    years = [result.year for result in results if result.year]
    logs = [(one.failures, one.observed, one.fit and one.fit.incidents) for one in results]
    months, is_one_log = shared_months(years), logs.count(logs[0]) == len(logs)
    alternatives = []
    for subject, year, name in zip(subjects, years, names, strict=True):
        result, plan = subject.result, plan_text(subject.document)
        # To go on as usual costs nothing extra.
        cost = 0 if result.cost is None and year.costs and not plan else result.cost
        told = [*([] if is_one_log else [log_caption(result)]), plan or _("as usual")]
        heading = (name, Aside("; ".join(told)))
        alternatives.append(Alternative(subject.name, heading, year, Bill.of(year, cost, months)))
    answer = years_answer(alternatives, month_names(results[0]) if len({one.until for one in results}) == 1 else None)
    warnings = list(map(warning_message, comparison.warnings))
    if any(result.simulated for result in results):
        warnings.append(_("These incidents are simulated, and describe no real service."))
    if any(result.has_plan for result in results):
        warnings.append(warning_message(Notice(code="plan_presumes_code")))
    # The errors of different logs are not shared, as the usual caveat has it.
    caveat, *notes = warnings or [
        answer.caveat if is_one_log else _("Each service has a band of its own, and a wide one.")
    ]
    notes += named_warnings(subjects, lambda warning: warning.code != "plan_presumes_code")
    context = (is_one_log and _saving(alternatives)) or answer.context
    return replace(answer, context=context, caveat=caveat, notes=notes).content()


def _saving(alternatives: Sequence[Alternative]) -> str:
    """Says what the best of the plans that have no cost yet would save, which is the most that it may cost."""
    baseline = alternatives[0].bill
    unpriced = [one for one in alternatives[1:] if one.bill.cost is None and one.bill.prices == baseline.prices]
    best = min(unpriced, key=lambda one: one.bill.total, default=None)
    if not best or baseline.cost is None or not (saving := baseline.total - best.bill.total) > 0:
        return ""
    words = _("“{name}” pays if it costs under {saving}.")
    return words.format(name=best.name, saving=money(number(saving, 2), baseline.currency))
