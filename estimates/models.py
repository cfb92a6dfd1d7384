"""Projects and what they hold."""

import secrets
import unicodedata
import uuid
from collections.abc import Callable
from datetime import datetime
from typing import Any

from django.conf import settings
from django.db import models
from django.db.models.fields.json import KeyTransform
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from coefficients_admin.models import Edition
from estimates.accounts.models import Token
from reliability.engine import formats
from reliability.engine.kinds import DEFAULT_KIND

NAME_LENGTH = 200
# Folding can turn one sign into 18 letters, and an entry of a PostgreSQL index holds 2,704 bytes.
_SEARCHED_LENGTH = 600


def searchable(text: str) -> str:
    """Folds text for searching, since SQLite ignores case for Latin letters only, and Russians type е for ё."""
    return unicodedata.normalize("NFKC", text).casefold().replace("ё", "е")[:_SEARCHED_LENGTH]


class StoredJSONField(models.JSONField):
    """Holds JSON that any release may have written, and passes it through `read` on loading."""

    def __init__(self, read: Callable[[dict[str, Any]], dict[str, Any]]) -> None:
        super().__init__()
        self.read = read

    def from_db_value(self, value: Any, expression: Any, connection: Any) -> Any:
        loaded = super().from_db_value(value, expression, connection)
        return loaded if loaded is None or isinstance(expression, KeyTransform) else self.read(loaded)

    def deconstruct(self) -> Any:
        """Describes it as a plain JSON column, so that migrations and backups see values as they were written."""
        name, _path, args, kwargs = super().deconstruct()
        return name, "django.db.models.JSONField", args, kwargs

    def clone(self) -> Any:
        return models.JSONField()


class Named(models.Model):
    """Gives a record a name, by which it is listed and searched, and a deletion that can be undone."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    name = models.CharField(max_length=NAME_LENGTH)
    search_name = models.TextField(editable=False)
    created_at = models.DateTimeField(default=timezone.now)
    deleted_at = models.DateTimeField(null=True)

    class Meta:
        abstract = True

    def __str__(self) -> str:
        return self.name

    def save(self, *args: Any, **kwargs: Any) -> None:
        self.search_name = searchable(self.name)
        super().save(*args, **kwargs)


class Project(Named):
    changed_at = models.DateTimeField(default=timezone.now)
    # The filled fields of a `TitlePage`. It names people, so it stays out of share links.
    title_page = models.JSONField(default=dict, blank=True)

    def get_absolute_url(self) -> str:
        return reverse("project", args=[self.pk])


class Role(models.TextChoices):
    OWNER = "owner", _("Owner")
    EDITOR = "editor", _("Editor")
    VIEWER = "viewer", _("Viewer")


class Membership(models.Model):
    project = models.ForeignKey(Project, models.CASCADE, related_name="memberships")
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="memberships")
    role = models.CharField(max_length=10, choices=Role)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["user", "project"], name="one_role_a_project"),
            models.UniqueConstraint(fields=["project"], condition=models.Q(role="owner"), name="one_owner_a_project"),
        ]
        indexes = [models.Index(fields=["user", "project", "role"], name="roles_of_a_user")]

    def __str__(self) -> str:
        return f"{self.user} ({self.role})"


class Invitation(models.Model):
    """Holds what a one-time link gives to whoever accepts it. It goes when its token does."""

    token = models.OneToOneField(Token, models.CASCADE, related_name="invitation")
    project = models.ForeignKey(Project, models.CASCADE, related_name="invitations")
    role = models.CharField(max_length=10, choices=Role)
    # Reminds the owner whom it was sent to.
    note = models.CharField(max_length=NAME_LENGTH, blank=True)

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return f"{self.project} ({self.role})"


class Estimate(Named):
    """Holds one of a project's alternatives, of any kind of document."""

    project = models.ForeignKey(Project, models.CASCADE, related_name="estimates")
    kind = models.CharField(max_length=20)
    # Orders a project's estimates, and names the next one: "Alternative 3".
    position = models.PositiveIntegerField()
    # The title of the work on its printed report. The rest of the title page is the project's.
    report_title = models.TextField(blank=True, default="")
    # Empty only inside the transaction that creates the estimate.
    current = models.ForeignKey("Revision", models.RESTRICT, null=True, related_name="+")
    # The bytes that its revisions are charged, as each `size` below: see storage.py.
    size = models.PositiveBigIntegerField(default=0)

    class Meta:
        ordering = ["position"]
        indexes = [
            models.Index(fields=["project", "deleted_at", "position"], name="estimates_in_order"),
            # A search reads this alone, and none of the rows.
            models.Index(fields=["project", "deleted_at", "search_name"], name="estimates_by_name"),
        ]

    def get_absolute_url(self) -> str:
        return reverse("estimate", args=[self.pk])

    @property
    def revision(self) -> "Revision":
        assert self.current is not None
        return self.current


class ImmutableError(Exception):
    """Reports that something tried to change a saved revision."""


class RevisionQuerySet(models.QuerySet["Revision"]):
    def update(self, **kwargs: Any) -> int:
        raise ImmutableError


class Revision(models.Model):
    """Holds a saved state of an estimate with its result, so that its figures never move."""

    estimate = models.ForeignKey(Estimate, models.CASCADE, related_name="revisions")
    number = models.PositiveIntegerField()
    document = StoredJSONField(formats.read_document)
    edition = models.ForeignKey(Edition, models.PROTECT, to_field="digest", related_name="+")
    result = models.JSONField()
    engine_version = models.PositiveIntegerField()
    author = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    created_at = models.DateTimeField(default=timezone.now)
    # The number of the earlier revision that this one brings back.
    restored_from = models.PositiveIntegerField(null=True)

    objects = RevisionQuerySet.as_manager()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["estimate", "number"], name="one_revision_a_number")]

    def __str__(self) -> str:
        return f"{self.estimate_id} #{self.number}"

    def save(self, *args: Any, **kwargs: Any) -> None:
        if not self._state.adding:
            raise ImmutableError
        super().save(*args, **kwargs)


class Recheck(models.Model):
    """Remembers what a later engine made of a revision, so that pages need not recompute it."""

    revision = models.ForeignKey(Revision, models.CASCADE, related_name="+", db_index=False)
    engine_version = models.PositiveIntegerField()
    # The fields of the revision's result for which that engine gives other figures.
    moved = models.JSONField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["revision", "engine_version"], name="one_recheck_an_engine")]

    def __str__(self) -> str:
        return f"{self.revision_id} by engine {self.engine_version}"


class Event(models.Model):
    """Records a change to an estimate that makes no revision. It hangs on the revision that was current at the time."""

    class What(models.TextChoices):
        RENAMED = "renamed"
        DELETED = "deleted"
        UNDELETED = "undeleted"

    revision = models.ForeignKey(Revision, models.CASCADE, related_name="events")
    what = models.CharField(max_length=20, choices=What)
    old_name = models.CharField(max_length=NAME_LENGTH, blank=True)
    new_name = models.CharField(max_length=NAME_LENGTH, blank=True)
    author = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    created_at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return self.what


class TypedAnswers(models.Model):
    """Holds the answers that a revision was saved from, as typed. Only the editors read them."""

    revision = models.OneToOneField(Revision, models.CASCADE, related_name="+")
    # Empty where the document gives the very same.
    answers = models.JSONField()

    def __str__(self) -> str:
        return f"answers of {self.revision_id}"


class Draft(models.Model):
    """Holds one tab's answers as typed, which may be invalid. It belongs to a user, or to a visitor's random id."""

    # Names it in its pages' addresses.
    key = models.UUIDField(default=uuid.uuid4, unique=True)
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, null=True, related_name="+")
    visitor = models.CharField(max_length=64, blank=True)
    # The id of the estimate being edited, or of the project that gets a new one. Empty starts a project.
    target = models.CharField(max_length=36, blank=True)
    # The kind of a new estimate, and what it starts from: one of the kind's templates, or the target's answers.
    kind = models.CharField(max_length=20, default=DEFAULT_KIND)
    start = models.CharField(max_length=20, blank=True)
    # The number of the revision that the editing started from.
    base = models.PositiveIntegerField(null=True)
    # Empty means the estimate's own edition, or the current one for a new estimate.
    edition = models.ForeignKey(Edition, models.PROTECT, to_field="digest", null=True, related_name="+")
    # Empty once it is saved or discarded.
    answers = models.JSONField(default=dict)
    has_changes = models.BooleanField(default=True)
    # It cannot be merged with a newer revision, so its owner must choose between the two.
    must_choose = models.BooleanField(default=False)
    # The new estimate that it became, which Back then leads to.
    saved_as = models.ForeignKey(Estimate, models.SET_NULL, null=True, related_name="+")
    # The id of the page that wrote this version, and the patches that lead back to earlier ones (editor/versions.py).
    version = models.PositiveIntegerField(default=1)
    writer = models.UUIDField(null=True, unique=True)
    history = models.JSONField(default=list)
    size = models.PositiveBigIntegerField(default=0)
    changed_at = models.DateTimeField(default=timezone.now)

    class Meta:
        indexes = [models.Index(fields=["target", "user", "visitor"], name="drafts_of_a_target")]

    def __str__(self) -> str:
        return f"draft of {self.target or 'a new project'}"

    @property
    def query(self) -> str:
        """Returns the part of an editor's address that opens this draft."""
        return f"draft={self.key}" + (f"&start={self.start}" if self.start else "")


def new_share_token() -> str:
    return secrets.token_urlsafe(24)


class ShareQuerySet(models.QuerySet["Share"]):
    def revoke(self, moment: datetime) -> int:
        """Revokes those that are not yet, and drops their snapshots, which nothing can show again."""
        return self.filter(revoked_at=None).update(revoked_at=moment, snapshot={"alternatives": []}, size=0)


class Share(models.Model):
    """Holds a read-only link. Its pages read the snapshot and nothing else."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    token = models.CharField(max_length=64, unique=True, default=new_share_token)
    project = models.ForeignKey(Project, models.CASCADE, related_name="shares")
    estimates = models.ManyToManyField(Estimate, related_name="shares")
    title = models.CharField(max_length=NAME_LENGTH)
    snapshot = StoredJSONField(formats.read_snapshot)
    # The revision behind each of the snapshot's alternatives. It tells only whether their figures are outdated.
    revision_ids = models.JSONField(default=list)
    created_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    created_at = models.DateTimeField(default=timezone.now)
    expires_at = models.DateTimeField(null=True)
    revoked_at = models.DateTimeField(null=True)
    size = models.PositiveBigIntegerField(default=0)

    objects = ShareQuerySet.as_manager()

    class Meta:
        ordering = ["-created_at"]

    def __str__(self) -> str:
        return self.title

    def get_absolute_url(self) -> str:
        return reverse("shared", args=[self.token])

    @property
    def has_expired(self) -> bool:
        return self.expires_at is not None and self.expires_at <= timezone.now()


class PastProject(models.Model):
    """Holds a finished project in a user's track record. An estimate that is calibrated on it holds its own copy."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    owner = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="+")
    # An entry of a document's `history`, with the project's name in its program.
    entry = StoredJSONField(formats.read_past_project)
    # Its answers in the owner's own columns, by heading. No estimate gets a copy of them.
    tags = models.JSONField(default=dict)
    # Whether its faults were typed as "faults_before" release or as "faults" in all. The entry holds their total.
    faults_field = models.CharField(max_length=20, blank=True)
    # The estimate whose outcome it is.
    estimate = models.ForeignKey(Estimate, models.SET_NULL, null=True, related_name="+")
    created_at = models.DateTimeField(default=timezone.now)
    deleted_at = models.DateTimeField(null=True)
    size = models.PositiveBigIntegerField(default=0)

    class Meta:
        ordering = ["created_at", "id"]

    def __str__(self) -> str:
        return str(self.entry["program"].get("name", ""))


class EvidenceTable(models.Model):
    """Holds the table of finished projects that a methodologist has brought to the workbench. It is theirs alone."""

    owner = models.OneToOneField(settings.AUTH_USER_MODEL, models.CASCADE, related_name="+")
    name = models.CharField(max_length=NAME_LENGTH)
    # As CSV, since each edition reads the cells in its own way.
    cells = models.TextField()
    decimal_mark = models.CharField(max_length=2)

    def __str__(self) -> str:
        return self.name


def canonical_id(text: Any) -> str | None:
    """Returns a UUID as records' ids are written, or None if the text is not one."""
    try:
        return str(uuid.UUID(text)) if isinstance(text, str) else None
    except ValueError:
        return None
