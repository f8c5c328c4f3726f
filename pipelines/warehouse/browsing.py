"""Looks into a published warehouse: its small tables, its runs, and the rows behind a figure."""

import pandas as pd

from wearline.pipelines.warehouse.connection import Connection
from wearline.reports.app.selection import Selection
from wearline.reports.results import Results

PAGE_ROWS = 100
ORDERS = {
    "latest": "moment DESC NULLS LAST",
    "longest": "duration_h DESC NULLS LAST",
    "costliest": "cost DESC NULLS LAST",
}
_SMALL_TABLES = ("actions", "assets", "input_files", "period", "problems", "runs")
# A stop is dated by its start, and a life by its end.
_EVENTS = """(
    SELECT *, CASE WHEN form = 'stop' THEN started_at ELSE ended_at END AS moment FROM events
) AS events"""
_CONDITIONS = {
    "action": "row_id IN (SELECT row_id FROM action_rows WHERE rank = $action)",
    "problem": "problem = $problem",
    "machine": "asset = $machine",
    "month": """(
        date_trunc('month', moment) = $month
        OR form = 'stop' AND moment < $month AND moment + to_seconds(3600 * duration_h) > $month
    )""",
    "kind": "kind = $kind",
}
_RUNS = """
    SELECT run_id, published_utc, text AS headline
    FROM history.runs JOIN history.run_summary USING (run_id)
    WHERE part = 'headline'
    ORDER BY published_utc DESC
"""


def _selected(selection: Selection) -> str:
    return f"{_EVENTS} WHERE {' AND '.join(['true', *(_CONDITIONS[name] for name in selection.conditions)])}"


def stored_results(database: Connection) -> Results:
    """Of `kpis`, it has the site, its lines and its assets."""
    tables = {name: database.table(name).df() for name in _SMALL_TABLES}
    database.table("action_rows")  # A warehouse that lacks it lacks much else that the app shows.
    tables["kpis"] = database.sql("FROM kpis WHERE level IN ('site', 'line', 'asset')").df()
    run = tables["runs"].iloc[0]
    return Results(tables, run["site"], run["version"], run["currency"] or None)


def cautions(database: Connection) -> list[str]:
    """The warnings among the notes of every step."""
    names = database.sql("SELECT name FROM run_tables WHERE suffix(name, '_notes')").fetchall()
    warnings = (database.table(name).filter("is_warning").select("text").fetchall() for (name,) in names)
    return [text for rows in warnings for (text,) in rows]


def past_runs(database: Connection) -> pd.DataFrame:
    return database.sql(_RUNS).df()


def monthly_kpis(database: Connection, level: str, unit: str) -> pd.DataFrame:
    query = "FROM monthly_kpis WHERE level = ? AND unit = ? ORDER BY month"
    return database.execute(query, [level, unit]).df()


def site_months(database: Connection, results: Results) -> pd.DataFrame:
    """Those of its line, for a site that is one."""
    units = results.rows("kpis", level=results.leading_level)["unit"]
    return monthly_kpis(database, results.leading_level, next(iter(units), ""))


def rows_by_month(database: Connection, selection: Selection) -> pd.DataFrame:
    """`failures` and `downtime_h` are of the rows as written, before those that overlap are merged."""
    query = f"""
        SELECT date_trunc('month', moment) AS month, sum(count) AS failures, sum(duration_h) AS downtime_h
        FROM {_selected(selection)} AND kind = 'failure' AND moment IS NOT NULL
        GROUP BY ALL ORDER BY month
    """
    return database.execute(query, selection.conditions).df()


def row_count(database: Connection, selection: Selection) -> int:
    query = f"SELECT count(*) FROM {_selected(selection)}"
    [(count,)] = database.execute(query, selection.conditions).fetchall()
    return count


def page_of_rows(database: Connection, selection: Selection, order: str, page: int) -> pd.DataFrame:
    """The rows are picked by their keys first, since sorting a million whole rows is slow."""
    ordered = f"ORDER BY {ORDERS[order]}, row_id"
    picking = f"SELECT row_id FROM {_selected(selection)} {ordered} LIMIT {PAGE_ROWS} OFFSET $skipped"
    picked = database.execute(picking, selection.conditions | {"skipped": (page - 1) * PAGE_ROWS}).fetchall()
    query = f"FROM {_EVENTS} JOIN register_rows USING (row_id) WHERE row_id IN (SELECT unnest(?)) {ordered}"
    return database.execute(query, [[row_id for (row_id,) in picked]]).df()
