"""Reads and inserts rows as stored, past the models' managers, defaults and guards. JSON stays text."""

from collections.abc import Iterator, Sequence
from typing import Any

from django.apps.registry import Apps
from django.db import DEFAULT_DB_ALIAS, connection, connections
from django.db.models import Field, JSONField, Model, QuerySet, TextField
from django.db.models.functions import Cast

_ROWS_AT_ONCE = 100


def stored_models(apps: Apps) -> dict[str, type[Model]]:
    """Returns every model that has a table, by label, with the tables behind many-to-many fields."""
    models = sorted(apps.get_models(include_auto_created=True), key=lambda model: model._meta.label_lower)
    return {model._meta.label_lower: model for model in models if model._meta.managed and not model._meta.proxy}


def stored_fields(model: type[Model]) -> dict[str, "Field[Any, Any]"]:
    return {field.attname: field for field in model._meta.local_fields if field.concrete and not field.generated}


def read_rows(model: type[Model]) -> Iterator[tuple[Any, ...]]:
    fields = stored_fields(model).items()
    columns = [Cast(name, TextField()) if isinstance(field, JSONField) else name for name, field in fields]
    return QuerySet(model).order_by("pk").values_list(*columns).iterator(_ROWS_AT_ONCE)


def insert_rows(model: type[Model], names: Sequence[str], rows: Sequence[Sequence[Any]]) -> None:
    # Not the proxy, which costs a thread-local look-up at each use.
    database, known = connections[DEFAULT_DB_ALIAS], stored_fields(model)
    fields = [known[name] for name in names]

    def prepared(field: "Field[Any, Any]", value: Any) -> Any:
        if value is None or isinstance(field, JSONField):
            return value
        return field.get_db_prep_save(field.to_python(value), database)

    columns = ", ".join(database.ops.quote_name(str(field.column)) for field in fields)
    with database.cursor() as cursor:
        cursor.executemany(
            f"INSERT INTO {table_of(model)} ({columns}) VALUES ({', '.join(['%s'] * len(fields))})",
            [[prepared(field, value) for field, value in zip(fields, row, strict=True)] for row in rows],
        )


def table_of(model: type[Model]) -> str:
    return connection.ops.quote_name(model._meta.db_table)
