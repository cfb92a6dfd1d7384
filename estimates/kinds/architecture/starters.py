"""Holds the example architectures."""

from typing import Any

from estimates.kinds.presentation import Starter
from reliability.wording.language import gettext as _
from reliability.wording.language import gettext_noop as N_


def worked_example() -> dict[str, Any]:
    """Returns an architecture whose numbers are made up, to show levels, links and versions."""
    screen, reports = _("User interface"), _("Reports")
    server, planner, store = _("Order service"), _("Route planner"), _("Database")
    versions = [{"PF": 0.02, "cost": 12}, {"PF": 0.03, "cost": 8}]
    rows: list[tuple[Any, ...]] = [
        (screen, 1, 0.4, 2, (5, 20, 35), {"PF": 0.0002, "cost": 10}),
        (reports, 1, 0.05, 12, (5, 30, 40), {"PF": 0.001, "cost": 6}),
        (server, 2, 0.3, 4, (10, 50, 60), {"PF": 0.0005, "cost": 25}),
        (planner, 2, 0.1, 8, (10, 60, 80), {"versions": versions, "R_mul": 0.9999}),
        (store, 3, 0.15, 3, (20, 90, 130), {"PF": 0.0001, "cost": 15}),
    ]
    links = [
        (server, screen, 0.6),
        (planner, server, 0.3),
        (store, server, 0.8),
        (store, planner, 0.4),
        (store, reports, 0.5),
    ]
    return {
        "kind": "architecture",
        "time_unit": "s",
        "components": [
            {"name": name, "level": level, "PU": PU, "TU": TU, "TA": TA, "TC": TC, "TE": TE, **rest}
            for name, level, PU, TU, (TA, TC, TE), rest in rows
        ],
        "links": [{"from": origin, "to": target, "PL": PL} for origin, target, PL in links],
        "simulate": {"ticks": 30 * 24 * 3600},
        "sweeps": [{"figure": "long_run.availability", "vary": "PF", "component": server, "from": 0, "to": 0.002}],
    }


def papers_study() -> dict[str, Any]:
    """Returns the five like components of Tsarev, Shtarik and Shtarik's section 6, with sweeps for figures 3 to 14."""
    names = [_("Component {number}").format(number=place) for place in range(1, 6)]
    by_count = {"vary": "components", "from": 1, "to": 10, "points": 10}
    by_PF = {"vary": "PF", "size": 10, "from": 0, "to": 1}
    by_PL = {"vary": "PL", "component": names[0], "size": 10, "from": 0, "to": 1}
    sweeps = [
        *(by_count | {"figure": figure} for figure in ("TR", "Rs", "MTTF")),
        *(by_PF | {"figure": figure} for figure in ("TR", "MTTF", "Rs")),
        *(by_PL | {"figure": figure} for figure in ("MTTF", "TR", "Rs", "Rs_modified")),
        *(by_count | {"figure": figure} for figure in ("TU_for_same_MTTF", "T_for_same_TR")),
    ]
    return {
        "kind": "architecture",
        "components": [{"name": name, "PU": 1, "PF": 0.1, "TA": 5, "TC": 7, "TE": 10, "TU": 30} for name in names],
        "allow_unnormalised": True,
        "simulate": {"ticks": 1200},
        "sweeps": sweeps,
    }


STARTERS = (
    Starter(
        "worked",
        N_("Modular architecture"),
        N_("Find the module to strengthen. Type or paste your components, with how they are used and fail."),
        worked_example,
        opens="empty",
    ),
    Starter(
        "study",
        N_("The study of Tsarev et al."),
        N_("The architecture from the 2015 paper, with its simulation and the sweeps behind its figures."),
        papers_study,
        opens="report",
    ),
)
