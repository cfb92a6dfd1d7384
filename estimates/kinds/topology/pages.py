"""Lays out the topology editor: one page of settings, and its live panel."""

from typing import Any

from estimates.editor.sheets.pages import SheetPage, Step
from estimates.kinds.topology.drafts import SETTINGS, TopologyEditor, origins
from reliability.engine.topology.formulas import NAMES
from reliability.wording import topology as words
from reliability.wording.figures import NO_VALUE, number
from reliability.wording.language import gettext_noop as N_


class TopologyPage(SheetPage):
    editor_class = TopologyEditor
    steps = {"": Step(N_("Module topologies"), (), tuple(SETTINGS.by_name), "kinds/topology/editor.html")}
    panel_template = "kinds/topology/panel.html"

    def context(self) -> dict[str, Any]:
        origin = self.answers[SETTINGS.name][0].get("origin")
        context = super().context() | {"origins": origins(), "origin": origin}
        return context if origin == "estimate" else context | {"outdated": []}

    def panel(self) -> dict[str, Any]:
        result = self.form.result
        return {
            "p_module": number(result.p_module) if result else NO_VALUE,
            "chances": {
                words.topology_name(name): words.failure_percent(result, result.topologies[name].failure_probability)
                if result
                else NO_VALUE
                for name in NAMES
            },
        }
