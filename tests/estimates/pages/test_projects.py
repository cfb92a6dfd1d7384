import re
from concurrent.futures import ThreadPoolExecutor

import pytest
from django.core.management import call_command
from django.db import connection
from django.urls import reverse

from estimates import services
from estimates.models import Estimate, ImmutableError, Project, Revision
from reliability.engine.editions.bundled import bundled_edition
from tests.pages import text_of


def test_no_migration_is_missing(db):
    try:
        call_command("makemigrations", check=True, dry_run=True, verbosity=0)
    except SystemExit:
        pytest.fail("run: python manage.py makemigrations")


@pytest.mark.parametrize("query", ["ПЛАТЕЖ", "учет платежей", "запасной", "100%"])
def test_search_ignores_case_in_russian_and_looks_at_estimates(owner_client, owner, project, make_estimate, query):
    services.rename(item=project, name="Учёт платежей", author=owner)
    make_estimate("ЗАПАСНОЙ на 100%")
    services.create_project(owner=owner, name="Other 1000")

    text = text_of(owner_client.get(reverse("projects"), {"q": query}))

    assert "Учёт платежей 1 estimate" in text
    assert "Other" not in text


def test_estimates_can_be_searched(owner_client, project, make_estimate):
    make_estimate("Seniors"), make_estimate("Juniors")

    text = text_of(owner_client.get(project.get_absolute_url(), {"q": "senior"}))

    assert ("Seniors" in text, "Juniors" in text) == (True, False)


@pytest.mark.parametrize("noun", ["project", "estimate"])
def test_renaming_deleting_and_undoing(owner_client, estimate, noun):
    item = estimate if noun == "estimate" else estimate.project

    assert "required" in text_of(owner_client.post(reverse(f"rename-{noun}", args=[item.pk]), {"name": " "}))
    owner_client.post(reverse(f"rename-{noun}", args=[item.pk]), {"name": "New name"})
    page = owner_client.post(reverse(f"delete-{noun}", args=[item.pk]), follow=True)

    assert "“New name” is deleted. Undo" in text_of(page)
    assert owner_client.get(estimate.get_absolute_url()).status_code == 404
    owner_client.post(re.search(r'banner-success.*?action="([^"]+)"', page.text, re.S)[1])
    assert owner_client.get(estimate.get_absolute_url()).status_code == 200


def test_a_copied_project_has_the_living_estimates_with_their_figures(owner_client, project, make_estimate, owner):
    kept = make_estimate("Kept", team="senior")
    services.set_deleted(item=make_estimate("Gone"), deleted=True, author=owner)

    owner_client.post(reverse("copy-project", args=[project.pk]))

    copied = Project.objects.get(name="Autopilot (copy)").estimates.get()
    assert (copied.name, copied.revision.result) == ("Kept", kept.revision.result)


@pytest.mark.parametrize("noun", ["project", "estimate"])
def test_two_copies_get_two_names(owner_client, estimate, noun):
    item = estimate if noun == "estimate" else estimate.project

    for _copy in range(2):
        owner_client.post(reverse(f"copy-{noun}", args=[item.pk]))

    names = set(type(item).objects.values_list("name", flat=True))
    assert names == {item.name, f"{item.name} (copy)", f"{item.name} (copy) 2"}


@pytest.mark.parametrize("noun", ["project", "estimate"])
def test_a_search_shows_a_match_among_the_deleted(owner_client, owner, estimate, noun):
    item = estimate if noun == "estimate" else estimate.project
    url = estimate.project.get_absolute_url() if noun == "estimate" else reverse("projects")
    services.set_deleted(item=item, deleted=True, author=owner)

    assert f"Found among the recently deleted {item.name}" in text_of(owner_client.get(url, {"q": item.name.upper()}))
    assert "recently deleted" not in text_of(owner_client.get(url, {"q": "other"})).lower()


def test_the_list_gives_every_topology(owner_client, project):
    owner_client.post(reverse("start", args=[project.pk]), {"starter": "topology/paper"})

    page = owner_client.get(project.get_absolute_url()).text

    assert re.findall("<dt>(.*?)</dt>", page) == ["Series", "Parallel", "Hierarchical", "Matrix"]


def test_the_papers_table_stands_beside_its_observed_rates(owner_client):
    text = text_of(owner_client.post(reverse("add-example", args=["paper"]), follow=True))

    assert Estimate.objects.count() == 7
    assert re.search(r"Aviation \(observed λ = 0.08\).*?per hour 0.080 ", text)


def test_a_revision_never_changes(estimate):
    with pytest.raises(ImmutableError):
        estimate.revision.save()
    with pytest.raises(ImmutableError):
        Revision.objects.update(result={})


@pytest.mark.django_db(transaction=True)
def test_of_racing_saves_from_one_revision_exactly_one_wins(estimate, owner):
    def save(lines):
        try:
            services.save_estimate(
                estimate=estimate, base=1, author=owner, document={"lines": lines}, edition=bundled_edition()
            )
        except services.Conflict:
            return None
        finally:
            connection.close()
        return lines

    with ThreadPoolExecutor(6) as pool:
        winners = list(filter(None, pool.map(save, range(1, 7))))

    assert winners == [Estimate.objects.get().revision.document["lines"]]


def test_links_in_a_copied_project_lead_to_the_copies(project, estimate, owner):
    edition = bundled_edition()
    topology = {
        "kind": "topology",
        "modules": 3,
        "p_module": 0.1,
        "source": {"estimate": str(estimate.pk), "revision": 1},
    }
    services.create_estimate(project=project, author=owner, document=topology, edition=edition)
    services.save_estimate(estimate=estimate, base=1, author=owner, document={"lines": 5}, edition=edition)

    program, linked = services.copy_project(project=project, owner=owner).estimates.all()

    assert linked.revision.document["source"] == {"estimate": str(program.pk), "revision": 1}
    assert (program.revision.number, program.revisions.get(number=1).document["lines"]) == (2, 77231)
