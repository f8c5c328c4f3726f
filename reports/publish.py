"""Writes the report's files."""

from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from pathlib import Path

from wearline.reports import usage
from wearline.reports.blocks import Section
from wearline.reports.document import compose
from wearline.reports.page import Document, render_page
from wearline.reports.pdf import write_pdf
from wearline.reports.results import Results
from wearline.reports.workbook import write_workbook


def write_report(results: Results, folder: Path, with_pdf: bool) -> list[str]:
    """Write `report.html`, `tables.xlsx` and `report.pdf`, and give any warnings for the user."""
    with ThreadPoolExecutor(1) as beside, usage.counted_in(results.usage_unit):
        workbook = beside.submit(write_workbook, results, folder / "tables.xlsx")
        warnings = _write(compose(results), results, folder / "report", with_pdf)
        workbook.result()
    return warnings


def write_document(
    title: str, sections: Sequence[Section], results: Results, path_stem: Path, with_pdf: bool
) -> list[str]:
    """Write a short document in the report's style, with no front page or contents."""
    return _write(Document(title, f"Wearline {results.version}", sections), results, path_stem, with_pdf)


def _write(document: Document, results: Results, path_stem: Path, with_pdf: bool) -> list[str]:
    warnings = []
    try:
        page = render_page(document, results)
    except Exception as error:
        # A site's template can fail in any way, and that should not cost the site its report.
        if results.templates is None:
            raise
        page = render_page(document, replace(results, templates=None))
        place = (
            f"{name}, line {getattr(error, 'lineno', 1)}" if (name := getattr(error, "filename", "")) else ""
        )
        warnings.append(
            f"{place or results.templates}: {error}. Mend the template; the built-in one was used."
        )
    path_stem.with_name(f"{path_stem.name}.html").write_text(page, encoding="utf-8")
    return warnings + (write_pdf(page, path_stem.with_name(f"{path_stem.name}.pdf")) if with_pdf else [])
