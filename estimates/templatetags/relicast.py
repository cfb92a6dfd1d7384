from typing import Any

from django import template
from django.utils.safestring import SafeString, mark_safe

from estimates.reports.markup import symbol_html

register = template.Library()


@register.filter
def symbol(notation: str) -> SafeString:
    return mark_safe(symbol_html(notation))


@register.filter
def at(mapping: dict[str, Any], key: str) -> Any:
    return mapping.get(key)
