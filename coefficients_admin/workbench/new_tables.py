"""Offers a draft that adds the newer bundled tables to an installation's own edition."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _

from coefficients_admin import services
from coefficients_admin.selectors import current_edition
from coefficients_admin.services import NAME_LENGTH, Actor
from coefficients_admin.workbench.forms import CopyForm
from coefficients_admin.workbench.pages import methodologist_required
from reliability.engine.authoring.additions import missing_rows
from reliability.server.once import FormKey
from reliability.wording.edition_tables import table_title


@methodologist_required
def add(request: HttpRequest) -> HttpResponse:
    current = current_edition()
    if not (rows := missing_rows(current)):
        messages.info(request, _("The current edition has every table already."))
        return redirect("admin:coefficients_admin_edition_changelist")
    name = _("{name} with the new tables").format(name=current.name[: NAME_LENGTH - 25])
    form = CopyForm(request.POST if request.method == "POST" else None, initial={"name": name})
    if form.is_valid():
        key = FormKey.of(request, lambda draft: reverse("admin:edition-changes", args=[draft.pk]))
        draft = services.draft_with_new_tables(by=Actor.of(request.user), key=key, **form.cleaned_data)
        return redirect("admin:edition-changes", draft.pk)
    tables = [table_title(table) for table in dict.fromkeys(row.table for row in rows)]
    context = {"title": _("Add the new tables"), "form": form, "name": current.name, "tables": tables}
    return render(request, "editions/new_tables.html", context)
