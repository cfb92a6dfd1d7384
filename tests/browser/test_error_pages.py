"""Each error page, reached as a user would reach it, says what to do next."""

import pytest
from django.utils import timezone
from playwright.sync_api import expect

from estimates.accounts import throttle, turns
from estimates.models import Share
from estimates.pages.downloads import process
from estimates.pages.sharing import views as sharing
from estimates.pages.transfer import exporting
from reliability.engine import time_limit
from reliability.engine.problems import Problem, Refusal
from reliability.server import uploads
from tests.browser.tour import failing

pytestmark = pytest.mark.slow

ADVICE = {
    "400": ("reload the page and try again", "обновите страницу и попробуйте ещё раз"),
    "403": ("ask an administrator for access", "попросите доступ у администратора"),
    "403 for an old form": ("reload the page and send it again", "обновите страницу и отправьте форму ещё раз"),
    "404": ("Check the address", "Проверьте адрес"),
    "404 for a viewer": ("ask the owner to make you an editor", "попросите владельца сделать вас редактором"),
    "404 for a cut link": ("Ask the person who sent it", "Попросите у отправителя новую"),
    "410": ("It has expired. Ask the person who sent it", "истёк. Попросите у отправителя новую"),
    "404 for an invitation": ("ask the person who sent it", "попросите у отправителя новое"),
    "429": ("Try again in 2 minutes", "Повторите через 2 минуты"),
    "429 for a download": ("Keep this page open", "Не закрывайте эту страницу"),
    "422 for long work": ("try with fewer alternatives", "возьмите меньше вариантов"),
    "500": ("tell the administrator", "сообщите администратору"),
}


def test_error_pages_say_what_to_do_next(tour, monkeypatch, settings):
    world, seen = tour.world, set()

    def check(page, name):
        tour.look(page, name, ".narrow a.button", status=int(name[:3]))
        expect(page.locator("main")).to_contain_text(ADVICE[name][tour.language == "ru"])
        seen.add(name)

    check(tour.go("methodologist", "admin:accounts_user_changelist"), "403")
    check(tour.go("visitor", "/nowhere/"), "404")
    check(page := tour.go("viewer", "wizard-edit", world.estimate.pk, "team"), "404 for a viewer")
    page.locator(".narrow a.button").click()
    expect(page.get_by_role("link", name=world.project.name)).to_be_visible()

    check(tour.go("visitor", "shared", world.share.token[:-3]), "404 for a cut link")
    Share.objects.update(expires_at=timezone.now())
    check(tour.go("visitor", "shared", world.share.token), "410")
    world.invitation.token.delete()
    check(tour.go("visitor", world.invitation_path), "404 for an invitation")

    page = tour.go("visitor", "wizard", "program")
    page.context.clear_cookies()
    tour.press(page, "Next")
    check(page, "403 for an old form")

    with monkeypatch.context() as patch:
        patch.setattr(time_limit, "MAX_SECONDS", 0)
        check(tour.go("owner", "estimate", world.estimate.pk), "422 for long work")
    monkeypatch.setattr(turns, "RETRY_SECONDS", 3600)
    monkeypatch.setattr(process, "make", failing(turns.Busy()))
    check(tour.go("owner", "download-estimate", world.estimate.pk, "pdf"), "429 for a download")
    monkeypatch.setattr(throttle.METER, "wait_for", lambda client: 100)
    check(tour.go("visitor", "visitor-report"), "429")
    monkeypatch.setattr(sharing, "working_share", failing(RuntimeError()))
    check(tour.go("visitor", "shared", world.share.token), "500")
    settings.ALLOWED_HOSTS = ["relicast.example.org"]
    check(tour.go("visitor", "home"), "400")

    assert tour.found == []
    assert seen == ADVICE.keys()


def test_a_download_that_was_turned_away_starts_by_itself(tour, monkeypatch):
    monkeypatch.setattr(turns, "RETRY_SECONDS", 1)
    monkeypatch.setattr(process, "make", failing(turns.Busy()))
    page = tour.go("owner", "download-estimate", tour.world.estimate.pk, "pdf")

    with page.expect_download() as started:
        monkeypatch.setattr(process, "make", lambda job, *limits: b"the file")

    assert started.value.path().read_bytes() == b"the file"
    tour.look(page, "429 after its download", status=429)
    assert tour.found == []


def test_pages_for_what_is_too_large_or_damaged_say_what_to_do_next(tour, monkeypatch):
    def check(page, name, status, english, russian):
        tour.look(page, name, ".narrow a.button", status=status)
        expect(page.locator("main")).to_contain_text(russian if tour.language == "ru" else english)

    page = tour.go("owner", "import-project")
    monkeypatch.setattr(uploads, "MAX_BODY_BYTES", 1000)
    page.set_input_files("[name=file]", {"name": "huge.json", "mimeType": "application/json", "buffer": bytes(1000)})
    with page.expect_navigation():
        page.locator("main button.primary").click()
    check(page, "413", 413, "up to 10 MB", "до 10 МБ")

    monkeypatch.setattr(exporting, "MAX_REVISIONS", 0)
    page = tour.go("owner", "export-project", tour.world.project.pk)
    check(page, "a large export", 200, "only the latest revisions", "только последние")

    monkeypatch.setattr(process, "make", failing(Refusal(Problem("unprintable_result"))))
    page = tour.go("owner", "download-estimate", tour.world.estimate.pk, "pdf")
    check(page, "422 for a download", 422, "Change the estimate and save it", "сохраните")

    assert tour.found == []
