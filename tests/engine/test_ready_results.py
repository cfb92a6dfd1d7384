"""The command, the API and the Python call use a ready result only if the program beside it gives that result."""

from dataclasses import replace

import pytest

from reliability.engine.editions.bundled import bundled_edition
from reliability.engine.editions.edition import Edition
from reliability.outcomes import outcome_of
from tests.helpers import result_of

PROGRAM = {"lines": 1000, "team": "senior"}
EDITED = PROGRAM | {"team": "junior"}
ROWS = bundled_edition().rows
OTHER = Edition("Other", (replace(row, value=row.value / 2) if row.key == "senior" else row for row in ROWS))


def system(program, result):
    return {"kind": "system", "blocks": {"a": {"program": program, "result": result.to_json()}}, "structure": "a"}


def test_a_blocks_edited_program_is_evaluated_anew():
    document = system(EDITED, result_of(PROGRAM))
    compared = outcome_of({"kind": "comparison", "alternatives": [document]}, bundled_edition())

    assert outcome_of(document, bundled_edition()).mttf == pytest.approx(result_of(EDITED).mttf)
    assert compared.alternatives[0].mttf == pytest.approx(result_of(EDITED).mttf)


def test_a_logs_edited_program_is_evaluated_anew():
    log = {"kind": "growth", "failures": [3, 10, 25], "planned": 100, "program": EDITED}

    result = outcome_of(log | {"result": result_of(PROGRAM).to_json()}, bundled_edition())

    assert result.prior == result_of(log).prior


def test_a_result_of_an_unknown_edition_counts_until_its_program_is_edited():
    ready = result_of(PROGRAM, OTHER)
    refused = outcome_of(system(EDITED, ready), bundled_edition())

    assert outcome_of(system(PROGRAM, ready), bundled_edition()).mttf == pytest.approx(2 * result_of(PROGRAM).mttf)
    assert [(one.field, one.code) for one in refused.problems] == [("blocks.a.result", "result_unconfirmed")]
