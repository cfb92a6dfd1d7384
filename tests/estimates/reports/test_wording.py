"""A document has sentences of its own: impersonal, with no advice, and one before each table, figure and formula."""

import re
from itertools import pairwise

import pytest

from estimates.kinds.growth import example as log_example
from estimates.kinds.growth.service import example as service_example
from estimates.kinds.system.starters import STARTERS
from estimates.reports.print import layout, word
from estimates.reports.print.choices import CHAPTERS
from estimates.reports.print.paper import Formula, Grid, Heading, Picture, Prose
from reliability.engine.kinds import KINDS
from reliability.wording import kinds, warnings
from reliability.wording.language import gettext, use_language
from tests.estimates.reports.samples import PAYMENTS, PROGRAM, documents, file_of

PERSONAL = {
    "en": re.compile(
        r"(?i:\b(you|your|yours|we|our|ours)\b)|(^|[.:;] )(?i:give|check|use|rely|test (for|it)|plan (on|with)|"
        r"budget|look|find out|say|enter|make|choose|answer|count|trust|start from|take|add|compare|export|set)\s"
    ),
    "ru": re.compile(r"(?i)\b(мы|нам|нас|наш\w*|вы|вам|вас|ваш\w*|\w+(?:[аеяуйо]йте|ьте|[^мк]ите))\b"),
}
PLAN = PAYMENTS | {"cost": 1000, "incident_cost": 50, "service": {"change": 0.1}}
CASES = {
    **{f"{kind} {count}": lambda kind=kind, count=count: documents(kind)[:count] for kind in KINDS for count in (1, 2)},
    "2019": lambda: [PROGRAM | {"method": "2019", "testing": 40, "ways": {"team": True}}],
    "plan": lambda: [PLAN],
    "plans": lambda: [PLAN, PLAN | {"testing": {"length": 2}, "cost": 1500}],
    "failover": lambda: [STARTERS[3].document() | {"requirement": {"availability": 0.999}}],
    "ship": lambda: list(log_example.simulated_project()[1].values()),
    "both phases": lambda: [*CASES["ship"](), *CASES["service"]()],
    "two measures": lambda: [PAYMENTS, PROGRAM],
    "two failures": lambda: [{"kind": "growth", "failures": [3, 9], "observed": 20}],
    "service": lambda: list(service_example.simulated_project()[1].values())[:1],
    "services": lambda: list(service_example.simulated_project()[1].values()),
}


@pytest.fixture
def items_of(monkeypatch):
    """Lays a document out, and spares the work of drawing it."""
    monkeypatch.setattr(layout, "picture_of", lambda plot, caption: Picture(caption, "", 1))
    monkeypatch.setattr(word, "write_docx", lambda front, items: items)
    return lambda chosen, language="ru", **more: file_of("docx", chosen, language, style="gost", **more)


def words_of(item):
    runs = item.lead if isinstance(item, Formula) else getattr(item, "runs", ())
    if isinstance(item, Grid):
        return " | ".join("".join(run.text for run in cell) for row in (item.head, *item.rows) for cell in row)
    return getattr(item, "text", "") or "".join(run.text for run in runs).replace("\xa0", " ")


def text_in(items):
    return "\n".join(map(words_of, items))


@pytest.mark.parametrize("language", PERSONAL)
@pytest.mark.parametrize("case", CASES)
def test_a_whole_document_is_impersonal_and_brings_everything_in_with_a_sentence(case, language, items_of):
    with use_language(language):
        items = items_of(CASES[case](), language, chapters=list(CHAPTERS))
    prose = [words_of(item) for item in items if isinstance(item, Prose | Formula)]
    assert [words for words in prose if PERSONAL[language].search(words)] == []
    assert [words for words in prose if re.search("[{}]|[^.]\\.\\.( |$)", words)] == []
    for before, item in pairwise(items):
        if isinstance(item, Grid | Picture):
            noun = {"en": ("figure", "table"), "ru": ("рисунке", "таблице")}[language][isinstance(item, Grid)]
            assert f"{noun} {item.number}".lower() in words_of(before).lower(), item.caption
            assert item.caption
        assert not isinstance(item, Formula) or ":" not in words_of(item), words_of(item)


@pytest.mark.parametrize("language", PERSONAL)
def test_warnings_are_impersonal_since_documents_print_them(language):
    with use_language(language):
        messages = [gettext(message) for message in warnings.MESSAGES.values()]
    assert len(messages) > len(kinds.WARNINGS)
    assert [message for message in messages if PERSONAL[language].search(message)] == []


def test_a_programs_usual_document_is_the_calculation_alone(items_of):
    items = items_of([PROGRAM | {"mttr": 2}])
    assert "|".join(item.text for item in items if isinstance(item, Heading)) == (
        "РЕФЕРАТ|СОДЕРЖАНИЕ|ВВЕДЕНИЕ|Исходные данные|Методика|Расчёт|Результаты|ЗАКЛЮЧЕНИЕ|"
        "СПИСОК ИСПОЛЬЗОВАННЫХ ИСТОЧНИКОВ"
    )
    text = text_in(items)
    for words in (
        "Число ошибок в программе до тестирования определяется по формуле\n",
        "L — объём программы в исполняемых строках кода.",
        "Плотность ошибок до тестирования определяется по формуле [1, (7)]",
        "MTTR\xa0=\xa02",
        "Задано следующее требование: вероятность безотказной работы 90 % за 8 ч.",
        # −ln 0.9 / 8 = 0.01317.
        "Оно допускает интенсивность остановок не более 0,0131 1/ч",
    ):
        assert words in text
    assert "Трудоёмкость" not in text
    assert "2020" not in text


def test_the_analysis_is_an_appendix_with_numbers_of_its_own(items_of):
    items = items_of([PROGRAM], chapters=["summary", "results", "analysis"])
    assert [item.number for item in items if isinstance(item, Grid)][:3] == ["1", "А.1", "А.2"]
    assert re.search(r"Трудоёмкость разработки по стадиям приведена в таблице А\.\d\.", text_in(items))
    assert "табл., 1 прил.\n" in text_in(items)


def test_the_abstract_counts_nothing_that_the_report_lacks(items_of):
    assert "Отчёт {pages} с., 1 табл.\n" in text_in(items_of([PROGRAM], chapters=["summary", "inputs"]))


def test_an_alternative_is_named_only_among_several(items_of):
    alone, among = (text_in(items_of([PROGRAM], project="Биллинг", is_one_of_several=one)) for one in (False, True))
    assert all("надёжность программы «Биллинг»" in text for text in (alone, among))
    assert "Plan 1" not in alone
    assert "Рассматривается вариант «Plan 1»." in among
    assert "надёжность программы «Plan 1»" in text_in(items_of([PROGRAM]))


def test_a_letter_has_one_meaning(items_of):
    budget = text_in(items_of([PROGRAM], chapters=["calculation"]))
    assert "τ — продолжительность тестирования, ч" in budget
    reuse = text_in(items_of([PLAN | {"reused_share": 0.5}], chapters=["calculation"]))
    assert reuse.count("s — ") == 1


def test_a_lone_trait_says_why_it_adds_nothing(items_of):
    lone, pair = (["cryptography"], ["cryptography", "portability"])
    assert "adds nothing alone" in text_in(items_of([{"lines": 900, "complexity": lone}], "en"))
    assert "adds nothing alone" not in text_in(items_of([{"lines": 900, "complexity": pair}], "en"))


def test_traits_say_what_they_add_together(items_of):
    pair = [{"lines": 900, "complexity": ["cryptography", "portability"]}]
    assert "1 + 0.12. The traits of higher complexity add 0.12 together" in text_in(items_of(pair, "en"))


def test_a_constant_is_explained_only_where_it_is_written(items_of):
    by_2021, by_2020 = (text_in(items_of([PROGRAM | {"method": year}], "en")) for year in ("2021", "2020"))
    assert "0.7 — ratio of the processor's real speed" in by_2021
    assert "— ratio of the processor's real speed" not in by_2020


def test_programs_are_compared_in_the_papers_terms(items_of):
    # 8.7 faults are left of 50,000 · 0.0087 at Q = 50, and λ is 0.09215. Twice the Q halves both.
    usual, tested = {"lines": 50_000}, {"lines": 50_000, "testing": 100}
    text = text_in(items_of([usual, tested], "en"))
    assert "Plan 1 | 8.7 | 0.09215" in text
    assert "Plan 2 | 4.35 | 0.04607" in text
    assert (
        "The alternative “Plan 2” has the lowest failure rate in service, 0.0461 per hour. For the alternative "
        "“Plan 1” this figure is 0.0921 per hour."
    ) in text


@pytest.mark.parametrize(
    ("lives", "expected"),
    [
        ((100, 300, 200), "“Plan 2” has the longest mean time to failure, 300 h. For the alternative “Plan 1”"),
        ((300, 100, 200), "“Plan 1” has the longest mean time to failure, 300 h. For the alternative “Plan 3”"),
        ((300, 100, 300), "300 h. For the alternative “Plan 3” this figure is the same"),
    ],
)
def test_the_best_is_set_against_the_baseline_or_else_the_next_best(lives, expected, items_of):
    systems = [{"kind": "system", "blocks": {"A": {"mttf": life}}, "structure": "A"} for life in lives]
    assert expected in text_in(items_of(systems, "en", chapters=["verdict"]))


def test_a_system_is_worked_for_the_time_that_its_requirement_names(items_of):
    blocks, asked = {"A": {"mttf": 100}, "B": {"mttf": 400}}, {"hours": 8, "probability": 0.9}
    system = {"kind": "system", "blocks": blocks, "structure": {"series": ["A", "B"]}, "requirement": asked}
    text = text_in(items_of([system], "en"))
    assert "t = 8 h" in text
    # exp(−8 · (1/100 + 1/400)).
    assert "Probability of no failure in 8 h | 0.9048" in text
    assert "MTTR" not in text


def test_compared_services_state_the_baseline_and_then_only_what_differs(items_of):
    with use_language("en"):
        text = text_in(items_of(CASES["services"](), "en", chapters=["inputs", "verdict"]))
    assert text.count("Cost of an incident") == 1
    assert "Cost of this alternative | — | 15,000\xa0€" in text
    assert text.count("meets its goal in the worst month") == 2


def test_an_edition_is_named_only_where_its_tables_are_read(items_of):
    with_estimate, without = documents("growth")
    assert "редакция коэффициентов" in text_in(items_of([with_estimate]))
    assert "редакция коэффициентов" not in text_in(items_of([without]))


def test_a_simulated_log_says_so(items_of):
    assert "These failures are simulated" in text_in(items_of(CASES["ship"](), "en", chapters=["verdict"]))


def test_a_conclusion_names_the_months_that_each_chance_is_for(items_of):
    plans = [PLAN | {"service": {"months": months, "change": 0.3}} for months in (3, 36)]
    text = text_in(items_of(plans, "en", chapters=["verdict"]))
    assert "Over 3 months, the alternative “Plan 1”" in text
    assert "Over 36 months, the alternative “Plan 2”" in text


def test_compared_systems_state_each_program_once(items_of):
    blocks = ({"A": {"program": {"lines": 9000, "team": team}}} for team in ("junior", "senior", "junior"))
    text = text_in(items_of([{"kind": "system", "blocks": one, "structure": "A"} for one in blocks], "en"))
    assert [text.count(f"{team} developer") for team in ("Junior", "Senior")] == [1, 1]
    assert "The program “A” of alternative 2" in text


@pytest.mark.parametrize(
    ("document", "expected"),
    [({"lines": 900}, "failures"), (PAYMENTS, "outages"), ({"method": "empirical", "lines": 900}, "incidents")],
)
def test_a_limit_for_a_month_says_what_it_counts(document, expected, items_of):
    text = text_in(items_of([document | {"requirement": {"per_month": 10}}], "en", chapters=["inputs"]))
    assert f"is set: at most 10 {expected} a month." in text


def test_each_reason_stands_beside_its_input(items_of):
    reasons = {"function_points": "Contract", "mttr": "Contract", "cost": "Quotation", "testing": "Plan of work"}
    text = text_in(items_of([PLAN | {"testing": {"length": 2}, "reasons": reasons}], "en", chapters=["inputs"]))
    assert text.count("Contract") == 2
    assert "Cost | 1,000 | Quotation" in text
    # Q is 1 + 9 × the length.
    assert "Test effectiveness | 19 | Plan of work" in text


def test_alternatives_by_other_methods_are_not_said_to_be_calculated_alike(items_of):
    text = text_in(items_of(CASES["two measures"](), "en", chapters=["calculation"]))
    assert "by its own method" in text
    assert "Plan 2\n(Method 2021)" in text


def test_logs_of_both_phases_are_only_set_side_by_side(items_of):
    with use_language("en"):
        text = text_in(items_of(CASES["both phases"](), "en"))
    assert all(words in text for words in ("side by side", "First day of testing", "Months to forecast"))
    assert "coming months" not in text


def test_a_tie_has_no_winner(items_of):
    pair = {"kind": "system", "blocks": {"A": {"mttf": 10}, "B": {"mttf": 10}}, "structure": {"series": ["A", "B"]}}
    assert "50%, is due to “A”. As large a share is due to each of the following: B." in text_in(items_of([pair], "en"))
    certain = {"kind": "topology", "modules": 3, "p_link": 1}
    assert "does not depend on the topology" in text_in(items_of([certain], "en"))


def test_a_system_that_is_repaired_at_once_has_no_figure_of_downtime(items_of):
    items = items_of([{"kind": "system", "blocks": {"A": {"mttf": 10, "mttr": 0}}, "structure": "A"}], "en")
    captions = [item.caption for item in items if isinstance(item, Picture)]
    assert captions[-1] == "Probability of no failure, P(t)"
    assert "Shares of the downtime" not in captions


def test_a_summary_beside_an_empty_chapter_is_a_summary_alone(items_of):
    alone, beside = (items_of(documents("topology"), chapters=["summary", *more]) for more in ([], ["analysis"]))
    assert beside == alone


def test_too_many_open_bugs_miss_a_condition_of_the_release(items_of):
    (log,) = CASES["ship"]()
    text = text_in(items_of([log | {"max_serious_open": 0}], "en", chapters=["verdict"]))
    assert "That exceeds the limit of 0, so this condition of the release is not yet met." in text


def test_a_years_verdict_is_on_one_month_and_not_on_all_together(items_of):
    text = text_in(items_of(CASES["service"](), "en", chapters=["verdict"]))
    assert "Any one month is likely to meet the goal." in text
    assert "requirement is therefore likely" not in text


def test_a_logs_conclusion_has_its_open_bugs(items_of):
    assert "serious bugs" in text_in(items_of(CASES["ship"](), "en", chapters=["verdict"]))


def test_a_plans_summary_has_its_size_its_costs_and_its_repair_time(items_of):
    text = text_in(items_of([PLAN], "en", chapters=["summary"]))
    assert all(
        words in text
        for words in (
            "months that miss the goal is",
            "Function points: 420",
            "Time to repair, hours: 1",
            "The plan itself",
        )
    )
