"""Marks rows that say again what another row says. Only dated rows can: two lives may well be equal."""

from collections.abc import Iterable

import numpy as np
import pandas as pd
import pyarrow.compute as pc

from wearline.transforms.files.cells import Cells, combinations, stacked
from wearline.transforms.notes import Note
from wearline.transforms.records.fates import Fate
from wearline.transforms.records.rows import Rows
from wearline.transforms.vocabulary import compact

_FEWEST_CORRECTED = 3
_LEAST_SHARE_AGAIN = 0.6


def mark_duplicates(rows: Rows) -> None:
    is_stop = rows.is_form("stop")
    is_dated = ~np.isnan(rows.column("started_s")) & is_stop
    repeats = [_is_repeat(column.codes for column in log.table.columns.values()) for log in rows.logs]
    rows.fates.mark(np.concatenate(repeats) & is_dated, Fate.REPEATED)
    if len(rows.logs) > 1:
        newness = _newness(rows)
        _mark_superseded(rows, is_stop, newness)
        _mark_reexported(rows, is_dated & (rows.fates.codes < Fate.REPEATED.code), newness)
        _mark_corrected(rows, is_dated & (rows.fates.codes != Fate.REPEATED.code), newness)


def _is_repeat(columns: Iterable[np.ndarray]) -> np.ndarray:
    return pd.Series(combinations(columns)).duplicated().to_numpy()


def _newness(rows: Rows) -> np.ndarray:
    """Each row's export, ranked by its newest sound record, then by how many of its stops have ended."""
    values = rows.values[["log", "started_s", "ended_s"]].where(pd.Series(rows.fates.is_used()), axis=0)
    by_log = values.groupby(rows.column("log"))
    ranking = pd.DataFrame(
        {"latest": by_log[["started_s", "ended_s"]].max().max(axis=1), "ended": by_log["ended_s"].count()}
    )
    order = ranking.sort_values(["latest", "ended"], na_position="first", kind="stable").index
    return pd.Series(np.arange(len(order)), order).reindex(rows.column("log")).to_numpy()


def _mark_superseded(rows: Rows, is_stop: np.ndarray, newness: np.ndarray) -> None:
    """Rows of one file that share an id are parts of one job, and all stay."""
    ids = rows.texts["id"]
    ids = ids.renamed(pc.replace_substring_regex(ids.values, r"^0*(\d+)(\.0)?$", r"\1"))
    places = np.flatnonzero(ids.is_filled() & is_stop)
    records = pd.DataFrame(
        {
            "id": ids.codes[places],
            "newness": newness[places],
            "file": rows.per_row(pd.factorize(np.array([log.table.file for log in rows.logs]))[0])[places],
            "asset": rows.texts["asset"].codes[places],
            "started_s": rows.column("started_s")[places],
        }
    )
    newest = records.loc[records.groupby("id")["newness"].transform("idxmax")].reset_index(drop=True)
    is_older = ((records["newness"] < newest["newness"]) & (records["file"] != newest["file"])).to_numpy()
    is_same = (records["asset"] == newest["asset"]) & (
        abs(records["started_s"] - newest["started_s"]) < 7 * 86400
    )
    is_mapped = all("id" in log.options.columns for log in rows.logs if "id" in log.roles)
    if is_older.sum() > 2 and not is_mapped and is_same[is_older].mean() < 0.5:
        text = (
            "The same ids stand for different records in different files, "
            "so they aren't used to find duplicates."
        )
        rows.notes.append(Note("Duplicates", text))
    else:
        rows.fates.mark(places[is_older], Fate.SUPERSEDED)


def _mark_reexported(rows: Rows, is_candidate: np.ndarray, newness: np.ndarray) -> None:
    """Across files, cells are compared by what they mean, since each file may spell them its own way."""
    measures = (rows.column(name).round(6) for name in ("started_s", "duration_h", "cost"))
    codes = [pd.factorize(measure, use_na_sentinel=False)[0] for measure in measures]
    groups = combinations(
        [*codes, *(cells.codes for cells in (*rows.texts.values(), *_shared_other_columns(rows)))]
    )
    places = np.flatnonzero(is_candidate)
    newest = pd.Series(newness[places]).groupby(groups[places]).transform("max").to_numpy()
    rows.fates.mark(places[newness[places] < newest], Fate.REEXPORTED)


def _mark_corrected(rows: Rows, is_candidate: np.ndarray, newness: np.ndarray) -> None:
    """Where two exports cover the same days, an asset's stop at one time is one record, and the newer wins.

    Two logs that are kept apart, as by trade or shift, may share a stop or two, but not most of them.
    """
    started_s = rows.column("started_s")
    # Several stops may begin on one day, so with no time of day the remark or the length must match too.
    has_remark = rows.texts["text"].is_filled()
    detail = np.where(
        has_remark, rows.texts["text"].codes, pd.factorize(rows.column("duration_h").round(6))[0] + 1
    )
    parts = [
        rows.texts["asset"].codes,
        pd.factorize(started_s)[0] + 1,
        detail * ~rows.column("has_clock_time"),
    ]
    stops = pd.DataFrame({"key": combinations(parts), "newness": newness, "started_s": started_s})[
        is_candidate
    ]
    stops["turn"] = stops.groupby(["newness", "key"]).cumcount()
    newest = stops.groupby(["key", "turn"])["newness"].transform("max")
    spans = stops.groupby("newness")["started_s"].agg(["min", "max"])
    for (older, newer), again in stops[stops["newness"] < newest].groupby(["newness", newest]):
        shared_days = stops["started_s"].between(*spans.loc[newer]) & (stops["newness"] == older)
        if len(again) >= max(_FEWEST_CORRECTED, _LEAST_SHARE_AGAIN * shared_days.sum()):
            places = again.index.to_numpy()
            rows.fates.mark(places[rows.fates.codes[places] < Fate.REPEATED.code], Fate.CORRECTED)


def _shared_other_columns(rows: Rows) -> list[Cells]:
    """The columns with no role that every log has, but for a running number, which starts anew."""
    others = []
    for log in rows.logs:
        cast = {header for role, headers in log.roles.items() if role != "meter" for header in headers}
        columns = {
            compact(header): cells for header, cells in log.table.columns.items() if header not in cast
        }
        others.append({key: cells for key, cells in columns.items() if not _is_running_number(cells)})
    shared = sorted(set.intersection(*map(set, others)))
    return [stacked([columns[key] for columns in others]) for key in shared]


def _is_running_number(cells: Cells) -> bool:
    return len(cells.values) == len(cells) > 1 and {cells[0].rstrip("."), cells[1].rstrip(".")} == {"1", "2"}
