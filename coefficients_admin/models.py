"""Stores editions of the coefficient tables. Once published, an edition and its rows refuse every change."""

from collections.abc import Iterable
from typing import Any

from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from reliability.engine.editions import edition as engine


class PublishedEditionError(Exception):
    """Reports that something tried to change or delete a published edition."""


def _refuse_if_published(editions: "models.QuerySet[Edition]") -> None:
    if editions.filter(digest__isnull=False).exists():
        raise PublishedEditionError


class EditionQuerySet(models.QuerySet["Edition"]):
    def bulk_create(self, *args: Any, **kwargs: Any) -> list["Edition"]:
        # With `update_conflicts`, it would write over a stored edition.
        raise PublishedEditionError

    def update(self, **kwargs: Any) -> int:
        _refuse_if_published(self)
        return super().update(**kwargs)

    def delete(self) -> tuple[int, dict[str, int]]:
        _refuse_if_published(self)
        return super().delete()


class PublicEditions(models.Manager["Edition"]):
    def get_queryset(self) -> EditionQuerySet:
        return EditionQuerySet(self.model, using=self._db).filter(is_private=False)


class Edition(models.Model):
    name = models.CharField(_("name"), max_length=100)
    note = models.TextField(_("note"), blank=True)
    # The hash of the rows, and the id by which results name an edition. A draft has none.
    digest = models.CharField(max_length=64, unique=True, null=True, blank=True, editable=False)
    based_on = models.ForeignKey("self", models.PROTECT, null=True, editable=False, verbose_name=_("copied from"))
    created_at = models.DateTimeField(_("created"), auto_now_add=True)
    published_at = models.DateTimeField(_("published on"), null=True, editable=False)
    published_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, editable=False)
    # It came in a project's file, and exists only for the projects whose revisions use it.
    is_private = models.BooleanField(default=False, editable=False)

    # First, so that relations and `dumpdata` see every edition. Pages and commands go through `objects`.
    with_private = EditionQuerySet.as_manager()
    objects = PublicEditions()

    class Meta:
        base_manager_name = "with_private"
        ordering = ["-id"]
        verbose_name = _("edition")
        verbose_name_plural = _("editions")

    def __str__(self) -> str:
        return self.name

    def save(self, *args: Any, **kwargs: Any) -> None:
        _refuse_if_published(Edition.with_private.filter(pk=self.pk))
        super().save(*args, **kwargs)

    def get_absolute_url(self) -> str:
        return reverse("admin:edition-tables", args=[self.pk])

    def delete(self, *args: Any, **kwargs: Any) -> tuple[int, dict[str, int]]:
        _refuse_if_published(Edition.with_private.filter(pk=self.pk))
        return super().delete(*args, **kwargs)

    @property
    def is_published(self) -> bool:
        return self.digest is not None

    def content(self) -> engine.Edition:
        return engine.Edition(self.name, (row.content() for row in self.rows.all()))


class RowQuerySet(models.QuerySet["Row"]):
    def update(self, **kwargs: Any) -> int:
        _refuse_if_published(Edition.with_private.filter(rows__in=self))
        if {"edition", "edition_id"} & kwargs.keys():
            raise PublishedEditionError
        return super().update(**kwargs)

    def delete(self) -> tuple[int, dict[str, int]]:
        _refuse_if_published(Edition.with_private.filter(rows__in=self))
        return super().delete()

    def bulk_create(self, objs: Iterable["Row"], *args: Any, **kwargs: Any) -> list["Row"]:
        rows = list(objs)
        _refuse_if_published(Edition.with_private.filter(pk__in={row.edition_id for row in rows}))
        _refuse_if_published(Edition.with_private.filter(rows__in=[row.pk for row in rows if row.pk]))
        return super().bulk_create(rows, *args, **kwargs)


class Row(models.Model):
    edition = models.ForeignKey(Edition, models.CASCADE, related_name="rows", verbose_name=_("edition"))
    table = models.CharField(_("table"), max_length=60)
    key = models.CharField(_("key"), max_length=60)
    position = models.PositiveIntegerField(_("position"), default=0)
    value = models.FloatField(_("value"))
    status = models.CharField(_("status"), max_length=20)
    source = models.CharField(_("source"), max_length=300)
    label_en = models.CharField(_("English label"), max_length=200)
    label_ru = models.CharField(_("Russian label"), max_length=200)
    retired = models.BooleanField(_("retired"), default=False)

    objects = RowQuerySet.as_manager()

    class Meta:
        base_manager_name = "objects"
        ordering = ["position", "id"]
        constraints = [models.UniqueConstraint(fields=["edition", "table", "key"], name="one_row_a_key")]
        verbose_name = _("coefficient")
        verbose_name_plural = _("coefficients")

    def __str__(self) -> str:
        return f"{self.table}:{self.key}"

    def save(self, *args: Any, **kwargs: Any) -> None:
        _refuse_if_published(self._editions())
        super().save(*args, **kwargs)

    def delete(self, *args: Any, **kwargs: Any) -> tuple[int, dict[str, int]]:
        _refuse_if_published(self._editions())
        return super().delete(*args, **kwargs)

    def content(self) -> engine.Row:
        return engine.Row(
            self.table, self.key, self.value, self.status, self.source, self.label_en, self.label_ru, self.retired
        )

    def _editions(self) -> models.QuerySet[Edition]:
        """Returns the edition that the row is going to, and the one that it is stored in."""
        stored_in = Row.objects.filter(pk=self.pk).values("edition")
        return Edition.with_private.filter(models.Q(pk=self.edition_id) | models.Q(pk__in=stored_in))


class CurrentEdition(models.Model):
    """Points, in its one row, to the edition that new estimates use."""

    edition = models.ForeignKey(Edition, models.PROTECT, to_field="digest", related_name="+")

    class Meta:
        constraints = [models.CheckConstraint(condition=models.Q(id=1), name="one_current_edition")]

    def __str__(self) -> str:
        return str(self.edition)


class AuditError(Exception):
    """Reports that something tried to rewrite the audit trail."""


class AuditQuerySet(models.QuerySet["AuditEntry"]):
    def update(self, **kwargs: Any) -> int:
        raise AuditError

    def delete(self) -> tuple[int, dict[str, int]]:
        raise AuditError


class AuditEntry(models.Model):
    """Records one thing done to an edition. It keeps names as text, so that it outlives a deleted draft."""

    class Action(models.TextChoices):
        CREATED = "created", _("Draft started")
        IMPORTED = "imported", _("Draft imported")
        EDITED = "edited", _("Table edited")
        DELETED = "deleted", _("Draft deleted")
        PUBLISHED = "published", _("Edition published")
        MADE_CURRENT = "made-current", _("Made current")

    class Via(models.TextChoices):
        ADMIN = "admin", _("in the admin")
        COMMAND = "command", _("by command")
        RELEASE = "release", _("with a release")

    at = models.DateTimeField(default=timezone.now)
    who = models.CharField(max_length=150)
    via = models.CharField(max_length=10, choices=Via)
    action = models.CharField(max_length=20, choices=Action)
    edition_number = models.PositiveBigIntegerField(db_index=True)
    edition_name = models.CharField(max_length=100)
    # The edition that a draft started from, or that stopped being current.
    previous_name = models.CharField(max_length=100, blank=True)
    reason = models.TextField(blank=True)
    # The fields of each `Change`.
    changes = models.JSONField(default=list)

    objects = AuditQuerySet.as_manager()

    class Meta:
        base_manager_name = "objects"
        default_permissions = ()
        ordering = ["-id"]

    def __str__(self) -> str:
        return f"{self.who} {self.action} {self.edition_name}"

    def save(self, *args: Any, **kwargs: Any) -> None:
        if self.pk:
            raise AuditError
        super().save(*args, **kwargs)

    def delete(self, *args: Any, **kwargs: Any) -> tuple[int, dict[str, int]]:
        raise AuditError
