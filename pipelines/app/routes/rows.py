"""The history and rows behind an action, problem, machine or month, and the corrections made there."""

from dataclasses import replace
from datetime import date

import pandas as pd
from starlette.responses import Response

from wearline.pipelines.app.responses import Visit, changed_meanwhile
from wearline.pipelines.app.routes.report import published
from wearline.pipelines.editing import corrections
from wearline.pipelines.editing.details import number_in
from wearline.pipelines.warehouse import browsing
from wearline.pipelines.warehouse.connection import Connection
from wearline.reports.app import words
from wearline.reports.app.selection import Selection
from wearline.reports.app.views import run_id_of
from wearline.reports.results import Results
from wearline.transforms.errors import InputError
from wearline.transforms.records.corrections import mark_of
from wearline.transforms.records.log import Log
from wearline.transforms.series.done_work import CAUSE_LEVELS


def show(visit: Visit) -> Response:
    selection, page = _selection(visit), visit.whole("page") or 1
    order = visit.text("order") if visit.text("order") in browsing.ORDERS else "latest"
    with published(visit.site) as (database, results):
        if selection.action and visit.text("run") != run_id_of(results):
            return visit.go_to("", words.NEWER_REPORT)
        history = _history(database, results, replace(selection, month=None, kind=None))
        return visit.page(
            "rows.html",
            results=results,
            selection=selection,
            order=order,
            page=page,
            page_rows=browsing.PAGE_ROWS,
            months=history,
            total=browsing.row_count(database, selection),
            rows=browsing.page_of_rows(database, selection, order, page),
            corrections=list(corrections.corrections(visit.site.load())),
            is_outdated=visit.site.has_changed_since(results.tables["input_files"]),
            today=date.today(),
        )


def _selection(visit: Visit) -> Selection:
    try:
        month = date.fromisoformat(f"{visit.text('month')}-01") if visit.text("month") else None
    except ValueError:
        raise InputError(visit.text("month"), "this is not a month", "Pick one in the chart.") from None
    problem, machine, kind = (visit.text(name) or None for name in ("problem", "machine", "kind"))
    return Selection(visit.whole("action"), problem, machine, month, kind)


def _history(database: Connection, results: Results, selection: Selection) -> pd.DataFrame:
    """The report's own monthly figures, where it has them."""
    if selection.action or selection.problem:
        return browsing.rows_by_month(database, selection)
    if selection.machine:
        return browsing.monthly_kpis(database, "asset", selection.machine)
    return browsing.site_months(database, results)


def one_row(visit: Visit) -> Response:
    file = visit.text("file")
    with published(visit.site) as (_, results):
        in_report = set(results.rows("input_files", file=file)["sha256"])
    if visit.site.preview().examined.sha256_by_file.get(file) not in in_report:
        cause = "it has changed since the report or can't be read now, so its rows may have moved"
        raise InputError(file, cause, "Choose Make the report, and then the row.")
    log, place = _row(visit)
    mark = words.mark(mark_of(log, place))
    return visit.page("row.html", log=log, place=place, mark=mark, back=visit.came_from)


def set_aside(visit: Visit) -> Response:
    with visit.site.editing() as draft:
        mark = mark_of(*_row(visit))
        if words.mark(mark) != visit.text("mark"):
            raise changed_meanwhile("That row")
        corrections.set_aside(draft, mark, _required(visit, "reason", "Reason"))
    return visit.go_back(words.row_set_aside(visit.text("row")))


def _row(visit: Visit) -> tuple[Log, int]:
    found = visit.site.preview().find_row(visit.text("file"), visit.text("sheet"), visit.whole("row") or 0)
    if found is None:
        raise changed_meanwhile("That row")
    return found


def name_machine(visit: Visit) -> Response:
    with visit.site.editing() as draft:
        corrections.name_machine(draft, visit.text("machine"), visit.text("name"))
    return visit.go_back(words.FOR_THE_NEXT_REPORT)


def merge_machine(visit: Visit) -> Response:
    with visit.site.editing() as draft:
        corrections.merge_machine(draft, visit.text("machine"), visit.text("into"))
    return visit.go_back(words.FOR_THE_NEXT_REPORT)


def rename_problem(visit: Visit) -> Response:
    with published(visit.site) as (_, results):
        is_name_taken = not results.rows("problems", problem=visit.text("name")).empty
    with visit.site.editing() as draft:
        corrections.rename_problem(
            draft, visit.text("problem"), visit.text("name"), is_name_taken=is_name_taken
        )
    return visit.go_back(words.FOR_THE_NEXT_REPORT)


def record_work(visit: Visit) -> Response:
    level, _, cause = visit.text("cause").partition(":")
    entry = {
        "what": _required(visit, "what", "What was done"),
        "when": visit.text("when"),
        "where": [str(name) for name in visit.form.getlist("where") if name],
        **({level: cause} if level in CAUSE_LEVELS else {}),
        "cost": number_in(visit.text("cost"), "Cost"),
    }
    with visit.site.editing() as draft:
        corrections.record_work(draft, entry)
    return visit.go_back(words.WORK_RECORDED)


def _required(visit: Visit, name: str, label: str) -> str:
    if not visit.text(name):
        raise InputError(label, "it is blank", "Write a few words.")
    return " ".join(visit.text(name).split())
