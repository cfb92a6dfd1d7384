"""Stores what the server keeps for every application."""

import json
import uuid
import zlib
from collections.abc import Iterator, Sequence
from typing import Any, Self

from django.conf import settings
from django.db import models
from django.utils import timezone


class Submission(models.Model):
    """Records a form that has created something, and where it led. `server/once.py` keeps these."""

    # Of the sender, the address and all that was sent.
    digest = models.CharField(max_length=64, primary_key=True)
    location = models.TextField()
    created_at = models.DateTimeField(default=timezone.now, db_index=True)

    def __str__(self) -> str:
        return self.location


class StagedImport(models.Model):
    """Holds what was read from an upload, until its owner has seen what it would change. See `server/staging.py`."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    # It belongs to a user, or to a visitor's random id.
    owner = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, null=True, related_name="+")
    visitor = models.CharField(max_length=64, blank=True)
    # What is imported, such as "programs" or "log".
    kind = models.CharField(max_length=20)
    # The id of the project or estimate that it is meant for, if any.
    target = models.CharField(max_length=36, blank=True)
    name = models.TextField(blank=True)
    # How the file was read, and the user's choices about it. Whatever grows with the file goes into parts.
    options = models.JSONField(default=dict)
    created_at = models.DateTimeField(default=timezone.now, db_index=True)

    class Meta:
        ordering = ["-created_at"]

    def __str__(self) -> str:
        return self.name

    def items(self, group: str) -> Iterator[Any]:
        """Yields a group's items in order, with only a few parts in memory at a time."""
        for part in self.parts.filter(group=group).iterator(chunk_size=10):
            yield from part.items()


class StagedPart(models.Model):
    """Holds a run of a staged import's items, few enough for one page or one step of work."""

    staged = models.ForeignKey(StagedImport, models.CASCADE, related_name="parts")
    # Which of the import's lists the items belong to, such as "rows" or "errors".
    group = models.CharField(max_length=20)
    size = models.PositiveIntegerField()
    # Compressed JSON, since a file may hold what PostgreSQL's JSON refuses.
    content = models.BinaryField()
    # What has been computed from each item, packed likewise, and how many of those results need attention.
    computed = models.BinaryField(null=True)
    flagged = models.PositiveIntegerField(default=0)

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return f"{self.size} {self.group} of {self.staged_id}"

    @classmethod
    def of(cls, group: str, items: Sequence[Any]) -> Self:
        return cls(group=group, size=len(items), content=cls.pack(items))

    @staticmethod
    def pack(items: Sequence[Any]) -> bytes:
        return zlib.compress(json.dumps(items).encode(), 1)

    def items(self) -> list[Any]:
        return list(json.loads(zlib.decompress(self.content)))

    def results(self) -> list[Any]:
        """Returns what was computed from each item, or None for each if nothing is yet."""
        return [None] * self.size if self.computed is None else list(json.loads(zlib.decompress(self.computed)))
