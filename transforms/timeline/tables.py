"""The timeline as tables, with names and clock times in place of codes."""

import pandas as pd

from wearline.transforms.timeline.build import Timeline
from wearline.transforms.timeline.stops import KINDS


def period_table(timeline: Timeline) -> pd.DataFrame:
    period = timeline.period
    days = [(period.first_day, period.last_day)] if timeline.assets["is_dated"].any() else []
    return pd.DataFrame(days, columns=["first_day", "last_day"])


def asset_table(timeline: Timeline) -> pd.DataFrame:
    assets, period = timeline.assets, timeline.period
    is_dated = assets["is_dated"]
    return assets[["asset", "name", "class", "family", "line", "form", "is_in_service"]].assign(
        is_catch_all=~assets["has_hours"],
        observed_from=period.ms_to_local(assets["from_ms"].where(is_dated).to_numpy()),
        observed_to=period.ms_to_local(assets["to_ms"].where(is_dated).to_numpy()),
        reason=assets["reason"].where(is_dated, None),
    )


def stop_table(timeline: Timeline) -> pd.DataFrame:
    stops = timeline.merged.stops
    return stops[["duration_h", "cost", "row_id", "row_count"]].assign(
        asset=pd.Categorical.from_codes(stops["asset"], timeline.assets["asset"]),
        kind=pd.Categorical.from_codes(stops["kind"], KINDS),
        started_at=timeline.period.ms_to_local(stops["start_ms"].to_numpy()),
    )
