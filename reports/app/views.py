"""Picks and words what the app's pages show of a run's tables."""

import re
from collections.abc import Mapping, Sequence
from datetime import date
from typing import Any

import pandas as pd

from wearline.reports import usage
from wearline.reports.app.selection import Selection
from wearline.reports.blocks import Tile
from wearline.reports.measures import measures, with_unit
from wearline.reports.names import with_names
from wearline.reports.results import Results
from wearline.reports.summary import headline_tiles, kpi_tiles
from wearline.reports.wording import counted, day, hours, label, listed, money, whole

# A list to pick from holds this many machines or problems, the worst first.
MOST_LISTED = 500
_SETTINGS_BY_PAGE = {
    ("details", "Details"): {"lines", "period", "quality", "operating_time", "hours_per_day", "timezone"},
    ("register", "Register"): {"columns", "kinds", "sheet", "date_order", "duration_unit", "age_unit"},
}


def tiles_now(results: Results) -> list[Tile]:
    with usage.counted_in(results.usage_unit):
        return [] if (site := results.site_kpis()) is None else headline_tiles(results, site)


def page_for(text: object) -> tuple[str, str] | None:
    """A note may name a setting of site.yaml. This is the address and the name of the page that sets it."""
    named = set(re.findall(r"`([a-z_]+)[`:.]", str(text)))
    return next((page for page, settings in _SETTINGS_BY_PAGE.items() if named & settings), None)


def unused_rows(register_rows: pd.DataFrame) -> dict[str, int]:
    """How many there are for each reason."""
    counts = register_rows["reason"][register_rows["status"] != "used"].value_counts()
    return counts[counts > 0].to_dict()


def machines(results: Results) -> pd.DataFrame:
    """Each asset with its `label` and its KPIs, the one that lost most first."""
    assets = results.tables["assets"]
    kpis = results.rows("kpis", level="asset").astype({"unit": str}).rename(columns={"unit": "asset"})
    both = assets.assign(label=with_names(assets), asset=assets["asset"].astype(str)).merge(kpis, how="left")
    order = [measure.column for measure in measures(results)]
    return both.sort_values(order, ascending=False, kind="stable") if order else both


def machines_offered(results: Results, chosen: Sequence[str]) -> dict[str, str]:
    """The label of each asset, with the chosen ones first."""
    labels = machines(results).set_index("asset")["label"]
    return labels[labels.index.isin(chosen)].to_dict() | labels.head(MOST_LISTED).to_dict()


def row_of(table: pd.DataFrame, column: str, value: object) -> Any:
    return next(table[table[column] == value].itertuples(), None)


def subject_tiles(results: Results, selection: Selection, months: pd.DataFrame) -> list[Tile]:
    """The report's own figures for the selection, where it has any."""
    if selection.action or (selection.problem and (selection.machine or selection.month)):
        return []
    if selection.problem:
        problem = row_of(results.tables["problems"], "problem", selection.problem)
        return _problem_tiles(problem, results.currency) if problem else []
    if selection.month:
        rows = months[months["month"] == pd.Timestamp(selection.month)]
    elif selection.machine:
        rows = results.rows("kpis", level="asset", unit=selection.machine)
    else:
        rows = results.rows("kpis", level=results.leading_level)
    return kpi_tiles(rows.iloc[0], results.currency) if len(rows) else []


def _problem_tiles(problem: Any, currency: str | None) -> list[Tile]:
    tiles = [
        Tile("Failures", whole(problem.failures), f"on {counted(problem.assets, 'asset')}"),
        Tile("Downtime", hours(problem.downtime_h)),
        Tile(with_unit("Recorded cost", currency), money(problem.cost, None)),
        Tile("Last seen", day(problem.last_at)),
    ]
    return [tile for tile in tiles if tile.value]


def subject_title(results: Results, selection: Selection) -> str:
    named = results.rows("assets", asset=selection.machine)
    parts = [
        f"Action {selection.action}" if selection.action else None,
        f"“{selection.problem}”" if selection.problem else None,
        next(iter(with_names(named)), selection.machine),
        f"{selection.month:%B %Y}" if selection.month else None,
    ]
    return ", ".join(filter(None, parts)) or "All rows"


def run_id_of(results: Results) -> str:
    return results.tables["runs"]["run_id"].iloc[0]


def link_query(results: Results, selection: Selection) -> dict[str, object]:
    """A rank means an action only in its own run."""
    query = vars(selection) | {"month": selection.month and f"{selection.month:%Y-%m}"}
    return query | {"run": run_id_of(results) if selection.action else None}


def when(row: Any) -> str:
    has_time = row.has_clock_time and pd.notna(row.moment)
    return day(row.moment) + (f" {row.moment:%H:%M}" if has_time else "")


def usage_of(row: Any) -> str:
    """What an undated row gives in place of a date."""
    return next(filter(None, map(usage.amount, (row.life_h, row.age_h, row.gap_h))), "")


def correction_in_words(key: str, entry: Mapping[str, Any]) -> str:
    def names(setting: str) -> str:
        written = entry.get(setting) or []
        return listed(
            [f"“{label(each, 50)}”" for each in (written if isinstance(written, list) else [written])]
        )

    match key:
        case "done":
            cause = next(filter(None, map(names, ("problem", "subsystem", "mode"))), "")
            place = " on ".join(filter(None, [cause, names("where")])) or "the whole site"
            return f"Done on {day(date.fromisoformat(str(entry['when'])))}: {entry['what']} ({place})."
        case "machines":
            said = [f"is called “{entry['name']}”"] if entry.get("name") else []
            said += [f"takes the rows of {names('merges')}"] if names("merges") else []
            return f"The machine “{entry['asset']}” {' and '.join(said) or 'is spelled so'}."
        case "problems":
            taken = [names("merges"), names("words") and f"remarks with {names('words')}"]
            return f"The problem “{entry['name']}” takes {' and '.join(filter(None, taken))}."
    cells = label("; ".join(str(cell) for cell in entry["cells"].values() if cell != ""), 140)
    return f"A row is set aside, for “{entry['reason']}”: {cells}"


def is_about(key: str, entry: Mapping[str, Any], names: Sequence[object]) -> bool:
    """Whether a correction, other than a row set aside, names one of these machines or causes."""
    written = [each for value in entry.values() for each in (value if isinstance(value, list) else [value])]
    return key != "set_aside" and any(str(each) in names for each in written)
