"""Provides the parts of document schemas: pydantic models whose every error is a `Problem`."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Annotated, Any, Self, TypeVar

from pydantic import BaseModel, ConfigDict, ValidationError, ValidationInfo
from pydantic_core import CoreSchema, core_schema

from reliability.engine import limits
from reliability.engine.editions.edition import Edition
from reliability.engine.limits import Limits
from reliability.engine.problems import Problem, Refusal, are_too_many, excerpt, first_problems, unknown
from reliability.engine.time_limit import check_time

FORMAT = 1

Item = TypeVar("Item")


class FieldType:
    """Reads one JSON form that a field can take, which is an object unless a subclass says otherwise."""

    expects = "object"

    def fits(self, value: Any) -> bool:
        return isinstance(value, dict)

    def read(self, value: Any, edition: Edition) -> Any:
        raise NotImplementedError

    def json_schema(self) -> dict[str, Any]:
        raise NotImplementedError


class Accepts:
    """Annotates a field with the forms that it accepts, which are told apart by their JSON type."""

    def __init__(self, *shapes: FieldType) -> None:
        self.shapes = shapes

    def read(self, value: Any, edition: Edition) -> Any:
        for shape in self.shapes:
            if shape.fits(value):
                return shape.read(value, edition)
        params: dict[str, Any] = {"expected": list(dict.fromkeys(shape.expects for shape in self.shapes))}
        for shape in self.shapes:
            if isinstance(shape, Number):
                params |= vars(shape.limits)
        raise Refusal(Problem("wrong_type", params))

    def json_schema(self) -> dict[str, Any]:
        schemas = [shape.json_schema() for shape in self.shapes]
        return schemas[0] if len(schemas) == 1 else {"anyOf": schemas}

    def __get_pydantic_core_schema__(self, source: Any, handler: Any) -> CoreSchema:
        def validate(value: Any, info: ValidationInfo[Edition]) -> Any:
            return self.read(value, info.context)

        return core_schema.with_info_plain_validator_function(validate)

    def __get_pydantic_json_schema__(self, schema: CoreSchema, handler: Any) -> dict[str, Any]:
        return self.json_schema()


@dataclass(frozen=True)
class Number(FieldType):
    limits: Limits
    whole: bool = False
    expects = "number"

    def fits(self, value: Any) -> bool:
        return isinstance(value, int | float) and not isinstance(value, bool)

    def read(self, value: float, edition: Edition) -> float:
        if not self.limits.admit(value):
            raise Refusal(self.limits.problem())
        if self.whole and value != int(value):
            raise Refusal(Problem("not_whole"))
        return int(value) if self.whole else float(value)

    def json_schema(self) -> dict[str, Any]:
        return {
            "type": "integer" if self.whole else "number",
            "exclusiveMinimum" if self.limits.above_low else "minimum": self.limits.low,
            "exclusiveMaximum" if self.limits.below_high else "maximum": self.limits.high,
        }


class Text(FieldType):
    expects = "text"

    def fits(self, value: Any) -> bool:
        return isinstance(value, str)

    def read(self, value: str, edition: Edition) -> str:
        # Neither PostgreSQL nor UTF-8 can hold these.
        if any(letter == "\0" or "\ud800" <= letter <= "\udfff" for letter in value):
            raise Refusal(Problem("bad_character"))
        return value

    def json_schema(self) -> dict[str, Any]:
        return {"type": "string"}


class Flag(FieldType):
    expects = "flag"

    def fits(self, value: Any) -> bool:
        return isinstance(value, bool)

    def read(self, value: bool, edition: Edition) -> bool:
        return value

    def json_schema(self) -> dict[str, Any]:
        return {"type": "boolean"}


class OneOf(FieldType):
    expects = "text"

    def __init__(self, *options: str) -> None:
        self.options = options

    def fits(self, value: Any) -> bool:
        # People leave the quotes off a method's year.
        return isinstance(value, str | int) and not isinstance(value, bool)

    def read(self, value: str | int, edition: Edition) -> str:
        if str(value) not in self.options:
            raise Refusal(unknown("unknown_key", str(value), self.options))
        return str(value)

    def json_schema(self) -> dict[str, Any]:
        return {"enum": list(self.options)}


class Key(Text):
    """Reads the key of a row in one of the edition's tables."""

    expects = "key"

    def __init__(self, *tables: str) -> None:
        self.tables = tables

    def read(self, value: str, edition: Edition) -> str:
        if any(value in edition.table(table) for table in self.tables):
            return value
        for table in self.tables:
            if row := edition.retired(table, value):
                raise Refusal(
                    Problem("retired_row", {"label_en": row.label_en, "label_ru": row.label_ru, "table": table})
                )
        raise Refusal(unknown("unknown_key", value, (key for table in self.tables for key in edition.table(table))))

    def json_schema(self) -> dict[str, Any]:
        return {"type": "string", "description": f"A key of {' or '.join(self.tables)}"}


@dataclass(frozen=True)
class ListOf(FieldType):
    item: Accepts
    most: int
    least: int = 0
    expects = "list"

    def fits(self, value: Any) -> bool:
        return isinstance(value, list | tuple)

    def read(self, value: Sequence[Any], edition: Edition) -> tuple[Any, ...]:
        if len(value) > self.most:
            raise Refusal(Problem("too_many", {"limit": self.most}))
        if len(value) < self.least:
            raise Refusal(Problem("empty"))
        return tuple(read_each(enumerate(value), lambda _, item: self.item.read(item, edition)))

    def json_schema(self) -> dict[str, Any]:
        return {"type": "array", "items": self.item.json_schema(), "minItems": self.least, "maxItems": self.most}


@dataclass(frozen=True)
class MappingOf(FieldType):
    key: FieldType
    item: Accepts

    def read(self, value: dict[str, Any], edition: Edition) -> dict[str, Any]:
        def read_entry(key: str, item: Any) -> tuple[str, Any]:
            return self.key.read(str(key), edition), self.item.read(item, edition)

        return dict(read_each(value.items(), read_entry))

    def json_schema(self) -> dict[str, Any]:
        return {"type": "object", "additionalProperties": self.item.json_schema()}


@dataclass(frozen=True)
class Object(FieldType):
    model: type["Fields"]

    def read(self, value: dict[str, Any], edition: Edition) -> "Fields":
        return self.model.read(value, edition)

    def json_schema(self) -> dict[str, Any]:
        return self.model.model_json_schema()


def read_each(entries: Iterable[tuple[Any, Any]], read: Callable[[Any, Any], Item]) -> list[Item]:
    """Reads every entry, so that a refusal lists all the bad ones and not only the first."""
    items: list[Item] = []
    problems: list[Problem] = []
    for place, entry in entries:
        try:
            items.append(read(place, entry))
        except Refusal as refusal:
            problems += [problem.under(excerpt(place)) for problem in refusal.problems]
            if are_too_many(problems):
                break
    if problems:
        raise Refusal(*problems)
    return items


def both_or_neither(present: dict[str, Any], first: str, second: str) -> list[Problem]:
    pairs = ((first, second), (second, first))
    return [
        Problem("needs_field", {"other": other}, one) for one, other in pairs if one in present and other not in present
    ]


class Fields(BaseModel):
    """Reads a JSON object with fixed field names. A null is the same as an absent field."""

    model_config = ConfigDict(frozen=True, extra="forbid")

    @classmethod
    def read(cls, given: dict[str, Any], edition: Edition) -> Self:
        check_time()
        names = cls.field_names()
        present = {name: value for name, value in given.items() if name in names and value is not None}
        problems = []
        if len(present) < len(given):
            strays = (name for name in given if name not in names)
            problems = first_problems(unknown("unknown_field", name, names).under(excerpt(name)) for name in strays)
        problems += cls.cross_check(present)
        if are_too_many(problems):
            raise Refusal(*problems)
        try:
            fields = cls.model_validate(present, context=edition)
        except ValidationError as failure:
            for error in failure.errors():
                causes = [Problem("required")] if error["type"] == "missing" else error["ctx"]["error"].problems
                problems += [cause.under(*error["loc"]) for cause in causes]
        if problems:
            raise Refusal(*problems)
        return fields

    @classmethod
    @cache
    def field_names(cls) -> tuple[str, ...]:
        return tuple(field.alias or name for name, field in cls.model_fields.items())

    @classmethod
    def cross_check(cls, present: dict[str, Any]) -> list[Problem]:
        """Returns the problems between fields. It sees them unchecked, so it runs even when one of them is bad."""
        return []


class Document(Fields):
    """Holds the fields that every kind of document may have."""

    format: Annotated[int, Accepts(Number(Limits(1, 1e6), whole=True))] = FORMAT
    name: Annotated[str, Accepts(Text())] = ""
    seed: Annotated[int, Accepts(Number(limits.SEED, whole=True))] = 0
    reasons: Annotated[dict[str, str], Accepts(MappingOf(Text(), Accepts(Text())))] = {}
    hours: Annotated[tuple[float, ...], Accepts(ListOf(Accepts(Number(limits.AMOUNT)), limits.MAX_HOURS))] = (1, 8, 24)

    @classmethod
    def cross_check(cls, present: dict[str, Any]) -> list[Problem]:
        problems = []
        if isinstance(present.get("format"), int | float) and present["format"] > FORMAT:
            problems.append(Problem("newer_format", {"known": FORMAT}, "format"))
        if isinstance(present.get("reasons"), dict):
            names = cls.field_names()
            strays = [str(field) for field in present["reasons"] if str(field).partition(".")[0] not in names]
            problems += first_problems(
                unknown("unknown_field", field, names).under("reasons", excerpt(field)) for field in strays
            )
        return problems
