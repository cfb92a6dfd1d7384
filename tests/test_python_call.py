import doctest
import pickle
import subprocess
import sys
import typing
from decimal import Decimal
from types import MappingProxyType

import numpy as np
import pytest

import relicast
from reliability.files.edition_files import write_edition
from tests.engine.test_cases import assert_subset
from tests.estimates.api.documents import CASES, FULL_DOCUMENTS
from tests.estimates.api.test_evaluate import printed
from tests.helpers import edition_with


def test_it_gives_the_reference_figures_and_what_the_command_prints(tmp_path):
    for case in CASES:
        assert_subset(relicast.evaluate(case["document"]), case["expect"], case["tolerance"])
    for document in FULL_DOCUMENTS.values():
        assert relicast.evaluate(document, language="ru") == printed(tmp_path, document, "ru")
    assert doctest.testmod(relicast) == (0, 2)


def test_it_loads_no_django_and_writes_nothing(tmp_path):
    code = "import sys, relicast; relicast.evaluate({'lines': 5}, language='ru'); sys.exit('django' in sys.modules)"

    done = subprocess.run([sys.executable, "-c", code], env={"RELICAST_DATA": str(tmp_path / "data")}, check=False)

    assert done.returncode == 0
    assert list(tmp_path.iterdir()) == []


def test_one_exception_carries_every_error():
    with pytest.raises(relicast.Refused) as caught:
        relicast.evaluate({"lines": 0, "team": {"junior"}}, language="ru")

    codes = {error["field"]: error["code"] for error in caught.value.errors}
    assert codes == {"lines": "out_of_range", "team": "wrong_type"}
    assert str(caught.value).startswith("lines: ")
    assert "число" in str(caught.value)
    assert pickle.loads(pickle.dumps(caught.value)).errors == caught.value.errors


def test_a_list_a_loop_and_an_unknown_language_are_refused():
    loop = {"lines": 1}
    loop["history"] = [loop]

    for document, language, code in [
        ([], "en", "wrong_type"),
        (loop, "en", "nested_too_deep"),
        ({}, "de", "unknown_key"),
    ]:
        with pytest.raises(relicast.Refused) as caught:
            relicast.evaluate(document, language=language)
        assert caught.value.errors[0]["code"] == code


def test_a_notebooks_numbers_are_numbers():
    given = {
        "lines": np.int64(500),
        "hours": np.arange(3),
        "load": Decimal("1.5"),
        "team": MappingProxyType({"senior": np.float32(2)}),
    }

    assert relicast.evaluate(given) == relicast.evaluate(
        {"lines": 500, "hours": [0, 1, 2], "load": 1.5, "team": {"senior": 2}}
    )


def test_an_edition_file(tmp_path):
    (tmp_path / "ours.csv").write_bytes(write_edition(edition_with("team", "senior", value=0.5), "csv"))
    (tmp_path / "bad.csv").write_text("table,key\n")

    result = relicast.evaluate({"lines": 500, "team": "senior"}, edition=tmp_path / "ours.csv")

    assert result["edition"]["name"] == "ours"
    assert result["lambda"] == pytest.approx(relicast.evaluate({"lines": 500, "team": 0.5})["lambda"])
    with pytest.raises(relicast.Refused, match=r"^edition: "):
        relicast.evaluate({"lines": 500}, edition=str(tmp_path / "bad.csv"))


def test_a_result_is_of_the_declared_type():
    assert isinstance(relicast.evaluate({"lines": 1}), typing.get_origin(relicast.Result))
