from typing import Any

from django.contrib import admin, messages
from django.db.models import QuerySet
from django.http import HttpRequest
from django.urls import reverse
from django.utils.html import format_html
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from coefficients_admin import services
from coefficients_admin.forms import RowForm
from coefficients_admin.models import Edition, Row
from coefficients_admin.selectors import current_digest
from reliability.engine.problems import Refusal
from reliability.wording.figures import exact
from reliability.wording.language import label
from reliability.wording.problems import problem_line

admin.site.site_header = admin.site.site_title = "relicast"


@admin.register(Edition)
class EditionAdmin(admin.ModelAdmin[Edition]):
    list_display = ["name", "state", "published_at", "coefficients"]
    fields = ["name", "note", "state", "based_on", "coefficients"]
    readonly_fields = ["state", "based_on", "coefficients"]
    actions = ["copy_to_draft", "publish"]

    def has_add_permission(self, request: HttpRequest) -> bool:
        return False

    def has_change_permission(self, request: HttpRequest, obj: Edition | None = None) -> bool:
        return super().has_change_permission(request) and not (obj and obj.is_published)

    def has_delete_permission(self, request: HttpRequest, obj: Edition | None = None) -> bool:
        return super().has_delete_permission(request) and obj is not None and not obj.is_published

    @admin.display(description=_("Status"))
    def state(self, edition: Edition) -> str:
        if not edition.is_published:
            return gettext("Draft")
        return gettext("Current") if edition.digest == current_digest() else gettext("Published")

    @admin.display(description=_("Coefficients"))
    def coefficients(self, edition: Edition) -> str:
        rows = reverse("admin:coefficients_admin_row_changelist")
        return format_html('<a href="{}?edition__id__exact={}">{}</a>', rows, edition.pk, gettext("Open"))

    @admin.action(description=_("Copy to a draft"), permissions=["change"])
    def copy_to_draft(self, request: HttpRequest, editions: QuerySet[Edition]) -> None:
        for edition in editions:
            services.copy_to_draft(edition=edition, name=gettext("{name} (copy)").format(name=edition.name[:90]))

    @admin.action(description=_("Publish and make current"), permissions=["change"])
    def publish(self, request: HttpRequest, editions: QuerySet[Edition]) -> None:
        for draft in editions.filter(digest=None):
            try:
                services.publish(draft=draft, user=request.user)
                messages.success(request, gettext("“{name}” is published. New estimates use it.").format(name=draft))
            except Refusal as refusal:
                for problem in refusal.problems:
                    messages.error(request, problem_line(problem))


@admin.register(Row)
class RowAdmin(admin.ModelAdmin[Row]):
    form = RowForm
    list_display = ["__str__", "shown_label", "shown_value", "source", "retired", "edition"]
    list_filter = ["edition", "table"]

    def has_change_permission(self, request: HttpRequest, obj: Row | None = None) -> bool:
        return super().has_change_permission(request) and not (obj and obj.edition.is_published)

    def has_delete_permission(self, request: HttpRequest, obj: Row | None = None) -> bool:
        return super().has_delete_permission(request) and obj is not None and not obj.edition.is_published

    def save_model(self, request: HttpRequest, obj: Row, form: Any, change: bool) -> None:
        services.lock_draft(obj.edition)
        obj.save()

    @admin.display(description=_("Label"))
    def shown_label(self, row: Row) -> str:
        return label(row)

    @admin.display(description=_("Value"))
    def shown_value(self, row: Row) -> str:
        return exact(row.value)
