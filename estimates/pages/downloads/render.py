"""Renders a download's file. Typst and python-docx are imported only for their own formats."""

from dataclasses import replace
from datetime import date
from typing import Any

from django.utils import translation
from django.utils.formats import date_format

from estimates.kinds.registry import PRESENTATIONS
from estimates.kinds.reports import comparison_of, report_on
from estimates.pages.downloads.job import DownloadJob
from estimates.reports.print import formal
from estimates.reports.print.budget import MAX_CELLS, within_budget
from estimates.reports.print.chapters import Chapter, Reference, is_called_baseline
from estimates.reports.print.choices import CHAPTERS, USUAL_CHAPTERS, TitlePage
from estimates.reports.print.exhibits import Page
from estimates.reports.print.layout import lay_out
from estimates.reports.print.numbering import numbered
from estimates.reports.print.outline import chapters_of, listed_references
from estimates.reports.print.paper import Front, Item
from estimates.reports.print.style import DEFAULT_STYLE, current_style, use_style
from estimates.reports.report_input import ReportInput
from estimates.reports.workbook.book import write_workbook
from reliability import __version__
from reliability.engine.comparison import Comparison, compare
from reliability.engine.kinds import KINDS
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
        kind, page, front = PRESENTATIONS[subjects[0].result.kind], Page(report), _front(job, subjects, report.title)
        told = kind.print_chapters(subjects, page)
        told = replace(told, findings=[*told.findings, *job.observations])
        chosen = job.chapters or _usual_chapters(job.format, page)
        chapters = within_budget(chapters_of(told, front, page.warnings, chosen), MAX_CELLS[job.format])
        if job.format == "xlsx":
            return write_workbook(front, chapters, lambda book: kind.calculations(book, subjects))
        references = listed_references(told, chosen)
        if current_style().is_formal:
            items = _formally(job, front, chapters, told.title.format(name=front.title), references)
        else:
            items = list(numbered(lay_out(chapters), references))
        if job.format == "pdf":
            from estimates.reports.print.pdf import write_pdf

            return write_pdf(front, items)
        from estimates.reports.print.word import write_docx

        return write_docx(front, items)


def _usual_chapters(extension: str, page: Page) -> list[str]:
    """Returns the chapters of a file for which none were chosen. A short plain report needs no summary."""
    if extension == "xlsx":
        return [key for key in CHAPTERS if key != "summary"]
    return [key for key in USUAL_CHAPTERS if key != "summary" or page.has_tabs or current_style().is_formal]


def _formally(
    job: DownloadJob, front: Front, chapters: list[Chapter], title: str, references: list[Reference]
) -> list[Item]:
    """Sets the report out to GOST. A summary alone is one sheet, with no title page."""
    titles = [title]
    if front.variant:
        named = _("Alternative “{name}”").format(name=front.variant)
        titles.append(_("Baseline") if is_called_baseline(front.variant) else named)
    elif len(job.alternatives) > 1 and job.project:
        titles.append(_("Project “{name}”").format(name=job.project))
    keys = [chapter.key for chapter in chapters]
    items = list(numbered(lay_out(formal.formal_chapters(chapters, ". ".join(titles))), references))
    if keys == ["summary"]:
        return items
    page = TitlePage.model_construct(None, **{"year": job.today[:4], **job.title_page})
    return formal.with_front_matter(items, titles, page, len(references), has_abstract="summary" in keys)


def _front(job: DownloadJob, subjects: list[ReportInput[Any]], title: str) -> Front:
    """Returns the title and the facts. One estimate goes by its project's name, which is that of what it estimates."""

    def day(text: str) -> str:
        return text and date_format(date.fromisoformat(text))

    is_named = len(subjects) == 1 and bool(job.project)
    variant = title if is_named and job.is_one_of_several and title != job.project else ""
    # A log reads the tables only for its early estimate.
    used = [one.result.edition for one in subjects if KINDS[one.result.kind].reads_tables or "program" in one.document]
    editions = "; ".join(dict.fromkeys(f"{edition.name} ({edition.id[:12]})" for edition in used))
    saved = {"number": job.revision, "day": day(job.saved_on or job.shared_on)}
    facts = [
        (_("Project"), "" if is_named else job.project),
        (_("Alternative"), variant),
        (_("Date"), day(job.today)),
        (_("Saved result"), _("No. {number} of {day}").format(**saved) if job.revision else ""),
        (_("Figures as of"), day(job.shared_on)),
        (_("Coefficient edition"), editions),
        (_("Prepared with"), f"relicast {__version__}"),
    ]
    made = _("The report was prepared on {today}.")
    if job.revision:
        made = _("The report was prepared on {today} from result no. {number}, which was saved on {day}.")
    elif job.shared_on:
        made = _("The report was prepared on {today} from the results as they stood on {day}.")
    tables = editions and _("The coefficients are those of edition {editions}.").format(editions=editions)
    # A Russian date ends in a full stop of its own.
    provenance = f"{made.format(today=day(job.today), **saved).replace('..', '.')} {tables}".strip()
    known = [(label, value) for label, value in facts if value]
    return Front(
        _("Reliability estimate"), job.project if is_named else title, known, job.language, variant, provenance
    )
