"""Reads a response as a person or a chart script would."""

import html
import json
import re
from urllib.parse import urljoin

from estimates.reports.html.page import every_tab


def text_of(response):
    body = re.sub(r"<script.*?</script>", " ", response.text, flags=re.S)
    body = re.sub(r'<a class="term"[^>]*>(.*?)</a>', r"\1", body)
    body = re.sub(r"</?(sub|msub|mi|mtext)\b[^>]*>", "", body)
    return " ".join(html.unescape(re.sub(r"<[^>]+>", " ", body)).split())


def whole_report(client, url, query=None, **options):
    """The first tab's response, with the later tabs' pages appended, as its own links lead to them."""
    response = client.get(url, query, **options)
    tabs = re.search(r'<nav class="tabs".*?</nav>', response.text, re.S)
    for link in re.findall(r'href="([^"]+)"', tabs[0])[1:] if tabs else []:
        later = client.get(urljoin(url, html.unescape(link)), **options)
        assert later.status_code == 200
        response.content += later.content
    return response


def html_of(report):
    return "".join(tab["opening"] + "".join(part["html"] for part in tab["sections"]) for tab in every_tab(report))


def charts_of(response):
    return [
        json.loads(data) for data in re.findall(r'<script type="application/json">(.*?)</script>', response.text, re.S)
    ]


def value_of(response, name):
    return html.unescape(re.search(rf'name="{re.escape(name)}" value="([^"]*)"', response.text)[1])


def signed_state(response):
    """What a page of the wizard sends to its live panel, beside the inputs."""
    return re.search(r'data-state="([^"]*)"', response.text)[1]


def continued(client, url):
    """The address of the draft that the editor at `url` offers to continue. Any other page's stays as it is."""
    if "draft=" not in client.get(url).get("Location", ""):
        return url
    offer = re.search(r'href="[^"?]*(\?draft=[^"]*)">Continue<', client.get(url, follow=True).text)
    return url + html.unescape(offer[1])
