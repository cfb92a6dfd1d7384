"""Every import shows what it would change, and changes only what its file holds."""

import json

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from coefficients_admin import services as editions
from coefficients_admin.models import AuditEntry, Edition
from coefficients_admin.selectors import current_edition
from estimates import services
from estimates.kinds.system.links import copy_of
from estimates.models import Estimate, PastProject, Project, Revision
from estimates.pages.transfer.exporting import export_project
from reliability.engine.editions.bundled import bundled_edition
from reliability.engine.editions.edition import Row
from reliability.reading.table_writer import write_xlsx
from tests.estimates.pages.transfer.projects import send, whole_project
from tests.forms import choose, hidden_fields
from tests.helpers import edition_with
from tests.pages import text_of

FIRST, MENDED = "name,lines\nOne,10\nTwo,20", "name,lines\nONE,10\nTwo,25\nThree,30"
SIZES = {"update": [10, 25, 30], "skip": [10, 20, 30], "add": [10, 10, 20, 25, 30]}


def add_table(client, project, table):
    url = client.post("/batches/", {"pasted": table}).url
    return client.post(url + "add/", {"project": project.pk, "row": ["2", "3", "4"]}, follow=True)


def sizes(project):
    return sorted(one.revision.document["lines"] for one in project.estimates.all())


@pytest.mark.parametrize("choice", SIZES)
def test_a_mended_table_of_programs(owner_client, project, choice):
    add_table(owner_client, project, FIRST)
    question = add_table(owner_client, project, MENDED)

    assert all(words in text_of(question) for words in ("Here already: 2", "One no difference", "Two differs"))
    assert sizes(project) == [10, 20]
    choose(owner_client, question, choice)
    assert sizes(project) == SIZES[choice]


def test_one_match_may_differ_from_the_choice_for_all(owner_client, project):
    add_table(owner_client, project, FIRST)

    page = choose(owner_client, add_table(owner_client, project, MENDED), "update", at_0="add")

    assert sizes(project) == [10, 10, 25, 30]
    assert "updated: 1, left as they were: 0, added again: 1" in text_of(page)


def test_a_match_that_has_changed_since_is_asked_about_again(owner, owner_client, project):
    add_table(owner_client, project, FIRST)
    question = add_table(owner_client, project, MENDED)
    two = project.estimates.get(name="Two")
    services.save_estimate(estimate=two, base=1, author=owner, document={"lines": 22}, edition=current_edition())

    assert "Here already" in text_of(choose(owner_client, question, "update"))
    assert sizes(project) == [10, 22]


def import_past(client, table, choice=""):
    return paste_past(client, table.replace("\n", "\n3,").replace("name", "faults,name"), choice)


def paste_past(client, table, choice="update"):
    preview = client.post(reverse("import-past"), {"pasted": table}, follow=True)
    choose(client, preview, choice)
    return preview


@pytest.mark.parametrize("choice", SIZES)
def test_corrected_finished_projects(owner_client, choice):
    import_past(owner_client, FIRST)

    assert "Two differs" in text_of(import_past(owner_client, MENDED, choice))
    assert sorted(record.entry["program"]["lines"] for record in PastProject.objects.all()) == SIZES[choice]


def calibrate_on_all(client, estimate):
    url = reverse("calibrate", args=[estimate.pk])
    page = client.get(url)
    ticks = [option["key"] for option in page.context["options"]]
    answer = client.post(url, hidden_fields(page, 'name="past"') | {"past": ticks})
    history = Estimate.objects.get(pk=estimate.pk).revision.document["history"]
    return answer, sorted(entry["program"]["lines"] for entry in history)


def test_a_corrected_project_replaces_its_old_copy_in_a_calibration(owner_client, estimate):
    import_past(owner_client, FIRST)
    calibrate_on_all(owner_client, estimate)
    record = PastProject.objects.get(entry__program__name="Two")
    owner_client.post(reverse("edit-past", args=[record.pk]), {"name": "Two", "lines": "25", "faults": "3"})

    assert "Two changed: replaces the old copy" in text_of(owner_client.get(reverse("calibrate", args=[estimate.pk])))
    assert calibrate_on_all(owner_client, estimate)[1] == [10, 25]


def test_a_project_that_was_deleted_and_imported_anew_does_not_count_twice(owner_client, estimate):
    import_past(owner_client, FIRST)
    calibrate_on_all(owner_client, estimate)
    PastProject.objects.all().delete()
    import_past(owner_client, MENDED)

    answer, used = calibrate_on_all(owner_client, estimate)

    assert "“Two” is ticked twice" in text_of(answer)
    assert used == [10, 20]


@pytest.mark.parametrize("url", ["/batches/", "/history/import/"])
def test_a_preview_names_the_sheet_that_was_passed_over(owner_client, url):
    book = write_xlsx(
        {
            "Now": [["lines", "faults"][: 1 + ("history" in url)], [5] * (1 + ("history" in url))],
            "Earlier": [["lines"], [6]],
        }
    )

    assert "Earlier" in text_of(owner_client.post(url, {"file": SimpleUploadedFile("t.xlsx", book)}, follow=True))


@pytest.mark.parametrize("is_original", [True, False], ids=["exported here", "imported before"])
def test_the_same_project_file_again_changes_nothing(owner, make_user, owner_client, is_original):
    file = export_project(whole_project(owner if is_original else make_user("sender"), bundled_edition()))
    if not is_original:
        send(owner_client, file)
    before = Project.objects.count(), Revision.objects.count()

    assert "Автопилот no difference" in text_of(send(owner_client, file, choice=None))
    for choice in ("skip", "update"):
        send(owner_client, file, choice)
        assert (Project.objects.count(), Revision.objects.count()) == before
    send(owner_client, file, "add")
    assert Project.objects.count() == before[0] + 1


def test_a_newer_project_file_adds_revisions_and_links_to_them(make_user, client_of, owner, project, estimate):
    reader, edition = make_user("reader"), current_edition()
    client = client_of(reader)
    theirs = send(client, export_project(project)).context["project"]
    program = theirs.estimates.get()
    services.save_estimate(estimate=program, base=1, author=reader, document={"lines": 2}, edition=edition)
    newer = services.save_estimate(estimate=estimate, base=1, author=owner, document={"lines": 3}, edition=edition)
    system = {"kind": "system", "blocks": {"app": copy_of(newer.revision)}, "structure": "app"}
    services.create_estimate(project=project, author=owner, name="System", document=system, edition=edition)

    send(client, export_project(project), choice="update")

    assert [one.document["lines"] for one in program.revisions.order_by("number")] == [77231, 2, 3]
    assert theirs.estimates.get(pk=program.pk).revision.number == 3
    link = theirs.estimates.get(name="System").revision.document["blocks"]["app"]["link"]
    assert link == {"estimate": str(program.pk), "revision": 3}


def test_a_viewers_import_never_touches_the_project_that_it_came_from(make_user, client_of, project, estimate):
    viewer = make_user("viewer")
    project.memberships.create(user=viewer, role="viewer")
    file = json.loads(export_project(project))

    assert send(client_of(viewer), file, choice=None).context["project"] != project


@pytest.mark.parametrize(("choice", "values"), [("update", [0.65]), ("skip", [0.6]), ("add", [0.6, 0.65])])
def test_a_mended_edition_file(admin_client, choice, values):
    exported = admin_client.get(reverse("current-reference") + "?download=csv").getvalue().decode("utf-8-sig")

    def upload(value):
        file = SimpleUploadedFile("ours.csv", exported.replace("team,senior,0.7,", f"team,senior,{value},").encode())
        return admin_client.post(reverse("admin:edition-import"), {"file": file}, follow=True)

    upload(0.6)
    question = upload(0.65)

    assert "ours differs" in text_of(question)
    choose(admin_client, question, choice)
    drafts = Edition.objects.filter(name="ours").order_by("pk")
    assert [draft.rows.get(table="team", key="senior").value for draft in drafts] == values
    assert AuditEntry.objects.filter(edition_name="ours").count() == 1 + (choice != "skip")


HISTORY = [{"program": {"name": "Old", "lines": 40000}, "faults": 300}]


@pytest.fixture
def add(project, owner):
    def make(document, name="One"):
        common = {"project": project, "author": owner, "edition": current_edition()}
        return services.create_estimate(name=name, document=document, **common)

    return make


def latest(estimate):
    return Estimate.objects.get(pk=estimate.pk).revision


def save(estimate, document, edition=None):
    now = latest(estimate)
    common = {"estimate": estimate, "base": now.number, "author": now.author, "edition": edition or current_edition()}
    return services.save_estimate(document=document, **common)


def publish_another(edition=None):
    draft, _changes = editions.import_draft(
        content=edition or edition_with("team", "senior", value=0.5), by=editions.RELEASE
    )
    editions.publish(draft=draft, name="Newer", note="", by=editions.RELEASE)


@pytest.fixture
def editor_client(project, make_user, client_of):
    project.memberships.create(user=(editor := make_user("ed")), role="editor")
    return client_of(editor)


def test_a_table_leaves_the_calibration_and_the_other_answers(owner_client, project, add):
    others = {"history": HISTORY, "team": "senior", "mttr": 2, "factors": {"CI": 0.9}, "reasons": {"team": "Audit"}}
    estimate = add({"lines": 10, "requirement": {"mttf": 8}, **others})

    question = add_table(owner_client, project, "name,lines,team,requirement.per_month\nOne,25,,3")

    assert "10 → 25" in text_of(question)
    choose(owner_client, question, "update")
    changed = {"format": 1, "lines": 25, "requirement": {"mttf": 8, "per_month": 3}}
    assert latest(estimate).document == changed | others


@pytest.mark.parametrize(
    ("saved", "table", "updated"),
    [
        ({"function_points": 420}, "lines\nOne,25", {"lines": 25}),
        ({"lines": 9, "size_parts": [{"lines": 9}]}, "function_points\nOne,25", {"function_points": 25}),
        ({"lines": 9, "size_parts": [{"lines": 9}]}, "lines\nOne,25", {"lines": 25}),
        ({"lines": 9, "testing": {"length": 2}}, "lines,testing\nOne,9,30", {"lines": 9, "testing": 30}),
        ({"lines": 9, "testing": 30}, "lines,testing.length\nOne,9,2", {"lines": 9, "testing": {"length": 2}}),
        (
            {"lines": 9, "testing": {"hours": 70}, "hours": [1]},
            "lines,testing.length\nOne,9,2",
            {"lines": 9, "testing": {"length": 2}, "hours": [1]},
        ),
    ],
)
def test_an_answer_displaces_only_those_that_it_excludes(owner_client, project, add, saved, table, updated):
    estimate = add(saved | {"cost": 5})

    choose(owner_client, add_table(owner_client, project, "name," + table), "update")

    assert latest(estimate).document == {"format": 1, "cost": 5} | updated


def test_an_equal_row_is_not_updated(owner_client, project, add):
    estimate = add({"lines": 10, "history": HISTORY})

    page = choose(owner_client, add_table(owner_client, project, "name,lines\nOne,10"), "update")

    assert latest(estimate).number == 1
    assert "updated: 0" in text_of(page)


def test_rows_without_names_match_nothing(owner_client, project):
    for size in (10, 20):
        add_table(owner_client, project, f"lines\n{size}")
        paste_past(owner_client, f"lines,faults\n{size},3")

    assert sizes(project) == [10, 20]
    assert [(str(one), one.entry["program"]["lines"]) for one in PastProject.objects.all()] == [
        ("Row 2", 10),
        ("Row 2 (2)", 20),
    ]


def test_a_table_moves_no_estimate_to_another_edition(editor_client, project, add):
    estimate = add({"lines": 10})
    publish_another()

    choose(editor_client, add_table(editor_client, project, "name,lines\nOne,25"), "update")

    assert (latest(estimate).document["lines"], latest(estimate).edition_id) == (25, bundled_edition().id)


def test_a_row_that_needs_a_newer_edition_says_why_it_updates_nothing(editor_client, project, add):
    estimate, bundled = add({"lines": 10}), bundled_edition()
    added = Row("team", "guru", 0.5, "measured", "Our audit", "Gurus", "Гуру")
    publish_another(type(bundled)("Newer", [*bundled.rows, added]))

    question = add_table(editor_client, project, "name,lines,team\nOne,25,guru")

    assert "Only the project's owner may move" in text_of(question)
    choose(editor_client, question, "update")
    assert latest(estimate).number == 1


def test_details_added_by_hand_survive_a_table_of_finished_projects(owner_client):
    paste_past(owner_client, "name,lines,faults,Linter\nOne,10,3,yes")
    typed = {"name": "One", "lines": "10", "faults": "3", "team": "senior", "first_month": "4", "tag.Linter": "yes"}
    owner_client.post(reverse("edit-past", args=[PastProject.objects.get().pk]), typed)

    assert "no difference" in text_of(paste_past(owner_client, "name,lines,faults\nOne,10,3"))
    preview = paste_past(owner_client, "name,lines,bugs before release,Reviews\nOne,10,7,no")

    assert "Faults found before release 7" in text_of(preview)
    record, program = PastProject.objects.get(), {"name": "One", "lines": 10, "team": "senior"}
    assert record.entry == {"program": program, "faults": 7, "failures": 4, "hours": 730.5}
    assert record.tags == {"Linter": "yes", "Reviews": "no"}


@pytest.mark.parametrize("latest_only", [False, True])
@pytest.mark.parametrize("later", [[3], [3, 1]], ids=["changed", "changed back"])
def test_an_old_project_file_rolls_nothing_back(owner_client, project, add, later, latest_only):
    estimate = save(add({"lines": 1}), {"lines": 2})
    old = export_project(project, latest_only)
    for size in later:
        save(estimate, {"lines": size})

    question = send(owner_client, old, choice=None)
    choose(owner_client, question, "update")

    assert (latest(estimate).number, latest(estimate).document["lines"]) == (2 + len(later), later[-1])
    assert "newer work here" in text_of(question)


def test_an_old_file_does_not_replace_newer_work_that_it_never_had(make_user, client_of, project, add):
    client, estimate = client_of(make_user("reader")), add({"lines": 1})
    theirs = send(client, export_project(project)).context["project"].estimates.get()
    save(estimate, {"lines": 2})
    old = export_project(project)
    save(theirs, {"lines": 3})

    send(client, old, choice="update")

    assert latest(theirs).document["lines"] == 3


@pytest.mark.parametrize("is_original", [True, False], ids=["exported here", "imported before"])
def test_an_old_file_undoes_no_deletion_or_renaming(owner, make_user, client_of, project, add, is_original):
    add({"lines": 1}, "Gone"), add({"lines": 2}, "Renamed")
    user, old = owner if is_original else make_user("reader"), export_project(project)
    theirs = project if is_original else send(client_of(user), old).context["project"]
    gone, renamed = theirs.estimates.all()
    services.set_deleted(item=gone, deleted=True, author=user)
    services.rename(item=renamed, name="Better", author=user)

    send(client_of(user), old, choice="update")

    assert [one.name for one in theirs.estimates.filter(deleted_at=None)] == ["Better"]


def test_a_project_file_shows_each_change_first(owner_client, project, add):
    estimate, file = add({"lines": 1000, "team": "senior"}), json.loads(export_project(project))
    first = file["estimates"][0]["revisions"][0]
    file["estimates"][0]["revisions"].append(first | {"number": 2, "document": {"lines": 2500}, "result": None})

    question = send(owner_client, file, choice=None)

    (difference,) = question.context["matches"][0].differences
    assert {one.label for one in difference.changes} == {"Size", "Team experience", "Revisions added"}
    assert "1,000 → 2,500" in text_of(question)
    assert latest(estimate).number == 1


def test_only_the_owner_moves_an_estimate_by_a_project_file(
    make_user, client_of, owner_client, editor_client, project, add
):
    moved, other = add({"lines": 1}, "Moved"), add({"lines": 2}, "Other")
    copy = send(client_of(make_user("sender")), export_project(project)).context["project"]
    save(copy.estimates.get(name="Other"), {"lines": 5})
    publish_another()
    save(copy.estimates.get(name="Moved"), {"lines": 1})

    question = send(editor_client, export_project(copy), choice=None)
    choose(editor_client, question, "update")

    assert (latest(moved).edition_id, latest(other).document["lines"]) == (bundled_edition().id, 5)
    assert "Only the project's owner may move" in text_of(question)
    send(owner_client, export_project(copy), choice="update")
    assert latest(moved).edition_id == current_edition().id


def test_a_row_added_to_a_draft_survives_its_file(admin_client):
    exported = admin_client.get(reverse("current-reference") + "?download=csv").getvalue().decode("utf-8-sig")

    def upload(text):
        file = SimpleUploadedFile("ours.csv", text.encode())
        return admin_client.post(reverse("admin:edition-import"), {"file": file}, follow=True)

    upload(exported)
    draft, added = Edition.objects.get(name="ours"), Row("team", "guru", 0.5, "measured", "Audit", "Gurus", "Гуру")
    editions.put_rows(draft=draft, rows=[added], by=editions.RELEASE)
    question = upload(exported.replace("team,senior,0.7,", "team,senior,0.65,"))
    choose(admin_client, question, "update")

    assert [draft.rows.get(table="team", key=key).value for key in ("senior", "guru")] == [0.65, 0.5]
    assert "0.7 → 0.65" in text_of(question)


def test_a_staged_import_is_its_owners_alone_and_is_used_once(owner_client, make_user, client_of):
    preview = owner_client.post(reverse("import-past"), {"pasted": "lines,faults\n10,3"}, follow=True)
    again = owner_client.get(preview.wsgi_request.get_full_path())

    choose(client_of(make_user("other")), preview)
    assert not PastProject.objects.exists()
    choose(owner_client, preview), choose(owner_client, again)
    assert PastProject.objects.count() == 1
