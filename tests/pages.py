"""Reads a response as a person or a chart script would."""

import html
import json
import re


def text_of(response):
    body = re.sub(r"<script.*?</script>", " ", response.text, flags=re.S)
    body = re.sub(r"</?(sub|msub|mi|mtext)\b[^>]*>", "", body)
    return " ".join(html.unescape(re.sub(r"<[^>]+>", " ", body)).split())


def charts_of(response):
    return [
        json.loads(data) for data in re.findall(r'<script type="application/json">(.*?)</script>', response.text, re.S)
    ]


def value_of(response, name):
    return html.unescape(re.search(rf'name="{re.escape(name)}" value="([^"]*)"', response.text)[1])
