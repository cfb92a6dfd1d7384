"""Lists the ways to begin an estimate, and the drafts that are begun already."""

from typing import Any

from django.http import HttpRequest
from django.urls import reverse

from estimates.editor.drafts import unfinished
from estimates.kinds.presentation import Starter
from estimates.kinds.registry import PRESENTATIONS, STARTS
from estimates.models import Project
from reliability.wording.language import gettext as _


def starts(project: Project | None) -> list[dict[str, str]]:
    """Fills components/starts.html, for a project or for a new one."""
    return [
        {
            "title": _(start.title),
            "description": _(start.description),
            "url": start.url(project),
            "example_url": reverse("example", args=[start.example, 1]),
        }
        for start in STARTS
    ]


def models(project: Project) -> list[dict[str, Any]]:
    """Returns the kinds that begin from a starter, for a project's New menu."""
    return [
        {
            "name": _(kind.singular),
            "answers": _(kind.answers),
            "is_minor": kind.is_minor,
            "starters": [_starter(name, starter, project) for starter in kind.starters],
        }
        for name, kind in PRESENTATIONS.items()
        if kind.starters
    ]


def _starter(kind: str, starter: Starter, project: Project) -> dict[str, str]:
    new_url = PRESENTATIONS[kind].new_url
    return {
        "value": f"{kind}/{starter.key}",
        "title": _(starter.title),
        "description": _(starter.description),
        "url": f"{new_url(project)}?start={starter.key}" if new_url and starter.opens == "empty" else "",
    }


def unfinished_by_kind(request: HttpRequest, project: Project | None) -> list[dict[str, Any]]:
    """Returns the person's drafts of new estimates, for components/unfinished.html."""
    drafts = list(unfinished(request, project))
    return [
        {"drafts": own, "url": kind.new_url(project), "name": _(kind.singular)}
        for name, kind in PRESENTATIONS.items()
        if kind.new_url and (own := [draft for draft in drafts if draft.kind == name])
    ]
