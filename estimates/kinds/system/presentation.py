"""Declares the `system` kind to the pages and the API."""

from typing import Any

from django.urls import path, reverse

from estimates import access
from estimates.access import Action
from estimates.kinds import field_words
from estimates.kinds.allow_list import COMMON_FIELDS, only_fields
from estimates.kinds.presentation import Presentation
from estimates.kinds.program.presentation import shared_program
from estimates.kinds.system.chapters import system_chapters
from estimates.kinds.system.diagram import renderers  # noqa: F401  (it registers the diagram's renderers)
from estimates.kinds.system.editor import views
from estimates.kinds.system.editor.drafts import SystemEditor
from estimates.kinds.system.links import Sources
from estimates.kinds.system.report.charts import SystemInput
from estimates.kinds.system.requiring import is_required, limit_for
from estimates.kinds.system.starters import STARTERS
from estimates.kinds.system.workbook import add_systems
from estimates.models import Estimate
from estimates.web import SignedInRequest
from reliability.engine.references import hiding
from reliability.engine.system.result import SystemResult
from reliability.wording import system as words
from reliability.wording.figures import at_most, number, short_duration
from reliability.wording.inputs import system_inputs
from reliability.wording.language import gettext as _
from reliability.wording.language import gettext_noop as N_
from reliability.wording.language import ngettext

_SHARED_FIELDS = COMMON_FIELDS | {"structure", "processors", "common_causes", "requirement", "allocate", "blocks"}
# Not `link`, which has an estimate's id. A copied `result` is in the system's own.
_SHARED_BLOCK_FIELDS = ("lambda", "mttf", "mttr", "part", "unit")
_MTBF = N_("The mean time between outages with repairs, in hours.")
_SHARES = N_("By a block's name, or by the “key” of a standby group or a common cause. They sum to 1.")


def shared_system(document: dict[str, Any]) -> dict[str, Any]:
    """Leaves out the reasons of linked programs, since a link's reader may not see their estimates."""
    blocks = {
        name: only_fields(block, _SHARED_BLOCK_FIELDS)
        | ({"program": shared_program(block["program"])} if block.get("program") else {})
        for name, block in hiding(document, lambda link: True)["blocks"].items()
    }
    shared = only_fields(document, _SHARED_FIELDS) | {"blocks": blocks}
    if reasons := shared.get("reasons"):
        shared["reasons"] = {field: why for field, why in reasons.items() if "history" not in field.split(".")}
    return shared


def _for_members(request: SignedInRequest, system: Estimate, subject: SystemInput) -> dict[str, Any]:
    sources, blocks, result = Sources(request.user, system), subject.document["blocks"], subject.result
    changed = [estimate.name for block in blocks.values() if (estimate := sources.newer(block))]
    limits = []
    for place, name in enumerate(result.names):
        if (limit := limit_for(result, name)) and (estimate := sources.behind(blocks[name])):
            is_set = is_required(estimate, limit)
            limits.append({"place": str(place), "estimate": estimate, "limit": at_most(limit), "is_set": is_set})
    return {
        "changed": ", ".join(dict.fromkeys(changed)),
        "limits": limits,
        "extrapolated": [
            estimate
            for name, program in result.programs.items()
            if program.warns("speed_extrapolated") and (estimate := sources.behind(blocks[name]))
        ],
        "unlinked": ", ".join(name for name in result.programs if not sources.behind(blocks[name])),
        "can_edit": access.may(system, Action.EDIT),
    }


def _caption(result: SystemResult) -> str:
    count = len(result.blocks)
    return ngettext("{count} block", "{count} blocks", count).format(count=number(count))


def _figures(result: SystemResult) -> list[tuple[str, str]]:
    if result.availability is None:
        return [(_("Time to failure"), short_duration(result.mttf))]
    return [
        (_("Availability"), words.availability(result.unavailability)),
        (_("Downtime a year"), words.downtime(result.unavailability)),
        (_("MTTF with no repairs"), short_duration(result.mttf)),
    ]


SYSTEM = Presentation[SystemResult](
    singular=N_("A system"),
    plural=N_("Systems"),
    answers=N_("How reliable is the whole, with its hardware and spares?"),
    print_chapters=system_chapters,
    calculations=add_systems,
    caption=_caption,
    figures=_figures,
    inputs=system_inputs,
    shared_document=shared_system,
    urls=[
        path("estimates/<uuid:estimate_id>/system/", views.SystemView.as_view(), name="system-edit"),
        path("projects/<uuid:project_id>/draft/system/", views.SystemView.as_view(), name="system-add"),
        path("estimates/<uuid:estimate_id>/system/update/", views.update, name="system-update"),
        path("estimates/<uuid:estimate_id>/system/require/", views.require, name="system-require"),
        path("estimates/<uuid:estimate_id>/requirement/", views.replace_requirement, name="replace-requirement"),
    ],
    editor_url=lambda estimate: reverse("system-edit", args=[estimate.pk]),
    new_url=SystemEditor.new_url,
    starters=STARTERS,
    owner_template="kinds/system/for_members.html",
    owner_context=_for_members,
    repeated_fields=("seed", "hours", "structure"),
    main_figure=("mttf", "MTTF"),
    api_fields={
        "System": field_words.EVERY_DOCUMENT
        | {
            "blocks": N_("By name. Each has exactly one of “lambda”, “mttf” and “program”."),
            "structure": N_(
                "A block's name, or a group of names and groups. A “standby” group lists blocks in the order of use. A "
                "waiting one fails at “dormant” times its rate. A switch works with the chance “switch” and then takes "
                "“switchover” hours, and otherwise “recovery” hours."
            ),
            "common_causes": N_("Events that fail several blocks. Spares that hold one program have one by default."),
            "processors": N_("Lists of the programs that share a processor."),
        },
        "SystemBlock": {
            "lambda": field_words.RATE,
            "mttf": field_words.MTTF,
            "mttr": field_words.MTTR,
            "link": N_("The estimate and revision that the program is copied from."),
            "source": N_("The failure log and revision that “lambda” is copied from."),
            "result": N_("A ready result of the program, used in place of evaluating it."),
        },
        "SystemCommonCause": {"share": N_("The event's rate, as a share of the least of its blocks' rates.")},
        "SystemRequirement": {"mtbf": _MTBF},
        "SystemResult": {
            "mttf": N_("The mean time to failure with no repairs, in hours."),
            "mtbf": _MTBF,
            "mean_downtime": N_("The mean length of an outage, in hours."),
            "shares": _SHARES,
            "downtime_shares": _SHARES,
            "survival": field_words.SURVIVAL,
            "interval": field_words.INTERVAL,
        },
    },
    api_example={
        "kind": "system",
        "blocks": {
            "app": {"program": {"lines": 50000}, "mttr": 0.5},
            "a": {"mttf": 20000, "mttr": 4},
            "b": {"lambda": 5e-5, "mttr": 4},
        },
        "structure": {"series": ["app", {"parallel": ["a", "b"]}]},
    },
)
