"""Types unfinished drafts into every editor, and records how each is stored and which document it saves to."""

from html.parser import HTMLParser

from django.conf import settings
from django.db import transaction

from coefficients_admin.selectors import current_edition
from estimates import services
from estimates.accounts.models import User
from estimates.models import Draft, Estimate, Membership
from tests.tabs import Tab

_PROGRAM = {"area": "aviation", "lines": 77231, "team": "senior", "reasons": {"team": "Ведущие"}}
_SYSTEM = {
    "kind": "system",
    "blocks": {"pump": {"mttf": 1000, "mttr": 2}, "valve": {"lambda": 0.003, "mttr": 1}},
    "structure": {"series": ["pump", "valve"]},
}
_ARCHITECTURE = {
    "kind": "architecture",
    "components": [
        {"name": "ui", "PU": 0.7, "PF": 0.001, "TU": 2, "TA": 5, "TC": 10, "TE": 15},
        {"name": "db", "PU": 0.3, "PF": 0.002, "TU": 4, "TA": 5, "TC": 20, "TE": 30},
    ],
    "links": [{"from": "db", "to": "ui", "PL": 0.5}],
}
_NEW_ROW = {"name": "Кэш", "PU": "0.1", "PF": "0.003", "TU": "1.5", "TA": "2", "TC": "six?", "TE": "9"}
# Each has the document that it edits, if any; what is typed, page by page; and a mistake with its correction.
# `do` presses a button, and any other step is an autosave. The last page is the one that saves.
_SCRIPTS = {
    "a visitor's program": {
        "is_visitor": True,
        "steps": [("team/", {"team": "junior"}), ("program/", {"area": "telecom", "lines": "12k?", "name": "Шлюз"})],
        "mistake": ["12k?", "12k"],
    },
    "a new program, typed in Russian": {
        "language": "ru",
        "steps": [
            ("team/", {"team": "~own", "team~own": "1,125", "reasons.team": "По опыту"}),
            ("design/", {"reuse": "~own", "reuse~own": "0,7", "reuse~own~low": "0,5", "reuse~own~high": "0,9"}),
            ("testing/", {"mips": "2,5", "cpu_share": "40 %", "requirement.mttf": "2 000", "mttr": "0,25"}),
            ("program/", {"area": "aviation", "lines": "много", "lines~low": "80k", "lines~high": "125k"}),
        ],
        "mistake": ["много", "100k"],
    },
    "a changed program": {
        "document": _PROGRAM,
        "steps": [("edit/testing/", {"mttr": "3.5"}), ("edit/program/", {"lines": "4 200k?", "name": "Second try"})],
        "mistake": ["4 200k?", "42k"],
    },
    "a system": {
        "document": _SYSTEM,
        "steps": [
            ("system/", {"do": "paste", "table": "name\tmttf\tmttr\nДатчик\t5000\t3"}),
            ("system/", {"do": "select:0-0"}),
            ("system/", {"do": "add:spare"}),
            ("system/", {"do": "standby"}),
            ("system/", {"do": "select:0-0-1"}),
            ("system/", {"do": "join"}),
            ("system/", {"switch": "98%", "switchover": "3 min", "cause-name": "Flood", "cause-share": "5%"}),
            ("system/", {"block-name": "Spare pump", "amount": "900?", "asked-mttf": "150", "table": "Fan\t100"}),
        ],
        "mistake": ["900?", "900"],
    },
    "an architecture": {
        "document": _ARCHITECTURE,
        "steps": [
            ("architecture/links/", {"links.1.from": "ui", "links.1.to": "db", "links.1.PL": "0.25"}),
            ("architecture/versions/", {"versions.0.component": "db", "versions.0.PF": "0.004"}),
            ("architecture/studies/", {"settings.0.ticks": "2000", "settings.0.seed": "11"}),
            (
                "architecture/components/",
                {"components.0.PU": "0.6"} | {f"components.2.{field}": text for field, text in _NEW_ROW.items()},
            ),
        ],
        "mistake": ["six?", "6"],
    },
    "a topology": {
        "document": {"kind": "topology", "modules": 3},
        "steps": [("topology/", {"settings.0.modules": "семь", "settings.0.p_link": "0.035", "name": "Ring"})],
        "mistake": ["семь", "7"],
    },
    "a failure log": {
        "document": {"kind": "growth", "unit": "days", "start": "2026-03-02", "failures": [0.5, 3.25]},
        "steps": [("log/", {"failures.2.time": "2026-03-09", "failures.3.time": "вчера", "settings.0.mttf": "2.5"})],
        "mistake": ["вчера", "2026-03-11"],
    },
    "a running service": {
        "document": {"kind": "growth", "phase": "service", "unit": "months", "periods": [{"end": 1, "failures": 9}]},
        "steps": [("log/", {"periods.1.failures": "many", "outages.0.at": "0.5", "outages.0.minutes": "1.5 h"})],
        "mistake": ["many", "12"],
    },
}


class _EditorForm(HTMLParser):
    def __init__(self, page):
        super().__init__()
        self.values, self.is_inside, self.select, self.textarea = {}, False, None, None
        self.feed(page)

    def handle_starttag(self, tag, attributes):
        given = dict(attributes)
        if tag == "form":
            self.is_inside = given.get("id") == "editor"
        name = given.get("name") if self.is_inside and "disabled" not in given else None
        if tag == "input" and name and given.get("type") not in ("file", "submit"):
            if given.get("type") not in ("radio", "checkbox") or "checked" in given:
                self.values[name] = given.get("value", "on" if "checked" in given else "")
        elif tag == "select":
            self.select = name
        elif tag == "option" and self.select and ("selected" in given or self.select not in self.values):
            self.values[self.select] = given["value"]
        elif tag == "textarea" and name:
            self.textarea, self.values[name] = name, ""

    def handle_data(self, data):
        if self.textarea:
            self.values[self.textarea] = data.removeprefix("\n")

    def handle_endtag(self, tag):
        self.textarea = None
        self.is_inside &= tag != "form"


def form_at(client, path):
    """What a browser would send from the editor's page."""
    page = client.get(path)
    assert page.status_code == 200, path
    return form_in(page)


def form_in(page):
    return _EditorForm(page.text).values


def set_up(case):
    """Returns the case's user, their browser, the address that its pages are under, and the estimate that it edits."""
    user, client, estimate = User.objects.create_user("typist"), Tab(), None
    client.cookies[settings.LANGUAGE_COOKIE_NAME] = case.get("language", "en")
    if not case.get("is_visitor"):
        client.force_login(user)
    if "document" in case:
        project = services.create_project(owner=user, name="Drafts")
        estimate = services.create_estimate(
            project=project, author=user, document=case["document"], edition=current_edition()
        )
    return user, client, estimate.get_absolute_url() if estimate else "/new/", estimate


def finish(case, user, client, path):
    """Corrects the mistake and saves. Returns the estimate's names and its document."""
    wrong, right = case["mistake"]
    form = form_at(client, path)
    assert wrong in form.values()
    corrected = {name: right if text == wrong else text for name, text in form.items()}
    answer = client.post(path, corrected | {"go": "report"}, follow=True)
    assert 'id="editor"' not in answer.text, answer.text
    if case.get("is_visitor"):
        user.set_password("for a moment")
        user.save()
        client.post("/account/sign-in/", {"username": user.username, "password": "for a moment"})
    estimate = Estimate.objects.get(project__in=Membership.objects.filter(user=user).values("project"))
    assert not Draft.objects.filter(has_changes=True).exists()
    return {"name": estimate.name, "project": estimate.project.name, "document": estimate.revision.document}


def record_drafts():
    """Leaves the database as it was."""
    recorded = {}
    for name, script in _SCRIPTS.items():
        with transaction.atomic():
            Draft.objects.all().delete()
            recorded[name] = _record(script)
            transaction.set_rollback(True)
    return recorded


def _record(script):
    user, client, root, _estimate = set_up(script)
    for page, typed in script["steps"]:
        headers = {} if "do" in typed else {"HX-Request": "true"}
        assert client.post(root + page, form_at(client, root + page) | typed, headers=headers).status_code < 400
    shown = {page: list(typed.values()) for page, typed in script["steps"] if "do" not in typed}
    for page, texts in shown.items():
        assert not (missing := set(texts) - set(form_at(client, root + page).values())), (page, missing)
    case = {key: value for key, value in script.items() if key != "steps"}
    case |= {"stored": Draft.objects.values("base", "answers").get(), "shown": shown}
    return case | {"saved": finish(script, user, client, root + list(shown)[-1])}
