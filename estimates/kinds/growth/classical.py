"""Shows the classical models' fits, curves and forecasts side by side."""

import math
from collections.abc import Iterator, Mapping

from estimates.kinds.growth.charts import models_chart
from estimates.kinds.growth.summary import time_text
from estimates.kinds.growth.working import FIGURES, parameters_of, working
from estimates.reports.blocks import (
    Aside,
    Block,
    Column,
    Content,
    Paragraph,
    Section,
    Strong,
    Table,
    Text,
    figures_table,
)
from reliability.engine.growth.result import GrowthResult, ModelFit
from reliability.wording import growth as words
from reliability.wording.figures import NO_VALUE, at_least, number
from reliability.wording.language import gettext as _


def models_tab(result: GrowthResult) -> Content:
    fits = {key: fit for key, fit in result.models.items() if fit.parameters}
    return Content(
        sections=[
            Section("models", _("Classical models"), [*_fits(result), *_unfitted(result)]),
            Section("curves", _("Curves and forecasts"), [*models_chart(result), *_forecasts(result, fits)]),
            Section("working", _("The calculation"), working(result)),
        ]
    )


def _fits(result: GrowthResult) -> list[Block]:
    caution = _("The best fit to the past is often a poor forecast, so the answer does not rest on these models.")
    return [fits_table(result), Paragraph(caution, quiet=True)] if result.best_model else []


def fits_table(result: GrowthResult) -> Table:
    """Returns the fitted models, the best first."""
    fits = {key: fit for key, fit in result.models.items() if fit.parameters}
    rows: list[tuple[Text, ...]] = []
    for key, fit in sorted(fits.items(), key=lambda entry: (entry[0] != result.best_model, entry[1].aic or 0)):
        name = words.model_name(key)
        rows.append(
            (
                (Strong(name), Aside(_("the least AIC"))) if key == result.best_model else name,
                "; ".join(f"{letter}\u00a0=\u00a0{value}" for letter, value in parameters_of(fit).items()),
                _figure(fit.log_likelihood, FIGURES),
                _figure(fit.aic, FIGURES),
            )
        )
    columns = [Column(_("Model")), Column(_("Parameters")), Column("ln L", numeric=True), Column("AIC", numeric=True)]
    return Table(_("Fits by maximum likelihood"), columns, rows)


def _unfitted(result: GrowthResult) -> Iterator[Block]:
    for reason in dict.fromkeys(fit.reason for fit in result.models.values()):
        if reason:
            names = ", ".join(words.model_name(key) for key, fit in result.models.items() if fit.reason == reason)
            yield Paragraph((Strong(names + "."), " ", words.no_fit(reason)))


def _forecasts(result: GrowthResult, fits: Mapping[str, ModelFit]) -> list[Block]:
    if not fits or not result.forecast:
        return []
    headings = (
        f"{_('Failure rate now')}, {words.per_unit(result.unit)}",
        _("Failures in the next {span}").format(span=time_text(result.forecast[0].ahead, result)),
        _("Failures still to come"),
        f"{_('Further testing to the goal')}, {words.unit_name(result.unit)}",
    )[: 4 if result.release and not (result.bugs and result.bugs.serious_only) else 3]
    rows = [
        (
            words.model_name(key),
            _figure(fit.rate, 3),
            _figure(fit.forecast[0], 3),
            "∞" if fit.remaining is None else _figure(fit.remaining, 3),
            at_least(fit.more) if fit.more is not None and math.isfinite(fit.more) else _("never"),
        )[: len(headings) + 1]
        for key, fit in fits.items()
    ]
    return [figures_table(_("The models' own forecasts"), _("Model"), headings, rows)]


def _figure(value: float | None, figures: int) -> str:
    return NO_VALUE if value is None else number(value, figures)
