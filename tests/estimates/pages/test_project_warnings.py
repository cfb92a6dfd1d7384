"""A warning that only the project can tell reaches every place where the estimate's figures do."""

import io

import openpyxl
import pytest
from django.test import Client
from django.urls import reverse

from coefficients_admin.selectors import current_edition
from estimates import services
from estimates.api.tokens import issue_token
from estimates.kinds.system.links import copy_of
from estimates.pages.downloads import process
from estimates.pages.downloads.render import make_here
from estimates.pages.sharing.services import create_share
from tests.pages import text_of

CHANGED = "copied from an estimate that has changed since"


def system(source):
    return {"kind": "system", "blocks": {"app": copy_of(source.revision)}, "structure": "app"}


def architecture(source):
    times = {"PU": 1, "TU": 1, "TA": 1, "TC": 1, "TE": 1}
    component = {"name": "app", "lambda": source.revision.result["lambda"], "source": origin(source), **times}
    return {"kind": "architecture", "time_unit": "s", "components": [component]}


def topology(source):
    density = source.revision.result["fault_density"]
    return {"kind": "topology", "modules": 5, "p_module": density, "source": origin(source)}


def origin(source):
    return {"estimate": str(source.pk), "revision": 1}


@pytest.fixture
def add(project, owner):
    return lambda document: services.create_estimate(
        project=project, author=owner, document=document, edition=current_edition()
    )


@pytest.fixture
def change(estimate, owner):
    def save(**answers):
        document, base = estimate.revision.document | answers, estimate.revisions.count()
        services.save_estimate(estimate=estimate, base=base, author=owner, document=document, edition=current_edition())

    return save


@pytest.fixture
def everywhere(owner_client, project, owner, monkeypatch):
    """The text of each place that shows the first of two estimates."""
    monkeypatch.setattr(process, "make_in_turn", lambda job, **options: make_here(job))

    def workbook(url):
        book = openpyxl.load_workbook(io.BytesIO(owner_client.get(url).content))
        return " ".join(str(cell) for sheet in book for row in sheet.values for cell in row)

    def texts(first, second):
        api = Client(headers={"Authorization": f"Bearer {issue_token(user=owner, name='t')}"})
        kind, share = f"?kind={first.kind}", create_share(project=project, estimates=[first], author=owner)
        return {
            "report": text_of(owner_client.get(first.get_absolute_url())),
            "comparison": text_of(owner_client.get(reverse("comparison", args=[project.pk]) + kind)),
            "link": text_of(Client().get(share.get_absolute_url())),
            "download": workbook(f"{first.get_absolute_url()}report.xlsx"),
            "downloaded comparison": workbook(f"{project.get_absolute_url()}compare/report.xlsx{kind}"),
            "API": api.get(f"/api/v1/estimates/{first.pk}").text,
            "API comparison": api.get(f"/api/v1/projects/{project.pk}/comparison{kind}").text,
        }

    return texts


@pytest.mark.parametrize("document", [system, pytest.param(architecture, marks=pytest.mark.slow), topology])
def test_a_changed_source_is_told_everywhere(document, estimate, add, change, everywhere, owner_client, project):
    pair = add(document(estimate)), add(document(estimate))
    comparison = reverse("comparison", args=[project.pk]) + f"?kind={pair[0].kind}"
    change(requirement={"mttf": 1})
    # These two are cached.
    assert not [url for url in (pair[0].get_absolute_url(), comparison) if CHANGED in owner_client.get(url).text]
    assert CHANGED not in owner_client.get(project.get_absolute_url()).text

    change(team="senior")

    assert [place for place, text in everywhere(*pair).items() if CHANGED not in text] == []
    assert owner_client.get(project.get_absolute_url()).text.count(CHANGED) == 2


def test_a_deleted_source_is_told_until_it_is_back(estimate, add, owner, owner_client):
    url = add(system(estimate)).get_absolute_url()

    for deleted in (True, False):
        services.set_deleted(item=estimate, deleted=deleted, author=owner)
        assert ("no longer in this project: app" in text_of(owner_client.get(url))) == deleted


def test_a_copied_figure_is_named_in_words(owner_client, add, change, estimate):
    modules = add(topology(estimate))
    change(team="senior")

    assert f"{CHANGED}: the chance of a fault in a module." in text_of(owner_client.get(modules.get_absolute_url()))
