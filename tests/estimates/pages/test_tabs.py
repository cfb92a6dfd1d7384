"""A report's tabs, on every page that shows one."""

import re

import pytest
from django.urls import reverse

from estimates.pages.sharing.services import create_share
from estimates.reports.blocks import Content, Paragraph, Report, Tab
from estimates.reports.html.page import report_context
from tests.pages import text_of


@pytest.fixture(params=["estimate", "earlier", "shared", "example", "visitor"])
def opened(request, client, owner_client, owner, estimate):
    """Gets a program's report with a query."""
    reader, url = owner_client, estimate.get_absolute_url()
    if request.param == "earlier":
        url = reverse("earlier-report", args=[estimate.pk, 1])
    elif request.param == "shared":
        reader, url = (
            client,
            create_share(project=estimate.project, estimates=[estimate], author=owner).get_absolute_url(),
        )
    elif request.param == "example":
        reader, url = client, reverse("example", args=[1])
    elif request.param == "visitor":
        client.post("/new/program/", {"lines": "77k", "go": "report"})
        reader, url = client, reverse("visitor-report")
    return lambda **query: reader.get(url, query)


def test_each_tab_has_an_address_of_its_own(opened):
    answer, analysis, calculation = opened(), opened(tab="analysis"), opened(tab="calculation")

    links = re.search(r'<nav class="tabs".*?</nav>', analysis.text, re.S)[0]
    assert re.findall(r'href="\./\??(?:draft=[-\w]+(?:&amp;)?)?(?:tab=(\w+))?"( aria-current)?', links) == [
        ("", ""),
        ("analysis", " aria-current"),
        ("calculation", ""),
    ]
    for marker, page in (("headline-sentence", answer), ('id="labour"', analysis), ('id="working"', calculation)):
        assert [one for one in (answer, analysis, calculation) if marker in one.text] == [page]
    assert text_of(opened(tab="answer")) == text_of(answer)
    assert re.search(r'href="report\.pdf\?(draft=[-\w]+&amp;)?language=en"', calculation.text)
    assert opened(tab="nothing").status_code == 404


def test_only_the_tab_that_is_shown_is_built():
    built = []

    def tab(key):
        return Tab(key, key, lambda: built.append(key) or Content([Paragraph(key)]))

    assert report_context(Report("x", [tab("a"), tab("b"), tab("c")]), "b")["opening"] == "<p>b</p>"
    assert built == ["b"]
