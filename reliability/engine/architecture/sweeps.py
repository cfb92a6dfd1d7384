"""Computes every figure over a range of one input."""

import math
from dataclasses import replace
from operator import attrgetter
from typing import Any

import numpy as np
from numpy.typing import NDArray

from reliability.engine.architecture.document import HOLDING_FIGURES, SWEPT_FIGURES, Architecture, Sweep
from reliability.engine.architecture.formulas import figures
from reliability.engine.architecture.model import Links, Model, with_rates
from reliability.engine.architecture.result import Figures, SweepResult
from reliability.engine.results import divide
from reliability.engine.time_limit import check_time

# Ends this far apart get evenly spaced logarithms.
_LOG_RATIO = 100
_BY_COMPONENT = ("level", "PU", "PF", "R_mul", "rate", "TU", "TA", "TC", "TE", "cost")


def run_sweep(sweep: Sweep, document: Architecture, model: Model, own: Figures) -> SweepResult:
    is_log = sweep.start > 0 and sweep.to >= _LOG_RATIO * sweep.start and sweep.vary != "components"
    spaced = (np.geomspace if is_log else np.linspace)(sweep.start, sweep.to, sweep.points).tolist()
    # Twelve figures drop the binary noise of 0.30000000000000004.
    values = sorted({round(value) if sweep.vary == "components" else float(f"{value:.12g}") for value in spaced})
    normalise = not document.allow_unnormalised
    if sweep.vary == "components":
        models = (_resized(model, int(value), normalise) for value in values)
    else:
        base = _resized(model, sweep.size, normalise) if sweep.size else model
        chosen = np.full(base.size, sweep.component is None)
        if sweep.component is not None:
            chosen[[component.name for component in document.components].index(sweep.component)] = True
        models = (_varied(base, sweep.vary, chosen, value) for value in values)
    points = [_point(varied, own) for varied in models]
    return SweepResult(
        vary=sweep.vary,
        component=sweep.component,
        size=sweep.size,
        figure=sweep.figure,
        is_log=is_log,
        values=tuple(values),
        figures={name: tuple(point[name] for point in points) for name in SWEPT_FIGURES},
    )


def _point(model: Model, own: Figures) -> dict[str, float]:
    check_time()
    if not model.PU.any():
        return dict.fromkeys(SWEPT_FIGURES, math.nan)
    found = figures(model)
    # MTTF is proportional to the running times, and TR to the recovery times.
    holding = (divide(own.MTTF, found.MTTF) * float(model.TU.mean()), divide(own.TR, found.TR) * float(model.T.mean()))
    plain = {name: attrgetter(name)(found) for name in SWEPT_FIGURES if name not in HOLDING_FIGURES}
    return plain | dict(zip(HOLDING_FIGURES, holding, strict=True))


def _varied(model: Model, field: str, chosen: NDArray[np.bool_], value: float) -> Model:
    if field == "PL":
        links = model.links
        if chosen.sum() == 1 and not chosen[links.origin].any():
            links = _with_links_to_all(links, int(chosen.argmax()), model.size)
        return replace(model, links=replace(links, PL=np.where(chosen[links.origin], value, links.PL)))
    changed: dict[str, Any] = {field: np.where(chosen, value, getattr(model, field))}
    if field == "TU":
        changed["PF"] = with_rates(model.PF, model.rate, changed["TU"])
    return replace(model, **changed)


def _with_links_to_all(links: Links, origin: int, size: int) -> Links:
    others = np.delete(np.arange(size), origin)
    return Links(
        np.append(links.origin, np.full_like(others, origin)),
        np.append(links.target, others),
        np.append(links.PL, np.zeros(len(others))),
    )


def _resized(model: Model, size: int, normalise: bool) -> Model:
    """Returns the first `size` components of the list, which starts again, links and all, whenever it runs out."""
    columns = {name: np.resize(getattr(model, name), size) for name in _BY_COMPONENT}
    if normalise and columns["PU"].any():
        columns["PU"] = columns["PU"] / columns["PU"].sum()
    offsets = np.arange(0, size, model.size)[:, None]
    links = Links(
        (model.links.origin + offsets).ravel(),
        (model.links.target + offsets).ravel(),
        np.tile(model.links.PL, len(offsets)),
    )
    return Model(**columns, links=links.only((links.origin < size) & (links.target < size)), repair=model.repair)
