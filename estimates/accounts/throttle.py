"""Limits what needs no account: guessing passwords, signing up, asking for mail, computing and downloading."""

import ipaddress
import threading
import time
from collections import defaultdict
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import timedelta
from functools import wraps
from typing import Any, TypeVar, cast

from django.db import transaction
from django.db.models import F
from django.http import HttpRequest
from django.utils import timezone
from django.utils.crypto import salted_hmac

from estimates.accounts.models import Tally
from estimates.accounts.turns import TURNS, Throttled

View = TypeVar("View", bound=Callable[..., Any])


@dataclass(frozen=True)
class Allowance:
    name: str
    most: float
    period: timedelta

    def spend(self, who: str, amount: float = 1) -> None:
        """Counts first and refuses after, so that requests sent together cannot all slip under the limit."""
        now = timezone.now()
        fresh = {"amount": 0, "expires_at": now + self.period}
        with transaction.atomic():
            tally, _is_new = Tally.objects.select_for_update().get_or_create(key=self._key(who), defaults=fresh)
            if tally.expires_at <= now:
                tally.amount, tally.expires_at = 0, now + self.period
            tally.amount += amount
            tally.save()
        if tally.amount > self.most:
            raise Throttled((tally.expires_at - now).total_seconds())

    def refund(self, who: str) -> None:
        Tally.objects.filter(key=self._key(who)).update(amount=F("amount") - 1)

    def _key(self, who: str) -> str:
        return salted_hmac(self.name, who, algorithm="sha256").hexdigest()


# A whole office may share one address, so the limits by address alone are wide.
PASSWORDS_FOR_A_NAME = Allowance("passwords for a name", 10, timedelta(minutes=15))
PASSWORDS = Allowance("passwords", 100, timedelta(minutes=15))
SIGN_UPS = Allowance("sign-ups", 60, timedelta(hours=1))
MAIL_TO_ONE_PERSON = Allowance("mail to one person", 3, timedelta(hours=1))
MAIL = Allowance("mail", 30, timedelta(hours=1))
COMPUTING_SECONDS = Allowance("computing", 30, timedelta(minutes=1))
# The same rate over a longer time, so that a class can download all at once.
DOWNLOAD_SECONDS = Allowance("downloads", 300, timedelta(minutes=10))
# What visitors' drafts may add to the database.
VISITORS_BYTES = Allowance("visitors' drafts", 20 * 2**20, timedelta(days=1))


def client_of(request: HttpRequest) -> str:
    """Returns the client's address. An IPv6 client is its whole /64, in which it may take any address."""
    try:
        address = ipaddress.ip_address(request.META.get("REMOTE_ADDR", ""))
    except ValueError:
        return ""
    if isinstance(address, ipaddress.IPv4Address):
        return str(address)
    return str(address.ipv4_mapped or ipaddress.ip_network((int(address), 64), strict=False))


class Meter:
    """Charges processor time to visitors' addresses, so waiting is free.

    It adds up a worker's short requests, so that a keystroke in the wizard seldom touches the database.
    """

    _REPORT_AFTER_SECONDS = 0.5
    _MAX_CLIENTS = 10_000
    # Longer than an account's, since a whole class may press a button at once.
    _PATIENCE_SECONDS = 5

    def __init__(self, allowance: Allowance, clock: Callable[[], float] = time.thread_time) -> None:
        self._allowance, self._clock = allowance, clock
        self._lock = threading.Lock()
        self._unreported: dict[str, float] = defaultdict(float)
        self._refused_until: dict[str, float] = {}

    def wait_for(self, client: str) -> float:
        return max(0, self._refused_until.get(client, 0) - time.monotonic())

    def add(self, client: str, seconds: float) -> None:
        with self._lock:
            if len(self._unreported) + len(self._refused_until) > self._MAX_CLIENTS:
                self.clear()
            self._unreported[client] += seconds
            if self._unreported[client] < self._REPORT_AFTER_SECONDS:
                return
            seconds = self._unreported.pop(client)
        try:
            self._allowance.spend(client, seconds)
        except Throttled as throttled:
            self._refused_until[client] = time.monotonic() + throttled.seconds

    def clear(self) -> None:
        self._unreported.clear()
        self._refused_until.clear()

    @contextmanager
    def charging(self, request: HttpRequest) -> Iterator[None]:
        """Runs a visitor's work in the turn of their address. Raises Throttled if that has used up its allowance."""
        client, started = client_of(request), self._clock()
        if (wait := self.wait_for(client)) and not request.user.is_authenticated:
            raise Throttled(wait)
        try:
            with TURNS.request(client, self._PATIENCE_SECONDS):
                yield
        finally:
            # A view that never asked who is there is charged: asking would cost more than the live panel does.
            if not (request.session.accessed and request.user.is_authenticated):
                self.add(client, self._clock() - started)

    def metered(self, view: View) -> View:
        @wraps(view)
        def within_allowance(request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
            with self.charging(request):
                return view(request, *args, **kwargs)

        return cast(View, within_allowance)


METER = Meter(COMPUTING_SECONDS)
metered = METER.metered
