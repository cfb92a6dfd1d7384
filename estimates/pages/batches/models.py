"""An uploaded table of programs, kept for a day so that any worker can take the next step on it."""

import json
import uuid
from collections.abc import Sequence
from datetime import timedelta

from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils import timezone

from coefficients_admin.models import Edition
from estimates.models import NAME_LENGTH, Project
from reliability.engine.problems import Problem
from reliability.files.batch_files import Outcome
from reliability.reading.programs import ProgramRow

LIFETIME = timedelta(days=1)


class Batch(models.Model):
    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    owner = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="+")
    name = models.CharField(max_length=NAME_LENGTH)
    edition = models.ForeignKey(Edition, models.PROTECT, to_field="digest", related_name="+")
    # Where its rows are offered to go.
    project = models.ForeignKey(Project, models.SET_NULL, null=True, related_name="+")
    # Empty while it is only a preview.
    with_intervals = models.BooleanField(null=True)
    ignored_columns = models.JSONField(default=list)
    # On how the file was read: each a problem's code and parameters.
    notes = models.JSONField(default=list)
    created_at = models.DateTimeField(default=timezone.now, db_index=True)

    class Meta:
        ordering = ["-created_at"]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("batch", args=[self.pk])


class Part(models.Model):
    """Some rows, all good or all bad: a page of the table, and a step of the work."""

    batch = models.ForeignKey(Batch, models.CASCADE, related_name="parts")
    size = models.PositiveIntegerField()
    is_bad = models.BooleanField()
    is_pending = models.BooleanField()
    not_met = models.PositiveIntegerField(default=0)
    # JSON as text, since a bad row may hold what PostgreSQL's JSON refuses.
    rows = models.TextField()
    results = models.TextField(blank=True)

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return f"{self.size} rows of {self.batch_id}"

    @classmethod
    def of(cls, batch: Batch, packed: Sequence[str], is_bad: bool) -> "Part":
        return cls(batch=batch, size=len(packed), is_bad=is_bad, is_pending=not is_bad, rows=f"[{','.join(packed)}]")

    @staticmethod
    def pack(row: ProgramRow) -> str:
        return json.dumps([row.number, row.document, [vars(problem) for problem in row.problems], row.texts])

    def program_rows(self) -> list[ProgramRow]:
        return [
            ProgramRow(number, document, [Problem(**problem) for problem in problems], texts)
            for number, document, problems, texts in json.loads(self.rows)
        ]

    def outcomes(self) -> list[Outcome]:
        results = json.loads(self.results) if self.results else [None] * self.size
        return [Outcome.stored(row, result) for row, result in zip(self.program_rows(), results, strict=True)]
