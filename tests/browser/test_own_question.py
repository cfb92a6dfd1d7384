"""A methodologist adds a question, and a manager answers it beside a factor of their own."""

import re

import pytest
from django.urls import reverse
from playwright.sync_api import expect

from coefficients_admin import services
from coefficients_admin.models import CurrentEdition
from coefficients_admin.roles import set_methodologist
from reliability.wording.language import gettext, use_language
from tests.browser.usable import misfits
from tests.coefficients_admin.workbench import TESTER, press_publish

pytestmark = pytest.mark.slow
QUESTION = {
    **{"name": "Code review", "label_en": "Is code reviewed?", "label_ru": "Код рецензируют?", "source": "Our audit"},
    **{"hint_en": "By a colleague, before it is merged.", "hint_ru": "Коллегой, до слияния."},
    **{"0.label_en": "Never", "0.label_ru": "Никогда", "0.value": "1"},
    **{"1.label_en": "Every change", "1.label_ru": "Каждую правку", "1.value": "0.5"},
}


@pytest.mark.parametrize(("language", "width", "has_scripts"), [("en", 1280, True), ("ru", 390, False)])
def test_from_a_question_to_a_report(open_page, make_user, client_of, owner_client, language, width, has_scripts):
    def say(words):
        with use_language(language):
            return gettext(words)

    def press(words):
        if has_scripts:
            assert misfits(page) == []
        with page.expect_navigation():
            page.get_by_role("button", name=say(words), exact=True).click()

    set_methodologist(maria := make_user("maria"), True)
    draft = services.copy_to_draft(edition=CurrentEdition.objects.get().edition, name="Ours", by=TESTER)
    bench = open_page(client_of(maria))
    bench.goto(reverse("admin:edition-new-question", args=[draft.pk]))
    for name, text in QUESTION.items():
        bench.fill(f'[name="{name}"]', text)
    bench.check("[name=can_change]")
    with bench.expect_navigation():
        bench.press("[name=name]", "Enter")
    press_publish(client_of(maria), draft)

    page = open_page(owner_client, locale=language, width=width, java_script_enabled=has_scripts)
    page.goto("/new/plan/")
    page.check("[name=area][value=management]")
    page.fill("[name=lines]", "50000")
    page.get_by_text(title := QUESTION[f"label_{language}"]).click()
    page.get_by_label(QUESTION[f"1.label_{language}"]).check()
    expect(page.get_by_label(say("Name of the factor"))).to_be_hidden()
    page.get_by_text(say("Add a factor of your own")).click()
    page.get_by_label(say("Name of the factor")).fill("code review")
    page.get_by_label(say("What share of the bugs would it stop before testing?")).fill("20%")
    press("Add another factor")
    expect(page.locator('[name="own.0.name"]')).to_have_attribute("aria-invalid", "true")
    page.fill('[name="own.0.name"]', "CI")
    if has_scripts:
        # 200 bugs, halved, less a fifth, and a tenth of those escape. Each brings 3.3 incidents in a year.
        expect(page.locator("#live-incidents")).to_have_text(re.compile("^2[67]$"))
    press("Next")
    press("Save and see the report")

    expect(page.locator("main")).to_contain_text("CI ×0.8" if language == "en" else "CI ×0,8")
    page.get_by_role("link", name=say("Worked calculation")).click()
    expect(page.locator("main")).to_contain_text(title)
    expect(page.locator("main")).to_contain_text(say("{name} (own judgement)").format(name="CI"))
