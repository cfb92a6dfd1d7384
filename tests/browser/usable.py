"""What every page owes its reader: WCAG 2.2 AA as axe checks it, a fit to the screen, and whole words."""

from axe_playwright_python.sync_playwright import Axe

_AXE = Axe()
_WCAG = {
    "runOnly": {"type": "tag", "values": ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "wcag22aa"]},
    "rules": {"target-size": {"enabled": True}},
    "resultTypes": ["violations"],
    # It would fetch every stylesheet again, for rules on audio and orientation, and misplace an @import.
    "preload": False,
}
# Only the violations come back: the whole result takes longer to send than to find.
_VIOLATIONS = """async ([within, options]) => {
    // What a floating bar half covers depends on the scroll. test_keyboard.py checks that it never covers the focus.
    document.querySelector(".save-bar")?.style.setProperty("position", "static");
    const { violations } = await axe.run(within ?? document, options);
    return violations.map(({ id, nodes: [first] }) => `${id}: ${first.html.slice(0, 200)} ${first.failureSummary}`);
}"""
_BROKEN_WORDS = r"""() => {
    const texts = document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT), range = new Range(), broken = [];
    while (texts.nextNode()) {
        const text = texts.currentNode;
        if (text.parentElement.closest("code, pre, script, textarea, svg")) continue;
        for (const word of text.data.matchAll(/\p{L}{6,}/gu)) {
            range.setStart(text, word.index);
            range.setEnd(text, word.index + word[0].length);
            const lines = new Set([...range.getClientRects()].map((box) => box.top));
            if (lines.size > 1 && text.parentElement.clientWidth !== 1) broken.push(word[0]);
        }
    }
    return [...new Set(broken)];
}"""
_SPOILT_LABELS = """() => [...document.querySelectorAll(".plot")].flatMap((plot) => {
    const frame = plot.getBoundingClientRect();
    const labels = [...plot.querySelectorAll(".annotation-text")]
        .map((one) => [one.textContent, one.getBoundingClientRect()]);
    const overlap = (a, b) =>
        a.left < b.right - 2 && b.left < a.right - 2 && a.top < b.bottom - 2 && b.top < a.bottom - 2;
    return labels
        .filter(([, box], place) => box.left < frame.left - 1 || box.right > frame.right + 1 || box.top < frame.top - 1
            || labels.slice(0, place).some(([, other]) => overlap(box, other)))
        .map(([text]) => text);
})"""


def spoilt_labels(page):
    """Returns the charts' labels that are cut by an edge or printed over another."""
    return page.evaluate(_SPOILT_LABELS)


def violations(page, within=None):
    if not page.evaluate("'axe' in window"):
        page.evaluate(_AXE.axe_script)
    return page.evaluate(_VIOLATIONS, [within, _WCAG])


def misfits(page):
    width = page.viewport_size["width"]
    found = [f"at {width} pixels, a line breaks inside “{word}”" for word in page.evaluate(_BROKEN_WORDS)]
    if (needed := page.evaluate("document.documentElement.scrollWidth")) > width:
        found.append(f"at {width} pixels, it scrolls sideways to {needed}")
    return found


def assert_usable(page):
    assert violations(page) + misfits(page) == [], page.url
