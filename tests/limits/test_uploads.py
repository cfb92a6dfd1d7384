"""Every route that takes a file or a document, on a real server under a 2 GB cap."""

import json
import re
import subprocess
import sys
import urllib.error
import urllib.parse

import pytest

from benchmarks.limit_inputs import CASES, MB, PROGRAM, WORKBOOKS, rows, strangers
from benchmarks.limits import CAP
from tests.server.servers import ROOT, environment, server

pytestmark = [pytest.mark.slow, pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces RLIMIT_AS")]

# Django stores a large upload in a file, so one that was stored whole would break this second cap.
SERVE = f"{CAP}; resource.setrlimit(resource.RLIMIT_FSIZE, (115 * 2**20,) * 2); import reliability.__main__"
PREPARE = """
from estimates import services
from estimates.accounts.models import User
from estimates.api.tokens import issue_token
from estimates.kinds.architecture.starters import worked_example
from reliability.engine.editions.bundled import bundled_edition
user = User.objects.get()
project = services.create_project(owner=user, name="Limits")
made = services.create_estimate(project=project, author=user, document=worked_example(), edition=bundled_edition())
print(issue_token(user=user, name="Limits"), project.pk, made.pk)
"""
TABLES = ("programs", "history", "edition", "architecture")
FORMS = (*TABLES, "project")


class Site:
    def __init__(self, visitor, token, project, estimate):
        self.visitor, self.token = visitor, token
        self.csrf = re.search(r'name="csrfmiddlewaretoken" value="(\w+)"', visitor.page("/batches/"))[1]
        self.forms = {
            "programs": ("/batches/", "file"),
            "history": ("/history/import/", "file"),
            "project": ("/projects/import/", "file"),
            "edition": ("/admin/coefficients_admin/edition/import/", "file"),
            "architecture": (f"/estimates/{estimate}/architecture/components/", "file-components"),
        }
        self.calls = {"evaluate": "/api/v1/evaluate", "create": f"/api/v1/projects/{project}/estimates"}

    def post(self, path, body, **headers):
        try:
            answer = self.visitor.open(path, body, **headers)
        except urllib.error.HTTPError as error:
            answer = error
        with answer:
            return answer.status, answer.read().decode()

    def upload(self, form, content, language="en"):
        path, field = self.forms[form]
        parts = {
            '"csrfmiddlewaretoken"': self.csrf.encode(),
            '"go"': b"import:components",
            f'"{field}"; filename="sent"': content,
        }
        head = "--edge\r\nContent-Disposition: form-data; name={}\r\n\r\n"
        body = b"".join(head.format(name).encode() + part + b"\r\n" for name, part in parts.items()) + b"--edge--\r\n"
        headers = {"Content-Type": "multipart/form-data; boundary=edge", "Accept-Language": language}
        return self.post(path, body, **headers)

    def call(self, route, content):
        body = content if route == "evaluate" else b'{"document":' + content + b"}"
        return self.post(self.calls[route], body, Authorization=f"Bearer {self.token}")


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    folder, password = tmp_path_factory.mktemp("limits"), "tulip-river-9"
    with server(folder, [sys.executable, "-c", SERVE, "serve"], OPENBLAS_NUM_THREADS="1") as (visitor, setup):
        visitor.submit(setup[0], username="root", password1=password, password2=password)
        shell = [sys.executable, "manage.py", "shell", "--no-imports", "-c", PREPARE]
        yield Site(visitor, *subprocess.check_output(shell, cwd=ROOT, env=environment(folder), text=True).split())


@pytest.mark.parametrize("form", FORMS)
def test_a_file_just_past_the_limit_is_refused_beside_its_form(site, form):
    limit = 10 if form == "project" else 100
    status, page = site.upload(form, b"a" * (limit * MB + 1))

    assert status == 200
    assert re.search(f">[^<>]*larger than the limit of {limit} MB", page)


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize(("language", "says"), [("en", "up to 100 MB"), ("ru", "до 100 МБ")])
def test_a_huge_file_gets_a_page_and_is_not_stored(site, form, language, says):
    status, page = site.upload(form, bytes(120 * MB), language)

    assert status == 413
    assert says in page


def test_a_file_at_the_limit_is_accepted(site):
    _status, page = site.upload("programs", json.dumps(PROGRAM | {"name": "Padded"}).encode().ljust(10 * MB))

    assert "Padded" in page


@pytest.mark.parametrize("fields", [{"pasted": "1" * 20 * MB}, strangers(6000)], ids=["text", "fields"])
def test_an_overfull_form_gets_the_same_page(site, fields):
    status, page = site.post("/batches/", urllib.parse.urlencode(fields).encode())

    assert status == 413
    assert "up to 2.5 MB, in up to 5,000 fields" in page


@pytest.mark.parametrize(
    "name",
    [
        "workbook with lying headers",
        "workbook with a text of 10 MB",
        "workbook with a cell in the far corner",
    ],
)
def test_every_table_form_refuses_a_costly_workbook(site, name):
    content = WORKBOOKS[name].content()
    for form in TABLES:
        assert WORKBOOKS[name].says in site.upload(form, content)[1], form


def test_a_table_has_a_limit_on_rows(site):
    assert "more than 10,000 rows" in site.upload("programs", rows(10_001))[1]


@pytest.mark.parametrize("form", ["programs", "project"])
def test_a_file_of_errors_gives_a_short_page(site, form):
    kind = {"kind": "relicast-project"} if form == "project" else {}
    status, page = site.upload(form, json.dumps(strangers(300_000) | kind).encode())

    assert status == 200
    assert "There is no field" in page
    assert len(page) < MB / 4


@pytest.mark.parametrize("route", ["evaluate", "create"])
def test_the_api_answers_a_huge_body(site, route):
    status, answer = site.call(route, bytes(60 * MB))

    assert status == 413
    assert "2,048" in json.loads(answer)["errors"][0]["message"]


@pytest.mark.parametrize("route", ["evaluate", "create"])
@pytest.mark.parametrize("limit", ["hours", "history", "blocks", "depth", "components", "calls", "modules"])
def test_the_api_names_the_limit_or_its_own_lower_one(site, route, limit):
    case = CASES[f"{limit}, just past"]
    status, answer = site.call(route, case.content())

    assert status == 422
    assert any(
        case.says in error["message"] or error["code"] == "too_much_work" for error in json.loads(answer)["errors"]
    )
