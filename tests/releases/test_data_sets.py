"""Each release's whole database, restored and migrated, opens as it did. `keep.py` adds a release's files."""

import json
from pathlib import Path

import pytest
from django.apps import apps
from django.conf import global_settings
from django.test import Client
from django.utils import timezone

from estimates.models import Revision, Share
from reliability import settings as production
from reliability.database.backups.file import Reader
from reliability.database.backups.restoring import restore
from reliability.database.backups.saving import LEFT_OUT
from tests.marks import slow
from tests.pages import continued, text_of, whole_report
from tests.releases.keep import figures_in
from tests.releases.records import fill

FOLDER = Path(__file__).parent
# Hours of testing and limits, which 0.1.0 rounded to the nearest, as they are now rounded to the safe side.
ROUNDED_ANEW = {"1,100": "1,140", "960": "964", "69": "69.1", "160,000": "165,000", "0.033": "0.0333", "115,": "115"}
# Lengths of testing, which were multiples of the usual one.
AS_SHARES = {"0.658": "65.8%", "0.671": "67.1%"}
# Never stored: the points of a test plan's chart, and its second count of hours, from when there were two laws.
BY_TWO_LAWS = {
    *("200", "600", "800", "1,200", "1,400", "2,240", "418", "185", "82.3", "36.5", "16.2", "7.19", "3.19"),
    *("3.82", "1.70", "0.753", "0.334", "0.148", "0.0658", "0.0292", "0.0130"),
    *("0.342", "0.179", "0.121", "0.0916", "0.0616", "0.0529"),
}
# Never stored: the monthly counts with which the Answer of 0.2.0 gave a goal, longer testing or another answer.
BY_THE_MONTH = {
    *("24.3", "50%", "38", "4.7", "73", "8.9", "61", "31", "20", "7.5"),
    *("44", "8.1", "3.6", "0.70", "0.28", "1.2", "0.61", "0.15"),
}
RELEASES = sorted(
    (path.name.removesuffix(".backup.gz") for path in FOLDER.glob("*.backup.gz")),
    key=lambda version: [int(part) for part in version.split(".")],
)


@pytest.mark.slow
def test_the_next_data_set_will_have_a_record_of_every_model(db):
    fill()
    models = [model for model in apps.get_models(include_auto_created=True) if not model._meta.proxy]
    empty = {model._meta.label_lower for model in models if not model._base_manager.exists()}

    assert empty - LEFT_OUT == set(), "Add it in records.py."


@pytest.mark.django_db(transaction=True)
@pytest.mark.parametrize("release", [RELEASES[0], *map(slow, RELEASES[1:])])
def test_it_opens_with_the_same_figures(release, settings, monkeypatch):
    facts = json.loads((FOLDER / f"{release}.facts.json").read_text(encoding="utf-8"))
    with (FOLDER / f"{release}.backup.gz").open("rb") as stream:
        backup = Reader(stream)
        restore(backup, replace=True)
    # Or its invitation, links and upload would have expired.
    monkeypatch.setattr(timezone, "now", lambda: backup.header.made_at)
    settings.PASSWORD_HASHERS = vars(production).get("PASSWORD_HASHERS", global_settings.PASSWORD_HASHERS)

    clients = {"": Client()}
    for who in ("owner", "administrator", "methodologist"):
        clients[who] = Client()
        form = {"username": facts[who], "password": facts["password"]}
        assert clients[who].post("/account/sign-in/", form).status_code == 302

    for kept in facts["pages"]:
        page = whole_report(clients[kept["who"]], continued(clients[kept["who"]], kept["path"]))
        assert page.status_code == kept["status"], kept["path"]
        assert [word for word in kept["words"] if word not in page.text] == [], kept["path"]
        shown = figures_in(text_of(page))
        written = ROUNDED_ANEW | AS_SHARES
        missing = {figure for figure in kept["figures"].split() if not {figure, written.get(figure)} & shown}
        if 'id="test-plan"' in page.text:
            missing -= BY_TWO_LAWS | BY_THE_MONTH
        assert missing == set(), kept["path"]

    for share in Share.objects.all():
        shown = Revision.objects.filter(pk__in=share.revision_ids)
        assert sorted(one.estimate_id for one in shown) == sorted(one.pk for one in share.estimates.all())

    api = Client(headers={"Authorization": f"Bearer {facts['token']}"})
    for path, stored in facts["results"].items():
        assert api.get(path).json()["result"].items() >= stored.items()

    assert clients["methodologist"].post(facts["invitation"]).status_code == 302
    assert facts["invited_to"] in text_of(clients["methodologist"].get("/projects/"))
    saved = clients["owner"].post("/new/program/", {"lines": "77k", "go": "report"}, follow=True)
    assert saved.redirect_chain[-1][0].startswith("/estimates/")
