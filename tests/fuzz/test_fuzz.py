"""A short, repeatable run of every target, and the inputs that longer runs found."""

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from reliability.engine.architecture import evaluation
from reliability.engine.problems import Refusal
from reliability.reading.table_stream import read_grid
from tests.fuzz import samples, targets
from tests.fuzz.edits import zipped

EDITED = (targets.workbooks, targets.documents, targets.projects)


@st.composite
def spliced(draw, seeds):
    seed = draw(st.sampled_from(seeds))
    start = draw(st.integers(0, len(seed)))
    piece = draw(st.binary(max_size=4) | st.text('0123456789.,;-eE%"\n\t k^⁻', max_size=8).map(str.encode))
    return seed[:start] + piece + seed[start + draw(st.integers(0, 4)) :]


@pytest.mark.slow
@pytest.mark.parametrize("target", targets.TARGETS)
def test_only_results_and_clean_refusals(target, db, monkeypatch):
    monkeypatch.setattr(evaluation, "MAX_CALLS", 10**5)

    @settings(max_examples=25 if target is targets.projects else 100, suppress_health_check=list(HealthCheck))
    @given(st.binary(min_size=4, max_size=16) if target in EDITED else spliced(targets.TARGETS[target]))
    def run(data):
        target(data)

    run()


@pytest.mark.parametrize(
    ("part", "old", "new"),
    [
        ("xl/styles.xml", b'<color theme="1"', b'<color theme="x"'),
        ("xl/styles.xml", b'<sz val="11"', b'<sz value="11"'),
        ("xl/styles.xml", b'fontId="0"', b'fontId="14"'),
        ("xl/worksheets/sheet1.xml", b'ref="B2:B3"', b'ref="B99:A1"'),
    ],
)
def test_a_damaged_workbook_is_read_or_refused(part, old, new):
    parts = samples.workbook_parts()
    assert old in parts[part]
    try:
        outcome = read_grid(zipped(parts | {part: parts[part].replace(old, new)})).rows[0][0]
    except Refusal as refusal:
        outcome = refusal.problems[0].code

    assert outcome in ("name", "not_a_workbook")
