"""Reference documents whose results come from an independent implementation."""

import json
from pathlib import Path

import jsonschema
import pytest

from reliability.engine.editions.bundled import bundled_edition
from reliability.engine.evaluation import evaluate, json_schema
from reliability.engine.formats import read_result

CASES = [
    pytest.param(case, id=f"{path.stem}: {case['name']}")
    for path in sorted((Path(__file__).parent.parent / "cases").glob("*.json"))
    for case in json.loads(path.read_text(encoding="utf-8"))
]


def assert_subset(actual, expected, tolerance, within=0):
    if isinstance(expected, dict):
        for key, value in expected.items():
            assert_subset(actual[key], value, tolerance, within)
    elif isinstance(expected, list):
        for one, wanted in zip(actual, expected, strict=True):
            assert_subset(one, wanted, tolerance, within)
    elif expected is None or isinstance(expected, str):
        assert actual == expected
    else:
        assert actual == pytest.approx(expected, rel=tolerance, abs=within)


@pytest.mark.parametrize("case", CASES)
def test_result(case):
    result = evaluate(case["document"], bundled_edition()).to_json()

    assert_subset(result, case["expect"], case["tolerance"])
    assert_subset(result, case.get("chances", {}), 0, within=0.015)
    assert set(case.get("warnings", [])) <= {warning["code"] for warning in result["warnings"]}


@pytest.mark.parametrize("case", CASES)
def test_a_result_reads_back_from_its_json(case):
    stored = json.loads(json.dumps(evaluate(case["document"], bundled_edition()).to_json(), allow_nan=False))

    assert read_result(stored, case["document"]).to_json() == stored


@pytest.fixture(scope="module")
def published_schema():
    return jsonschema.Draft202012Validator(json_schema())


@pytest.mark.parametrize("case", CASES)
def test_the_published_schema_admits_the_document(published_schema, case):
    assert published_schema.is_valid(case["document"])


@pytest.mark.parametrize(
    "document",
    [
        {},
        {"lines": 0},
        {"lines": 5, "colour": 1},
        {"lines": 5, "team": True},
        {"kind": "comparison", "alternatives": []},
    ],
)
def test_the_published_schema_refuses(published_schema, document):
    assert not published_schema.is_valid(document)
