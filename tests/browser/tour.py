"""A reader who goes from page to page, and notes whatever is wrong with each."""

import os
import re
from pathlib import Path

from django.urls import reverse
from django.utils import translation

from reliability.wording.language import gettext, use_language
from tests.access.world import SECRET, World
from tests.browser.usable import misfits, spoilt_labels, violations

_CHARTS_ARE_DRAWN = "() => [...document.querySelectorAll('.plot')].every((plot) => plot.querySelector('.main-svg'))"
_OPEN_FOLDS = "(selector) => document.querySelectorAll(selector).forEach((fold) => (fold.open = true))"
# Two names that the world's people typed, and a symbol that the Russian papers use too.
_LATIN = {"Draft", "Calls", "MTTF"}
# Django has no Russian for the names of permissions, nor of the links between its tables.
_PARTLY_ENGLISH = {"admin:auth_group_delete"}
_WORDS = """() => {
    const body = document.body.cloneNode(true);
    const foreign = "script, noscript, style, code, kbd, pre, textarea, [lang=en], select[name*=permissions]";
    body.querySelectorAll(foreign).forEach((one) => one.remove());
    const texts = document.createTreeWalker(body, NodeFilter.SHOW_TEXT), found = [document.title];
    while (texts.nextNode()) found.push(texts.currentNode.data);
    for (const name of ["aria-label", "title", "placeholder", "alt", "data-label", "data-confirm"])
        body.querySelectorAll(`[${name}]`).forEach((one) => found.push(one.getAttribute(name)));
    return found;
}"""


def failing(error):
    def fail(*arguments):
        raise error

    return fail


class Tour:
    def __init__(self, open_page, problems, language, width):
        self.world, self.language, self.width = World(), language, width
        self.found = []
        self._open_page, self._problems = open_page, problems
        self._pages, self._menus = {}, set()

    def page_of(self, person):
        if person not in self._pages:
            self._pages[person] = self._open_page(self.world.client(person), self.width, locale=self.language)
        return self._pages[person]

    def go(self, person, route, *arguments, query=""):
        page = self.page_of(person)
        page.goto((route if route.startswith("/") else reverse(route, args=arguments)) + query)
        return page

    def say(self, words):
        with use_language(self.language):
            return gettext(words)

    def press(self, page, words):
        with page.expect_navigation():
            page.get_by_role("button", name=self.say(words), exact=True).first.click()

    def look(self, page, name, shows="main, #content", status=200, folds="details:not(.menu)"):
        """`shows` proves that the page is in the state that `name` says."""
        page.locator(shows).first.wait_for()
        page.wait_for_function(_CHARTS_ARE_DRAWN)
        self._photograph(page, name)
        page.evaluate(_OPEN_FOLDS, folds)
        found = violations(page) + misfits(page) + list(self._faults_of_menus(page))
        found += [f"the label “{label}” is cut or overprinted" for label in spoilt_labels(page)]
        if page.get_attribute("html", "lang") != self.language:
            found.append("is in the other language")
        if self.language == "ru":
            found += [f"“{text}” is in English" for text in self._english(page) if name not in _PARTLY_ENGLISH]
            found += self._misfits_on_a_desktop(page)
        if (served := page.evaluate("performance.getEntriesByType('navigation')[0].responseStatus")) != status:
            found.append(f"has the status {served}")
        # The browser logs an error page's own status.
        found += [problem for problem in self._problems if f"status of {status} " not in problem]
        self._problems.clear()
        self.found += [f"{name}: {fault}" for fault in found]

    def _faults_of_menus(self, page):
        for menu in page.locator("details.menu").all():
            if (items := " ".join(menu.text_content().split())) in self._menus:
                continue
            self._menus.add(items)
            menu.locator("summary").first.click()
            box = menu.locator(".menu-items").bounding_box()
            if not 0 <= box["x"] <= self.width - box["width"]:
                yield f"the menu “{items}” leaves the screen"
            yield from violations(page, "details.menu[open]")
            page.keyboard.press("Escape")

    def _english(self, page):
        """A phrase with no Russian in it, or a message that has a translation, be it ours or Django's."""
        texts = {" ".join(text.split()) for text in page.evaluate(_WORDS)}
        with translation.override("ru"):
            return [
                text
                for text in sorted(texts - _LATIN)
                if len(text) > 1
                and not re.search(f"[а-я]|{SECRET}", text)
                and (re.search(r"\b[A-Za-z]{2,} [a-z]{2,}", text) or translation.gettext(text) != text)
            ]

    def _misfits_on_a_desktop(self, page):
        """Russian words are the longer ones, and a desktop's tables have columns that a phone's have not."""
        phone = page.viewport_size
        page.set_viewport_size(phone | {"width": 1280})
        found = misfits(page)
        page.set_viewport_size(phone)
        return found

    def _photograph(self, page, name):
        if folder := os.environ.get("RELICAST_SCREENSHOTS"):
            file = re.sub(r"\W+", "-", f"{self.width} {name}")
            page.screenshot(path=Path(folder, f"{file}.png"), full_page=True)
