"""What one more version of each component would buy, if versions fail independently."""

from statistics import fmean

from reliability.engine.architecture.document import Architecture, Component
from reliability.engine.architecture.formulas import long_run, sum_of_others
from reliability.engine.architecture.model import Model, Vector
from reliability.engine.architecture.result import FurtherVersion
from reliability.engine.results import divide


def further_versions(document: Architecture, model: Model, outages: Vector) -> tuple[FurtherVersion, ...]:
    """The greatest saving of downtime comes first, and of equal savings the cheaper."""
    failures = model.PU * model.PF
    downtimes = failures * outages
    U, TR = float(model.PU @ model.TU), float(downtimes.sum())
    columns = (model.PF, failures, sum_of_others(failures), downtimes, sum_of_others(downtimes))
    offers = []
    for component, own_PF, own_failures, other_failures, own_downtime, other_downtime in zip(
        document.components, *(column.tolist() for column in columns), strict=True
    ):
        PF, cost = _typical_version(component, own_PF)
        saved = divide(own_downtime * (1 - PF), TR)
        new_TR = other_downtime + own_downtime * PF
        offers.append(
            FurtherVersion(
                component=component.name,
                PF=PF,
                cost=cost,
                downtime_saved=saved,
                saved_per_cost=divide(saved, cost),
                TR=new_TR,
                long_run=long_run(U, other_failures + own_failures * PF, new_TR),
            )
        )
    return tuple(sorted(offers, key=lambda offer: (-offer.downtime_saved if TR else 0, offer.cost)))


def _typical_version(component: Component, PF: float) -> tuple[float, float]:
    """The new version is taken to be like those that there are: their mean PF, at their mean cost."""
    if not component.versions:
        return PF, component.cost
    return fmean(version.PF for version in component.versions), fmean(version.cost for version in component.versions)
