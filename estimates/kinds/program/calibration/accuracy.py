"""The model's measured accuracy, as in docs/accuracy.md, for readers who have the application and not its docs."""

import json
from functools import cache
from importlib.resources import files
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from estimates.reports.blocks import figures_table
from estimates.reports.html.page import blocks_html
from reliability.engine.program.first_month import LARGE
from reliability.engine.program.methods import EMPIRICAL, METHODS
from reliability.wording.accuracy import fault_cells, fault_headings, month_cells, month_headings
from reliability.wording.figures import number
from reliability.wording.language import gettext as _
from reliability.wording.terms import method_name


@cache
def measured() -> dict[str, Any]:
    """What `relicast validate --json` printed for the public data, by method and then by file."""
    return dict(json.loads((files(__package__) / "accuracy.json").read_bytes()))


def fault_rows(key: str) -> list[tuple[str, ...]]:
    rows = []
    for method, results in measured().items():
        tiers = {_("Tier {name}").format(name=name): scored for name, scored in results["projects"]["tiers"].items()}
        for name, scored in ({_("Business projects"): results["business"]["all"]} | tiers).items():
            rows.append((f"{name} · {method_name(METHODS[method])}", *fault_cells(scored, key)))
    return sorted(rows)


def month_rows() -> list[tuple[str, ...]]:
    months = {method: results["business"]["first_month"] for method, results in measured().items()}
    large = _("{count} or more expected").format(count=LARGE)
    parts = {large: months[EMPIRICAL.name]["large"], **months[EMPIRICAL.name]["groups"]}
    return [
        *((method_name(METHODS[method]), *month_cells(scored["all"])) for method, scored in months.items()),
        *((f"{method_name(EMPIRICAL)} · {name}", *month_cells(scored)) for name, scored in parts.items()),
    ]


@require_safe
def accuracy(request: HttpRequest) -> HttpResponse:
    captions = {"tables": _("By the tables"), "calibrated": _("Calibrated on the other projects of the same group")}
    tables = {
        key: figures_table(caption, _("Data"), fault_headings(), fault_rows(key)) for key, caption in captions.items()
    }
    tables["months"] = figures_table(_("Incidents in the first month"), _("Method"), month_headings(), month_rows())
    context = {key: blocks_html([table]) for key, table in tables.items()}
    refitted = number(measured()[EMPIRICAL.name]["business"]["rms_log_error_refitted"], 2)
    return render(request, "kinds/program/calibration/accuracy.html", context | {"refitted": refitted})
