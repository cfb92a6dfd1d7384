"""A result that was edited by hand, and kept at import, still downloads or says why not."""

import pytest

from estimates.pages.downloads import views
from estimates.pages.downloads.job import DownloadJob
from estimates.pages.downloads.process import make
from estimates.pages.downloads.render import make_here
from estimates.pages.transfer.checking import checked_result
from reliability.engine import ENGINE_VERSION
from reliability.engine.editions.bundled import bundled_edition
from tests.estimates.reports.samples import text_of
from tests.fuzz.edits import places
from tests.fuzz.samples import DOCUMENTS
from tests.helpers import result_of

pytestmark = pytest.mark.slow

FLAG = {"code": "import_differs", "params": {"fields": ["trace"]}}


@pytest.mark.parametrize("extension", ["pdf", "docx", "xlsx"])
def test_a_kept_result_downloads_with_its_flag(extension):
    document = DOCUMENTS[0]
    claimed = result_of(document).to_json()
    for holder, key in list(places(claimed["trace"])):
        if key in ("symbol", "source"):
            holder[key] = '\x0b$}{"#\\\uffff'
    kept, is_flagged, _version = checked_result(document, claimed, bundled_edition(), {}, ENGINE_VERSION)
    order = DownloadJob(extension, "en", [{"name": "Edited", "document": document, "result": kept}], "2026-03-09")

    assert is_flagged
    assert "kept as they stood in an imported file" in text_of(make_here(order))


def test_a_kept_result_that_cannot_be_laid_out_gets_a_message(estimate, owner_client, monkeypatch, caplog):
    damaged = estimate.revision.result | {"trace": 0, "warnings": [FLAG]}
    monkeypatch.setattr(
        views.project_warnings, "alternative", lambda *_: {"name": "", "document": {}, "result": damaged}
    )
    page = owner_client.get(estimate.get_absolute_url() + "report.xlsx")

    assert page.status_code == 422
    assert "so that its result is recomputed" in page.text
    assert "Traceback" in caplog.text


def test_the_failure_of_a_computed_result_is_not_blamed_on_its_owner():
    damaged = result_of({"lines": 9}).to_json() | {"trace": 0}

    with pytest.raises(RuntimeError):
        make(DownloadJob("xlsx", "en", [{"name": "Ours", "document": {"lines": 9}, "result": damaged}], "2026-03-09"))
