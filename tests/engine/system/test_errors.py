"""What a system document is refused for, and in what words."""

import pytest

from reliability.wording.language import use_language
from reliability.wording.problems import problem_message
from tests.engine.system.reference import system
from tests.helpers import problems_of, result_of, summary_of

GOOD = system({"series": ["pump", "valve"]}, {"pump": 0.001, "valve": 0.003})


def with_pump(**fields):
    return {"blocks": GOOD["blocks"] | {"pump": fields}}


def nested(depth):
    node = "a"
    for _level in range(depth):
        node = {"series": [node]}
    return node


@pytest.mark.parametrize(
    ("change", "field", "code", "words"),
    [
        ({"structure": {"series": ["pump", "valve", "pmup"]}}, "structure.series.2", "misspelt_block", "“pump”?"),
        ({"structure": {"series": ["pump", "valve", "xyz"]}}, "structure.series.2", "unknown_block", "“xyz”"),
        ({"structure": "pump"}, "blocks.valve", "unused_block", "“valve”"),
        ({"structure": {"k": 3, "of": ["pump", "valve"]}}, "structure.k", "k_above_n", "3 working members"),
        ({"structure": {"k": 0, "of": ["pump", "valve"]}}, "structure.k", "out_of_range", "from 1"),
        ({"structure": {"k": 1.5, "of": ["pump", "valve"]}}, "structure.k", "not_whole", "whole"),
        ({"structure": {"k": True, "of": ["pump", "valve"]}}, "structure.k", "wrong_type", "number"),
        ({"structure": {"of": ["pump", "valve"]}}, "structure.k", "required", "answer"),
        (
            {"structure": {"series": ["pump", "valve", {"parallel": []}]}},
            "structure.series.2.parallel",
            "empty_group",
            "one",
        ),
        ({"structure": {"series": ["pump", "valve", 7]}}, "structure.series.2", "not_a_node", "name"),
        ({"structure": {"series": ["pump"], "parallel": ["valve"]}}, "structure", "not_a_node", "name"),
        ({"structure": {"serial": ["pump", "valve"]}}, "structure.serial", "unknown_field", "“series”"),
        ({"structure": {"series": "pump"}}, "structure.series", "wrong_type", "list"),
        ({"structure": None}, "structure", "required", "answer"),
        ({"blocks": {}}, "blocks", "empty", "empty"),
        (with_pump(**{"lambda": 0}), "blocks.pump.lambda", "out_of_range", "10⁻¹⁵"),
        (with_pump(mttf=-5), "blocks.pump.mttf", "out_of_range", "10⁻¹⁵"),
        (with_pump(mttf=float("nan")), "blocks.pump.mttf", "out_of_range", "10⁻¹⁵"),
        (with_pump(mttr=1), "blocks.pump", "one_source", "exactly one"),
        (with_pump(mttf=1, program={"lines": 5}), "blocks.pump", "one_source", "exactly one"),
        (with_pump(mttf=1, part="hardwere"), "blocks.pump.part", "unknown_key", "“hardware”"),
        (with_pump(program={"lines": 0}), "blocks.pump.program.lines", "out_of_range", "from 1"),
        ({"requirement": {"lambda": 1}}, "requirement.lambda", "unknown_field", "“lambda”"),
        ({"requirement": {"availability": 0.9}}, "blocks.pump.mttr", "repair_time_needed", "“pump”"),
        ({"allocate": ["pump"]}, "allocate", "needs_field", "requirement"),
        ({"allocate": ["xyz"], "requirement": {"mttf": 1}}, "allocate.0", "unknown_block", "“xyz”"),
        ({"processors": [["pump"]]}, "processors.0.0", "not_a_program", "“pump”"),
        (
            with_pump(program={"lines": 5}) | {"processors": [["pump"], ["pump"]]},
            "processors.1.0",
            "two_processors",
            "pump",
        ),
        ({"structure": {"series": ["pump", "valve"] * 10_000}}, "structure", "diagram_too_large", "20,000"),
        ({"blocks": {str(number): {"mttf": 1} for number in range(2001)}}, "blocks", "too_many", "2,000"),
    ],
)
def test_a_fault_is_named(change, field, code, words):
    problem = problems_of(GOOD | change)[field]

    assert problem.code == code
    assert words in problem_message(problem)


def test_all_faults_come_at_once():
    document = GOOD | with_pump(mttf=0) | {"structure": {"k": 5, "of": ["pump", "xyz", {"series": []}]}}

    assert set(problems_of(document)) == {
        *("blocks.pump.mttf", "blocks.valve", "structure.k", "structure.of.1", "structure.of.2.series")
    }


def test_groups_of_one_nest_fifty_deep_and_no_deeper():
    assert result_of(system(nested(50), {"a": 0.5})).to_json()["mttf"] == pytest.approx(2)
    for depth in (51, 5000):
        assert problems_of(system(nested(depth), {"a": 0.5}))["structure"].code == "diagram_too_deep"


@pytest.mark.parametrize(("language", "expected"), [("en", "single points of failure"), ("ru", "единые точки отказа")])
def test_the_summary_for_a_terminal(language, expected):
    document = system(
        GOOD["structure"], {"pump": 0.001, "valve": 0.003}, 1, requirement={"mttf": 200}, allocate=["pump"]
    )
    with use_language(language):
        text = summary_of(document).lower().replace(",", ".").replace(" %", "%")

    assert all(part in text for part in (expected, "250", "75%", "99.60%", "0.002"))
