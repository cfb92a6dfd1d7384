import tomllib
from pathlib import Path

import pytest

from reliability.engine.kinds import KINDS, for_every_kind
from reliability.wording.kinds import merged


def test_a_registry_that_lacks_a_kind_or_has_a_stray_one_names_it():
    whole = dict.fromkeys(KINDS, "part")

    assert for_every_kind(**whole) == whole
    with pytest.raises(LookupError, match=r"differ in: topology$"):
        for_every_kind(**{kind: part for kind, part in whole.items() if kind != "topology"})
    with pytest.raises(LookupError, match=r"differ in: stray$"):
        for_every_kind(**whole, stray="part")


def test_two_kinds_cannot_word_one_code_differently():
    assert merged([{"a": "A"}, {"b": "B"}]) == {"a": "A", "b": "B"}
    with pytest.raises(LookupError, match=r"code a$"):
        merged([{"a": "A"}, {"a": "Another"}])


def test_the_import_contracts_protect_every_kind_of_the_engine():
    settings = tomllib.loads((Path(__file__).parents[3] / "pyproject.toml").read_text(encoding="utf-8"))
    contracts = settings["tool"]["importlinter"]["contracts"]
    protected = {module for contract in contracts for module in contract.get("protected_modules", ())}

    assert {f"reliability.engine.{kind}" for kind in KINDS} <= protected
