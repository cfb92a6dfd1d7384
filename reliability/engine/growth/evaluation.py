"""Evaluates a growth document."""

import math
from typing import Literal

import numpy as np

from reliability.engine.editions.edition import Edition
from reliability.engine.growth import pictures
from reliability.engine.growth.backtest import REACH, track_record
from reliability.engine.growth.document import Growth
from reliability.engine.growth.log import FEW, SLACK, Log
from reliability.engine.growth.model_results import model_result
from reliability.engine.growth.models import fit_models
from reliability.engine.growth.outlook import Outlook
from reliability.engine.growth.prior import Expectation
from reliability.engine.growth.release import FURTHEST, calendar_of, milestone, times_to_reach
from reliability.engine.growth.result import (
    CHANCES,
    Calendar,
    Direction,
    Forecast,
    GrowthResult,
    LeftOut,
    ModelFit,
    NoDate,
    Prior,
    Release,
    Ribbon,
)
from reliability.engine.growth.trend import trend
from reliability.engine.growth.warnings import find_warnings
from reliability.engine.problems import problems_under
from reliability.engine.program.evaluation import evaluate_program
from reliability.engine.requirement import verdict
from reliability.engine.results import EditionName, divide
from reliability.engine.time_limit import check_time


# Curves are worked in logarithms, where ln 0 and what overflows are infinities that mean what they say.
@np.errstate(all="ignore")
def evaluate_growth(growth: Growth, edition: Edition, with_models: bool = True) -> GrowthResult:
    """Evaluates a failure log.

    The classical models take most of a long log's time, and nothing else in the result depends on them.
    """
    whole = Log.of(growth)
    since = whole.cut_at(growth.since)
    log = whole.after(since)
    left_out = whole.failures - log.failures
    judged = trend(log, since)

    outlook = alone = Outlook.of(log, growth.seed)
    expectation, own_share = _expectation(growth, edition), 0.0
    if expectation:
        draws, own_share = expectation.with_log(log, since, growth.seed)
        outlook = Outlook("prior", log, draws)

    usual = log.length * REACH or (expectation.planned if expectation else 0)
    spans = growth.ahead or ((usual,) if usual else ())
    forecasts = tuple(_forecast(outlook, ahead) for ahead in spans)
    prior = _prior(expectation, own_share, outlook, alone, whole, spans[0], judged.verdict) if expectation else None
    calendar = calendar_of(growth, whole.length)
    limit = growth.requirement.rate_limit(None) if growth.requirement else None
    release = _release(outlook, limit, judged.verdict, prior, calendar) if limit else None

    # The pictures show the date that the answer leads with, and the planned end.
    leading = release.more[1] * 1.1 if release and math.isfinite(release.more[1]) else 0
    reach = max(usual, leading, prior.planned - whole.length if prior else 0)
    if prior and expectation:
        times = (whole.length + reach) * np.linspace(0, 1, 41) ** 1.5
        prior = prior.model_copy(
            update={"curve": Ribbon(times=times.tolist(), bands=expectation.bands(times).tolist())}
        )
    models = {
        key: ModelFit(reason=fit)
        if isinstance(fit, str)
        else model_result(fit, log.length, (since, left_out), spans, reach, limit)
        for key, fit in (fit_models(log) if with_models else {}).items()
    }
    aics = {key: model.aic for key, model in models.items() if model.aic is not None}
    low, middle, high = outlook.rate_now()

    result = GrowthResult(
        name=growth.name or None,
        edition=EditionName(id=edition.id, name=edition.name),
        unit=growth.unit,
        form="times" if whole.has_times else "periods",
        simulated=growth.simulated,
        failures=whole.failures,
        observed=whole.length,
        left_out=LeftOut(until=since, failures=left_out) if since else None,
        calendar=calendar,
        basis=outlook.basis,
        trend=judged,
        rate=(low, middle, high),
        mttf=(divide(1, high), divide(1, middle), divide(1, low)),
        forecast=forecasts,
        release=release,
        prior=prior,
        track_record=track_record(log, since, left_out, growth.seed),
        models=models,
        best_model=min(aics, key=aics.__getitem__, default=None),
        cumulative=pictures.cumulative(whole),
        bins=pictures.bins(log, since),
        fan=pictures.fan(outlook, whole, reach, forecasts),
        rate_curve=pictures.rate_curve(outlook, since, reach),
    )
    return result.model_copy(update={"warnings": tuple(find_warnings(result, log, growth.program is not None))})


def _forecast(outlook: Outlook, ahead: float) -> Forecast:
    check_time()
    is_far = ahead > outlook.log.length * REACH * SLACK
    return Forecast(ahead=ahead, failures=outlook.failures(ahead).tolist(), extrapolated=is_far)


def _expectation(growth: Growth, edition: Edition) -> Expectation | None:
    if not growth.program or not growth.planned:
        return None
    with problems_under("program"):
        estimate = growth.result or evaluate_program(growth.program.model_copy(update={"ways": None}), edition)
    expectation = Expectation(estimate.interval.faults_initial, estimate.Q, growth.planned)
    return expectation if expectation.is_usable else None


def _prior(
    expectation: Expectation,
    own_share: float,
    outlook: Outlook,
    alone: Outlook,
    whole: Log,
    ahead: float,
    direction: Direction,
) -> Prior:
    assert outlook.draws
    by_now = expectation.count_by(whole.length, outlook.draws.dispersion, outlook.draws.seed).tolist()
    found: Literal["fewer", "within", "more"] = (
        "fewer" if whole.failures < by_now[0] else "more" if whole.failures > by_now[-1] else "within"
    )
    without = alone.rate_now()
    return Prior(
        planned=expectation.planned,
        Q=expectation.Q,
        faults_initial=expectation.faults,
        by_planned=expectation.bands(np.array([expectation.planned]))[0].tolist(),
        by_now=by_now,
        curve=Ribbon(),
        found=found,
        shift=divide(outlook.rate_now()[1], without[1]),
        rate_without=(without[0], without[1], without[2]),
        failures_without=alone.failures(ahead).tolist(),
        conflict=found != "within",
        carries=outlook.log.failures < FEW or (own_share >= 0.5 and found == "within" and direction != "worsening"),
    )


def _release(
    outlook: Outlook, limit: float, direction: Direction, prior: Prior | None, calendar: Calendar | None
) -> Release:
    chance, length = outlook.chance(limit), outlook.log.length
    carried = prior if prior and prior.carries else None
    times: list[float | NoDate]
    if outlook.draws and (carried or direction == "improving"):
        furthest = FURTHEST * max(length, carried.planned if carried else 0)
        times = [
            time if time < math.inf else "too_far" for time in times_to_reach(outlook.draws, limit, furthest).tolist()
        ]
    else:
        # Curves that only fall would promise any log a date.
        reason: NoDate = "worsening" if direction == "worsening" else "no_growth"
        times = ["few_failures" if outlook.log.failures < FEW else reason] * len(CHANCES)
    even, likely, sure = (
        milestone(level, 0.0 if chance >= level else time, length * REACH, calendar)
        for level, time in zip(CHANCES, times, strict=True)
    )
    return Release(
        limit=limit,
        chance=chance,
        met=chance >= CHANCES[0],
        verdict=verdict(chance),
        more=(even.more, likely.more, sure.more),
        milestones=(even, likely, sure),
    )
