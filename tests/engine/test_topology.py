import pytest

from tests.helpers import edition_with, problems_of, result_of, summary_of


def topology(modules=10, **fields):
    return {"kind": "topology", "modules": modules, **fields}


def test_tiny_chances_keep_their_digits():
    result = result_of(topology(p_module=1e-18, p_link=1e-19))

    assert result.topologies["matrix"].failure_probability == pytest.approx(1.9e-17, rel=1e-12, abs=0)


def test_a_certain_fault_in_no_links_is_no_fault():
    topologies = result_of(topology(1, p_module=0.25, p_link=1)).topologies

    assert topologies["matrix"].failure_probability == pytest.approx(0.25)
    assert topologies["series"].failure_probability == 1


def test_an_overflow_is_null_with_a_warning():
    result = result_of(topology(10_000))

    assert result.to_json()["topologies"]["matrix"] == {
        "published": None,
        "links": 99_990_000,
        "failure_probability": 1,
    }
    assert result.warns("published_above_one")
    assert "Matrix 99,990,000 > 0.999999999999 > 10³⁰⁸" in summary_of({"kind": "topology", "modules": 10_000})


@pytest.mark.parametrize(
    ("band", "expected"),
    [
        ({"lines": 1999, "point": "high"}, 0.025),
        ({"lines": 2000, "point": "high"}, 0.04),
        ({"lines": 100_000}, 0.036),
        ({"lines": 2_000_000, "point": "low"}, 0.004),
    ],
)
def test_p_module_from_the_papers_size_bands(band, expected):
    assert result_of(topology(size_band=band)).p_module == pytest.approx(expected)


def test_a_size_below_every_band_is_refused():
    edition = edition_with("size_band.high", "0", retired=True)

    assert problems_of(topology(size_band={"lines": 5}), edition)["size_band.lines"].code == "no_size_band"


@pytest.mark.parametrize("modules", [1, 7, 333, 10_000])
def test_the_curve_runs_from_one_module_through_the_documents_own_count(modules):
    result = result_of(topology(modules))
    curve = {point.modules: point.topologies for point in result.curve}

    assert curve[modules] == result.topologies
    assert curve[1]["hierarchical"].failure_probability == pytest.approx(1 - 0.96 * 0.98)
    assert len(curve) < 85
