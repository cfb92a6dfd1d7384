"""Sends a page's forms as a browser would."""

import html
import re
from collections import defaultdict


def hidden_fields(page, marker):
    """The hidden inputs of the first form whose HTML has `marker` in it."""
    form = next(form for form in re.findall(r"<form.*?</form>", page.text, re.S) if marker in form)
    fields = defaultdict(list)
    for name, value in re.findall(r'<input type="hidden"[^>]* name="([^"]+)" value="([^"]*)"', form):
        fields[name].append(html.unescape(value))
    return dict(fields)


def choose(client, page, choice="", leave_out=(), **by_place):
    """Applies the import that a page shows, with a choice for what is there already."""
    chosen = {"matches-all": choice, "leave_out": leave_out}
    chosen |= {name.replace("at_", "matches-"): one for name, one in by_place.items()}
    return client.post(page.wsgi_request.get_full_path(), hidden_fields(page, "matches-seen") | chosen, follow=True)
