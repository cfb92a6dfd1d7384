"""Evaluates a growth document."""

from typing import Literal

import numpy as np

from reliability.engine.editions.edition import Edition
from reliability.engine.growth import pictures
from reliability.engine.growth.backlog import Reports
from reliability.engine.growth.backtest import track_record
from reliability.engine.growth.clock import Clock
from reliability.engine.growth.document import Growth
from reliability.engine.growth.log import FEW, SLACK, Log
from reliability.engine.growth.model_results import model_result
from reliability.engine.growth.models import fit_models
from reliability.engine.growth.outlook import Outlook
from reliability.engine.growth.prior import Expectation
from reliability.engine.growth.release import REACH, Progress, release_of
from reliability.engine.growth.result import Direction, Forecast, GrowthResult, LeftOut, ModelFit, Prior, Ribbon
from reliability.engine.growth.ship import ship_of
from reliability.engine.growth.trend import trend
from reliability.engine.growth.warnings import find_warnings
from reliability.engine.problems import Problem, Refusal, problems_under
from reliability.engine.program.evaluation import evaluate_program
from reliability.engine.results import EditionName, divide
from reliability.engine.time_limit import check_time


# Curves are worked in logarithms, where ln 0 and what overflows are infinities that mean what they say.
@np.errstate(all="ignore")
def evaluate_growth(growth: Growth, edition: Edition, with_models: bool = True) -> GrowthResult:
    """Evaluates a failure log.

    The classical models take most of a long log's time, and nothing else in the result depends on them.
    """
    whole = Log.of(growth)
    clock = Clock.of(growth, whole)
    if growth.days_off and not (clock.calendar and clock.calendar.until):
        raise Refusal(Problem("needs_dates", field="days_off"))
    since, log = clock.since, whole.after(clock.since)
    left_out = whole.failures - log.failures
    judged = trend(clock)

    outlook = alone = Outlook.of(clock, growth.seed)
    expectation, own_share = _expectation(growth, edition), 0.0
    if expectation:
        draws, own_share = expectation.with_log(clock.log, since, growth.seed)
        outlook = Outlook("prior", clock, draws, log.failures)

    usual = clock.length * REACH or (expectation.planned if expectation else 0)
    spans = growth.ahead or ((usual,) if usual else ())
    forecasts = tuple(_forecast(outlook, ahead) for ahead in spans)
    prior = _prior(expectation, own_share, outlook, alone, whole, spans[0], judged.verdict) if expectation else None

    reports = Reports(growth, clock)
    serious = reports.of_serious(outlook)
    progress = Progress(serious if serious and growth.serious_only else outlook, judged.verdict, prior)
    limit = growth.requirement.rate_limit(None) if growth.requirement else None
    release = release_of(progress, limit) if limit else None
    ship = ship_of(growth, outlook, serious, progress, limit)

    # The pictures show the day that the answer leads with, and the planned end.
    leading = release.more[1] * 1.1 if release and release.is_in_sight(release.more[1]) else 0
    reach = max(usual, ship.more + ship.beyond if ship else leading, prior.planned - whole.length if prior else 0)
    known = {one.ahead: one.failures for one in forecasts[:1]} | ({ship.more: ship.found} if ship else {})
    if prior and expectation:
        times = (whole.length + reach) * np.linspace(0, 1, 41) ** 1.5
        prior = prior.model_copy(
            update={"curve": Ribbon(times=times.tolist(), bands=expectation.bands(times).tolist())}
        )
    # The classical models are of all failures, so a goal for the serious ones is none of theirs.
    models = {
        key: ModelFit(reason=fit)
        if isinstance(fit, str)
        else model_result(fit, log.length, (since, left_out), spans, reach, None if growth.serious_only else limit)
        for key, fit in (fit_models(log) if with_models else {}).items()
    }
    aics = {key: model.aic for key, model in models.items() if model.aic is not None}
    low, middle, high = outlook.rate()

    result = GrowthResult(
        name=growth.name or None,
        edition=EditionName(id=edition.id, name=edition.name),
        unit=growth.unit,
        form="times" if whole.has_times else "periods",
        simulated=growth.simulated,
        failures=whole.failures,
        observed=whole.length,
        left_out=LeftOut(until=since, failures=left_out) if since else None,
        calendar=clock.calendar,
        basis=outlook.basis,
        trend=judged,
        rate=(low, middle, high),
        mttf=(divide(1, high), divide(1, middle), divide(1, low)),
        forecast=forecasts,
        release=release,
        ship=ship,
        bugs=reports.backlog(outlook, serious, ship.more if ship else None),
        prior=prior,
        track_record=track_record(clock, left_out, growth.seed),
        models=models,
        best_model=min(aics, key=aics.__getitem__, default=None),
        cumulative=pictures.cumulative(whole),
        bins=pictures.bins(clock),
        fan=pictures.fan(outlook, whole, reach, known),
        rate_curve=pictures.rate_curve(outlook, reach),
    )
    return result.model_copy(update={"warnings": tuple(find_warnings(result, clock, growth))})


def _forecast(outlook: Outlook, ahead: float) -> Forecast:
    check_time()
    is_far = outlook.clock.testing_in(ahead) > outlook.clock.length * REACH * SLACK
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
    tested = whole.length - outlook.clock.time_off
    by_now = expectation.count_by(tested, outlook.draws.dispersion, outlook.draws.seed).tolist()
    found: Literal["fewer", "within", "more"] = (
        "fewer" if whole.failures < by_now[0] else "more" if whole.failures > by_now[-1] else "within"
    )
    without = alone.rate()
    return Prior(
        planned=expectation.planned,
        Q=expectation.Q,
        faults_initial=expectation.faults,
        by_planned=expectation.bands(np.array([expectation.planned]))[0].tolist(),
        by_now=by_now,
        curve=Ribbon(),
        found=found,
        shift=divide(outlook.rate()[1], without[1]),
        rate_without=without,
        failures_without=alone.failures(ahead).tolist(),
        conflict=found != "within",
        carries=outlook.found < FEW or (own_share >= 0.5 and found == "within" and direction != "worsening"),
    )
