"""What a system's report leads with, and what it says of standby groups and common causes."""

import pytest

from estimates.kinds.system.presentation import shared_system
from estimates.kinds.system.report.single import system_report
from estimates.kinds.system.report.tables import shares_table
from estimates.reports.blocks import Strong
from estimates.reports.report_input import ReportInput
from reliability.wording.language import use_language
from tests.helpers import result_of, summary_of

PAIR = {
    "kind": "system",
    "blocks": {name: {"mttf": 1000, "mttr": 10} for name in "ab"},
    "structure": {"parallel": ["a", "b"]},
}
FAILOVER = PAIR | {
    "structure": {"standby": ["a", "b"], "switch": 0.9},
    "common_causes": [{"name": "Rack", "blocks": ["a", "b"], "share": 0.1}],
}


@pytest.fixture(autouse=True)
def english():
    with use_language("en"):
        yield


def answer(document):
    return system_report(ReportInput("x", document, result_of(document))).tabs[0].content()


def test_repair_times_put_downtime_and_outages_first_against_the_goal():
    content = answer(PAIR | {"requirement": {"availability": 0.999, "mtbf": 20_000}})

    headline, verdict = content.opening
    shown = [(tile.value, tile.goal.replace("\xa0", " ")) for tile in headline.tiles]
    assert shown == [("99.9902%", "≥ 99.9%"), ("52\xa0min", "≤ 8.8 h"), ("0.17", "≤ 0.44")]
    assert (verdict.tone, content.sections[0].title) == ("good", "Share of downtime")


def test_with_no_repair_times_the_life_leads():
    content = answer(PAIR | {"blocks": {name: {"mttf": 1000} for name in "ab"}})

    assert content.opening[0].tiles[0].value == "1,500\xa0h"
    assert "P(t)" in content.sections[0].title


def test_a_verdict_on_an_mttf_says_that_it_is_with_no_repairs_and_gives_the_mtbf():
    _headline, verdict = answer(PAIR | {"requirement": {"mttf": 20_000}}).opening

    assert "with no repairs" in verdict.title
    assert "51,000" in verdict.text


def test_a_groups_share_is_split_and_a_cause_has_its_own_line():
    rows = {row[0]: row[1] for row in shares_table(result_of(FAILOVER)).rows}

    # Down 10⁻³ by the rack, 0.9 · 10⁻³ by failed switches, and 0.009² / 2 with both members down.
    assert rows == {
        "Rack": Strong("52%"),
        "Standby: a, b": Strong("48%"),
        "— Switchovers": Strong("0%"),
        "— Failed switches": Strong("46%"),
        "— All members down": Strong("2.1%"),
    }


def test_the_command_says_that_copies_fail_together():
    copies = PAIR | {"blocks": {name: {"program": {"lines": 50000}, "mttr": 0.5} for name in "ab"}}

    assert "fail together: a, b" in summary_of(copies)


def test_a_comparison_goes_by_downtime_where_the_life_would_choose_otherwise():
    quick = {"kind": "system", "name": "Quick", "blocks": {"a": {"mttf": 500, "mttr": 0.01}}, "structure": "a"}

    text = summary_of({"kind": "comparison", "alternatives": [PAIR | {"name": "Pair"}, quick]})

    assert text.index("“Quick” is down least") < text.index("longer than “Pair”")


def test_a_comparison_gives_the_difference_that_rounding_hides_and_each_main_cause():
    def alone(name, hours_down):
        blocks = {f"{name} disk": {"lambda": 1, "mttr": hours_down / (8760 - hours_down)}}
        return {"kind": "system", "name": name, "blocks": blocks, "structure": f"{name} disk"}

    alternatives = [alone("Old", 134), alone("Worse", 136), alone("Better", 133.5)]
    text = summary_of({"kind": "comparison", "alternatives": alternatives}).replace("\xa0", " ")

    assert [one for one in ("136 h", "+2 h", "−30 min", "“Worse disk” causes the most") if one not in text] == []


def test_a_share_link_keeps_the_standby_and_its_cause():
    assert shared_system(FAILOVER) == FAILOVER
