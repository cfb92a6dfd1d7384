"""Each tab has a draft of its own, and saves what it shows. These tabs run no script, unless they `autosave`."""

import html
import re
from datetime import timedelta

import pytest
from django.test import Client
from django.urls import reverse
from django.utils import timezone

from coefficients_admin.selectors import current_edition
from estimates import services
from estimates.editor import versions
from estimates.kinds.registry import PRESENTATIONS
from estimates.models import Draft, Estimate, Project
from estimates.pages.housekeeping import remove_expired
from tests.estimates.editor.test_drafts import KINDS
from tests.pages import text_of
from tests.releases.drafts import form_in

pytestmark = pytest.mark.django_db
STATE = ("draft", "version", "page", "base", "base_name", "signed_in", "at")


class Window:
    def __init__(self, browser, url):
        self.browser, self.history = browser, []
        self._show(browser.get(url, follow=True), url)

    def _show(self, response, url):
        assert response.status_code == 200
        self.url = response.redirect_chain[-1][0] if response.redirect_chain else url
        self.page, self.fields, self.changed = response, form_in(response), {}
        self.history.append(self.url)
        return self

    @property
    def action(self):
        return html.unescape(re.search(r'<form id="editor"[^>]* action="([^"]*)"', self.page.text)[1])

    def press(self, go, typed=None):
        posted = self.fields | self.changed | (typed or {}) | {"go": go}
        return self._show(self.browser.post(self.action, posted, follow=True), self.action)

    def autosave(self, typed):
        self.changed |= typed
        posted = {name: self.fields[name] for name in STATE if name in self.fields} | self.changed
        response = self.browser.post(self.action, posted, headers={"HX-Request": "true"})
        self.url = self.history[-1] = response["Content-Location"]
        return self

    def duplicate(self):
        return Window(self.browser, self.url)

    def back(self):
        *self.history, url, _left = self.history
        return self._show(self.browser.get(url, follow=True), url)

    def offers(self):
        return [html.unescape(url) for url in re.findall(r'href="([^"]*)">Continue<', self.page.text)]


@pytest.fixture
def browser(owner):
    client = Client()
    client.force_login(owner)
    return client


class Edited:
    def __init__(self, kind, project, owner):
        document, self.input, self.path, _other = KINDS[kind]
        self.estimate = services.create_estimate(
            project=project, author=owner, document=document, edition=current_edition()
        )
        self.url = PRESENTATIONS[kind].editor_url(self.estimate).replace("/check/", "/program/") + "?at=0-0"
        self.stay = "program" if kind == "program" else "stay"
        self.original = self.saved()

    def saved(self, estimate=None):
        part = Estimate.objects.get(pk=(estimate or self.estimate).pk).revision.document
        for step in self.path:
            part = part[step]
        return part


@pytest.fixture(params=KINDS)
def edited(request, project, owner):
    return Edited(request.param, project, owner)


def sizes():
    return sorted((one.project.name, one.revision.document["lines"]) for one in Estimate.objects.all())


@pytest.mark.parametrize("is_duplicate", [False, True])
def test_a_tab_saves_what_it_shows_whatever_another_has_sent(browser, edited, is_duplicate):
    first = Window(browser, edited.url)
    second = first.duplicate() if is_duplicate else Window(browser, edited.url)
    first.autosave({edited.input: "7"})
    second.press(edited.stay)

    assert second.fields[edited.input] == Window(browser, edited.url).fields[edited.input] != "7"
    assert Window(browser, first.url + "&at=0-0").fields[edited.input] == "7"
    first.autosave({}).press("report")
    assert edited.saved() == 7


def test_a_duplicate_keeps_the_answers_of_its_moment_on_every_step(browser, estimate):
    first = Window(browser, reverse("wizard-edit", args=[estimate.pk, "program"])).autosave({"lines": "5"})
    second = Window(browser, first.url.replace("/program/", "/check/"))
    first.autosave({"lines": "6"}).press("next").press("next", {"team": "junior"})

    second.press("report")

    assert estimate.revisions.get(number=2).document == {"format": 1, "area": "aviation", "lines": 5}
    assert first.press("program").fields["lines"] == "6"


def test_discarding_in_one_tab_leaves_the_other_its_answers(browser, edited):
    first = Window(browser, edited.url).press(edited.stay, {edited.input: "7"})
    second = first.duplicate()

    first.press("discard")
    second.press("report")

    assert edited.saved() == 7


def test_a_page_may_write_more_often_than_versions_are_kept(browser, monkeypatch):
    monkeypatch.setattr(versions, "_MAX_EARLIER_VERSIONS", 2)
    tab = Window(browser, "/new/program/").press("next", {"lines": "5", "name": "One"})
    for number in range(2, 9):
        tab.autosave({"team": "~own", "team~own": f"1.{number}"})

    tab.press("report")

    assert Estimate.objects.get().revision.document == {"format": 1, "lines": 5, "team": 1.8}


def test_a_page_whose_version_is_forgotten_saves_nothing_unseen(browser, monkeypatch):
    monkeypatch.setattr(versions, "_MAX_EARLIER_VERSIONS", 2)
    first = Window(browser, "/new/program/").press("program", {"lines": "5"})
    second = Window(browser, first.url.replace("/program/", "/team/"))
    for size in range(6, 12):
        first.press("program", {"lines": size})

    second.press("report", {"team": "junior"})

    assert (sizes(), second.fields["team"]) == ([], "junior")
    assert "out of date" in text_of(second.page)
    assert first.press("team").fields["team"] != "junior"


@pytest.mark.parametrize("is_duplicate", [False, True])
@pytest.mark.parametrize("saves_before_the_other_types", [False, True])
def test_two_new_projects_stay_two(browser, is_duplicate, saves_before_the_other_types):
    first = Window(browser, "/new/program/")
    second = first.duplicate() if is_duplicate else Window(browser, "/new/program/")
    first.press("next", {"lines": "5", "name": "One"})
    if saves_before_the_other_types:
        first.press("report")
    second.press("next", {"lines": "6", "name": "Two"})
    if not saves_before_the_other_types:
        first.press("report")
    second.press("report")

    assert sizes() == [("One", 5), ("Two", 6)]


def sign_in(browser, password):
    return browser.post(reverse("sign-in"), {"username": "owner", "password": password}, follow=True)


def test_a_visitors_two_tabs_give_two_reports_and_two_projects(owner, password):
    browser = Client()
    tabs = [Window(browser, "/new/program/") for _tab in range(3)]
    for tab, name, size in zip(tabs, ("One", "Two", "Three"), ("5", "6", "many"), strict=True):
        tab.press("report", {"lines": size, "name": name})

    assert ["One" in Window(browser, tab.url).page.text for tab in tabs[:2]] == [True, False]
    landing = sign_in(browser, password)

    assert sizes() == [("One", 5), ("Two", 6)]
    assert form_in(landing)["lines"] == "many"


@pytest.mark.parametrize("size", ["5", "many"])
def test_a_visitors_tab_goes_on_after_a_sign_in_in_another(owner, password, size):
    browser = Client()
    tab = Window(browser, "/new/program/").press("program", {"lines": size, "name": "One"})
    sign_in(browser, password)

    tab.autosave({"lines": "6"}).press("next").press("report", {"team": "junior"})

    assert sizes() == [("One", 6)]
    assert Estimate.objects.get().revision.document["team"] == "junior"
    assert not Draft.objects.filter(has_changes=True).exists()


def test_back_shows_the_tabs_own_answers_and_after_saving_edits_its_estimate(browser):
    tab = Window(browser, "/new/program/").press("next", {"lines": "5", "name": "One"})
    Window(browser, "/new/program/").press("next", {"lines": "6"})

    assert tab.back().fields["lines"] == "5"
    tab.press("next").press("report", {"team": "junior"}).back().press("report", {"team": "senior"})

    assert Estimate.objects.get().revision.document == {"format": 1, "lines": 5, "team": "senior"}


def test_a_page_of_a_discarded_draft_never_reaches_a_saved_estimate(browser):
    first = Window(browser, "/new/program/").press("program", {"lines": "5", "name": "One"})
    left_open = first.duplicate()
    first.press("discard").press("report", {"lines": "6", "name": "Two"})

    left_open.press("report")

    assert sizes() == [("One", 5), ("Two", 6)]


def test_each_unfinished_draft_is_offered_until_it_is_saved(browser, edited):
    for typed in ("7", "8"):
        Window(browser, edited.url).autosave({edited.input: typed})
    report = Window(browser, edited.estimate.get_absolute_url())

    assert len(report.offers()) == len(Window(browser, edited.url).offers()) == 2
    Window(browser, report.offers()[1]).press("report")

    assert edited.saved() == 7
    assert len(Window(browser, edited.estimate.get_absolute_url()).offers()) == 1


def test_nobody_else_opens_a_draft_by_its_address(browser, make_user):
    tab = Window(browser, "/new/program/").press("program", {"lines": "5"})
    other = Client()
    other.force_login(make_user("other"))

    for stranger in (other, Client()):
        assert Window(stranger, tab.url).fields["lines"] == ""
        Window(stranger, tab.url).press("program", {"lines": "6"})
    assert tab.duplicate().fields["lines"] == "5"


def test_only_drafts_with_changes_outlive_a_fortnight(browser):
    Window(browser, "/new/program/").press("report", {"lines": "5"})
    Window(browser, "/new/program/").press("program", {"lines": "6"})
    Draft.objects.update(changed_at=timezone.now() - timedelta(days=15))

    remove_expired()

    assert [draft.answers["lines"] for draft in Draft.objects.all()] == ["6"]


def try_alternative(browser, edited):
    report = browser.get(edited.estimate.get_absolute_url()).text
    link = re.search(r'href="([^"]*)">Try an alternative', report)[1]
    return Window(browser, link.replace("/check/", "/program/") + "&at=0-0")


@pytest.mark.parametrize("go", ["stay", "discard"])
def test_trying_an_alternative_creates_nothing_until_it_is_saved(browser, edited, go):
    try_alternative(browser, edited).press(edited.stay if go == "stay" else go, {edited.input: "7"})

    assert (list(Estimate.objects.all()), edited.saved()) == ([edited.estimate], edited.original)


@pytest.mark.parametrize("is_resumed", [False, True])
def test_a_saved_alternative_leaves_its_original_alone(browser, edited, is_resumed):
    tab = try_alternative(browser, edited).press(edited.stay, {edited.input: "7"})
    Window(browser, edited.url).press("report", {edited.input: "9"})
    if is_resumed:
        tab = Window(browser, Window(browser, edited.estimate.get_absolute_url()).offers()[0])

    tab.press("report")

    alternative = Estimate.objects.last()
    assert (edited.saved(), edited.saved(alternative)) == (9, 7)
    assert re.fullmatch(r"[^:]+: .*7.*|Component · \w+", alternative.name)
    assert Project.objects.count() == 1
