from typing import Any

from django import forms
from django.db.models import Max
from django.utils.translation import gettext_lazy as _

from coefficients_admin.models import Edition, Row
from reliability.engine import limits
from reliability.engine.edition import STATUSES
from reliability.engine.edition_checks import row_problems
from reliability.engine.problems import Refusal
from reliability.engine.tables import TABLE_NAMES
from reliability.reading.numbers import Quantity, read_number
from reliability.wording.figures import typed
from reliability.wording.language import decimal_mark
from reliability.wording.problems import problem_message
from reliability.wording.terms import status_name


class RowForm(forms.ModelForm[Row]):
    edition = forms.ModelChoiceField(Edition.objects.filter(digest=None), label=_("Draft"), empty_label=None)
    table = forms.ChoiceField(label=_("Table"), choices=[(name, name) for name in TABLE_NAMES])
    status = forms.ChoiceField(label=_("Status"), choices=lambda: [(key, status_name(key)) for key in STATUSES])
    value = forms.CharField(label=_("Value"))

    class Meta:
        model = Row
        fields = ["edition", "table", "key", "value", "label_en", "label_ru", "source", "status", "retired"]

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if self.instance.pk:
            self.initial["value"] = typed(self.instance.value)
            for fixed in {"edition", "table", "key"} & self.fields.keys():
                self.fields[fixed].disabled = True

    def clean_value(self) -> float:
        table = TABLE_NAMES.get(self.cleaned_data.get("table", ""))
        span = table.limits_of(self.cleaned_data.get("key", "")) if table else limits.AMOUNT
        try:
            return read_number(self.cleaned_data["value"], Quantity(span), decimal_mark())
        except Refusal as refusal:
            raise forms.ValidationError([problem_message(problem) for problem in refusal.problems]) from None

    def clean(self) -> None:
        super().clean()
        if not self.errors:
            for problem in row_problems(Row(**self.cleaned_data).content()):
                self.add_error("key" if problem.code.startswith("bad_") else None, problem_message(problem))
            if not self.instance.pk:
                last = self.cleaned_data["edition"].rows.aggregate(last=Max("position"))["last"]
                self.instance.position = (last or 0) + 1
