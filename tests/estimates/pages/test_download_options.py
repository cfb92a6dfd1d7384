"""A download's style, chapters and title page: how they are asked for, and where the title page is kept."""

import json

import pytest
from django.test import Client

from coefficients_admin.selectors import current_edition
from estimates import access, services
from estimates.access import Action
from estimates.models import Membership, Role
from estimates.pages.downloads import process
from estimates.pages.sharing.services import create_share
from estimates.pages.transfer.exporting import export_project
from estimates.pages.transfer.importing import stage_project
from estimates.pages.transfer.updating import Update
from reliability.cli import main
from reliability.engine.problems import Refusal
from tests.estimates.pages.transfer.projects import import_project
from tests.forms import hidden_fields
from tests.pages import value_of

PAGE = {"organisation": "БГУИР", "author": "Hidden Writer", "year": "2026"}


@pytest.fixture
def jobs(monkeypatch):
    kept = []
    monkeypatch.setattr(process, "make", lambda job, *_limits: kept.append(job) or b"file")
    return kept


@pytest.fixture
def titled(project, estimate):
    services.set_title_page(project=project, title_page=PAGE, author=project.memberships.get().user)
    return project


def test_every_address_takes_the_options(owner_client, owner, project, estimate, make_estimate, jobs):
    link = create_share(project=project, estimates=[estimate, make_estimate("Other")], author=owner).get_absolute_url()
    own = estimate.get_absolute_url()
    for page in (own, own + "results/1/", f"/projects/{project.pk}/compare/", link, link + "2/", "/example/"):
        assert "Title page, for GOST" in owner_client.get(page + "download").text
        owner_client.get(f"{page}report.pdf?style=GOST&chapters=verdict, inputs&city={len(jobs)}&year=2027 г.")
        assert (jobs[-1].style, jobs[-1].chapters) == ("gost", ["inputs", "verdict"])
        assert jobs[-1].title_page == {"city": str(len(jobs) - 1), "year": "2027"}
    assert len(jobs) == 6


@pytest.mark.parametrize(
    ("query", "cause"),
    [
        ("style=iso", "style: “iso” is not one of these: plain, gost."),
        ("chapters=inputs,annex", "chapters: “annex” is not one of these: summary, purpose"),
        ("chapters=", "Choose at least one chapter."),
        ("year=26", "year: Enter the year as four digits."),
        ("author=" + "a" * 201, "author: Too long"),
        ("city=%00", "city: Contains a character"),
    ],
)
def test_a_bad_option_is_named_and_stays_out_of_the_way_back(client, db, jobs, query, cause):
    response = client.get(f"/example/report.pdf?{query}")
    assert (response.status_code, jobs) == (422, [])
    assert cause in response.text
    assert 'href="./"' in response.text


def test_the_form_keeps_the_title_page_and_leads_to_the_file(owner_client, project, estimate, make_estimate, jobs):
    other, report = make_estimate("Other"), f"/projects/{project.pk}/compare/"
    address = f"/projects/{project.pk}/title-page/?e={estimate.pk}&e={other.pk}&baseline={other.pk}"
    answers = PAGE | {"report": report, "style": "gost", "chapters": ["", "method"], "format": "docx", "language": "ru"}
    refused = owner_client.post(address, answers | {"year": "soon"})
    assert refused.status_code == 422
    assert all(words in refused.text for words in ("four digits", "Hidden Writer", "soon"))
    owner_client.post(address, answers, follow=True)
    [job] = jobs
    assert (job.format, job.language, job.chapters, job.title_page) == ("docx", "ru", ["method"], PAGE)
    assert job.alternatives[0]["name"] == "Other"
    assert owner_client.post(address, answers | {"report": "//elsewhere/"}).url == project.get_absolute_url()


def titles_of(client, jobs, *reports):
    for report in reports:
        client.get(f"{report}report.pdf?style=gost")
    return [job.title_page.get("title") for job in jobs[-len(reports) :]]


def test_a_title_stays_with_its_own_report(owner, owner_client, project, estimate, make_estimate, jobs):
    reports = [estimate.get_absolute_url(), make_estimate().get_absolute_url(), f"/projects/{project.pk}/compare/"]
    for report, title in ((reports[0], "Of the baseline"), (reports[2], "Of both")):
        form = hidden_fields(owner_client.get(report + "download"), "download-options")
        typed = PAGE | {"title": title, "style": "gost", "chapters": "method"}
        owner_client.post(f"/projects/{project.pk}/title-page/", form | typed, follow=True)
        assert jobs[-1].title_page == PAGE | {"title": title}

    assert titles_of(owner_client, jobs, *reports) == ["Of the baseline", None, None]
    assert value_of(owner_client.get(reports[0] + "download"), "title") == "Of the baseline"
    copy = services.copy_project(project=project, owner=owner).estimates.first()
    assert titles_of(owner_client, jobs, copy.get_absolute_url()) == ["Of the baseline"]


def test_a_title_that_a_project_kept_is_printed_only_where_it_can_mean_no_other_report(
    owner, owner_client, project, estimate, make_estimate, jobs
):
    services.set_title_page(project=project, title_page={"title": "Old"}, author=owner)
    report = estimate.get_absolute_url()
    assert titles_of(owner_client, jobs, report) == ["Old"]

    make_estimate()

    assert titles_of(owner_client, jobs, report) == [None]
    assert value_of(owner_client.get(report + "download"), "title") == "Old"


def test_a_viewer_changes_it_for_one_file_only(titled, estimate, make_user, client_of, jobs):
    viewer = make_user("viewer")
    Membership.objects.create(project=titled, user=viewer, role=Role.VIEWER)
    assert "this file only" in client_of(viewer).get(estimate.get_absolute_url() + "download").text
    client_of(viewer).get(estimate.get_absolute_url() + "report.pdf?style=gost&author=Me&year=")
    assert jobs[0].title_page == {"organisation": "БГУИР", "author": "Me"}
    titled.refresh_from_db()
    assert titled.title_page == PAGE


def test_a_share_link_never_shows_it(titled, estimate, owner, owner_client, jobs):
    link = create_share(project=titled, estimates=[estimate], author=owner).get_absolute_url()
    for client in (Client(), owner_client):
        assert "Hidden" not in client.get(link + "download").text
        client.get(link + "report.pdf?style=gost")
    assert [job.title_page for job in jobs] == [{}]


def test_it_goes_with_a_copy_and_a_project_file(titled, owner):
    content = export_project(titled)
    assert services.copy_project(project=titled, owner=owner).title_page == PAGE
    assert import_project(content=content, owner=owner).project.title_page == PAGE
    services.set_title_page(project=titled, title_page={"author": "Newer"}, author=titled.memberships.get().user)
    Update(stage_project(content, owner), owner, access.get_project(owner, Action.EDIT, titled.pk)).apply()
    titled.refresh_from_db()
    assert titled.title_page == PAGE | {"author": "Newer"}
    with pytest.raises(Refusal) as refused:
        import_project(content=json.dumps(json.loads(content) | {"title_page": {"year": "x"}}).encode(), owner=owner)
    assert refused.value.problems[0].field == "title_page.year"


def test_the_command_takes_them_as_flags(tmp_path, jobs, capsys):
    (tmp_path / "in.json").write_text('{"lines": 1000}')
    command = ["report", str(tmp_path / "in.json"), "-o", str(tmp_path / "out.pdf"), "--language", "en"]
    assert main([*command, "--style", "gost", "--chapters", "summary,limits", "--approver", "Head"]) == 0
    assert (jobs[0].style, jobs[0].chapters, jobs[0].title_page) == (
        "gost",
        ["summary", "limits"],
        {"approver": "Head"},
    )
    assert main([*command, "--chapters", "all"]) != 0
    assert "“all” is not one of these" in capsys.readouterr().err


def test_the_organisation_keeps_its_lines(owner_client, project, estimate, jobs):
    form = {"report": estimate.get_absolute_url(), "style": "gost", "chapters": "inputs"}
    address = f"/projects/{project.pk}/title-page/"

    owner_client.post(address, form | {"organisation": " Ministry \r\n\r\nUniversity\r\nDepartment"}, follow=True)
    refused = owner_client.post(address, form | {"organisation": "\n".join("abcde")})

    assert jobs[-1].title_page["organisation"] == "Ministry\nUniversity\nDepartment"
    assert refused.status_code == 422
    assert "Too many lines: the limit is 4." in refused.text


def test_a_refused_forms_address_leads_back_to_the_form(owner_client, project, estimate):
    own = estimate.get_absolute_url()
    address = f"/projects/{project.pk}/title-page/?report="

    assert owner_client.get(address + own)["Location"] == f"{own}download?"
    assert owner_client.get(address + "//elsewhere.invalid/")["Location"] == project.get_absolute_url()


def test_only_one_of_several_estimates_is_named(owner_client, estimate, make_estimate, jobs):
    owner_client.get(estimate.get_absolute_url() + "report.pdf")
    make_estimate("Other")
    owner_client.get(estimate.get_absolute_url() + "report.pdf")

    assert [job.is_one_of_several for job in jobs] == [False, True]


@pytest.mark.parametrize(("name", "is_named"), [("Failure log", False), ("Журнал отказов", False), ("Beta", True)])
def test_a_link_does_not_name_a_log_that_has_the_usual_name(client, owner, project, jobs, name, is_named):
    log = services.create_estimate(
        project=project, author=owner, name=name, document={"kind": "growth", "failures": []}, edition=current_edition()
    )
    client.get(create_share(project=project, estimates=[log], author=owner).get_absolute_url() + "report.pdf")

    assert [job.is_one_of_several for job in jobs] == [is_named]
