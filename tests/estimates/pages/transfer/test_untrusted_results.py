"""Whatever stands in a result, the import is refused, or every page that shows it opens and keeps text as text."""

import copy
import json
import random

import pytest
from django.urls import reverse

from estimates import services
from estimates.kinds.registry import PRESENTATIONS
from estimates.pages.sharing.services import create_share
from reliability.engine.problems import Refusal
from tests.estimates.pages.transfer.projects import import_project, revision_in

pytestmark = pytest.mark.slow

MARKUP = '</script>"><img src=x>{0}'
NUMBERS = (0, -1, 1e308, 5e-324, None, 10**18, "nan")
TRIALS = 25


def spoilings(part, path=()):
    """Of a list, only the first item: the others are alike."""
    if isinstance(part, dict):
        yield path, {MARKUP: next(iter(part.values()), 1), **part}
        for field, value in part.items():
            yield from spoilings(value, (*path, field))
    elif isinstance(part, list):
        yield path, []
        yield path, part * 2
        yield from spoilings(part[0], (*path, 0)) if part else ()
    else:
        yield from ((path, value) for value in ([MARKUP] if isinstance(part, str) else NUMBERS))


def pages_of(estimate, owner):
    estimate.refresh_from_db()
    project, pk = estimate.project, estimate.pk
    both = [estimate, services.copy_estimate(estimate=estimate, author=owner)]
    return [
        *(reverse(name, args=[pk]) for name in ("estimate", "estimate-history", "move-estimate")),
        *([reverse("ways", args=[pk])] if estimate.kind == "program" else []),
        project.get_absolute_url(),
        reverse("export-project", args=[project.pk]),
        reverse("comparison", args=[project.pk]) + f"?kind={estimate.kind}",
        PRESENTATIONS[estimate.kind].editor_url(estimate),
        create_share(project=project, estimates=both, author=owner).get_absolute_url() + "1/",
    ]


@pytest.mark.parametrize("name", ["Program", "System", "Topology", "Architecture"])
def test_no_kept_result_breaks_a_page(file, owner, owner_client, name):
    [listed] = file["estimates"] = [one for one in file["estimates"] if one["name"] == name]
    del listed["revisions"][1:]
    revision = revision_in(file, name)
    genuine, flagged = revision["result"], 0
    everything = [(path, value) for path, value in spoilings(genuine) if path]
    for (*outer, last), value in random.Random(0).sample(everything, min(TRIALS, len(everything))):
        holder = revision["result"] = copy.deepcopy(genuine)
        for step in outer:
            holder = holder[step]
        holder[last] = value
        try:
            imported = import_project(content=json.dumps(file).encode(), owner=owner)
        except Refusal:
            continue
        for estimate in imported.flagged:
            flagged += 1
            for url in pages_of(estimate, owner):
                page = owner_client.get(url)
                assert page.status_code in (200, 302), (outer, last, value, url)
                assert "json" in page["Content-Type"] or "<img src=x" not in page.text, (outer, last, url)
    assert flagged
