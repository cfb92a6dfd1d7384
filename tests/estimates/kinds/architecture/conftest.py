import html
import re

import pytest

from coefficients_admin.selectors import current_edition
from estimates import services
from estimates.kinds.registry import PRESENTATIONS


class Editor:
    """An editor's pages, used as a browser with no script would use them."""

    def __init__(self, client, estimate, url=None):
        self.client, self.estimate = client, estimate
        self.url = url or PRESENTATIONS[estimate.kind].editor_url(estimate)

    def address(self, step):
        return self.url.replace("components/", step) if step else self.url

    def get(self, step=""):
        return self.client.get(self.address(step))

    def press(self, go, typed=None, step=""):
        return self.client.post(self.address(step), {"go": go, **(typed or {})}, follow=True)

    def save(self, typed=None):
        response = self.press("report", typed)
        assert response.resolver_match.url_name == "estimate", self.notes(response)
        self.estimate.refresh_from_db()
        return self.estimate.revision.document

    @staticmethod
    def notes(response):
        found = re.findall(r'data-(?:note|for)="([^"]+)"[^>]*>([^<]+)<', response.text)
        return {name: html.unescape(text) for name, text in found}


@pytest.fixture
def saved(project, owner):
    def save(document, name="Design"):
        return services.create_estimate(
            project=project, author=owner, name=name, document=document, edition=current_edition()
        )

    return save


@pytest.fixture
def edit(saved, owner_client):
    return lambda document: Editor(owner_client, saved(document))
