import codecs
import io
import json
from argparse import ArgumentParser
from contextlib import redirect_stdout

import pytest

from estimates.accounts.throttle import METER
from estimates.api import cost
from estimates.api.calls import evaluation
from reliability.cli import estimate as command
from reliability.engine.evaluation import cost_of
from tests.engine.test_cases import assert_subset
from tests.estimates.api.conftest import errors_of
from tests.estimates.api.documents import CASES, FULL_DOCUMENTS, places, replaced

ROUTE = "POST /evaluate"


def printed(tmp_path, given, language="en"):
    (tmp_path / "in.json").write_text(json.dumps(given))
    command.add_arguments(parser := ArgumentParser())
    with redirect_stdout(io.StringIO()) as out:
        command.run(parser.parse_args([str(tmp_path / "in.json"), "--json", "--language", language]))
    return json.loads(out.getvalue())


def test_every_reference_case_gives_its_figures_without_a_token(anonymous):
    for case in CASES:
        response = anonymous(ROUTE, case["document"])

        assert response.status_code == 200, case["name"]
        assert_subset(response.json(), case["expect"], case["tolerance"])


@pytest.mark.parametrize("language", ["en", "ru"])
def test_a_list_gives_what_the_command_prints_with_errors_in_place(anonymous, tmp_path, language):
    given = [*FULL_DOCUMENTS.values(), {"lines": -1, "teem": "junior"}, 5]

    response = anonymous(ROUTE, given, accept_language=language)

    assert response.status_code == 422
    assert response.json() == printed(tmp_path, given, language)
    assert ["errors" in one for one in response.json()] == [False] * len(FULL_DOCUMENTS) + [True, True]
    assert anonymous(ROUTE, []).json() == []


def test_a_refusal_names_every_field(anonymous):
    response = anonymous(ROUTE, {"lines": 0, "team": {"junior": -1}, "aera": "x"})

    assert errors_of(response) == {"lines": "out_of_range", "team.junior": "out_of_range", "aera": "unknown_field"}


@pytest.mark.parametrize(
    ("mark", "encoding"),
    [(codecs.BOM_UTF8, "utf-8"), (codecs.BOM_UTF16_LE, "utf-16-le"), (b"", "utf-16-be"), (b"", "cp1251")],
)
def test_json_as_windows_saves_it(anonymous, mark, encoding):
    good, bad = (mark + text.encode(encoding) for text in ('{"name": "Борт",\r\n"lines": 500}', '{"name": "Борт",}'))

    assert anonymous(ROUTE, good).json() == anonymous(ROUTE, {"name": "Борт", "lines": 500}).json()
    assert errors_of(anonymous(ROUTE, bad)) == {"": "not_json"}


@pytest.mark.parametrize(
    ("body", "errors"),
    [
        (b"", {"": "empty_file"}),
        (b"\xff\xfe\x00", {"": "not_text"}),
        (b"[" * 100_000, {"": "nested_too_deep"}),
        (b'{"lines": 1, "lines": 2}', {"lines": "repeated_field"}),
        (b'{"lines": NaN}', {"lines": "out_of_range"}),
        (b'{"lines": 1, "name": "\\ud800"}', {"name": "bad_character"}),
        (b'{"lines": 1, "\\ud800\\u0000": 1}', {"  ": "unknown_field"}),
        (b"null", {"": "wrong_type"}),
    ],
    ids=lambda given: str(given)[:30],
)
def test_a_malformed_body(anonymous, body, errors):
    assert errors_of(anonymous(ROUTE, body)) == errors


def test_the_content_type_does_not_matter(anonymous):
    response = anonymous.client.post("/api/v1/evaluate", '{"lines": 5}', "application/x-www-form-urlencoded")

    assert response.json()["kind"] == "program"


def test_a_body_in_chunks_is_read(anonymous):
    stream = {"wsgi.input": io.BytesIO(b'{"lines": 5}'), "wsgi.input_terminated": True}

    assert anonymous.client.generic("POST", "/api/v1/evaluate", **stream).json()["kind"] == "program"


def test_an_edition_is_chosen_by_id_and_is_otherwise_the_current_one(anonymous, make_edition):
    document = {"lines": 1000, "team": "senior"}
    before = anonymous(ROUTE, document).json()
    senior = next(factor["value"] for factor in before["trace"] if factor["name"] == "team")
    ours = make_edition(senior / 2, as_current=True)

    after = anonymous(ROUTE, document).json()

    assert after["edition"]["id"] == ours.digest
    assert after["lambda"] == pytest.approx(before["lambda"] / 2)
    assert anonymous(f"{ROUTE}?edition={before['edition']['id']}", document).json() == before


def test_a_draft_is_no_edition(anonymous, make_edition):
    draft = make_edition(0.5, publish=False)

    for given in (draft.content().id, draft.name, draft.pk, "", "%00"):
        assert errors_of(anonymous(f"{ROUTE}?edition={given}", {"lines": 1})) == {"edition": "unknown_edition"}
    assert anonymous("GET /editions").json()["count"] == 2
    assert errors_of(anonymous(f"GET /editions/{draft.content().id}"), 404)


def test_editions_are_listed_and_read(anonymous, make_edition):
    ours = make_edition(0.5)

    newest, bundled, _first_bundled = anonymous("GET /editions").json()["items"]
    rows = anonymous(f"GET /editions/{ours.digest}").json()["rows"]

    assert (newest["id"], newest["is_current"], bundled["is_current"]) == (ours.digest, False, True)
    assert [row["value"] for row in rows if (row["table"], row["key"]) == ("team", "senior")] == [0.5]
    assert anonymous("GET /editions/current").json()["id"] == bundled["id"]


def test_a_token_raises_the_limits(anonymous, call):
    many, long = [{"lines": 1}] * 300, {"lines": 1, "name": "x" * 300_000}

    assert errors_of(anonymous(ROUTE, many)) == {"": "too_much_work"}
    assert errors_of(anonymous(ROUTE, long), 413) == {"": "body_too_large"}
    assert len(call(ROUTE, many).json()) == 300
    assert call(ROUTE, long).status_code == 200
    assert errors_of(call(ROUTE, b" " * (cost.WITH_TOKEN.kilobytes * 1024 + 1)), 413) == {"": "body_too_large"}


def vote(count, block):
    names = [str(number) for number in range(count)]
    return {"kind": "system", "blocks": dict.fromkeys(names, block), "structure": {"k": count // 2, "of": names}}


@pytest.mark.parametrize(
    "document",
    [
        vote(2000, {"mttf": 1}),
        vote(300, {"program": {"lines": 1}}),
        {"kind": "comparison", "alternatives": [vote(10, {"program": {"lines": 1}})] * 50},
        {"lines": 1, "history": [{"program": {"lines": 1}, "faults": 1, "failures": 1, "hours": 1}] * 10_000},
        [FULL_DOCUMENTS["architecture"]] * 40,
    ],
    ids=["a large vote", "many programs", "a comparison", "a long history", "many studies"],
)
def test_costly_input_is_refused_before_it_is_evaluated(call, monkeypatch, document):
    monkeypatch.delattr(evaluation, "evaluate_to_json")

    assert errors_of(call(ROUTE, document)) == {"": "too_much_work"}


def test_counting_the_work_takes_any_json():
    for document in (
        FULL_DOCUMENTS["system"],
        {"kind": "comparison", "alternatives": [FULL_DOCUMENTS["architecture"]]},
    ):
        for path, _value in places(document):
            for odd in (None, 5, "x", [[]], {"low": {}}):
                assert cost_of(replaced(document, path, odd), 5000) >= 5


def test_a_ready_result_edited_by_hand_is_refused_or_used(anonymous):
    result = anonymous(ROUTE, {"lines": 1000, "mips": 5000}).json()
    edits = [(("warnings", 0, "code"), "made_up"), (("warnings", 0, "params"), {}), (("lambda",), None)]
    edits += [(("lambda",), -1), (("trace", 0, "value"), 0), (("warnings", 0, "params"), {"x": "\ud800"})]

    def answer(copy):
        blocks = {"a": {"program": {"lines": 1000, "mips": 5000}, "result": copy}}
        return anonymous(ROUTE, {"kind": "system", "blocks": blocks, "structure": "a"})

    assert answer(result).json()["mttf"] == pytest.approx(result["mttf"])
    assert errors_of(answer(replaced(result, *edits[0]))) == {"blocks.a.result": "not_a_result"}
    assert {answer(replaced(result, *edit)).status_code for edit in edits} <= {200, 422}


def test_only_callers_without_a_token_are_throttled(anonymous, call, monkeypatch):
    charged = []
    monkeypatch.setattr(METER, "add", lambda client, seconds: charged.append(client))
    assert anonymous(ROUTE, {"lines": 1}).status_code == call(ROUTE, {"lines": 1}).status_code == 200
    assert charged == ["127.0.0.1"]

    monkeypatch.setattr(METER, "wait_for", lambda client: 7)
    response = anonymous(ROUTE, {"lines": 1})

    assert errors_of(response, 429) == {"": "throttled"}
    assert response["Retry-After"] == "7"
    assert call(ROUTE, {"lines": 1}).status_code == 200
