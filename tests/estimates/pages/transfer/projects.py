"""A project with every kind of estimate and link, and its file."""

import json

from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from estimates import services
from estimates.kinds.architecture.starters import worked_example
from estimates.kinds.system.links import copy_of
from estimates.pages.transfer.importing import stage_project
from estimates.pages.transfer.updating import Update
from reliability.engine.editions.bundled import bundled_edition
from tests.forms import choose
from tests.helpers import edition_with

AVIATION = {"area": "aviation", "lines": 77231}
OURS = edition_with("team", "senior", value=0.5, source="Our own records")
OURS.name = "Avionics 2"


def whole_project(owner, edition):
    """The program's second revision is on `edition`, and the others link to its first."""
    project, bundled = services.create_project(owner=owner, name="Автопилот"), bundled_edition()

    def add(name, document):
        return services.create_estimate(project=project, author=owner, name=name, document=document, edition=bundled)

    history = [{"program": {"name": "Old autopilot", "lines": 40000}, "faults": 300}]
    planned = AVIATION | {"testing": {"low": 20, "value": 50, "high": 125}, "history": history}
    program = add("Program", planned | {"requirement": {"mttf": 30}, "ways": {"team": True, "testing": True}})
    first = program.revision
    services.save_estimate(
        estimate=program, base=1, author=owner, document=AVIATION | {"team": "senior"}, edition=edition
    )
    spare = add("Spare", AVIATION | {"reuse": "60-plus"})
    blocks = {"app": copy_of(first), "spare": copy_of(spare.revision), "disk": {"mttf": 20000}}
    structure = {"series": [{"parallel": ["app", "spare"]}, "disk"]}
    add("System", {"kind": "system", "blocks": blocks, "structure": structure, "requirement": {"mttf": 20}})
    source = {"estimate": str(program.pk), "revision": 1, "name": "Program"}
    add("Topology", {"kind": "topology", "modules": 4, "p_module": first.result["fault_density"], "source": source})
    sweep = {"vary": "TA", "from": 1, "to": 5, "points": 2}
    add("Architecture", worked_example() | {"simulate": {"ticks": 20000, "window_calls": 2}, "sweeps": [sweep]})
    for deleted in (spare, add("Abandoned", AVIATION)):
        services.set_deleted(item=deleted, deleted=True, author=owner)
    return project


def import_project(content, owner):
    """Makes a new project of a file, and returns the update that did it."""
    update = Update(stage_project(content, owner), owner)
    update.apply()
    return update


def send(client, file, choice="add"):
    content = file if isinstance(file, bytes) else json.dumps(file).encode()
    page = client.post(reverse("import-project"), {"file": SimpleUploadedFile("p.json", content)}, follow=True)
    return choose(client, page, choice) if choice and "matches-seen" in page.text else page


def revision_in(file, name):
    return next(estimate for estimate in file["estimates"] if estimate["name"] == name)["revisions"][-1]
