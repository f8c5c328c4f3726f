"""Tries a reading on the rows, and tests the outcome as an engineer would."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from datetime import date

import numpy as np
import pandas as pd

from wearline.transforms.columns.evidence import Seen
from wearline.transforms.columns.signs import Sign
from wearline.transforms.errors import InputError
from wearline.transforms.names import name_key
from wearline.transforms.questions import Figures
from wearline.transforms.records.all_hours import fills_all_hours
from wearline.transforms.records.clean import SLIPS_ALLOWED, apply_rules
from wearline.transforms.records.log import Log
from wearline.transforms.records.options import SiteOptions
from wearline.transforms.records.rows import Rows
from wearline.transforms.timeline.stops import FAILURE, merge_stops
from wearline.transforms.values.moments import DAY_S, HOUR_S

_MOST_ROWS, _MOST_LOGS = 50_000, 24
_MONTH_H = 30 * 24
_FEWEST_TO_TELL, _FEWEST_DAYS = 10, 3
# Some overlap and some slips are usual. These are the shares beyond which they are not.
_USUAL_OVERLAP, _USUAL_OVERFULL, _USUAL_FAULTY, _USUAL_MERGED = 0.4, 0.15, 0.1, 0.6


@dataclass(frozen=True)
class Outcome:
    """`seen` has the tests that failed. There are no figures where the rows can't be read without an answer.

    `stops` has the asset and the start of each row that gives a time of day.
    """

    figures: Figures | None = None
    seen: Seen = field(default_factory=dict)
    recent_share: float = 0.0
    stops: pd.DataFrame = field(
        default_factory=lambda: pd.DataFrame(columns=["asset", "started_s"]), repr=False
    )


def try_logs(logs: Sequence[Log], today: date) -> Outcome:
    """Of a large register, the first rows are tried."""
    tried = [_for_trial(log, _MOST_ROWS // min(len(logs), _MOST_LOGS), logs) for log in logs[:_MOST_LOGS]]
    try:
        rows = apply_rules(tried, SiteOptions(today))
    except InputError:
        return Outcome()
    tried_rows = sum(len(log.table) for log in tried)
    is_used = rows.fates.is_used()
    is_failure = is_used & rows.is_kind("failure")
    failures = pd.DataFrame(
        {
            "asset": rows.texts["asset"].codes,
            **{name: rows.column(name) for name in ("started_s", "duration_h", "has_clock_time", "count")},
        }
    )[is_failure].sort_values(["asset", "started_s"])
    merged = _merged(failures) if logs[0].form == "stop" else failures
    totals = (
        merged.groupby("asset")[["count", "duration_h"]]
        .sum()
        .reindex(np.unique(rows.texts["asset"].codes[is_used]), fill_value=0)
    )
    names = map(name_key, rows.texts["asset"].values.take(totals.index.to_numpy()).to_pylist())
    figures = Figures(
        dict(
            zip(names, zip(totals["count"].tolist(), totals["duration_h"].tolist(), strict=True), strict=True)
        ),
        tried_rows if tried_rows < sum(len(log.table) for log in logs) else None,
        _days(rows.column("started_s")[is_used]),
    )
    lengths_h = merged["duration_h"].to_numpy()
    stops = pd.DataFrame({"asset": rows.texts["asset"].categorical(), "started_s": rows.column("started_s")})
    seen = _failed_tests(rows, failures, lengths_h, figures)
    return Outcome(figures, seen, _recent_share(failures), stops[is_used & rows.column("has_clock_time")])


def _for_trial(log: Log, most_rows: int, logs: Sequence[Log]) -> Log:
    """Doubts about the order of dates and about costs are for the run itself to raise."""
    is_large = sum(len(each.table) for each in logs) > _MOST_ROWS and len(log.table) > most_rows
    table = log.table.take(np.arange(most_rows)) if is_large else log.table
    small = replace(
        log, table=table, roles={role: each for role, each in log.roles.items() if role != "cost"}
    )
    order = log.options.date_order or small.order_evidence.order or "dmy"
    return replace(small, options=replace(log.options, date_order=order))


def _merged(failures: pd.DataFrame) -> pd.DataFrame:
    """The stops that the failures merge into."""
    if failures.empty:
        return failures
    rows = failures.assign(
        kind=FAILURE,
        start_ms=np.round(failures["started_s"] * 1000),
        is_placed=failures["has_clock_time"],
        cost=np.nan,
        mode=-1,
        row_id=0,
    )
    return merge_stops(rows, rows["asset"].to_numpy()).stops.assign(count=1)


def _failed_tests(rows: Rows, failures: pd.DataFrame, lengths_h: np.ndarray, figures: Figures) -> Seen:
    faulty = rows.fates.is_faulty().mean() * (rows.fates.is_faulty().sum() > SLIPS_ALLOWED)
    seen = {Sign.ROWS_VANISH: min(2 * faulty, 1) * (faulty > _USUAL_FAULTY), Sign.NO_FAILURES: failures.empty}
    timed = failures[failures["duration_h"] > 0]
    if len(failures) >= _FEWEST_TO_TELL and rows.logs[0].form == "stop":
        seen[Sign.ROWS_MERGE] = figures.failures < (1 - _USUAL_MERGED) * len(failures)
    if len(timed) >= _FEWEST_TO_TELL:
        seen[Sign.MONTHS_TO_REPAIR] = np.nanmean(lengths_h) > _MONTH_H
        seen[Sign.SECONDS_TO_REPAIR] = timed["duration_h"].mean() < 1 / 60
        if rows.logs[0].form == "stop":
            seen |= _overlap_tests(timed, has_assets=figures.assets > 0)
    return {sign: float(strength) for sign, strength in seen.items() if strength}


def _overlap_tests(timed: pd.DataFrame, *, has_assets: bool) -> dict[Sign, bool]:
    """With no asset column the rows may be of many machines, which can well be down together."""
    by_day = timed.groupby(["asset", timed["started_s"] // DAY_S])["duration_h"].agg(["sum", "max", "size"])
    # One stop may last for days, but the others that began that day must have fitted into it.
    is_overfull = (by_day["sum"] - by_day["max"] > 24) & (not timed["has_clock_time"].any())
    ended_s = timed["started_s"] + timed["duration_h"] * HOUR_S
    down_until_s = ended_s.groupby(timed["asset"]).cummax().groupby(timed["asset"]).shift()
    # A bare date stands for its whole day.
    latest_s = timed["started_s"] + np.where(timed["has_clock_time"], 60, DAY_S)
    is_repeat = timed.duplicated(["asset", "started_s"])
    return {
        Sign.OVERFULL_DAYS: has_assets and by_day["size"][is_overfull].sum() > _USUAL_OVERFULL * len(timed),
        Sign.FAILS_WHILE_DOWN: has_assets and (latest_s < down_until_s)[~is_repeat].mean() > _USUAL_OVERLAP,
        Sign.ALWAYS_DOWN: has_assets
        and np.ptp(timed["started_s"].to_numpy()) > _FEWEST_DAYS * DAY_S
        and fills_all_hours(timed, or_more=True),
    }


def _days(started_s: np.ndarray) -> float:
    """The length of the record, without the odd mistyped year."""
    known_s = started_s[~np.isnan(started_s)]
    return float(np.ptp(np.percentile(known_s, [2, 98]))) / DAY_S if len(known_s) else 0.0


def _recent_share(failures: pd.DataFrame) -> float:
    """The share of the failures that began in the last third of the record."""
    started_s = failures["started_s"].dropna()
    if len(started_s) < _FEWEST_TO_TELL:
        return 0
    first_s, last_s = started_s.quantile([0.01, 1])
    return float(np.mean(started_s > last_s - (last_s - first_s) / 3))
