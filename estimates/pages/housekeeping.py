"""Removes what has expired: at start-up, and then hourly, so that no scheduler is needed."""

import logging
import time
from datetime import timedelta

from django.conf import settings
from django.contrib.sessions.models import Session
from django.db import DatabaseError
from django.db.models import Q
from django.http import HttpRequest, HttpResponse
from django.utils import timezone

from estimates.accounts.models import Tally, Token
from estimates.bulk import purge_abandoned
from estimates.models import Draft
from estimates.pages.downloads.renderer import remove_abandoned_folders
from reliability.models import Submission
from reliability.server import staging
from reliability.server.middleware import Handler
from reliability.server.once import REMEMBERED_FOR

_EVERY_SECONDS = 3600


def remove_expired() -> None:
    remove_abandoned_folders()
    now = timezone.now()
    # By then a visitor's session has ended too. A user's draft with no changes was kept only for pages left open.
    idle = Draft.objects.filter(changed_at__lt=now - timedelta(seconds=settings.SESSION_COOKIE_AGE))
    idle.filter(Q(user=None) | Q(has_changes=False)).delete()
    Session.objects.filter(expire_date__lt=now).delete()
    Token.objects.filter(expires_at__lt=now).delete()
    Tally.objects.filter(expires_at__lt=now).delete()
    Submission.objects.filter(created_at__lt=now - REMEMBERED_FOR).delete()
    staging.remove_expired()
    purge_abandoned()


def hourly(get_response: Handler) -> Handler:
    due = time.monotonic() + _EVERY_SECONDS

    def middleware(request: HttpRequest) -> HttpResponse:
        nonlocal due
        if time.monotonic() >= due:
            due = time.monotonic() + _EVERY_SECONDS
            try:
                remove_expired()
            except DatabaseError:
                logging.getLogger("relicast").exception("Expired records were not removed")
        return get_response(request)

    return middleware
