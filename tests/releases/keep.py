"""Keeps what this release stores, for every later one to open: `python -m tests.releases.keep [PATH]`.

It writes VERSION.backup.gz, and VERSION.facts.json with the secrets and with the figures that the pages show.
Beside them go VERSION.project.gz, VERSION.openapi.json, VERSION.routes.json, VERSION.drafts.json and
VERSION.warnings.json.
"""

import gzip
import json
import os
import re
import sys
import tempfile
from pathlib import Path

from reliability import __version__
from reliability.cli.options import set_up_django

_FIGURE = re.compile(r"\d[\d,]*(?:\.\d+)?%?")


def kept(part):
    """Every release's VERSION.PART.json, by its version."""
    ending = f".{part}.json"
    files = sorted(Path(__file__).parent.glob("*" + ending))
    assert files, part
    return {path.name.removesuffix(ending): json.loads(path.read_text(encoding="utf-8")) for path in files}


def figures_in(text):
    return set(_FIGURE.findall(text))


def pages(facts):
    """Each with who opens it, and the figures and words that it must go on showing."""
    from django.test import Client

    from coefficients_admin.models import Edition
    from estimates.accounts.models import User
    from estimates.kinds.registry import PRESENTATIONS
    from estimates.models import Draft, Estimate, Share
    from tests.pages import continued, text_of, whole_report

    def seen(who, path, *words, figures=True):
        client = Client()
        if who:
            client.force_login(User.objects.get(username=facts[who]))
        page = whole_report(client, continued(client, path))
        assert all(word in page.text for word in words), (path, words)
        shown = sorted(figures_in(text_of(page))) if figures else []
        return {"who": who, "path": path, "status": page.status_code, "words": words, "figures": " ".join(shown)}

    for estimate in Estimate.objects.filter(deleted_at=None).order_by("created_at"):
        url = estimate.get_absolute_url()
        yield seen("owner", url, estimate.name)
        events = estimate.revisions.exclude(events=None).values_list("events__new_name", flat=True)
        yield seen("owner", url + "results/", *events, figures=False)
        for revision in estimate.revisions.exclude(pk=estimate.current_id):
            yield seen("owner", f"{url}results/{revision.number}/")
        if Draft.objects.filter(target=str(estimate.pk), has_changes=True).exists():
            yield seen(
                "owner", PRESENTATIONS[estimate.kind].editor_url(estimate), facts["typed"][estimate.kind], figures=False
            )
    for share in Share.objects.all():
        yield seen("", share.get_absolute_url(), figures=not share.revoked_at)
    for edition in Edition.with_private.all():
        if edition.digest:
            yield seen("owner", f"/editions/{edition.digest}/", edition.name)
        if edition.is_private:
            yield seen("", f"/editions/{edition.digest}/", figures=False)
        else:
            yield seen("methodologist", edition.get_absolute_url(), edition.name, figures=False)
    yield seen("methodologist", "/admin/coefficients_admin/edition/trail/", "Gone", "From our records", figures=False)
    yield seen("administrator", "/admin/accounts/user/", "auditor", figures=False)
    yield seen("owner", "/history/", "Старый автопилот")


def results():
    """Each revision's own numbers to the last digit, by its address in the API."""
    from estimates.models import Revision

    return {
        f"/api/v1/estimates/{one.estimate_id}/revisions/{one.number}": {
            field: value for field, value in one.result.items() if isinstance(value, float)
        }
        for one in Revision.objects.filter(estimate__deleted_at=None)
    }


def install():
    """Fills the data folder's database, and returns the secrets."""
    from reliability import settings

    settings.STORAGES = {"staticfiles": {"BACKEND": "django.contrib.staticfiles.storage.StaticFilesStorage"}}
    settings.ALLOWED_HOSTS = ["testserver"]
    set_up_django()
    from reliability.database.startup import migrate
    from tests.releases.records import fill

    migrate()
    return fill()


def main(stem):
    backup = Path(f"{stem}.backup.gz")
    if backup.exists():
        sys.exit(f"{backup} exists. What a release stored is never changed: raise the version first.")
    facts = install()
    from estimates.models import Project
    from estimates.pages.transfer.exporting import export_project
    from reliability.database.backups.saving import back_up
    from tests.releases.drafts import record_drafts
    from tests.releases.interface import record_openapi, record_routes, record_warnings

    facts |= {"pages": list(pages(facts)), "results": results()}
    del facts["typed"]
    project = Project.objects.filter(name=facts["invited_to"]).latest("created_at")
    Path(f"{stem}.project.gz").write_bytes(gzip.compress(export_project(project)))
    parts = {"facts": facts, "openapi": record_openapi(), "routes": record_routes(), "drafts": record_drafts()}
    parts["warnings"] = record_warnings()
    for name, part in parts.items():
        Path(f"{stem}.{name}.json").write_text(json.dumps(part, ensure_ascii=False, indent=1) + "\n", encoding="utf-8")
    with backup.open("wb") as stream:
        back_up(stream)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        os.environ.pop("DATABASE_URL", None)
        os.environ["RELICAST_DATA"] = folder
        main(sys.argv[1] if sys.argv[1:] else Path(__file__).parent / __version__)
