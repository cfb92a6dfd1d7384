"""Checks access to the workbench's pages, and renders their common frame."""

from collections.abc import Callable, Iterable
from functools import wraps
from typing import Any

from django.contrib import messages
from django.contrib.auth.views import redirect_to_login
from django.core.exceptions import PermissionDenied
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods

from coefficients_admin.models import Edition, PublishedEditionError
from coefficients_admin.roles import manages_editions
from coefficients_admin.selectors import current_digest
from reliability.engine.authoring.diff import Change
from reliability.wording.edition_changes import WordedChange, word_change

View = Callable[..., HttpResponse]


def methodologist_required(view: View) -> View:
    """Keeps a view to methodologists, and turns the `number` in its route into its `edition`."""

    @wraps(view)
    def guarded(request: HttpRequest, number: int | None = None, **kwargs: Any) -> HttpResponse:
        if not request.user.is_authenticated:
            return redirect_to_login(request.get_full_path())
        if not manages_editions(request.user):
            raise PermissionDenied
        if number is not None:
            kwargs["edition"] = get_object_or_404(Edition.objects, pk=number)
        try:
            return view(request, **kwargs)
        except PublishedEditionError:
            messages.error(request, _("This edition is published, and can no longer change. Copy it to a new draft."))
            return redirect(kwargs["edition"])
        except Edition.DoesNotExist:
            raise Http404 from None

    return require_http_methods(["GET", "HEAD", "POST"])(guarded)


def edition_page(
    request: HttpRequest, template: str, edition: Edition, tab: str, context: dict[str, Any], status: int = 200
) -> HttpResponse:
    common = {"title": edition.name, "edition": edition, "tab": tab, "current": current_digest()}
    return render(request, f"editions/{template}.html", common | context, status=status)


def word_changes(changes: Iterable[Change]) -> list[WordedChange]:
    return [word_change(change) for change in changes]
