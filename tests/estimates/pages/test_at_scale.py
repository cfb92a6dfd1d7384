"""What keeps lists quick and workers small must not change what people see."""

import random
import re
from datetime import timedelta
from unittest.mock import Mock

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse
from django.utils import timezone

from benchmarks.load.crowd import Save, check_stored
from benchmarks.server import Failure
from coefficients_admin.selectors import current_edition
from estimates import services
from estimates.models import Estimate, Project
from estimates.pages.sharing.services import create_share, revoke_share
from estimates.reports.html.page import cached_report
from reliability.wording.direction import isolated
from tests.pages import text_of


@pytest.mark.parametrize(("share_of_the_limit", "builds"), [(0.9, 1), (1.1, 2)])
def test_only_a_very_large_report_is_built_again(share_of_the_limit, builds, settings):
    build = Mock(return_value={"opening": "x" * int(share_of_the_limit * settings.MAX_CACHED_REPORT_BYTES)})

    assert cached_report("report", build) == cached_report("report", build) == build.return_value
    assert build.call_count == builds


def test_pages_of_projects_keep_their_order_and_count_only_living_estimates(owner_client, owner, make_estimate):
    make_estimate(), services.set_deleted(item=make_estimate(), deleted=True, author=owner)
    for age in range(1, 31):
        older = services.create_project(owner=owner, name=f"Aged {age}")
        Project.objects.filter(pk=older.pk).update(changed_at=timezone.now() - timedelta(days=age))

    first, last = (text_of(owner_client.get(reverse("projects"), {"page": page})) for page in (1, 99))

    assert "Autopilot 1 estimate" in first
    assert re.findall(r"Aged (\d+) 0 estimates", first) == [str(age) for age in range(1, 25)]
    assert re.findall(r"Aged (\d+) 0 estimates", last) == [str(age) for age in range(25, 31)]
    assert "2 / 2" in last


def test_a_name_that_grows_when_folded_is_stored_and_found(owner_client, project, make_estimate):
    signs = [chr(code) for code in range(0x3300, 0x3358)]
    name = "Zebra" + "".join(random.Random(0).choices([*signs, "ﷺ"], k=195))
    make_estimate(name)

    assert isolated(name) in owner_client.get(project.get_absolute_url(), {"q": "zebra"}).text


def test_the_wizard_offers_no_size_from_anything_deleted_or_foreign(owner_client, owner, make_user, make_estimate):
    make_estimate("Kept"), services.set_deleted(item=make_estimate("Dropped"), deleted=True, author=owner)
    for name, user in {"Closed": owner, "Foreign": make_user("other")}.items():
        project = services.create_project(owner=user, name=name)
        services.create_estimate(project=project, author=user, document={"lines": 5}, edition=current_edition())
    services.set_deleted(item=Project.objects.get(name="Closed"), deleted=True, author=owner)

    page = owner_client.get(reverse("wizard", args=["program"])).text

    assert [name for name in ("Kept", "Dropped", "Closed", "Foreign") if name in page] == ["Kept"]


@pytest.fixture
def share(project, estimate, owner):
    return create_share(project=project, estimates=[estimate], author=owner)


def test_a_link_opened_again_takes_one_query_without_its_snapshot_and_can_still_be_revoked(client, share):
    first = client.get(share.get_absolute_url())
    with CaptureQueriesContext(connection) as queries:
        again = client.get(share.get_absolute_url())

    assert text_of(again) == text_of(first)
    assert ["snapshot" in query["sql"] for query in queries] == [False]
    revoke_share(share=share, author=share.created_by)
    assert client.get(share.get_absolute_url()).status_code == 410


def test_one_readers_view_of_a_link_leaves_nothing_in_the_next_ones(client, owner_client, share):
    url = share.get_absolute_url()
    assert all(trace in owner_client.get(url + "?from=letter").text for trace in ("Sign out", "from=letter"))

    assert not any(trace in client.get(url).text for trace in ("Sign out", "from=letter"))
    assert "Скачать" in client.get(url, headers={"Accept-Language": "ru"}).text


def test_the_load_benchmark_notices_a_lost_an_unasked_and_a_hidden_save(estimate, owner):
    first = estimate.revision
    services.save_estimate(estimate=estimate, base=1, author=owner, document={"lines": 5}, edition=current_edition())
    saved = Save(estimate.pk, 2, owner.pk, 5)
    check_stored([saved], first.pk)

    for told in ([saved, Save(estimate.pk, 2, owner.pk, 6)], []):
        with pytest.raises(Failure, match="not stored"):
            check_stored(told, first.pk)
    Estimate.objects.update(current=first)
    with pytest.raises(Failure, match="do not show its end"):
        check_stored([saved], first.pk)
