"""What was typed reopens as typed, for as long as it gives the saved document."""

import json

import pytest
from django.conf import settings

from coefficients_admin.selectors import current_edition
from estimates import services
from estimates.models import Estimate, Membership, Role, Share
from estimates.pages.sharing.services import create_share
from tests.estimates.kinds.system.editor import TWO_IN_SERIES
from tests.releases.drafts import form_at

PROGRAM = {"area": "aviation", "lines": 77231}
COMPONENT = {"name": "ui", "PU": 1, "PF": 0.001, "TU": 2, "TA": 5, "TC": 10, "TE": 15}
COUNTS = {"size~helper": "points_indicative", "indicative.kept": "4", "indicative.read": "2"}
# A document, its editor's page, and what is typed there.
CASES = {
    "a time": (PROGRAM, "edit/testing/", {"mttr": "20 min"}),
    "a size helper": (PROGRAM, "edit/program/", COUNTS),
    "system": (TWO_IN_SERIES, "system/?at=0-0", {"mttr": "90 min", "block-name": "Renamed"}),
    "architecture": (
        {"kind": "architecture", "components": [COMPONENT]},
        "architecture/components/",
        {"components.0.PF": "2%"},
    ),
    "topology": ({"kind": "topology", "modules": 4}, "topology/", {"settings.0.p_link": "3%"}),
    "log": ({"kind": "growth", "failures": [1, 4]}, "log/", {"settings.0.mttf": "2k"}),
}


@pytest.fixture
def typed_into(project, owner, owner_client):
    def save(document, page, typed):
        estimate = services.create_estimate(project=project, author=owner, document=document, edition=current_edition())
        url = estimate.get_absolute_url() + page
        saved = owner_client.post(url, form_at(owner_client, url) | typed | {"go": "report"})
        assert saved.url == estimate.get_absolute_url()
        return Estimate.objects.get(pk=estimate.pk), url

    return save


@pytest.fixture
def colleague(project, make_user, client_of):
    user = make_user("colleague")
    Membership.objects.create(project=project, user=user, role=Role.EDITOR)
    return client_of(user)


def change(estimate, owner, **fields):
    revision = Estimate.objects.get(pk=estimate.pk).revision
    services.save_estimate(
        estimate=estimate,
        base=revision.number,
        author=owner,
        document=revision.document | fields,
        edition=current_edition(),
    )


@pytest.mark.parametrize("language", ["en", "ru"])
@pytest.mark.parametrize("case", CASES.values(), ids=CASES)
def test_it_reopens_as_typed_and_saves_the_same(typed_into, colleague, case, language):
    estimate, url = typed_into(*case)
    colleague.cookies[settings.LANGUAGE_COOKIE_NAME] = language

    form = form_at(colleague, url)

    assert case[2].items() <= form.items()
    assert colleague.post(url, form | {"go": "report"}).url == estimate.get_absolute_url()
    assert estimate.revisions.count() == 2


@pytest.mark.parametrize(("typist", "typed", "reader"), [("ru", "1,125", "en"), ("en", "1,125", "ru")])
def test_a_comma_keeps_the_meaning_that_it_had_for_its_typist(
    typed_into, owner_client, colleague, typist, typed, reader
):
    owner_client.cookies[settings.LANGUAGE_COOKIE_NAME] = typist
    colleague.cookies[settings.LANGUAGE_COOKIE_NAME] = reader
    document = PROGRAM | {"novelty": 1.125, "requirement": {"mttf": 2.125}}
    estimate, url = typed_into(document, "edit/testing/", {"testing": "~own", "testing~own": typed, "mttr": "20 min"})

    form = form_at(colleague, url)
    colleague.post(url, form | {"go": "report"})

    assert form["mttr"] == "20 min"
    assert estimate.revision.document["testing"] == (1.125 if typist == "ru" else 1125)
    assert estimate.revisions.count() == 2


def test_an_answer_that_was_changed_by_another_way_is_shown_as_it_now_is(typed_into, owner, owner_client):
    estimate, url = typed_into(PROGRAM, "edit/testing/", {"mttr": "20 min", "critical_share": "0.05"})

    change(estimate, owner, lines=5)
    assert form_at(owner_client, url)["mttr"] == "20 min"
    change(estimate, owner, mttr=2)
    assert form_at(owner_client, url)["mttr"] == "2"


def test_counts_that_no_longer_give_the_size_are_dropped(typed_into, owner, owner_client):
    estimate, url = typed_into(PROGRAM, "edit/program/", COUNTS)
    change(estimate, owner, function_points=999)

    owner_client.post(url, form_at(owner_client, url) | {"go": "report"})

    assert Estimate.objects.get().revision.document["function_points"] == 999


def test_an_alternative_starts_from_them(typed_into, owner_client):
    _estimate, url = typed_into(*CASES["a time"])

    assert form_at(owner_client, url + "?start=alternative")["mttr"] == "20 min"


def test_others_see_no_project_that_was_picked_and_not_used(typed_into, owner, colleague):
    unused = {"size_like~estimate": "1|5000.0|Secret project: Baseline", "lines": "42 thousand"}
    estimate, url = typed_into(PROGRAM, "edit/program/", unused)
    create_share(project=estimate.project, estimates=[estimate], author=owner)

    assert form_at(colleague, url)["lines"] == "42 thousand"
    assert "Secret" not in colleague.get(url).text
    assert "42 thousand" not in json.dumps(Share.objects.get().snapshot)
