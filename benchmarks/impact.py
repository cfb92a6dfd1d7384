"""Times the impact preview over 10,000 stored estimates: `python -m benchmarks.impact`.

No two estimates are alike. One in ten has a budget of test hours, and one in ten a history of five finished projects,
which is one of fifty, half of them with service data.
Each is stored with a result of the real size, though not its own: the preview computes from documents alone.
"""

import random
from dataclasses import replace
from itertools import cycle
from typing import Any

from benchmarks.harness import install, median_seconds
from reliability.engine.editions.bundled import bundled_edition
from reliability.engine.editions.edition import Edition, Row
from reliability.engine.evaluation import evaluate_one
from reliability.engine.program.document import COMPLEXITY_TABLES

ESTIMATES = 10_000
TARGET_SECONDS = 2
ROUNDS = 3
_A_PROJECT = 5
_EVALUATED = 100


def random_program(chance: random.Random) -> dict[str, Any]:
    def keys(*tables: str) -> list[str]:
        return [key for table in tables for key in bundled_edition().table(table)]

    lines = chance.randrange(1_000, 1_000_000)
    head_counts = {key: chance.randint(1, 6) for key in keys("team")[1:]}
    return {
        "method": chance.choice(("2021", "2020", "2019")),
        "area": chance.choice(keys("area.density")),
        "lines": chance.choice([lines, {"low": lines // 2, "value": lines, "high": lines * 2}]),
        "team": chance.choice([head_counts, chance.choice(keys("team"))]),
        "complexity": sorted(chance.sample(keys(*COMPLEXITY_TABLES), chance.randint(0, 4))),
        "testing": chance.uniform(10, 100),
        "mips": chance.uniform(1, 100),
        **{table: chance.choice(keys(table)) for table in ("organisation", "novelty", "tools", "reuse")},
    }


def random_documents() -> list[dict[str, Any]]:
    chance = random.Random(0)
    histories = [
        [{"program": random_program(chance), "faults": chance.randint(10, 999)} for _project in range(5)]
        for _history in range(50)
    ]
    for history in histories[::2]:
        history[0] |= {"failures": chance.randint(1, 50), "hours": 1000}
    documents = [random_program(chance) for _estimate in range(ESTIMATES)]
    for document in documents[::10]:
        document["testing"] = {"hours": chance.randint(10, 5000)}
    for document in chance.sample(documents, ESTIMATES // 10):
        document["history"] = chance.choice(histories)
    return documents


def store(documents: list[dict[str, Any]], results: list[dict[str, Any]], owner: Any) -> None:
    """Stores the documents as estimates in bulk, with these results in turn."""
    from django.db.models import OuterRef, Subquery

    from estimates.models import Estimate, Membership, Project, Revision, Role

    count, common = len(documents), {"edition_id": bundled_edition().id, "author": owner, "engine_version": 1}
    projects = Project.objects.bulk_create(Project(name=f"P{place}") for place in range(count // _A_PROJECT))
    Membership.objects.bulk_create(Membership(project=project, user=owner, role=Role.OWNER) for project in projects)
    estimates = Estimate.objects.bulk_create(
        Estimate(project=projects[place // _A_PROJECT], name=f"E{place}", kind="program", position=place)
        for place in range(count)
    )
    revisions = (
        Revision(estimate=estimate, number=1, document=document, result=result, **common)
        for estimate, document, result in zip(estimates, documents, cycle(results), strict=False)
    )
    Revision.objects.bulk_create(revisions, batch_size=500)
    Estimate.objects.update(current=Subquery(Revision.objects.filter(estimate=OuterRef("pk")).values("pk")))


def changed(row: Row, tables: tuple[str, ...]) -> Row:
    return replace(row, value=row.value * (0.9 - len(row.key) / 100)) if row.table.startswith(tables) else row


def main() -> None:
    install()
    from django.core.management import call_command
    from django.test import Client
    from django.urls import reverse

    from coefficients_admin.services import RELEASE, import_draft
    from estimates.accounts.models import User

    call_command("collectstatic", interactive=False, verbosity=0)
    owner, documents = User.objects.create_superuser("methodologist"), random_documents()
    store(documents, [evaluate_one(documents[1], bundled_edition()).to_json()], owner)
    client = Client(headers={"host": "localhost"})
    client.force_login(owner)

    def preview(tables: tuple[str, ...]) -> Any:
        rows = [changed(row, tables) for row in bundled_edition().rows]
        draft, _changes = import_draft(content=Edition("Draft", rows), by=RELEASE)
        url = reverse("edition-impact", args=[draft.pk])
        assert "estimates of 10,000" in client.get(url).text, "the preview must find estimates that move"
        return lambda: client.get(url)

    in_full = f"{_EVALUATED} of them evaluated in full"
    jobs = {
        "novelty changed": preview(("novelty",)),
        "eight groups of tables changed": preview(
            ("area", "constant", "team", "complexity.extra", "novelty", "tools", "reuse", "organisation")
        ),
        in_full: lambda: [evaluate_one(document, bundled_edition()) for document in documents[:_EVALUATED]],
    }
    seconds = median_seconds(jobs, ROUNDS)
    all_in_full = seconds.pop(in_full) * ESTIMATES / _EVALUATED
    print(f"{f'The whole page, {ESTIMATES:,} estimates':36}{'s':>6}{'target':>8}{'× faster':>10}")
    for name, taken in seconds.items():
        print(f"{name:36}{taken:6.2f}{TARGET_SECONDS:8}{all_in_full / taken:10.0f}")
    print(f"Faster than evaluating each in full, which would take {all_in_full:.0f} s (scaled from {_EVALUATED}).")


if __name__ == "__main__":
    main()
