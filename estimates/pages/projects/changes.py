"""Renames, copies, deletes and restores, alike for projects and estimates."""

from uuid import UUID

from django import forms
from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_http_methods, require_POST

from coefficients_admin.selectors import current_edition
from estimates import access, services
from estimates.access import Action
from estimates.kinds.registry import EXAMPLE_PROJECTS, PRESENTATIONS
from estimates.models import NAME_LENGTH, Estimate, Project
from estimates.web import SignedInRequest
from reliability.engine.editions.bundled import bundled_edition
from reliability.server.once import FormKey
from reliability.wording.language import gettext


class NameForm(forms.Form):
    name = forms.CharField(label=_("Name"), max_length=NAME_LENGTH, widget=forms.TextInput({"autofocus": True}))


def _item(request: SignedInRequest, ids: dict[str, UUID], deleted: bool = False) -> Project | Estimate:
    if "estimate_id" in ids:
        return access.get_estimate(request.user, Action.VIEW, ids["estimate_id"], deleted)
    return access.get_project(request.user, Action.VIEW, ids["project_id"], deleted)


def _list_of(item: Project | Estimate) -> str:
    return item.project.get_absolute_url() if isinstance(item, Estimate) else reverse("projects")


@login_required
@require_http_methods(["GET", "HEAD", "POST"])
def rename(request: SignedInRequest, **ids: UUID) -> HttpResponse:
    item = _item(request, ids)
    if not access.may(item, access.to_change(item)):
        raise Http404
    form = NameForm(request.POST if request.method == "POST" else None, initial={"name": item.name})
    if not form.is_valid():
        return render(request, "pages/projects/rename.html", {"form": form, "item": item})
    services.rename(item=item, name=form.cleaned_data["name"], author=request.user)
    return redirect(item.project if isinstance(item, Estimate) else item)


@login_required
@require_POST
def copy(request: SignedInRequest, **ids: UUID) -> HttpResponse:
    item = _item(request, ids)
    if isinstance(item, Estimate):
        name = services.unused_name(services.copy_name(item), item.project.estimates.all())
        services.copy_estimate(estimate=item, author=request.user, name=name, key=FormKey.of(request, _list_of(item)))
        return redirect(item.project)
    return redirect(services.copy_project(project=item, owner=request.user, key=FormKey.of(request)))


@login_required
@require_POST
def delete(request: SignedInRequest, **ids: UUID) -> HttpResponse:
    item = _item(request, ids)
    services.set_deleted(item=item, deleted=True, author=request.user)
    # The page turns these tags into an Undo button.
    undo = reverse("restore-estimate" if isinstance(item, Estimate) else "restore-project", args=[item.pk])
    messages.success(request, _("“{name}” is deleted.").format(name=item.name), extra_tags=undo)
    return redirect(_list_of(item))


@login_required
@require_POST
def restore(request: SignedInRequest, **ids: UUID) -> HttpResponse:
    item = _item(request, ids, deleted=True)
    services.set_deleted(item=item, deleted=False, author=request.user)
    messages.success(request, _("“{name}” is back.").format(name=item.name))
    return redirect(_list_of(item))


@login_required
@require_POST
def start(request: SignedInRequest, project_id: UUID) -> HttpResponse:
    """Saves a starter's document as a new estimate."""
    project = access.get_project(request.user, Action.EDIT, project_id)
    for kind_name, kind in PRESENTATIONS.items():
        for starter in kind.starters:
            if request.POST.get("starter") == f"{kind_name}/{starter.key}":
                title = gettext(starter.title)
                name = gettext("Example: {name}").format(name=title) if starter.opens == "empty" else title
                address = kind.editor_url if starter.opens == "editor" else Estimate.get_absolute_url
                estimate = services.create_estimate(
                    project=project,
                    author=request.user,
                    name=services.unused_name(name, project.estimates.all()),
                    document=starter.document(),
                    edition=current_edition(),
                    key=FormKey.of(request, address),
                )
                return redirect(address(estimate))
    return redirect(project)


@login_required
@require_POST
def add_example(request: SignedInRequest, key: str) -> HttpResponse:
    """Adds a ready-made project. It uses the bundled edition, not the current one, so that it matches the papers."""
    if key not in EXAMPLE_PROJECTS:
        raise Http404
    (title, documents), edition = EXAMPLE_PROJECTS[key](), bundled_edition()
    project = services.new_project(services.unused_name(title, services.projects_of(request.user)))
    revisions = [
        services.first_revision(project=project, author=request.user, name=name, document=document, edition=edition)
        for name, document in documents.items()
    ]
    return redirect(services.store(project=project, author=request.user, revisions=revisions, key=FormKey.of(request)))
