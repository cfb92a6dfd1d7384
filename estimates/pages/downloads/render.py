"""Renders a download's file. Typst and python-docx are imported only for their own formats."""

from datetime import date
from typing import Any

from django.utils import translation
from django.utils.formats import date_format

from estimates.kinds.registry import PRESENTATIONS
from estimates.kinds.reports import comparison_of, report_on
from estimates.pages.downloads.job import DownloadJob
from estimates.reports.print import formal
from estimates.reports.print.budget import MAX_CELLS, within_budget
from estimates.reports.print.chapters import Chapter, PrintChapters
from estimates.reports.print.choices import TitlePage
from estimates.reports.print.layout import lay_out
from estimates.reports.print.outline import chapters_of
from estimates.reports.print.paper import Front, Item
from estimates.reports.print.style import DEFAULT_STYLE, current_style, use_style
from estimates.reports.report_input import ReportInput
from estimates.reports.workbook.book import write_workbook
from reliability import __version__
from reliability.engine.comparison import Comparison, compare
from reliability.wording.language import gettext as _
from reliability.wording.language import use_language


def make_here(job: DownloadJob) -> bytes:
    """Makes the file in this process.

    Web workers call `process.make_in_turn` instead: matplotlib is not safe in threads.
    """
    style = DEFAULT_STYLE if job.format == "xlsx" else job.style
    with use_language(job.language), translation.override(job.language), use_style(style):
        subjects = [ReportInput.stored(**alternative) for alternative in job.alternatives]
        if len(subjects) == 1:
            report = report_on(subjects[0])
        else:
            stored = job.comparison
            comparison = Comparison.model_validate(stored) if stored else compare([one.result for one in subjects])
            report = comparison_of(subjects, comparison, [""] * len(subjects))
        front = Front(_("Reliability estimate"), report.title, _facts(job, subjects), job.language)
        kind = PRESENTATIONS[subjects[0].result.kind]
        added = kind.print_chapters(subjects)
        chapters = within_budget(chapters_of(report, subjects, added, job.chapters), MAX_CELLS[job.format])
        if job.format == "xlsx":
            return write_workbook(front, chapters, lambda book: kind.calculations(book, subjects))
        items = _formally(job, front, chapters, added) if current_style().is_formal else lay_out(chapters)
        if job.format == "pdf":
            from estimates.reports.print.pdf import write_pdf

            return write_pdf(front, items)
        from estimates.reports.print.word import write_docx

        return write_docx(front, items)


def _formally(job: DownloadJob, front: Front, chapters: list[Chapter], added: PrintChapters) -> list[Item]:
    """Sets the report out to GOST. A summary alone is one sheet, with no title page."""
    keys = [chapter.key for chapter in chapters]
    references = formal.all_references(added.references) if "sources" in keys else []
    items = list(formal.referred_to(lay_out(formal.formal_chapters(chapters, references, front)), references))
    if keys == ["summary"]:
        return items
    page = TitlePage.model_construct(None, **{"year": job.today[:4], **job.title_page})
    return formal.with_front_matter(items, front, page, len(references), has_abstract="summary" in keys)


def _facts(job: DownloadJob, subjects: list[ReportInput[Any]]) -> list[tuple[str, str]]:
    def day(text: str) -> str:
        return text and date_format(date.fromisoformat(text))

    editions = dict.fromkeys(f"{one.result.edition.name} ({one.result.edition.id[:12]})" for one in subjects)
    facts = [
        (_("Project"), job.project),
        (_("Date"), day(job.today)),
        (
            _("Saved result"),
            _("No. {number} of {day}").format(number=job.revision, day=day(job.saved_on)) if job.revision else "",
        ),
        (_("Figures as of"), day(job.shared_on)),
        (_("Coefficient edition"), "; ".join(editions)),
        (_("Prepared with"), f"relicast {__version__}"),
    ]
    return [(label, value) for label, value in facts if value]
