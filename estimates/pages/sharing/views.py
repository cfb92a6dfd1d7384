from collections.abc import Callable
from http import HTTPStatus
from typing import Any
from uuid import UUID

from django import forms
from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from estimates import access
from estimates.access import Action
from estimates.accounts.throttle import METER
from estimates.kinds.registry import STARTS
from estimates.models import Share
from estimates.pages.projects.selection import selected_estimates
from estimates.pages.sharing import services
from estimates.pages.sharing.snapshots import example_snapshot, shown_snapshot, snapshot_report
from estimates.reports.html.page import asked_tab, cached_report, report_context
from estimates.web import SignedInRequest, full_url, is_local
from reliability.server.once import FormKey


class ShareForm(forms.Form):
    days = forms.TypedChoiceField(
        label=_("The link works"),
        choices=[
            ("", _("until I revoke it")),
            (1, _("for a day")),
            (7, _("for a week")),
            (30, _("for 30 days")),
            (365, _("for a year")),
        ],
        coerce=int,
        empty_value=None,
        required=False,
    )


@require_safe
def shared(request: HttpRequest, token: str, place: int | None = None) -> HttpResponse:
    share = working_share(request, token)
    if isinstance(share, HttpResponse):
        return share
    return _show(
        request, lambda: shown_snapshot(share), share.get_absolute_url(), place, {"shared_on": share.created_at}
    )


def working_share(request: HttpRequest, token: str) -> Share | HttpResponse:
    """Returns the share, or the page that says why its link does not work."""
    share = services.find_share(token)
    if share is None or share.revoked_at or share.has_expired or share.is_suspended:  # type: ignore[attr-defined]
        status = HTTPStatus.GONE if share else HTTPStatus.NOT_FOUND
        context = {"revoked": not share or share.revoked_at, "expired": share and share.has_expired}
        return render(request, "pages/sharing/gone.html", context, status=status)
    return share


@require_safe
def example(request: HttpRequest, key: str = "worked", place: int | None = None) -> HttpResponse:
    """Shows a worked example, as its share link would show it."""
    start = next((one for one in STARTS if one.example == key), STARTS[0])
    own = {"example": key, "start_url": start.url(None)}
    return _show(request, lambda: example_snapshot(key), reverse("example", args=[key]), place, own)


def _show(
    request: HttpRequest, stored: Callable[[], dict[str, Any]], url: str, place: int | None, context: dict[str, Any]
) -> HttpResponse:
    # Only a report that is not in the cache counts as computing.
    @METER.charging(request)
    def build() -> dict[str, Any]:
        snapshot = stored()
        shown = context | report_context(snapshot_report(snapshot, url, place), asked_tab(request))
        is_part = place and len(snapshot["alternatives"]) > 1
        shown |= {"project_name": snapshot["title"], "comparison_url": url if is_part else ""}
        # For a blank request, since every reader gets the same.
        content = render_to_string(
            "pages/sharing/shared.html", shown | {"layout": "pages/sharing/content_only.html"}, HttpRequest()
        )
        return {"content": content} | {
            name: shown[name] for name in ("project_name", "title", "later_tab", "stylesheets")
        }

    return render(request, "pages/sharing/page.html", context | cached_report((url, place, asked_tab(request)), build))


@login_required
@require_http_methods(["GET", "HEAD", "POST"])
def links(request: SignedInRequest, project_id: UUID) -> HttpResponse:
    """Lists a project's links. With estimates named in the address, it also offers to make one for them."""
    project = access.get_project(request.user, Action.EDIT, project_id)
    chosen = selected_estimates(request, project) if "e" in request.GET else []
    form = ShareForm(request.POST if request.method == "POST" else None)
    if chosen and form.is_valid():
        key = FormKey.of(request, _among_links)
        share = services.create_share(
            project=project, estimates=chosen, author=request.user, key=key, **form.cleaned_data
        )
        return redirect(_among_links(share))

    shares = services.with_deletion_mark(project.shares.filter(revoked_at=None).defer("snapshot")).select_related(
        "created_by"
    )
    listed = [
        {
            "share": share,
            "url": full_url(request, share.get_absolute_url()),
            "is_new": request.GET.get("new") == str(share.pk),
        }
        for share in shares
    ]
    context = {"project": project, "chosen": chosen, "form": form, "links": listed, "is_local": is_local(request)}
    return render(request, "pages/sharing/links.html", context)


def _among_links(share: Share) -> str:
    return reverse("links", args=[share.project_id], query={"new": share.pk})


@login_required
@require_POST
def revoke(request: SignedInRequest, share_id: UUID) -> HttpResponse:
    share = get_object_or_404(
        Share.objects.filter(access.allowed(request.user, Action.VIEW, via="project__")), pk=share_id
    )
    services.revoke_share(share=share, author=request.user)
    messages.success(request, _("The link is revoked. Nobody can open it now."))
    return redirect("links", share.project_id)
