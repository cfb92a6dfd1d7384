"""The drawing of standby groups and common causes, on a page and on paper."""

import re
from itertools import combinations

import pytest
from lxml import etree

from estimates.kinds.system.diagram.drawing import drawing_of, key_of
from estimates.kinds.system.diagram.layout import BOX_HEIGHT, BOX_WIDTH
from estimates.kinds.system.diagram.svg import svg
from estimates.reports.html.page import block_html
from estimates.reports.print.layout import on_paper
from estimates.reports.print.monochrome import in_black
from tests.helpers import result_of

SERVICE = {
    "kind": "system",
    "blocks": {name: {"mttf": 1000, "mttr": 10, "part": "hardware"} for name in "abcde"},
    "structure": {"series": [{"standby": ["a", "b", "c"], "switch": 0.98}, {"parallel": ["d", "e"]}]},
    "common_causes": [
        {"name": "<b>Rack</b>", "blocks": ["a", "b", "c"], "share": 0.3},
        {"blocks": ["d", "e"], "share": 0},
    ],
}


@pytest.mark.parametrize(("mttr", "bars", "share"), [(9, "Share of downtime", 0.9), (None, "Share of failures", 0.5)])
def test_the_bars_show_downtime_where_every_block_has_a_repair_time(mttr, bars, share):
    blocks = {"app": {"mttf": 1e6, "mttr": 1}, "array": {"mttf": 1e6, "mttr": mttr}}

    drawing = drawing_of(result_of({"kind": "system", "blocks": blocks, "structure": {"series": list(blocks)}}))

    assert (drawing.bars, drawing.boxes["array"].share) == (bars, pytest.approx(share, rel=1e-4))


def test_every_share_is_drawn_once_and_a_cause_marks_its_blocks():
    drawing = drawing_of(result_of(SERVICE))

    drawn = [*drawing.boxes.values(), *drawing.standbys.values(), *drawing.causes]
    assert sum(box.share or 0 for box in drawn) == pytest.approx(1)
    assert "".join(drawing.boxes[name].letter for name in "abcde") == "AAABB"
    assert [(cause.letter, cause.is_single_point) for cause in drawing.causes] == [("A", True), ("B", False)]


def test_paper_in_black_and_white_has_the_pages_words_and_key():
    drawing = drawing_of(result_of(SERVICE))
    [picture] = map(in_black, on_paper(drawing))

    assert sorted(etree.fromstring(picture.svg).itertext()) == sorted(etree.fromstring(svg(drawing)).itertext())
    assert all(colour == colour[:2] * 3 for colour in re.findall(r'"#([0-9a-f]{6})"', picture.svg))
    assert "<b>" not in picture.svg + block_html(drawing)
    for entry in key_of(drawing):
        assert entry.meaning in block_html(drawing)
        assert entry.meaning in "".join(run.text for run in picture.key)


def test_the_boxes_of_many_causes_stay_apart_and_inside_the_picture():
    pairs = [[f"a{number}", f"b{number}"] for number in range(5)]
    document = {
        "kind": "system",
        "blocks": {name: {"mttf": 100} for pair in pairs for name in pair},
        "structure": {
            "parallel": [{"series": [{"standby": pair} for pair in some]} for some in (pairs[:2], pairs[2:])]
        },
        "common_causes": [{"blocks": pair, "share": 0.1} for pair in pairs],
    }

    picture = etree.fromstring(svg(drawing_of(result_of(document))))

    boxes = picture.xpath(f"*[*[@class='outline' and @width='{BOX_WIDTH}']]/@transform")
    corners = [tuple(map(int, re.findall(r"\d+", box))) for box in boxes]
    assert len(corners) == 15
    assert all(abs(a[0] - b[0]) > BOX_WIDTH or abs(a[1] - b[1]) > BOX_HEIGHT for a, b in combinations(corners, 2))
    assert max(x for x, _y in corners) + BOX_WIDTH <= int(picture.get("width"))
    assert max(y for _x, y in corners) + BOX_HEIGHT <= int(picture.get("height"))
