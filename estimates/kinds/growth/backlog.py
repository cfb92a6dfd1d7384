"""Builds the tab on a tracker's bugs: those open by priority, found against closed, and those open on the day."""

from estimates.kinds.growth import charts
from estimates.kinds.growth.summary import count_band, count_text, time_text
from estimates.reports.blocks import Aside, Block, Content, Paragraph, Section, Strong, Text, figures_table
from reliability.engine.growth.result import Backlog, GrowthResult
from reliability.engine.problems import excerpt
from reliability.wording.language import gettext as _
from reliability.wording.ship import open_limit


def backlog_tab(result: GrowthResult, bugs: Backlog) -> Content:
    return Content(
        sections=[
            Section("priorities", _("Bugs by priority"), _by_priority(result, bugs)),
            Section("closing", _("Open on the day of release"), _on_the_day(result, bugs)),
            Section("closed", _("Found and closed"), _closed(result, bugs)),
        ]
    )


def _by_priority(result: GrowthResult, bugs: Backlog) -> list[Block]:
    rows: list[tuple[Text, int, int | None]] = []
    for one in bugs.priorities:
        name = excerpt(one.priority) if one.priority else _("No priority")
        rows.append(((Strong(name), Aside(_("serious"))) if one.serious else name, one.found, one.open))
    if rest := result.failures - sum(one.found for one in bugs.priorities):
        rows.append((_("Other priorities"), rest, (bugs.open or 0) - sum(one.open or 0 for one in bugs.priorities)))
    rows.append((Strong(_("All bugs")), result.failures, bugs.open))
    headings = (_("Found"), _("Open now"))[: 1 if bugs.open is None else 2]
    cells = [(name, count_text(found), count_text(left or 0))[: len(headings) + 1] for name, found, left in rows]
    blocks: list[Block] = [figures_table(_("Bugs by priority"), _("Priority"), headings, cells)]
    if bugs.max_serious_open is not None:
        blocks.append(Paragraph(open_limit(bugs)))
    if bugs.serious_assumed and any(one.priority for one in bugs.priorities):
        blocks.append(Paragraph(_("Nobody has chosen the serious priorities, so they go by their names."), quiet=True))
    return blocks


def _on_the_day(result: GrowthResult, bugs: Backlog) -> list[Block]:
    if not (closing := bugs.closing):
        return []
    sorts = [(_("Serious bugs"), bugs.serious_open, closing.serious_open), (_("All bugs"), bugs.open, closing.open)]
    rows = [
        (name, count_text(now or 0), Strong(count_text(then[2])), count_band(then)) for name, now, then in sorts if then
    ]
    pace = _(
        "This presumes that bugs go on being closed at the same pace: {count} in the last {time}. "
        "It is unchecked, since it has not been tried on real projects."
    )
    return [
        figures_table(
            _("Open on the day of release"), _("Bugs"), (_("Open now"), _("On the day"), _("90% band")), rows
        ),
        Paragraph(pace.format(count=count_text(closing.closed), time=time_text(closing.span, result)), quiet=True),
    ]


def _closed(result: GrowthResult, bugs: Backlog) -> list[Block]:
    if bugs.closed.times:
        return charts.closed_chart(result, bugs.closed)
    return [Paragraph(_("For this chart, export the date on which each bug was closed too."), quiet=True)]
