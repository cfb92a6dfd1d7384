"""A system's result as paragraphs of plain text."""

import textwrap
from functools import partial

from reliability.cli.layout import WIDTH, columns
from reliability.engine.problems import excerpt
from reliability.engine.system.result import SystemResult
from reliability.wording import system as words
from reliability.wording.figures import exact, number
from reliability.wording.language import gettext as _
from reliability.wording.verdicts import verdict_title


def system_summary(result: SystemResult) -> list[str]:
    blocks = [(_("Block"), _("Part"), _("λ, per hour"), _("Time to repair"), _("Share of failures"), "")]
    for name in sorted(result.names, key=lambda name: -result.shares[name]):
        block, share = result.blocks[name], words.share_of_failures(result.shares[name])
        remark = _("single point of failure") if name in result.single_points else ""
        figures = number(block.rate), words.repair_time(block.mttr), share
        blocks.append((excerpt(name), words.part_name(block.part), *figures, remark))
    parts = [(_("Part"), _("Share of failures"), _("Typical, by the 2021 paper"))] + [
        (words.part_name(part), words.share_of_failures(share), words.typical_share(part))
        for part, share in result.part_shares.items()
    ]
    sentences = []
    if requirement := result.requirement:
        against = words.against_requirement(result)
        sentences.append(f"{verdict_title(requirement.verdict)}. {against}")
    for name, allocated in (result.allocation or {}).items():
        sentences.append(words.allocation(excerpt(name), result.blocks[name], allocated))
    return [
        textwrap.fill(words.headline(result), WIDTH),
        columns(_figures(result)),
        columns(blocks),
        columns(parts),
        *(textwrap.fill(sentence, WIDTH) for sentence in sentences),
    ]


def _figures(result: SystemResult) -> list[tuple[str, str, str]]:
    spans = result.interval
    life = words.span(spans.mttf, partial(number, figures=3)) if spans else ""
    figures = [(_("Mean time to failure, hours"), number(result.mttf), life)]
    for place, hours in enumerate(result.hours):
        write = partial(words.survival, hours)
        span = words.span(spans.survival[place], write) if spans else ""
        figures.append((f"P({exact(hours)} {_('h')})", write(result.survival[place], result.failure[place]), span))
    if result.unavailability is not None:
        down = spans.unavailability if spans else None
        up_span = words.span(down[::-1], words.availability) if down else ""
        down_span = words.span(down, words.downtime) if down else ""
        figures.append((_("Availability"), words.availability(result.unavailability), up_span))
        figures.append((_("Downtime a year"), words.downtime(result.unavailability), down_span))
    return figures
