"""Drives the system editor as a browser without JavaScript would."""

from html.parser import HTMLParser

from django.urls import reverse

from coefficients_admin.selectors import current_edition
from estimates import services
from estimates.models import Estimate
from estimates.reports.report_input import ReportInput
from tests.pages import text_of

TWO_IN_SERIES = {
    "kind": "system",
    "blocks": {"pump": {"mttf": 1000, "mttr": 2}, "valve": {"lambda": 0.003, "mttr": 1}},
    "structure": {"series": ["pump", "valve"]},
}


def add_system(project, author, document=TWO_IN_SERIES, name="Plant"):
    return services.create_estimate(
        project=project, author=author, name=name, document=document, edition=current_edition()
    )


def from_template(client, project, key="series"):
    return Editor(client, None, reverse("system-add", args=[project.pk]) + f"?start={key}")


def latest(estimate):
    estimate.refresh_from_db()
    return ReportInput.of(estimate)


class _Fields(HTMLParser):
    def __init__(self, page):
        super().__init__()
        self.values, self.open = {}, None
        self.feed(page[page.index('<form id="editor"') :])

    def handle_starttag(self, tag, attributes):
        given = dict(attributes)
        if tag == "input" and "name" in given:
            self.values[given["name"]] = given["value"]
        elif tag in ("select", "textarea"):
            self.open = given["name"]
        elif tag == "option" and ("selected" in given or self.open not in self.values):
            self.values[self.open] = given["value"]

    def handle_data(self, data):
        if self.open == "table":
            self.values["table"], self.open = data.removeprefix("\n"), None


class Editor:
    def __init__(self, client, system, url=None):
        self.client, self.system, self.url = client, system, url or reverse("system-edit", args=[system.pk])
        self.page = client.get(self.url, follow=True)

    @property
    def fields(self):
        return _Fields(self.page.text).values

    @property
    def text(self):
        return text_of(self.page)

    def send(self, **typed):
        named = {name.replace("_", "-"): value for name, value in typed.items()}
        self.page = self.client.post(self.url, self.fields | named, follow=True)
        return self

    def do(self, *actions, **typed):
        for action in actions:
            self.send(do=action, **typed)
            typed = {}
        return self

    def save(self, **typed):
        self.send(go="report", **typed)
        self.system = self.system or Estimate.objects.filter(kind="system").last()
        assert self.page.request["PATH_INFO"] == self.system.get_absolute_url(), self.text
        return latest(self.system)
