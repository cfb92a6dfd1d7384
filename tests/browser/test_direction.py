"""Where a browser draws our text beside a name that runs the other way."""

import pytest

from estimates import services

pytestmark = pytest.mark.slow

_LEFT_EDGES = """(element, words) => words.map((word) => {
    const text = element.firstChild, range = document.createRange(), start = text.data.indexOf(word);
    range.setStart(text, start);
    range.setEnd(text, start + 1);
    return range.getBoundingClientRect().left;
})"""


def test_our_words_and_figures_keep_their_order_and_a_hebrew_name_its_own(tour):
    world = tour.world
    services.rename(item=world.project, name="מערכת בקרה\u202e", author=world.owner)
    for estimate, name in zip(world.share.estimates.all(), ("نظام التحكم 2", "Secret\u202e plan"), strict=True):
        services.rename(item=estimate, name=name, author=world.owner)
    tour.look(tour.go("owner", "comparison", world.project.pk), "right-to-left names", ".plot")
    world.deleted(world.estimate)

    line = tour.go("owner", "storage").locator(".storage .aside").first
    edges = line.evaluate(_LEFT_EDGES, ["בקרה", "מערכת", "·", line.inner_text().split()[-2], line.inner_text()[-1]])

    assert edges == sorted(edges)
    assert tour.found == []
