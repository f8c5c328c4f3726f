"""Keeps a unit of wear that is not hours out of the figures that are shares of time."""

import numpy as np
import pandas as pd

from wearline.transforms.timeline.build import Timeline
from wearline.transforms.values.usage import HOURS

_FROM_OPERATING_TIME = ("mechanical_availability", "use_of_availability", "utilisation")
# Only a log of stops has a schedule. Other forms add their running to their downtime in place of one.
_FROM_SCHEDULE = ("scheduled_h", "availability", "physical_availability")


def in_usage_unit(kpis: pd.DataFrame, timeline: Timeline) -> pd.DataFrame:
    """The KPIs with their `usage_unit`, and null wherever it would have been added to hours."""
    kpis["usage_unit"] = pd.Categorical.from_codes(np.zeros(len(kpis), np.int8), [timeline.usage_unit])
    if timeline.usage_unit != HOURS:
        has_schedule = (timeline.assets["form"] == "stop").all()
        kpis[[*_FROM_OPERATING_TIME, *(() if has_schedule else _FROM_SCHEDULE)]] = np.nan
    return kpis
