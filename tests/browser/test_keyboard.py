"""The main job on a phone's screen with no pointer: every stop of the focus must be in plain sight."""

import pytest
from django.urls import reverse
from playwright.sync_api import expect

from reliability.wording.language import gettext, use_language
from tests.access.world import World

pytestmark = pytest.mark.slow

_MAX_TABS = 120
_FOCUS_FAULT = """() => {
    const focused = document.activeElement;
    if (focused === document.body) return null;
    const style = getComputedStyle(focused), box = focused.getClientRects()[0];
    const fault = (what) => `${what}: ${focused.outerHTML.slice(0, 150)}`;
    if (style.outlineStyle === "none" || parseFloat(style.outlineWidth) < 2) return fault("no outline");
    if (box.width < 8 || box.height < 8) return fault("too small to see");
    // Of a table or a chart that is taller than the screen, a part is enough.
    const isTall = box.height > innerHeight / 2;
    const middle = (Math.max(box.top, 0) + Math.min(box.bottom, innerHeight)) / 2;
    const heights = isTall ? [middle] : [box.top + 2, box.bottom - 2];
    const isOnTop = heights.every((y) => focused.contains(document.elementFromPoint(box.left + box.width / 2, y)));
    return isOnTop ? null : fault("covered, or off the screen");
}"""


class Keyboard:
    def __init__(self, page, language):
        self.page, self.language = page, language

    def press(self, key):
        self.page.keyboard.press(key)
        assert self.page.evaluate(_FOCUS_FAULT) is None, self.page.url

    def reach(self, target, key="Tab"):
        target = self.page.locator(target) if isinstance(target, str) else target
        target.first.wait_for()
        for _ in range(_MAX_TABS):
            if target.evaluate_all("(all) => all.includes(document.activeElement)"):
                return
            self.press(key)
        pytest.fail(f"{key} does not reach {target} on {self.page.url}")

    def follow(self, words):
        with use_language(self.language):
            named = {"name": gettext(words), "exact": True}
        self.enter(self.page.get_by_role("button", **named).or_(self.page.get_by_role("link", **named)))

    def enter(self, target):
        self.reach(target)
        with self.page.expect_navigation():
            self.page.keyboard.press("Enter")

    def type(self, name, text):
        self.reach(f"[name={name}]")
        self.page.keyboard.press("Control+a")
        self.page.keyboard.type(text)

    def choose(self, name, value):
        self.reach(f"[name={name}]")
        self.reach(f"[name={name}][value={value}]", "ArrowDown")
        self.press("Space")


@pytest.mark.parametrize(
    ("language", "headline", "verdict"),
    [
        ("en", "one failure every 12 hours", "once every 18 hours, against 12 hours"),
        ("ru", "один отказ на 12 часов", "раз в 18 часов, а «"),
    ],
    ids=["en", "ru"],
)
def test_the_main_job_by_keyboard_alone(open_page, password, language, headline, verdict):
    page = open_page(locale=language, width=390, permissions=["clipboard-read", "clipboard-write"])
    keys = Keyboard(page, language)

    page.goto("/")
    keys.enter(".starts a[href='/new/program/']")
    keys.choose("area", "aviation")
    keys.type("lines", "77k")
    expect(page.locator("#live-faults")).to_have_text("990")
    for _step in range(4):
        keys.follow("Next")
    keys.follow("See the report")
    expect(page.locator(".headline")).to_contain_text(headline)
    keys.reach("#chart summary")
    keys.press("Enter")
    expect(page.locator("#chart table")).to_be_visible()
    keys.reach(".page-head .primary", "Shift+Tab")

    keys.follow("Keep this estimate")
    for name, text in {"username": "manager", "password1": password, "password2": password}.items():
        keys.type(name, text)
    keys.follow("Create an account")

    keys.follow("Try an alternative")
    keys.type("name", "Seniors")
    keys.enter("a[href$='#team']")
    keys.choose("team", "senior")
    keys.follow("Save and see the report")

    # A menu gives the focus back when it closes, and does not stay open over what comes next.
    menu = page.locator(".downloads")
    keys.reach(menu.locator("summary"))
    for key in ("Enter", "Tab", "Escape"):
        keys.press(key)
    expect(menu.locator("summary")).to_be_focused()
    keys.press("Enter")
    keys.reach(".next-steps a")
    expect(menu.locator(".menu-items")).to_be_hidden()
    keys.reach(".page-head .primary", "Shift+Tab")

    keys.follow("Compare")
    expect(page.locator(".headline")).to_contain_text(verdict)
    keys.follow("Share")
    keys.follow("Create a link")
    keys.reach("[data-copy]")
    keys.press("Enter")
    page.goto(page.evaluate("navigator.clipboard.readText()"))
    expect(page.locator(".headline")).to_contain_text(verdict)


def test_no_other_bar_covers_the_focus(open_page, db):
    world = World()
    page = open_page(world.client("owner"), locale="ru", width=390)
    keys = Keyboard(page, "ru")

    # The bar is at its tallest with an error in it.
    page.goto(reverse("edit-architecture", args=[world.of_kind("architecture").pk, "components"]))
    keys.type("'components.0.PF'", "?")
    expect(page.locator(".panel-offer")).to_be_visible()
    keys.reach(".step-actions .primary")
    page.goto(reverse("edit-topology", args=[world.of_kind("topology").pk]))
    keys.reach(".step-actions .primary")

    page = open_page(world.client("methodologist"), locale="ru", width=390)
    page.goto(reverse("admin:edition-edit", args=[world.draft.pk, "team"]))
    Keyboard(page, "ru").reach(".save-bar .primary")
