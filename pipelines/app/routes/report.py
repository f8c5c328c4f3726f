"""The latest report in brief, the earlier ones, and their files."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import duckdb
from starlette.responses import FileResponse, Response

from wearline.pipelines.app.folder import OpenSite
from wearline.pipelines.app.guard import MAX_UPLOAD_BYTES
from wearline.pipelines.app.responses import Visit
from wearline.pipelines.editing.copies import safe_name
from wearline.pipelines.mail.server import MailServer
from wearline.pipelines.publishing.layout import HISTORY, REPORT_HTML, REPORT_PDF, WORKBOOK
from wearline.pipelines.warehouse import browsing
from wearline.pipelines.warehouse.connection import Connection, reading
from wearline.pipelines.warehouse.reader import published_run
from wearline.reports import usage
from wearline.reports.app.views import run_id_of
from wearline.reports.results import Results
from wearline.transforms.errors import InputError

# A site's own template may hold anything, so a report runs no script and has no origin.
_REPORT_POLICY = (
    "sandbox; default-src 'none'; img-src data:; font-src data:; style-src 'unsafe-inline'; "
    "frame-ancestors 'self'"
)


@contextmanager
def published(site: OpenSite) -> Iterator[tuple[Connection, Results]]:
    if not site.output.warehouse.exists():
        raise InputError(site.name, "it has no report yet", "Choose Make the report.")
    try:
        with reading(site.output.warehouse) as database:
            results = browsing.stored_results(database)
            with usage.counted_in(results.usage_unit):
                yield database, results
    except (duckdb.CatalogException, duckdb.BinderException):
        cause = "its last report was made by an earlier release"
        raise InputError(site.name, cause, "Choose Make the report. Earlier reports are kept.") from None


def overview(visit: Visit) -> Response:
    site = visit.site
    if not site.output.warehouse.exists():
        return visit.go_to("register")
    summary = published_run(site.output.warehouse).summary
    with published(site) as (database, results):
        return visit.page(
            "overview.html",
            results=results,
            summary=summary,
            months=browsing.site_months(database, results),
            runs=browsing.past_runs(database),
            has_pdf=site.output.report.suffix == ".pdf",
            is_outdated=site.has_changed_since(results.tables["input_files"]),
            recipients=site.load().settings.email.to if MailServer.from_environment() else [],
            is_running=bool((run := visit.runs.latest(site.path)) and not run.is_over),
            cautions=browsing.cautions(database),
            shows_all=bool(visit.text("all")),
            most_bytes=MAX_UPLOAD_BYTES,
        )


def read(visit: Visit) -> Response:
    folder = _run_folder(visit)
    return visit.page("read.html", run_id=folder.name, has_pdf=(folder / REPORT_PDF).exists())


def download(visit: Visit) -> Response:
    """The workbook is kept for the latest run alone."""
    site, folder, name = visit.site, _run_folder(visit), visit.request.path_params["file"]
    paths = {REPORT_HTML: folder / REPORT_HTML, REPORT_PDF: folder / REPORT_PDF}
    if name == WORKBOOK:
        with published(site) as (_, results):
            if run_id_of(results) == folder.name:
                paths[WORKBOOK] = site.output.workbook
    if not ((path := paths.get(name)) and path.is_file() and visit.folder.holds(path)):
        raise InputError(name, "this report has no such file", "Go to the latest report.")
    if name == REPORT_HTML:
        return FileResponse(path, media_type="text/html", headers={"Content-Security-Policy": _REPORT_POLICY})
    return FileResponse(path, filename=f"{safe_name(site.name)} {folder.name[:10]}{path.suffix}")


def _run_folder(visit: Visit) -> Path:
    run_id = visit.request.path_params["run_id"]
    for folder in (visit.site.output.folder / HISTORY).glob("*"):
        if folder.name == run_id:
            return folder
    raise InputError(run_id, "this report is not kept", "Go to the latest report.")
