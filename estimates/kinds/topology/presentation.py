"""Declares the `topology` kind to the pages and the API."""

from typing import Any

from django.urls import path, reverse

from estimates.editor.linking import Linkable
from estimates.editor.sheets import views
from estimates.kinds import field_words
from estimates.kinds.allow_list import COMMON_FIELDS, only_fields
from estimates.kinds.presentation import EditionEffects, Presentation, Starter
from estimates.kinds.topology.chapters import topology_chapters
from estimates.kinds.topology.pages import TopologyPage
from estimates.kinds.topology.workbook import add_topologies
from estimates.models import Estimate
from estimates.reports.report_input import ReportInput
from estimates.web import SignedInRequest
from reliability.engine.editions.edition import Edition
from reliability.engine.topology.document import Topology
from reliability.engine.topology.evaluation import evaluate_topology
from reliability.engine.topology.formulas import NAMES
from reliability.engine.topology.result import TopologyResult
from reliability.wording import topology as words
from reliability.wording.inputs import topology_inputs
from reliability.wording.language import gettext as _
from reliability.wording.language import gettext_noop as N_

# `source`, the estimate that p_module was copied from, stays private.
_SHARED = COMMON_FIELDS | {"modules", "p_module", "p_link", "size_band"}


def _editor_url(estimate: Estimate) -> str:
    return reverse("edit-topology", args=[estimate.pk])


def _sources(request: SignedInRequest, estimate: Estimate, subject: ReportInput[TopologyResult]) -> dict[str, Any]:
    copies = [(_("Chance of a fault in a module"), source)] if (source := subject.document.get("source")) else []
    return Linkable(request.user, estimate.project_id).account_of(copies, _editor_url(estimate))


def _moves(document: dict[str, Any], old: Edition, new: Edition) -> bool:
    """Tells whether another edition changes p_module, which is all that a topology takes from the tables."""
    if not document.get("size_band"):
        return False
    return len({evaluate_topology(Topology.read(document, edition), edition).p_module for edition in (new, old)}) > 1


TOPOLOGY = Presentation[TopologyResult](
    singular=N_("Module topologies"),
    plural=N_("Module topologies"),
    answers=N_("Which way of joining the modules is safest?"),
    print_chapters=topology_chapters,
    calculations=add_topologies,
    caption=words.module_count,
    figures=lambda result: [
        (words.topology_name(name), words.failure_percent(result, result.topologies[name].failure_probability))
        for name in NAMES
    ],
    inputs=topology_inputs,
    shared_document=lambda document: only_fields(document, _SHARED),
    urls=[
        path(
            "estimates/<uuid:estimate_id>/topology/",
            views.SheetView.as_view(page_class=TopologyPage),
            name="edit-topology",
        )
    ],
    editor_url=_editor_url,
    is_minor=True,
    starters=[
        Starter(
            "paper",
            N_("Module topologies"),
            N_("Compare ways to connect the modules: in series, in parallel, as a hierarchy or as a matrix."),
            lambda: {"kind": "topology", "modules": 10},
        )
    ],
    owner_template="editor/sheets/sources.html",
    owner_context=_sources,
    edition_effects=EditionEffects(moves=_moves, moved_sentence=N_("Topologies whose figures would change: {count}.")),
    repeated_fields=("modules", "curve.modules"),
    api_fields={
        "Topology": field_words.EVERY_DOCUMENT
        | {"p_module": N_("Chance of a fault in a module"), "p_link": N_("Chance of a fault in a link")},
    },
    api_example={"kind": "topology", "modules": 10},
)
