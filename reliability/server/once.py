"""Lets a form create something once, however often it is sent. `{% form_key %}` gives the form its key."""

import hashlib
import json
from collections.abc import Callable
from dataclasses import dataclass
from datetime import timedelta
from operator import methodcaller
from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse, HttpResponseRedirect
from django.utils.deprecation import MiddlewareMixin
from django.utils.translation import gettext as _

from reliability.models import Submission

FORM_KEY = "form_key"
REMEMBERED_FOR = timedelta(days=14)


class SentBefore(Exception):
    """Reports that the same form has already created something, which is at `location`."""

    def __init__(self, location: str) -> None:
        self.location = location


@dataclass(frozen=True)
class FormKey:
    """Identifies one sending of a form. A view hands it to the service that creates, and that spends it."""

    digest: str
    # Where the same form leads when it is sent again: an address, or a function of what was created.
    leads_to: str | Callable[[Any], str] = methodcaller("get_absolute_url")

    @classmethod
    def of(cls, request: HttpRequest, leads_to: str | Callable[[Any], str] = leads_to) -> "FormKey":
        return cls(_digest(request), leads_to)

    def spend(self, created: Any = None) -> None:
        """Uses the key up, inside the transaction that creates. Raises SentBefore, which rolls that back."""
        if not self.digest:
            return
        location = self.leads_to if isinstance(self.leads_to, str) else self.leads_to(created)
        # Of two forms sent together, the second waits here for the first to commit.
        submission, is_new = Submission.objects.get_or_create(digest=self.digest, defaults={"location": location})
        if not is_new:
            raise SentBefore(submission.location)


# For a program's call, which is obeyed every time.
NO_KEY = FormKey("")


class RepeatedForms(MiddlewareMixin):
    """Leads a form whose key is spent to where it led the first time."""

    def process_view(self, request: HttpRequest, *_view: Any) -> HttpResponse | None:
        # Before the view, which would compute for nothing, or refuse the form because of what it has created.
        # The requests that htmx sends while somebody types create nothing, and must not wait for the database.
        earlier = (
            "HX-Request" not in request.headers
            and (digest := _digest(request))
            and Submission.objects.filter(digest=digest).first()
        )
        return self._lead(request, earlier.location) if earlier else None

    def process_exception(self, request: HttpRequest, error: Exception) -> HttpResponse | None:
        return self._lead(request, error.location) if isinstance(error, SentBefore) else None

    def _lead(self, request: HttpRequest, location: str) -> HttpResponse:
        messages.info(request, _("This form was sent before, so nothing was added a second time."))
        return HttpResponseRedirect(location)


def _digest(request: HttpRequest) -> str:
    """Identifies what was sent. A program's post has no key, and is obeyed every time."""
    if not (request.COOKIES and request.POST.get(FORM_KEY) and request.user.is_authenticated):
        return ""
    fields = sorted(field for field in request.POST.lists() if field[0] != "csrfmiddlewaretoken")
    digest = hashlib.sha256(json.dumps([request.user.pk, request.get_full_path(), fields]).encode())
    for _name, files in request.FILES.lists():
        for file in files:
            for chunk in file.chunks():
                digest.update(chunk)
            file.seek(0)
    return digest.hexdigest()
