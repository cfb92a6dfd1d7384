"""Defines a diagram's structure: blocks' names, nested in series, parallel, k-of-n and standby groups."""

from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from reliability.engine import limits
from reliability.engine.editions.edition import Edition
from reliability.engine.limits import Limits
from reliability.engine.problems import Problem, Refusal, are_too_many, excerpt, first_problems, unknown
from reliability.engine.schema import Accepts, FieldType, Number

MAX_BLOCKS = 2_000
MAX_DEPTH = 50
# Names and groups together. A block may be named many times, so the limit on blocks does not bound this.
MAX_PLACES = 20_000
MIN_STANDBY, MAX_STANDBY = 2, 6
STANDBY_SETTINGS = {
    "dormant": Number(limits.SHARE),
    "switch": Number(limits.SHARE),
    "switchover": Number(limits.AMOUNT),
    "recovery": Number(limits.AMOUNT),
}

_FORMS = ("series", "parallel", "of", "standby")
_K = Number(Limits(1, 1e12), whole=True)


class Group(NamedTuple):
    """Works while at least `k` of its members do. `form` is the JSON key that lists them."""

    form: str
    k: int
    members: tuple["Node", ...]


class Standby(NamedTuple):
    """Runs the first of its blocks that works, while the others wait. `settings` holds only those that were given."""

    members: tuple[str, ...]
    settings: Mapping[str, Any]

    @property
    def dormant(self) -> float:
        """Returns what a waiting member's rate is multiplied by."""
        return float(self.settings.get("dormant", 0))

    @property
    def switch(self) -> float:
        """Returns the chance that a spare takes over."""
        return float(self.settings.get("switch", 1))

    @property
    def switchover(self) -> float:
        """Returns the hours down when a spare takes over."""
        return float(self.settings.get("switchover", 0))

    @property
    def recovery(self) -> float | None:
        """Returns the hours down after a failed switch, or None for the failed member's repair time."""
        return self.settings.get("recovery")


Node = str | Group | Standby
# Positions among members, from the root down.
Path = tuple[int, ...]


def group(form: str, members: tuple[Node, ...], k: int = 1) -> Group:
    return Group(form, len(members) if form == "series" else 1 if form == "parallel" else k, members)


def from_json(node: Any) -> Node:
    """Builds a structure from JSON that has been checked."""
    if isinstance(node, str):
        return node
    form = next(form for form in _FORMS if node.get(form) is not None)
    if form == "standby":
        return Standby(tuple(node[form]), {key: node[key] for key in STANDBY_SETTINGS if node.get(key) is not None})
    return group(form, tuple(map(from_json, node[form])), int(node.get("k") or 1))


def to_json(node: Node) -> Any:
    if isinstance(node, str):
        return node
    if isinstance(node, Standby):
        return {"standby": list(node.members), **node.settings}
    members = [to_json(member) for member in node.members]
    return {"k": node.k, "of": members} if node.form == "of" else {node.form: members}


def names_in(node: Node) -> list[str]:
    """Gives the blocks' names in reading order, as often as each is named."""
    if isinstance(node, str):
        return [node]
    names = []
    for member in node.members:
        if isinstance(member, str):
            names.append(member)
        else:
            names += names_in(member)
    return names


def walk(node: Node, path: Path = ()) -> Iterator[tuple[Path, Node]]:
    yield path, node
    if not isinstance(node, str):
        for position, member in enumerate(node.members):
            yield from walk(member, (*path, position))


def standbys_in(node: Node) -> list[Standby]:
    """Returns the standby groups in reading order."""
    if isinstance(node, Group):
        return [found for member in node.members if not isinstance(member, str) for found in standbys_in(member)]
    return [node] if isinstance(node, Standby) else []


def places_of_names(given: Any) -> Iterator[tuple[str, str]]:
    """Yields the field and the name of every block in an unchecked structure."""
    pending = [("structure", given, 0)]
    for field, node, depth in pending:
        if isinstance(node, str):
            yield field, node
        elif isinstance(node, dict):
            for form in _FORMS:
                if isinstance(node.get(form), list | tuple):
                    members = enumerate(node[form][:MAX_PLACES])
                    pending += [(f"{field}.{form}.{at}", member, depth + 1) for at, member in members]
        if depth > MAX_DEPTH or len(pending) > MAX_PLACES:
            raise Refusal(_too_deep() if depth > MAX_DEPTH else _too_large())


class Structure(FieldType):
    def fits(self, value: Any) -> bool:
        return isinstance(value, str | dict)

    def read(self, value: Any, edition: Edition) -> Node:
        reader = _Reader(edition)
        node = reader.read(value, ())
        if reader.problems:
            raise Refusal(*reader.problems)
        return node

    def json_schema(self) -> dict[str, Any]:
        member = {"type": ["string", "object"], "description": "A block's name, or a group like this one"}
        members = {"type": "array", "minItems": 1, "items": member}
        forms = [{"series": members}, {"parallel": members}, {"k": _K.json_schema(), "of": members}]
        groups = [
            {"type": "object", "properties": form, "required": list(form), "additionalProperties": False}
            for form in forms
        ]
        names = {"type": "array", "minItems": MIN_STANDBY, "maxItems": MAX_STANDBY, "items": {"type": "string"}}
        settings = {key: number.json_schema() for key, number in STANDBY_SETTINGS.items()}
        standby = groups[0] | {"properties": {"standby": names, **settings}, "required": ["standby"]}
        return {"anyOf": [{"type": "string"}, *groups, standby]}


class _Reader:
    """Notes every problem and reads on, except past a limit."""

    def __init__(self, edition: Edition) -> None:
        self.edition = edition
        self.problems: list[Problem] = []
        self.places = 1

    def read(self, node: Any, field: tuple[str | int, ...]) -> Node:
        if isinstance(node, str):
            return node
        if are_too_many(self.problems):
            raise Refusal(*self.problems)
        form = self._form(node, field)
        if not form:
            return ""
        listed = node[form]
        if not isinstance(listed, list | tuple):
            self.problems.append(Problem("wrong_type", {"expected": ["list"]}).under(*field, form))
            return ""
        self.places += len(listed)
        if len(field) >= 2 * MAX_DEPTH or self.places > MAX_PLACES:
            raise Refusal(_too_large() if self.places > MAX_PLACES else _too_deep())
        if not listed:
            self.problems.append(Problem("empty_group").under(*field, form))
        elif form == "standby":
            return self._standby(node, field)
        members = [one if isinstance(one, str) else self.read(one, (*field, form, at)) for at, one in enumerate(listed)]
        return group(form, tuple(members), self._k(node, field) if form == "of" else 1)

    def _form(self, node: Any, field: tuple[str | int, ...]) -> str:
        keys = [key for key, value in node.items() if value is not None] if isinstance(node, dict) else []
        if len(keys) == 1 and keys[0] in _FORMS:
            return str(keys[0])
        if set(keys) == {"k", "of"}:
            return "of"
        if "standby" in keys and set(keys) <= {"standby", *STANDBY_SETTINGS}:
            return "standby"
        known = (*_FORMS, "k", *STANDBY_SETTINGS)
        strays = first_problems(
            unknown("unknown_field", key, known).under(*field, excerpt(key)) for key in keys if key not in known
        )
        self.problems += strays or [Problem("not_a_node").under(*field)]
        return ""

    def _standby(self, node: dict[str, Any], field: tuple[str | int, ...]) -> Standby:
        listed, settings = node["standby"], {}
        names = tuple(one for one in listed if isinstance(one, str))

        def note(problem: Problem, *path: str | int) -> None:
            named = {**problem.params, "given": excerpt(names[0]) if names else "?"}
            self.problems.append(Problem(problem.code, named).under(*field, *path))

        if not MIN_STANDBY <= len(listed) <= MAX_STANDBY:
            note(Problem("standby_size", {"least": MIN_STANDBY, "limit": MAX_STANDBY}), "standby")
        for at, member in enumerate(listed[:MAX_STANDBY]):
            if not isinstance(member, str):
                note(Problem("standby_of_groups"), "standby", at)
        for key, number in STANDBY_SETTINGS.items():
            if (value := node.get(key)) is None:
                continue
            if number.fits(value) and number.limits.admit(value):
                settings[key] = float(value)
            else:
                note(
                    number.limits.problem("standby_fraction" if number.limits == limits.SHARE else "standby_hours"), key
                )
        return Standby(names, settings)

    def _k(self, node: dict[str, Any], field: tuple[str | int, ...]) -> int:
        try:
            if node.get("k") is None:
                raise Refusal(Problem("required"))
            k: int = Accepts(_K).read(node["k"], self.edition)
            if k > len(node["of"]) > 0:
                raise Refusal(Problem("k_above_n", {"k": k, "n": len(node["of"])}))
        except Refusal as refusal:
            self.problems += [problem.under(*field, "k") for problem in refusal.problems]
            return 1
        return k


def _too_deep() -> Problem:
    return Problem("diagram_too_deep", {"limit": MAX_DEPTH})


def _too_large() -> Problem:
    return Problem("diagram_too_large", {"limit": MAX_PLACES})
