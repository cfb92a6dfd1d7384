"""An upload that an earlier release held in a draft is still there to finish after the upgrade."""

import uuid
from pathlib import Path

import pytest

from estimates.accounts.models import User
from estimates.models import Draft, Estimate
from reliability.database import migrating
from reliability.database.backups.file import Reader
from reliability.database.backups.restoring import restore
from tests.pages import text_of

KEY = "5f0c1d7e9a3b4c5d8e6f7a8b9c0d1e2f"
WEEKS = {"name": "", "rows": [2, 3, 4], "ignored": [], "decimal_mark": ".", "problems": [], "notes": []} | {
    "columns": [
        {"index": 0, "heading": "week", "role": "period", "holds": "numbers", "cells": ["1", "2", "3"]},
        {"index": 1, "heading": "failures", "role": "failures", "holds": "numbers", "cells": ["70", "50", "21"]},
    ]
}
REFUSED = {
    "sheet": "components",
    "problems": [["failed_formula", {"given": "#REF!", "row": 2, "column": "C", "heading": "PF"}]],
    "unlisted": 0,
    "text": "name;PU;PF\nGateway;1;often",
    "rows": [{"id": 0, "name": "Gateway", "PU": 1.0, "PF": "often"}],
    "settings": {},
}


def hold_uploads(apps):
    drafts, estimates = (apps.get_model("estimates", name).objects for name in ("Draft", "Estimate"))
    for draft in drafts.exclude(user=None):
        kind = estimates.get(pk=draft.target).kind
        if kind == "architecture":
            drafts.filter(pk=draft.pk).update(answers=draft.answers | {"refused": REFUSED})
        elif kind == "growth":
            target = str(uuid.uuid5(uuid.UUID(draft.target), "upload"))
            held = {"sheets": [WEEKS], "key": KEY, "answers": {}, "where": {}}
            drafts.create(user_id=draft.user_id, target=target, answers=held)


@pytest.mark.slow
@pytest.mark.django_db(transaction=True)
@pytest.mark.parametrize("release", ["0.1.0", "0.2.0"])
def test_a_logs_file_and_a_refused_table_outlive_the_upgrade(release, client, monkeypatch):
    with (Path(__file__).parent / f"{release}.backup.gz").open("rb") as stream:
        backup, upgrade = Reader(stream), migrating.bring_up_to_date
        earlier = migrating.models_after(backup.header.migrations)
        monkeypatch.setattr(migrating, "bring_up_to_date", lambda: (hold_uploads(earlier), upgrade()))
        restore(backup, replace=True)
    client.force_login(User.objects.get(username="ольга"))
    edited = Estimate.objects.filter(pk__in=list(Draft.objects.exclude(user=None).values_list("target", flat=True)))

    architecture = edited.get(kind="architecture")
    draft = Draft.objects.get(target=architecture.pk)
    page = client.get(f"{architecture.get_absolute_url()}architecture/components/?{draft.query}")
    assert REFUSED["text"] in page.text
    assert "import-anyway" in page.text
    assert not Draft.objects.filter(answers__has_any_keys=["refused", "where"]).exists()
    for log in edited.filter(kind="growth"):
        assert "141" in text_of(client.get(f"{log.get_absolute_url()}log/import/?upload={KEY}", follow=True))
    assert release == "0.1.0" or edited.filter(kind="growth")
