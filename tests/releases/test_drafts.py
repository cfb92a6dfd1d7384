"""A draft that a release stored opens with what was typed, and saves to the document that the release made of it."""

import re

import pytest

from estimates.models import Draft
from tests.releases.drafts import finish, form_at, set_up
from tests.releases.keep import kept

CASES = {f"{version}: {name}": case for version, cases in kept("drafts").items() for name, case in cases.items()}


@pytest.mark.parametrize("case", CASES.values(), ids=CASES)
def test_it_opens_as_typed_and_saves_the_same(case, db):
    user, client, root, estimate = set_up(case)
    if case.get("is_visitor"):
        session = client.session
        session["visitor"] = "somebody"
        session.save()
        Draft.objects.create(visitor="somebody", **case["stored"])
    else:
        Draft.objects.create(user=user, target=str(estimate.pk) if estimate else "", **case["stored"])

    offers = client.get(estimate.get_absolute_url() if estimate else "/", follow=True).text
    assert client.get(re.search(r'href="([^"]*\?draft=[^"]*)"', offers)[1], follow=True).status_code == 200
    for page, texts in case["shown"].items():
        assert set(texts) - set(form_at(client, root + page).values()) == set(), page
    assert finish(case, user, client, root + list(case["shown"])[-1]) == case["saved"]
