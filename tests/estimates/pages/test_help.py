"""The guide, the glossary and the New menu are within reach, in both languages."""

import re

import pytest
from django.urls import reverse

from estimates.kinds.registry import PRESENTATIONS, STARTS
from reliability.wording.glossary import split_at_terms
from tests.pages import text_of


@pytest.mark.parametrize("language", ["en", "ru"])
def test_a_reports_terms_lead_to_their_definitions(owner_client, client, make_estimate, language):
    estimate = make_estimate(method="empirical", critical_share=0.1, mttr=1)
    headers = {"accept-language": language}

    report = owner_client.get(estimate.get_absolute_url(), headers=headers).text
    defined = set(re.findall(r'<dt id="(\w+)"', client.get(reverse("help"), headers=headers).text))

    assert defined == {"fault", "failure", "outage", "availability", "average", "lambda", "q", "band"}
    assert {"failure", "outage", "average"} <= set(re.findall(r'class="term" href="/help/#(\w+)"', report)) <= defined
    assert 'href="/help/"' in report


def test_a_term_is_a_whole_word_and_counts_once():
    pieces = list(split_at_terms("By default the failure rate and Q, not q; a bug, and a fault.", "en"))

    assert [piece for piece in pieces if piece[1]] == [("failure rate", "lambda"), ("Q", "q"), ("bug", "fault")]
    assert "".join(words for words, _key in pieces) == "By default the failure rate and Q, not q; a bug, and a fault."


def test_the_new_menu_leads_with_the_starts_and_says_what_each_other_kind_answers(owner_client, project):
    text = text_of(owner_client.get(project.get_absolute_url()))

    assert f"New {' '.join(start.title for start in STARTS)} A system" in text
    assert [name for name, kind in PRESENTATIONS.items() if not kind.starts and kind.answers not in text] == []
