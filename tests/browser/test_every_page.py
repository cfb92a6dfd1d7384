"""Every page, in English on a desktop and in Russian on a phone. RELICAST_SCREENSHOTS names a folder for pictures."""

import io

import pytest
from django.urls import reverse
from pypdf import PdfReader

from coefficients_admin.selectors import current_edition
from estimates import services
from estimates.accounts.models import User
from estimates.accounts.services import issue_setup_path
from estimates.kinds.architecture.pages import MATRIX
from estimates.kinds.architecture.pages import STEPS as ARCHITECTURE_STEPS
from estimates.kinds.program.wizard.questions import PUBLISHED
from estimates.kinds.registry import PRESENTATIONS
from estimates.links import program_snapshot, source_of
from estimates.models import Estimate, Project
from estimates.pages.downloads import process
from estimates.pages.transfer import views as transfer
from reliability.wording.language import use_language
from tests.access.table import RULES
from tests.access.test_routes import ROUTES
from tests.access.world import PROGRAM
from tests.browser.tour import failing
from tests.estimates.kinds.growth.logs import GROWING, WEEKLY
from tests.estimates.pages.test_outdated import from_earlier_engine
from tests.estimates.reports.samples import PAYMENTS
from tests.helpers import result_of

pytestmark = pytest.mark.slow

READERS = ("visitor", "owner", "methodologist", "administrator")


def upload(name, content):
    return {"name": name, "mimeType": "application/octet-stream", "buffer": content}


def test_every_route_that_gives_a_page(tour, monkeypatch):
    monkeypatch.setattr(process, "make", lambda order, *limits: b"")
    world, seen = tour.world, set()
    chosen = f"?e={world.estimate.pk}&e={world.share.estimates.exclude(pk=world.estimate.pk).get().pk}"
    for name, parameters, _pattern in ROUTES:
        rule = RULES[name]
        # The API's reference is django-ninja's own page, in English: test_api_pages.py tries it.
        if name.startswith("api:") or name in ("api-docs", "api-start") or not rule.get:
            continue
        page = tour.page_of(next(person for person in READERS if person in rule.get))
        with use_language(tour.language):
            url = world.url(name, parameters, rule.given) + (chosen if name in ("comparison", "links") else "")
        answer = page.request.get(url)
        if answer.headers["content-type"].startswith("text/html") and answer.url not in seen:
            seen.add(answer.url)
            page.goto(url)
            tour.look(page, f"{name} place" if "place" in parameters else name)
        if name.startswith("purge-"):
            for model in (Project, Estimate):
                model.objects.update(deleted_at=None)

    assert tour.found == []
    assert len(seen) > 50


def test_the_tabs_of_a_programs_report(tour):
    plan, longer = (tour.world.add(PAYMENTS | more) for more in ({"fault_cost": 900}, {"testing": {"length": 1.5}}))
    pages = {
        "plan": reverse("estimate", args=[plan.pk]) + "?",
        "plans": reverse("comparison", args=[tour.world.project.pk]) + f"?e={plan.pk}&e={longer.pk}&",
        "paper": reverse("estimate", args=[tour.world.estimate.pk]) + "?",
    }
    tabs = {
        "plan": "answer analysis calculation",
        "plans": "answer analysis",
        "paper": "analysis calculation empirical",
    }
    for name, url in pages.items():
        for tab in tabs[name].split():
            page = tour.go("owner", f"{url}tab={tab}")
            tour.look(page, f"{name} {tab}", ".tabs [aria-current]")
            if tab == "answer" and tour.width == 1280:
                box = page.locator("#chart .plot").bounding_box()
                assert box["y"] + box["height"] <= page.viewport_size["height"]
                assert len(PdfReader(io.BytesIO(page.pdf(format="A4"))).pages) == 1

    assert tour.found == []


def test_the_planning_path(tour):
    page = tour.go("visitor", "wizard", "plan")
    page.fill("[name=function_points]", "420")
    tour.look(page, "plan")
    page.check("[name='size~helper'][value=points_estimated]")
    tour.look(page, "plan's size helper")
    page.check("[name='size~helper'][value='']")
    tour.press(page, "Next")
    tour.look(page, "goal", "[name='requirement.per_month']")
    tour.press(page, "Next")
    tour.look(page, "plan check", ".review")

    assert tour.found == []


def test_the_wizard(tour):
    for slug in list(PUBLISHED.steps)[1:-1]:
        tour.look(tour.go("visitor", "wizard", slug), f"wizard {slug}")
    page = tour.go("visitor", "wizard", "program")
    page.fill("[name=lines]", "?")
    tour.press(page, "Next")
    tour.look(page, "wizard error", ".error-summary")
    page.fill("[name=lines]", "80k..125k")
    tour.press(page, "See the report now")
    tour.look(page, "visitor's report", ".headline")
    tour.look(tour.go("visitor", "wizard", "check"), "wizard check", ".review")

    estimate = tour.world.estimate
    page = tour.go("owner", "wizard-edit", estimate.pk, "team")
    page.check("[name=team][value='~own']")
    page.fill("[name='team~own']", "2")
    document, author = PROGRAM | {"team": "senior"}, tour.world.users["editor"]
    services.save_estimate(estimate=estimate, base=2, author=author, document=document, edition=current_edition())
    tour.press(page, "Save and see the report")
    tour.look(page, "conflict", ".changes")

    assert tour.found == []


@pytest.mark.parametrize("kind", ["system", "architecture", "topology"])
def test_reports_and_comparisons(tour, kind):
    starters = PRESENTATIONS[kind].starters
    with use_language(tour.language):
        first, last = (tour.world.add(starter.document()) for starter in (starters[0], starters[-1]))
    for estimate, name in ((first, kind), (last, f"another {kind}"))[: len(starters)]:
        tour.look(tour.go("owner", "estimate", estimate.pk), f"{name} report", ".plot")
    page = tour.go("owner", "comparison", tour.world.project.pk, query=f"?kind={kind}")
    tour.look(page, f"{kind} comparison", ".headline")

    assert tour.found == []


def test_outdated_figures(tour):
    estimate = from_earlier_engine(tour.world.add({"lines": 9000}), result_of({"lines": 9000, "testing": 90}))
    tour.look(tour.go("owner", "project", estimate.project_id), "outdated row", "a.badge")
    tour.look(tour.go("owner", "estimate", estimate.pk), "outdated report", "#outdated-notice")
    page = tour.go("owner", "recompute", estimate.pk)
    tour.look(page, "old and new figures", "#old-and-new")
    tour.press(page, "Save the new figures")

    assert (estimate.revisions.count(), page.locator("#outdated-notice").count(), tour.found) == (2, 0, [])


def test_a_failure_log(tour):
    prior = program_snapshot(tour.world.estimate.revision) | {"source": source_of(tour.world.estimate), "planned": 90}
    log, _other = tour.world.add(WEEKLY | {"periods": WEEKLY["periods"][:7]}), tour.world.add(GROWING)
    author, document = tour.world.owner, WEEKLY | prior | {"since": 7}
    services.save_estimate(estimate=log, base=1, author=author, document=document, edition=current_edition())
    for tab, shows in {"answer": ".plot", "forecast": "#drift", "trust": "#prior", "models": "#working"}.items():
        tour.look(tour.go("owner", "estimate", log.pk, query=f"?tab={tab}"), f"log {tab}", shows)
    tour.look(tour.go("owner", "comparison", log.project_id, query="?kind=growth"), "log comparison", ".headline")
    page = tour.go("owner", "edit-log", log.pk)
    page.fill("[name='periods.1.failures']", "-1")
    tour.press(page, "Save and see the report")
    tour.look(page, "log error", ".error-summary")

    assert tour.found == []


def test_the_editors(tour):
    with use_language(tour.language):
        architecture, system = tour.world.of_kind("architecture"), tour.world.of_kind("system")
    for slug in [*list(ARCHITECTURE_STEPS)[1:], MATRIX]:
        tour.look(tour.go("owner", "edit-architecture", architecture.pk, slug), f"architecture {slug}")
    page = tour.go("owner", "edit-architecture", architecture.pk, "components")
    page.fill("[name='components.1.PF']", "?")
    tour.press(page, "Save and see the report")
    tour.look(page, "architecture error", ".error-summary")

    page = tour.go("owner", "system-edit", system.pk, query="?at=0-0")
    page.get_by_role("button", name=tour.say("Make it 2 of 3")).click()
    page.locator("#diagram .node-block").nth(4).wait_for()
    page.locator("#diagram [aria-current]").press("g")
    page.get_by_label(tour.say("The group works while")).wait_for()
    tour.look(page, "system group")
    page = tour.go("owner", "system-edit", system.pk, query="?at=0-2")
    page.get_by_label(tour.say("Failure rate or MTTF")).fill("?")
    tour.press(page, "Save and see the report")
    tour.look(page, "system error", ".error")

    assert tour.found == []


def test_imports(tour, monkeypatch):
    page = tour.go("owner", "batches")
    page.fill("#pasted", "name\tlines\tцвет\nАльфа\t20k\t1\nБета\t?\t2\nГамма\t80k..150k\t3")
    tour.press(page, "Check the table")
    tour.look(page, "batch refused", ".error-summary")
    page.check("[name=skip_unknown]")
    tour.press(page, "Check the table")
    tour.look(page, "batch preview", ".problems")
    tour.press(page, "Estimate them")
    tour.look(page, "batch results", ".batch-add")

    page = tour.go("owner", "import-past")
    page.fill("#pasted", "Name\tLines\tFailures\tHours\nАльфа\t20k\t9\t1000\nБета\t?\t1\t10\nГамма\t50k\t30\t900")
    tour.press(page, "Check the table")
    tour.look(page, "finished projects preview", "[name=leave_out]")
    page.check("[name=leave_out]")
    tour.press(page, "Import them")
    tour.look(page, "track record", ".plot")

    page = tour.go("owner", "import-project")
    page.set_input_files("#file", upload("project.json", b"{}"))
    tour.press(page, "Import the project")
    tour.look(page, "project import refused", ".error-summary")
    page.set_input_files("#file", upload("project.json", transfer.export_project(tour.world.project)))
    tour.press(page, "Import the project")
    tour.look(page, "import of what is here already", ".matches")
    monkeypatch.setattr(transfer, "export_project", failing(transfer.TooLarge()))
    tour.look(tour.go("owner", "export-project", tour.world.project.pk), "export refused", ".narrow")

    assert tour.found == []


def test_accounts_and_teams(tour, settings):
    page = tour.go("visitor", "sign-up")
    for name, typed in {"username": "owner", "password1": "123", "password2": "123"}.items():
        page.fill(f"[name={name}]", typed)
    tour.press(page, "Create an account")
    tour.look(page, "sign-up errors", ".error")
    page = tour.go("visitor", "sign-in")
    page.fill("[name=username]", "owner")
    page.fill("[name=password]", "123")
    tour.press(page, "Sign in")
    tour.look(page, "sign-in error", ".banner-error")

    page = tour.go("owner", "team", tour.world.project.pk)
    tour.press(page, "Create an invitation link")
    tour.look(page, "new invitation", ".is-new")
    page = tour.go("owner", "api-tokens")
    page.fill("[name=name]", "CI")
    tour.press(page, "Create a token")
    tour.look(page, "new token", ".is-new")
    page = tour.go("owner", "project", tour.world.project.pk)
    page.locator(".rows .menu summary").first.click()
    tour.press(page, "Delete")
    tour.look(page, "deleted estimate", ".banner")
    tour.look(tour.go("outsider", "projects"), "no projects", ".examples")

    settings.SIGN_UP = "invitation"
    tour.look(tour.go("visitor", "sign-up"), "sign-up by invitation", status=403)
    settings.SENDS_MAIL = True
    tour.look(tour.go("visitor", "forgotten-password"), "forgotten password, with mail", "[name=email]")
    tour.look(tour.go("visitor", "reset-password", "MQ", "used"), "used reset link", ".narrow:not(:has(form))")
    tour.look(tour.go("viewer", "leave-project", tour.world.project.pk), "leaving a project", ".narrow form")

    page = tour.go("administrator", "admin:accounts_user_changelist")
    tour.press(page, "Create an invitation link")
    tour.look(page, "administrator's invitation", ".copy")
    page = tour.go("administrator", "admin:accounts_user_add")
    page.click("[name=_save]")
    tour.look(page, "new user's errors", ".errornote")

    User.objects.update(is_superuser=False)
    tour.look(tour.go("visitor", issue_setup_path()), "set-up", "[name=password1]")
    tour.look(tour.go("visitor", "setup", "used"), "used set-up link", status=404)

    assert tour.found == []


def test_the_workbench(tour):
    draft = tour.world.draft
    tour.look(tour.go("methodologist", "admin:edition-edit", draft.pk, "organisation"), "a table of two keys")
    page = tour.go("methodologist", "admin:edition-edit", draft.pk, "team")
    page.fill("[name='senior:value']", "?")
    tour.press(page, "Save")
    tour.look(page, "table error", ".error-summary")
    page.fill("[name='senior:value']", "2")
    tour.press(page, "Save")
    tour.look(page, "table saved", ".was")
    tour.world.add(PROGRAM | {"team": "senior"})
    tour.look(tour.go("methodologist", "admin:edition-changes", draft.pk), "a draft's changes", "ins")
    tour.look(tour.go("methodologist", "edition-impact", draft.pk), "a draft's impact", ".plot")
    page = tour.go("methodologist", "admin:edition-publish", draft.pk)
    tour.look(page, "publishing with warnings", "[name=note]")
    page.fill("[name=note]", "2026")
    for box in page.locator("[type=checkbox]").all():
        box.check()
    tour.press(page, "Publish and make current")
    tour.look(tour.go("owner", "estimate", tour.world.estimate.pk), "a newer edition", "#edition-notice")
    tour.look(tour.go("owner", "move-estimate", tour.world.estimate.pk), "before and after")

    page = tour.go("methodologist", "admin:edition-import")
    page.set_input_files("[type=file]", upload("edition.csv", b"table,key,value\nteam,senior,?\n"))
    tour.press(page, "Import as a draft")
    tour.look(page, "edition import refused", ".error-summary")

    assert tour.found == []
