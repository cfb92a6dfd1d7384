import pytest
from axe_playwright_python.sync_playwright import Axe
from django.db import OperationalError
from django.db.backends.utils import CursorWrapper
from playwright.sync_api import expect

pytestmark = pytest.mark.slow


@pytest.fixture
def outage():
    """Begins with `outage.begin()`, and ends with `outage.undo()`."""

    def away(*_):
        raise OperationalError

    with pytest.MonkeyPatch.context() as patch:
        patch.begin = lambda: patch.setattr(CursorWrapper, "_execute", away)
        yield patch


def test_autosave_resumes_by_itself(open_page, owner_client, outage, problems):
    page = open_page(owner_client)
    page.goto("/new/program/")
    outage.begin()
    page.fill("[name=lines]", "42k")
    expect(page.get_by_text("could not be saved")).to_be_visible()
    with page.expect_response(lambda response: response.status == 204):
        outage.undo()

    expect(page.get_by_text("could not be saved")).to_be_hidden()
    page.reload()
    expect(page.locator("[name=lines]")).to_have_value("42k")
    problems.clear()


@pytest.mark.parametrize(("locale", "width", "label"), [("en", 1280, "Send again"), ("ru", 390, "Отправить ещё раз")])
def test_a_button_pressed_meanwhile_loses_no_answer(open_page, owner_client, outage, problems, locale, width, label):
    page = open_page(owner_client, width, locale=locale)
    page.goto("/new/program/")
    draft = page.url
    outage.begin()
    page.fill("[name=lines]", "42k")
    page.press("[name=lines]", "Enter")
    expect(page.get_by_role("button", name=label)).to_be_visible()
    assert Axe().run(page).violations_count == 0

    outage.undo()
    page.get_by_role("button", name=label).click()
    expect(page.locator("#editor")).to_be_visible()
    page.goto(draft)
    expect(page.locator("[name=lines]")).to_have_value("42k")
    problems.clear()
