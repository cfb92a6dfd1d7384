"""Short ways to use the workbench from tests."""

from html.parser import HTMLParser

from django.urls import reverse

from coefficients_admin import services
from tests.helpers import edition_with
from tests.pages import value_of

TESTER = services.Actor("tester", "command")


class EditorPage(HTMLParser):
    """A table's form as a browser would send it. After a refusal it holds the page that came back."""

    def __init__(self, client, url):
        super().__init__()
        self.client, self.url = client, url
        self._load(client.get(url))

    def save(self, changes=()):
        sent = {name: text for name, text in (self.fields | dict(changes)).items() if text is not None}
        response = self.client.post(self.url, sent, follow=True)
        self._load(response)
        return response

    def _load(self, response):
        self.fields = {}
        self.feed(response.text.partition('id="editor"')[2])

    def handle_starttag(self, tag, attributes):
        given = dict(attributes)
        if tag == "select":
            self._select = given["name"]
        elif tag == "option" and "selected" in given:
            self.fields[self._select] = given["value"]
        elif tag == "input" and (given.get("type") != "checkbox" or "checked" in given):
            self.fields[given["name"]] = given.get("value", "on")


def press_publish(client, draft, **fields):
    url = reverse("admin:edition-publish", args=[draft.pk])
    sent = {"name": draft.name, "note": "Our data", **fields}
    return client.post(url, {"seen": draft.content().id} | sent, follow=True)


def press_move(client, estimate):
    url = reverse("move-estimate", args=[estimate.pk])
    return client.post(url, {"shown": value_of(client.get(url), "shown")}, follow=True)


def draft_with(table, key, /, **changes):
    return services.import_draft(content=edition_with(table, key, **changes), by=TESTER)[0]


def publish_with(table, key, /, name="Ours", **changes):
    return services.publish(draft=draft_with(table, key, **changes), name=name, note="Our data", by=TESTER)


def cell(edition, table, key):
    return edition.rows.get(table=table, key=key)
