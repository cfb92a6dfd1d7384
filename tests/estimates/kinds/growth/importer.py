"""Drives a log's import as a browser without JavaScript would."""

from html.parser import HTMLParser

from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from estimates.models import Estimate
from tests.pages import text_of


class _Form(HTMLParser):
    """Collects what the preview's form would send, and the name of each input by its id."""

    def __init__(self, page):
        super().__init__()
        self.values, self.names, self.select = {}, {}, None
        self.feed(page[page.find('id="log-import"') :])

    def handle_starttag(self, tag, attributes):
        given = dict(attributes)
        if tag in ("input", "select"):
            self.names[given.get("id")] = self.select = given["name"]
            is_sent = tag == "input" and ("checked" in given or given.get("type") not in ("radio", "checkbox"))
            self.values.setdefault(given["name"], []).extend([given.get("value", "on")] if is_sent else [])
        elif tag == "option" and "selected" in given:
            self.values[self.select] = [given["value"]]


class Importer:
    def __init__(self, client, log, address=""):
        self.client, self.log, self.address = client, log, address or reverse("import-log", args=[log.pk])

    def send(self, text):
        file = SimpleUploadedFile("log.csv", text.encode() if isinstance(text, str) else text)
        self.page = self.client.post(self.address, {"file": file}, follow=True)
        self.url = self.page.wsgi_request.get_full_path()
        return text_of(self.page)

    def press(self, go="accept", typed=None, **answers):
        """Changes some inputs, each named or given by its id, and presses a button."""
        form = _Form(self.page.text)
        changed = (typed or {}) | {f"answer.{key}": answer for key, answer in answers.items()}
        changed = {form.names.get(name, name): value for name, value in changed.items()}
        assert changed.keys() <= form.values.keys(), list(form.values)
        page = self.client.post(self.url, form.values | changed | {"go": go}, follow=True)
        self.page = page if 'id="log-import"' in page.text else self.page
        return text_of(page)

    @property
    def revision(self):
        return Estimate.objects.get(pk=self.log.pk).revision
