import json

from hypothesis import given
from hypothesis import strategies as st

from estimates.editor.patches import difference, patched

VALUES = st.recursive(
    st.none() | st.integers(2, 4) | st.sampled_from("ab"),
    lambda parts: st.lists(parts, max_size=5) | st.dictionaries(st.sampled_from("abc"), parts),
)


@given(VALUES, VALUES)
def test_a_stored_patch_rebuilds_the_target_and_leaves_the_source(source, target):
    before = json.dumps(source)

    assert patched(source, json.loads(json.dumps(difference(source, target)))) == target
    assert json.dumps(source) == before


def test_a_patch_holds_only_the_row_that_changed():
    rows = [{"id": number, "time": number} for number in range(1000)]
    for changed in (rows[:500] + rows[501:], [*rows, {"id": 1000}], [*rows[:9], {"id": 9, "time": 0}, *rows[10:]]):
        assert len(json.dumps(difference({"rows": rows}, {"rows": changed}))) < 120
