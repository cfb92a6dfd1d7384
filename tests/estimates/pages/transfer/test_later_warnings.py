"""A result is not flagged on import for lacking a warning that its release could not give."""

import pytest

from estimates.pages.transfer.checking import checked_result
from reliability.engine import ENGINE_VERSION
from reliability.engine.editions.bundled import bundled_edition
from tests.helpers import result_of


@pytest.mark.parametrize(("version", "is_flagged"), [(ENGINE_VERSION - 1, False), (ENGINE_VERSION, True)])
def test_only_an_earlier_engines_result_may_lack_a_warning(version, is_flagged):
    document = {"lines": 9000, "testing": 10_000}
    stored = result_of(document).to_json()
    assert stored["warnings"]

    result, flagged, _version = checked_result(document, stored | {"warnings": []}, bundled_edition(), {}, version)

    assert flagged == is_flagged
    assert flagged or result == stored
