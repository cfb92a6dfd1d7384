import secrets
from typing import Any

from django import template
from django.conf import settings
from django.utils.html import format_html
from django.utils.safestring import SafeString

from estimates import access
from estimates.models import Estimate, Project, Role
from estimates.pages.revisions.changes import changes
from estimates.reports.html.markup import symbol_html, terms_html
from reliability.engine.limits import MAX_FILE_BYTES, MAX_TABLE_BYTES
from reliability.engine.problems import Problem
from reliability.server.importing import Change
from reliability.server.once import FORM_KEY
from reliability.wording.direction import isolated
from reliability.wording.language import gettext
from reliability.wording.problems import problem_message

register = template.Library()
register.filter(isolated)
# Given a variable, {% translate %} doubles its percent signs, and then finds no translation.
register.filter("translated", gettext)


@register.simple_tag
def form_key() -> SafeString:
    """Gives a form that creates something the key by which a second sending of it is known."""
    return format_html('<input type="hidden" name="{}" value="{}">', FORM_KEY, secrets.token_hex(12))


@register.inclusion_tag("components/upload_progress.html")
def upload_progress(is_table: bool = True) -> dict[str, Any]:
    """Gives a form with a file its progress bar, and the refusal of a file that is too large."""
    limit, code = (MAX_TABLE_BYTES, "table_too_large") if is_table else (MAX_FILE_BYTES, "file_too_large")
    return {"limit": limit, "too_large": problem_message(Problem(code, {"megabytes": limit // 2**20}))}


@register.filter
def symbol(notation: str) -> SafeString:
    return symbol_html(notation)


@register.filter
def terms(text: str) -> SafeString:
    return terms_html(str(text))


@register.filter
def at(mapping: dict[str, Any], key: str) -> Any:
    return mapping.get(key)


@register.filter
def may(item: Project | Estimate, action: str) -> bool:
    return access.may(item, access.Action[action.upper()])


@register.filter
def role_name(role: str) -> str:
    return str(Role(role).label)


@register.filter
def changes_since(estimate: Estimate, number: int | None) -> list[Change]:
    earlier = estimate.revisions.filter(number=number or 0).first()
    return changes(earlier, estimate.revision) if earlier else []


@register.filter
def setting(name: str) -> Any:
    return getattr(settings, name)
