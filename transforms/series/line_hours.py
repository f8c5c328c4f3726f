"""Where each line's hours went, from the calendar's down to those that it ran."""

import numpy as np
import pandas as pd

from wearline.transforms.series.history import History
from wearline.transforms.series.tallies import running_hours, tally_level
from wearline.transforms.timeline.period import HOUR_MS
from wearline.transforms.values.usage import HOURS


def line_table(history: History, of_lines: History) -> pd.DataFrame:
    timeline, level, machines = of_lines.timeline, of_lines.levels[0], history.timeline.assets
    sums = tally_level(timeline, level, running_hours(timeline, level, of_lines.ages)).sums
    scheduled_h, running_h, failure_h, planned_h = (
        sums[name].sum(axis=1) for name in ("scheduled_h", "operating_h", "lost_h", "planned_lost_h")
    )
    if timeline.usage_unit != HOURS:
        # The meters count tonnes or the like, so the line runs whenever no row stops it.
        running_h = scheduled_h - failure_h - planned_h - sums["standby_lost_h"].sum(axis=1)
    calendar_h = (timeline.assets["to_ms"] - timeline.assets["from_ms"]).to_numpy() / HOUR_MS
    return pd.DataFrame(
        {
            "line": level.units,
            "machines": machines.groupby("line")["has_hours"].sum()[level.units].to_numpy(),
            "calendar_h": calendar_h,
            "unscheduled_h": np.maximum(calendar_h - scheduled_h, 0),
            "planned_h": planned_h,
            "failure_h": failure_h,
            # With meters or a utilisation, this holds the idle time that no row records.
            "other_h": np.maximum(scheduled_h - planned_h - failure_h - running_h, 0).round(6),
            "running_h": running_h,
        }
    )
