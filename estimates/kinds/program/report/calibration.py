"""Shows the figures before and after calibration. It says how many projects were used, and nothing else of them."""

from estimates.reports.blocks import Aside, Block, Paragraph, Strong, Text, figures_table
from reliability.engine.program.result import ProgramResult
from reliability.wording.calibration import describe_calibration
from reliability.wording.figures import between, number, times
from reliability.wording.headline import similar_systems
from reliability.wording.language import gettext as _


def calibration_blocks(result: ProgramResult) -> list[Block]:
    calibration = result.calibration
    assert calibration is not None
    before, after = calibration.before, result

    def row(name: str, field: str, factor: float) -> tuple[Text, ...]:
        old, new = (number(getattr(one, field), 3) for one in (before, after))
        old_band, new_band = (Aside(between(getattr(one.interval, field))) for one in (before, after))
        return name, (old, old_band), times(factor), (Strong(new), new_band)

    rows = [
        row(_("Faults before testing"), "faults_initial", calibration.density_factor),
        row(_("Failure rate λ, per hour"), "rate", calibration.lambda_factor),
    ]
    if before.Q != after.Q:
        rows.insert(1, (_("Q that the test budget buys"), number(before.Q, 3), "", Strong(number(after.Q, 3))))
    headings = (_("By the tables"), _("Calibration factor"), _("Calibrated"))
    method = _(
        "Fault counts pull the tables only part of the way, because one project alone predicts worse than none. "
        "Service data is taken at face value, and few failures widen the band on λ. The method is relicast's own."
    )
    if result.method.has_rate_error:
        method = _(
            "Finished projects pull the tables only part of the way, because one project alone predicts worse than "
            "none. The method is relicast's own."
        )
    return [
        Paragraph(f"{describe_calibration(calibration)} {similar_systems(result)}".strip()),
        figures_table(_("Calibration"), _("With its 90% band"), headings, rows),
        Paragraph(method, quiet=True),
    ]
