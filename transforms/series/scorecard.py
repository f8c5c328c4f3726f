"""The figures that a maintenance manager reports each month, beside the site's targets."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from wearline.transforms.series.history import History
from wearline.transforms.series.tallies import Tally
from wearline.transforms.timeline.build import Timeline
from wearline.transforms.timeline.coding import codes_of
from wearline.transforms.timeline.period import HOUR_MS, to_ms
from wearline.transforms.timeline.spans import sort_keys
from wearline.transforms.timeline.stops import FAILURE, PLANNED

MEASURES = (
    *("availability", "mtbs_h", "planned_share", "service_to_failure_h"),
    *("waiting_h", "repair_h", "lost_output"),
)
_OF_ROWS = ("waiting_h", "repair_h", "lost_output")


def scorecard_table(
    history: History, events: pd.DataFrame, kpis: pd.DataFrame, site_name: str, targets: Mapping[str, float]
) -> pd.DataFrame:
    """`kpis` has the site's and the lines' rows for each month, and for the period with `month` null."""
    assets = history.timeline.assets
    failures = events[events["kind"] == "failure"]
    asset = codes_of(failures["asset"], pd.Index(assets["asset"]))
    everyone = np.zeros(len(assets), int)
    sums = [
        _sums(history.timeline, everyone, pd.Index([site_name]), failures, everyone[asset]).assign(
            level="site"
        )
    ]
    if lines := history.of_lines:
        names = lines.levels[0].units
        line_of_failure = names.get_indexer(assets["line"])[asset]
        sums.append(
            _sums(lines.timeline, np.arange(len(names)), names, failures, line_of_failure).assign(
                level="line"
            )
        )
    rows = kpis.astype({"level": str, "unit": str}).merge(pd.concat(sums), on=["level", "unit", "month"])
    rows = rows.assign(
        mtbs_h=rows["operating_h"] / rows["stoppages"].where(rows["stoppages"] > 0),
        planned_share=rows["planned_h"] / (rows["planned_h"] + rows["downtime_h"]),
        service_to_failure_h=rows["after_service_h"]
        / rows["first_failures"].where(rows["first_failures"] > 0),
    )
    table = rows.melt(["level", "unit", "month"], MEASURES, "measure").dropna(subset="value")
    target = table["measure"].map(targets).astype(float)
    return table.assign(
        target=target, is_met=(table["value"] >= target).astype("boolean").mask(target.isna())
    )


def _sums(
    timeline: Timeline,
    unit_of_asset: np.ndarray,
    units: pd.Index,
    failures: pd.DataFrame,
    unit_of_failure: np.ndarray,
) -> pd.DataFrame:
    """For each unit and month, and for the whole period."""
    calendar, stopped = timeline.calendar, timeline.merged.claimed[-1]
    tally = Tally(len(units), calendar)
    is_inside = stopped.start_ms >= calendar.start_ms
    tally.add(unit_of_asset[stopped.group], calendar.month_of(stopped.start_ms), stoppages=is_inside)
    asset, served_ms, hours, has_failed = _after_services(timeline)
    tally.add(
        unit_of_asset[asset], calendar.month_of(served_ms), after_service_h=hours, first_failures=has_failed
    )
    failures = failures.assign(repair_h=failures["duration_h"] - failures["waiting_h"])[unit_of_failure >= 0]
    known = [name for name in _OF_ROWS if failures[name].notna().any()]
    month = calendar.month_of(to_ms(failures["started_utc"]))
    tally.add(unit_of_failure[unit_of_failure >= 0], month, **{name: failures[name] for name in known})
    columns = {
        name: np.column_stack([each[:, :-1], each.sum(axis=1)]).ravel() for name, each in tally.sums.items()
    }
    keys = pd.MultiIndex.from_product([units, [*calendar.months, pd.NaT]], names=["unit", "month"])
    return pd.DataFrame(dict.fromkeys(_OF_ROWS, np.nan) | columns, keys).reset_index()


def _after_services(timeline: Timeline) -> tuple[np.ndarray, ...]:
    """For each planned stop: its asset, its start, the hours then run, and whether a failure ended them.

    Hours that end at the next planned stop count too. Without them, frequent services would look harmful.
    """
    stops, assets = timeline.merged.stops, timeline.assets
    stops = stops[stops["kind"].isin([FAILURE, PLANNED]) & assets["has_hours"].to_numpy()[stops["asset"]]]
    start_ms = stops["start_ms"].to_numpy()
    keys = sort_keys(stops["asset"].to_numpy(), start_ms, start_ms.min(initial=0), start_ms.max(initial=0))
    stops = stops.iloc[np.argsort(keys, kind="stable")]
    asset, start_ms, kind = (stops[name].to_numpy() for name in ("asset", "start_ms", "kind"))
    services = np.flatnonzero(kind == PLANNED)
    following = np.minimum(services + 1, len(stops) - 1)
    served = asset[services]
    last_ms = assets["to_ms"].to_numpy()[served]
    has_next = (following > services) & (asset[following] == served) & (start_ms[following] <= last_ms)
    from_ms = start_ms[services] + np.nan_to_num(stops["duration_h"].to_numpy()[services]) * HOUR_MS
    to_ms = np.where(has_next, start_ms[following], last_ms)
    hours = timeline.clock.operating_h(served, to_ms) - timeline.clock.operating_h(served, from_ms)
    return served, start_ms[services], np.maximum(hours, 0), has_next & (kind[following] == FAILURE)


def loss_splits(timeline: Timeline, events: pd.DataFrame) -> pd.DataFrame:
    """The failures by shift and by area. Rows that were merged into one failure go with the first of them."""
    splits = [name for name in ("shift", "area") if events[name].notna().any()]
    if not splits:
        return pd.DataFrame()
    stops = timeline.merged.stops
    stops = stops[(stops["kind"] == FAILURE) & (stops["start_ms"] >= timeline.calendar.start_ms)]
    first_rows = events.iloc[pd.Index(events["row_id"]).get_indexer(stops["row_id"])]
    failures = events[events["kind"] == "failure"]
    frames = []
    for split in splits:
        by_name = stops.groupby(first_rows[split].array, observed=True)
        totals = by_name[["duration_h", "cost"]].sum(min_count=1).rename(columns={"duration_h": "downtime_h"})
        lost_output = failures.groupby(split, observed=True)["lost_output"].sum(min_count=1)
        totals = totals.assign(split=split, failures=by_name.size(), lost_output=lost_output)
        frames.append(totals.set_axis(totals.index.astype(object)).reset_index(names="name"))
    return pd.concat(frames)
