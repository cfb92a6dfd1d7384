"""Every editor reads, refuses and shows an answer in one way."""

import pytest
from django import forms

from coefficients_admin.selectors import current_edition
from estimates import services
from estimates.editor.fields import ChoiceField, Context, Field, NumberField
from estimates.editor.forms import BoundForm
from estimates.kinds.registry import PRESENTATIONS
from reliability.engine import limits
from reliability.reading.quantities import LINES, PROBABILITY, hours
from reliability.wording.language import in_every_language
from tests.estimates.kinds.system.editor import TWO_IN_SERIES
from tests.releases.drafts import form_at

TIME = NumberField("time", quantity=hours(limits.AMOUNT))
SHARE = NumberField("share", quantity=PROBABILITY)
SIZE = NumberField("size", quantity=LINES, takes_range=True)
COLOUR = ChoiceField("colour", choices=lambda: {"red": "Red", "green": "Green"})
NAME = Field("name", max_length=5)


def in_a_draft(field, text):
    form = BoundForm()
    value = form.clean(field, field.keep(text, None, form.context, as_typed=True))
    return form.problems[field.name].code if form.problems else value


def in_a_django_form(field, text):
    form = type("Plain", (forms.Form,), {field.name: field})({field.name: text})
    return form.cleaned_data[field.name] if form.is_valid() else form.errors[field.name].as_data()[0].code


@pytest.mark.parametrize("read", [in_a_draft, in_a_django_form])
@pytest.mark.parametrize(
    ("field", "text", "expected"),
    [
        (TIME, "20 min", 1 / 3),
        (TIME, "0", 0),
        (TIME, " ", None),
        (TIME, "2..3", "no_range_here"),
        (TIME, "1 May", "became_date"),
        (SHARE, "99,9 %", 0.999),
        (SHARE, "95", "percent_meant"),
        (SIZE, "120.000", 120_000),
        (SIZE, "10..40k", 20_000),
        (SIZE, "40k..10k", "reversed_range"),
        (COLOUR, "green", "green"),
        (COLOUR, "blue", "unknown_key"),
        (NAME, " pump ", "pump"),
        (NAME, "turbine", "too_long"),
    ],
)
def test_a_draft_and_a_django_form_read_alike(read, field, text, expected):
    assert read(field, text) == expected


@pytest.mark.parametrize(
    ("field", "value", "english", "russian"),
    [
        (TIME, 1 / 3, "20 min", "20 мин"),
        (TIME, 10 / 3600, "10 s", "10 с"),
        (TIME, 1.125, "1.1250", "1,1250"),
        (TIME, 2**0.5, "1.4142135623730951", "1,4142135623730951"),
        (SHARE, 0.999, "99.9%", "99,9%"),
        (SIZE, {"low": 100, "value": 200, "high": 400}, "100..400", "100..400"),
        (SIZE, {"low": 100, "value": 150, "high": 400}, "100..150..400", "100..150..400"),
    ],
)
def test_a_stored_value_is_shown_as_typed_and_reads_back_unchanged(field, value, english, russian):
    assert list(in_every_language(lambda: field.shown(value, Context()))) == [english, russian]
    likely = value["value"] if isinstance(value, dict) else value
    assert {field.value(text, Context(decimal_mark=mark)) for text in (english, russian) for mark in ".,"} == {likely}


@pytest.mark.parametrize(
    ("text", "mark", "kept"), [("30 min", ".", "30 min"), ("1,250 h", ".", 1250), ("1,250", ",", 1.25)]
)
def test_a_draft_keeps_words_unless_another_language_would_read_them_otherwise(text, mark, kept):
    assert TIME.keep(text, None, Context(decimal_mark=mark), as_typed=True) == kept


def test_typed_text_never_becomes_markup():
    assert "<b>" not in str(BoundForm().input(NAME, '"><b>', label="<b>"))


@pytest.fixture
def editor_of(project, owner):
    def address(document, step=""):
        estimate = services.create_estimate(project=project, author=owner, document=document, edition=current_edition())
        return estimate, PRESENTATIONS[estimate.kind].editor_url(estimate).replace("check/", step)

    return address


PUMP = {"kind": "system", "blocks": {"pump": {"mttf": 1000, "mttr": 1 / 3}}, "structure": "pump"}


@pytest.mark.parametrize(
    ("document", "step", "shown"),
    [
        (
            {"lines": 500, "mttr": 1 / 3, "requirement": {"lambda": 1 / 3000}},
            "testing/",
            {"mttr": "20 min", "requirement.lambda": "3000", "requirement.lambda~unit": "mttf"},
        ),
        (PUMP | {"hours": [1 / 6, 24]}, "", {"mttr": "20 min", "times": "10 min; 24"}),
    ],
)
def test_a_document_that_nobody_typed_opens_in_plain_units_and_saves_unchanged(
    owner_client, editor_of, document, step, shown
):
    estimate, url = editor_of(document, step)
    form = form_at(owner_client, url)

    owner_client.post(url, form | {"go": "report"})

    estimate.refresh_from_db()
    assert shown.items() <= form.items()
    assert document.items() <= estimate.revision.document.items()


@pytest.mark.parametrize(
    ("document", "name", "text"),
    [
        (TWO_IN_SERIES, "asked-mttf", "2 years"),
        (TWO_IN_SERIES, "times", "1 day; 1 year"),
        ({"kind": "topology", "modules": 5}, "settings.0.p_link", "3%"),
        ({"kind": "growth", "failures": [5, 20]}, "settings.0.mttf", "2k"),
    ],
)
def test_words_reopen_as_typed_in_every_editor(owner_client, editor_of, document, name, text):
    _estimate, url = editor_of(document)

    page = owner_client.post(url, form_at(owner_client, url) | {name: text, "go": "stay"})

    assert form_at(owner_client, page.url)[name] == text
