"""A test client that stays with its draft, as one tab of a browser does."""

import re
from urllib.parse import parse_qs, urlsplit
from uuid import uuid4

from django.test import Client

# The part of an editor's path that all its steps share.
_EDITOR = re.compile(
    r"(/projects/[^/]+)?/new/|/estimates/[^/]+/(edit/|system/$|architecture/|topology/|log/)|/projects/[^/]+/draft/\w+/"
)


def draft_in(url):
    return parse_qs(urlsplit(url).query).get("draft", [None])[0]


def without_draft(url):
    return re.sub(r"\?(?=#|$)", "", re.sub(r"draft=[-0-9a-f]{36}&?", "", url))


class Tab(Client):
    """Adds its draft's key to an editor's address that has none, and takes it off the redirects that it gets.

    A test can then go from page to page by their paths. Use Django's own client to test the keys themselves.
    """

    def __init__(self, *arguments, **options):
        super().__init__(*arguments, **options)
        self.drafts = {}

    def request(self, **request):
        editor = _EDITOR.match(request["PATH_INFO"])
        if editor:
            query = request.get("QUERY_STRING", "")
            if not (key := draft_in(f"?{query}")):
                key = self.drafts.get(editor[0]) or str(uuid4())
                request["QUERY_STRING"] = "&".join(filter(None, [f"draft={key}", query]))
            self.drafts[editor[0]] = key
        response = super().request(**request)
        address = response.get("Location") or response.get("Content-Location") or ""
        if (led_to := _EDITOR.match(urlsplit(address).path)) and draft_in(address):
            self.drafts[led_to[0]] = draft_in(address)
            if "Location" in response:
                response["Location"] = without_draft(address)
        elif editor and led_to and editor[0] == led_to[0]:
            raise AssertionError(f"The editor has lost its draft on the way to {address}")
        elif editor and request["REQUEST_METHOD"] == "POST" and re.fullmatch(r"/estimates/[^/]+/", address):
            del self.drafts[editor[0]]
        return response
