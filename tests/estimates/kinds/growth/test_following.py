"""A log that follows an estimate."""

import html
import re

import pytest
from django.urls import reverse

from coefficients_admin.selectors import current_edition
from estimates import services
from estimates.links import fill_links
from estimates.models import Estimate
from estimates.pages.downloads import process
from estimates.pages.downloads.render import make_here
from estimates.pages.sharing.services import create_share
from estimates.pages.transfer.exporting import export_project
from reliability.engine.problems import Refusal
from tests.estimates.kinds.growth.logs import GROWING, WEEKLY, Editor
from tests.estimates.kinds.system.editor import Editor as SystemEditor
from tests.estimates.kinds.system.editor import add_system, latest
from tests.estimates.pages.transfer.projects import send
from tests.estimates.reports import samples
from tests.pages import text_of, value_of


@pytest.fixture
def tracked(estimate, owner_client):
    owner_client.post(reverse("track-testing", args=[estimate.pk]), {"name": "Test", "unit": "hours", "planned": "900"})
    editor = Editor(owner_client, Estimate.objects.get(kind="growth"))
    editor.press("paste", {"pasted": "\n".join(map(str, GROWING["failures"])), "pasted_at": "failures.0.time"})
    editor.save()
    return Estimate.objects.get(kind="growth")


def test_both_reports_set_the_prediction_against_what_was_found(estimate, tracked, owner_client):
    predicted = estimate.revision.result
    expected = predicted["interval"]["faults_initial"][1] * (1 - 1 / predicted["Q"])
    prior = tracked.revision.result["prior"]
    assert prior["by_planned"][1] == pytest.approx(expected, rel=0.1)

    for one in (estimate, tracked):
        text = text_of(owner_client.get(one.get_absolute_url()))
        assert re.search(rf"predicted: {round(prior['by_now'][1]):,} failures .*found: 100\.", text)
    assert reverse("track-testing", args=[estimate.pk]) in owner_client.get(estimate.get_absolute_url()).text


def test_both_documents_do_so_too(estimate, tracked, owner_client, monkeypatch):
    monkeypatch.setattr(process, "make", lambda job, *_limits: make_here(job))
    expected = round(tracked.revision.result["prior"]["by_now"][1])

    for one in (estimate, tracked):
        text = samples.text_of(owner_client.get(one.get_absolute_url() + "report.docx?chapters=verdict").content)
        assert re.search(rf"number of failures at {expected:,}, .* The number found is 100\.", text)


def test_a_finished_log_fills_in_the_outcome(estimate, tracked, owner_client):
    link = re.search(r'href="([^"]*/outcome/[^"]*)"', owner_client.get(tracked.get_absolute_url()).text)[1]

    assert str(estimate.pk) in link
    page = owner_client.get(html.unescape(link))
    assert value_of(page, "faults_before") == "100"
    assert not re.search(r'name="faults" value="\d', page.text)


def test_a_link_holds_nothing_of_the_estimate_but_its_figures(estimate, tracked, owner):
    snapshot = str(create_share(project=tracked.project, estimates=[tracked], author=owner).snapshot)

    assert "by_planned" in snapshot
    assert str(estimate.pk) not in snapshot
    assert "77231" not in snapshot


def test_an_exported_project_comes_back_with_the_log_following_its_own_estimate(tracked, client_of, make_user):
    page = send(client_of(make_user("other")), export_project(tracked.project))
    program, log = Estimate.objects.exclude(project=tracked.project).order_by("position")

    assert page.status_code == 200
    assert log.revision.result == tracked.revision.result
    assert log.revision.document["source"]["estimate"] == str(program.pk)


def test_a_changed_estimate_is_offered_and_taken(estimate, tracked, owner, owner_client):
    smaller = estimate.revision.document | {"lines": 9000}
    services.save_estimate(estimate=estimate, base=1, author=owner, document=smaller, edition=current_edition())
    editor = Editor(owner_client, tracked)

    assert "Take the latest values" in editor.press("stay")
    editor.press("latest-values")
    saved = editor.save().document
    assert (saved["program"]["lines"], saved["source"]["revision"]) == (9000, 2)
    assert not editor.save(estimate="").document.keys() & {"program", "result", "source", "planned"}


def test_a_callers_result_comes_from_the_revision_that_it_names(estimate, add_log, owner):
    log, real = add_log(GROWING), estimate.revision.result
    source, forged = {"estimate": str(estimate.pk), "revision": 1}, real | {"faults_initial": 1}

    def filled(**fields):
        return fill_links(GROWING | {"planned": 900} | fields, current_edition(), log)

    assert filled(source=source, result=forged)["result"]["faults_initial"] == real["faults_initial"]
    for fields, code in [
        ({"program": {"lines": 5}, "result": forged}, "needs_field"),
        ({"source": source | {"revision": 2}}, "unknown_link"),
        ({"source": source, "program": {"lines": 5}}, "link_differs"),
    ]:
        with pytest.raises(Refusal) as refusal:
            filled(**fields)
        assert refusal.value.problems[0].code == code


def test_a_log_in_hours_feeds_a_block_and_the_system_follows_it(add_log, owner, owner_client):
    log, in_days = add_log(GROWING | {"unit": "minutes"}), add_log(WEEKLY)
    example, system = add_log(GROWING | {"simulated": True}), add_system(log.project, owner)
    editor = SystemEditor(owner_client, system).do("select:0-0")
    assert [str(one.pk) in editor.page.text for one in (log, in_days, example)] == [True, False, False]

    saved = editor.do("keep", source=str(log.pk)).save()
    assert saved.result.mttf == pytest.approx(1 / (60 * log.revision.result["rate"][1] + 0.003))
    assert "Taken from a failure log: pump" in editor.text
    assert str(log.pk) not in str(create_share(project=log.project, estimates=[system], author=owner).snapshot)

    later = Editor(owner_client, log).save(observed="900").result["rate"][1]
    assert "Update the figures" in owner_client.get(system.get_absolute_url()).text
    owner_client.post(reverse("system-update", args=[system.pk]))
    assert latest(system).result.mttf == pytest.approx(1 / (60 * later + 0.003))
    assert "Update the figures" not in owner_client.get(system.get_absolute_url()).text

    typed = SystemEditor(owner_client, system).do("select:0-0").do("keep", source="typed").save(amount="0.5")
    assert typed.document["blocks"]["pump"] == {"lambda": 0.5, "mttr": 2, "part": "software"}


def test_a_warning_gives_the_count_found_in_full(add_log, owner_client):
    periods = [{"end": 7 * week, "failures": count} for week, count in enumerate((600, 400, 200, 34), 1)]
    log = add_log({"kind": "growth", "unit": "days", "periods": periods, "program": {"lines": 90}, "planned": 30})

    text = text_of(owner_client.get(log.get_absolute_url()))

    assert log.revision.result["prior"]["conflict"]
    assert "1,234" in text
    assert "1,230" not in text
