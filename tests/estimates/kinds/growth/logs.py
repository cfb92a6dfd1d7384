"""Logs for the tests, and a way to drive their editor as a browser without JavaScript would."""

import math

from django.urls import reverse

from estimates.models import Estimate
from tests.pages import text_of
from tests.releases.drafts import form_at

# The times at which 40 ln(1 + t / 50) passes each whole number: growth with no noise.
GROWING = {
    "kind": "growth",
    "failures": [round(50 * math.expm1(count / 40), 2) for count in range(1, 101)],
    "observed": 560,
    "requirement": {"mttf": 18},
}
STEADY = {"kind": "growth", "failures": list(range(10, 610, 10)), "requirement": {"mttf": 50}}
WEEKLY = {
    "kind": "growth",
    "unit": "days",
    "start": "2026-03-02",
    "periods": [{"end": 7 * week, "failures": count} for week, count in enumerate((30, 22, 15, 11, 8, 5, 4, 3), 1)],
    "requirement": {"mttf": 3},
}


class Editor:
    """Edits a saved log, or with a `query` in its place drafts a new one."""

    def __init__(self, client, log=None, query=""):
        self.client, self.log = client, log
        self.url = reverse("edit-log", args=[log.pk]) if log else client.get(reverse("new-log") + query).url

    @property
    def fields(self):
        return form_at(self.client, self.url)

    def press(self, go, typed=None, **settings):
        typed = (typed or {}) | {f"settings.0.{name}": text for name, text in settings.items()}
        self.page = self.client.post(self.url, self.fields | typed | {"go": go}, follow=True)
        return text_of(self.page)

    def save(self, typed=None, **settings):
        text = self.press("report", typed, **settings)
        self.log = self.log or Estimate.objects.get()
        assert self.page.request["PATH_INFO"] == self.log.get_absolute_url(), text
        return Estimate.objects.get(pk=self.log.pk).revision
