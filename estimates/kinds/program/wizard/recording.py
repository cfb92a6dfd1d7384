"""Keeps the track record in step with the similar systems that are typed in the wizard."""

from contextlib import suppress
from itertools import chain, count
from typing import Any

from estimates import access
from estimates.accounts.models import User
from estimates.kinds.program.past_projects import add_past_projects, change_past_project
from estimates.kinds.program.wizard.controls.history import HISTORY, is_similar_system
from reliability.engine.problems import Refusal
from reliability.engine.ranges import three_points

Json = dict[str, Any]


def record_similar_systems(user: User, before: Json, after: Json) -> None:
    """Adds each new similar system of a saved document to the user's track record, and corrects each changed one."""
    known, entries = _entries(before), _entries(after)
    records = access.past_projects(user)
    for record in records.filter(pk__in=entries.keys() & known.keys()):
        old, new = known[str(record.pk)], entries[str(record.pk)]
        if new != old:
            program = _with_changes(record.entry["program"], old["program"], new["program"])
            own = {"program": program, "tags": record.tags, "faults_field": record.faults_field}
            change_past_project(owner=user, record=record, entry=_with_changes(record.entry, old, new) | own)
    if added := [entry for key, entry in entries.items() if key not in known]:
        # Records of one name are taken for one project.
        taken, name = set(records.values_list("entry__program__name", flat=True)), added[0]["program"]["name"]
        names = (one for one in chain([name], (f"{name} {number}" for number in count(2))) if one not in taken)
        named = [entry | {"program": entry["program"] | {"name": next(names)}} for entry in added]
        # A full track record is no reason to lose the estimate.
        with suppress(Refusal):
            add_past_projects(owner=user, entries=named)


def _entries(document: Json) -> dict[str, Json]:
    """Returns the similar systems by id, each with the method and the share of outages by which it is to be scored."""
    scoring = {"method": document["method"]} if document.get("method") else {}
    if share := document.get("critical_share"):
        scoring["critical_share"] = three_points(share)[1]
    similar = filter(is_similar_system, document.get(HISTORY) or ())
    return {past["id"]: past | {"program": past["program"] | scoring} for past in similar}


def _with_changes(record: Json, old: Json, new: Json) -> Json:
    """Applies only what changed in the estimate, since the record may have been corrected by hand."""
    kept = {field: value for field, value in record.items() if field in new or field not in old}
    return kept | {field: value for field, value in new.items() if value != old.get(field)}
