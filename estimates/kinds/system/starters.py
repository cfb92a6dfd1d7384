"""Holds the templates that a system starts from, each as an example with made-up figures."""

from typing import Any

from estimates.kinds.presentation import Starter
from reliability.wording.language import gettext as _
from reliability.wording.language import gettext_noop as N_

_SERVER = {"mttf": 20_000, "mttr": 4, "part": "hardware"}
_STAFF = {"mttf": 400, "mttr": 0.5, "part": "staff"}
_APP = {"mttf": 2_000, "mttr": 0.5, "part": "software"}
_DATABASE = {"mttf": 1_000, "mttr": 6, "part": "hardware"}
_PROGRAM = {"program": {"lines": 50_000}, "mttr": 0.25, "part": "software"}


def _in_series() -> dict[str, Any]:
    blocks = {_("Computer"): _SERVER, _("Program"): _PROGRAM, _("Operator"): _STAFF}
    return {"kind": "system", "blocks": blocks, "structure": {"series": list(blocks)}}


def _server_pair() -> dict[str, Any]:
    servers = _servers(2)
    return _with_operator(servers, {"parallel": [{"series": [server, _("Program")]} for server in servers]})


def _two_of_three() -> dict[str, Any]:
    servers = _servers(3)
    return _with_operator(servers, {"k": 2, "of": servers}, _("Program"))


def _failover() -> dict[str, Any]:
    servers, apps = _servers(2), [_("App {number}").format(number=number) for number in (1, 2)]
    databases = [_("Primary database"), _("Replica")]
    blocks = dict.fromkeys(servers, _SERVER) | dict.fromkeys(apps, _APP) | dict.fromkeys(databases, _DATABASE)
    stages = [
        {"parallel": [{"series": list(branch)} for branch in zip(servers, apps, strict=True)]},
        {"standby": databases, "dormant": 1, "switch": 0.9, "switchover": 0.05, "recovery": 0.5},
    ]
    # We have no source for any share but the default, so the example shows no other.
    causes = [{"name": _("Same release"), "blocks": apps, "share": 1}]
    return {"kind": "system", "blocks": blocks, "structure": {"series": stages}, "common_causes": causes}


def _servers(count: int) -> list[str]:
    return [_("Server {number}").format(number=number) for number in range(1, count + 1)]


def _with_operator(servers: list[str], *stages: Any) -> dict[str, Any]:
    blocks = dict.fromkeys(servers, _SERVER) | {_("Program"): _PROGRAM, _("Operator"): _STAFF}
    return {"kind": "system", "blocks": blocks, "structure": {"series": [*stages, _("Operator")]}}


STARTERS = (
    Starter(
        "series",
        N_("Hardware, software and staff"),
        N_("The 2021 paper's system: a computer, a program and an operator in series."),
        _in_series,
        opens="empty",
    ),
    Starter(
        "pair",
        N_("A redundant server pair"),
        N_("A system of two servers that back each other up, running one program."),
        _server_pair,
        opens="empty",
    ),
    Starter(
        "two-of-three",
        N_("Two of three"),
        N_("A system that works while any two of its three servers do."),
        _two_of_three,
        opens="empty",
    ),
    Starter(
        "failover",
        N_("A service with failover"),
        N_("Two servers that run one release, and a database with a replica on standby."),
        _failover,
        opens="empty",
    ),
)
