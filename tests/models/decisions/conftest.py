"""Ledgers of simulated failures, for trying one detector at a time."""

import numpy as np
import pandas as pd
import pytest

from wearline.models.decisions.losses import Losses

DAYS = 730


@pytest.fixture
def failing():
    """Failures of one part on some machines: evenly spread, or at the given days ago."""
    random = np.random.default_rng(0)

    def rows(assets, count, part="pump", hours=2.0, days_ago=None, **more):
        even = (np.arange(count) + 0.5) * DAYS / count
        return pd.concat(
            pd.DataFrame(
                {
                    "days_ago": even + random.uniform(-0.4, 0.4, count) * DAYS / count
                    if days_ago is None
                    else days_ago
                }
            ).assign(asset=asset, part=part, repair_h=hours, **more)
            for asset in assets
        )

    return rows


@pytest.fixture
def losses_of():
    def made(*frames, days=DAYS, price_per_h=None, **of_assets):
        rows = pd.concat(frames).sort_values(
            ["asset", "days_ago"], ascending=[True, False], ignore_index=True
        )
        blank = dict.fromkeys(["subsystem", "mode", "activity", "text"]) | {
            "cost": np.nan,
            "waiting_h": np.nan,
        }
        rows = rows.assign(**{name: value for name, value in blank.items() if name not in rows})
        rows = rows.assign(
            problem=rows["part"], failure=rows.index, count=1.0, share=1.0, lost_h=rows["repair_h"]
        )
        rows = rows.assign(is_mended=False, age_h=24 * (days - rows["days_ago"]))
        rows["nature"] = rows["nature"].fillna("fault") if "nature" in rows else "fault"
        rows = rows.astype(dict.fromkeys(["part", "problem", "subsystem", "mode"], "category"))
        assets = pd.DataFrame({"asset": [f"M{number}" for number in range(rows["asset"].max() + 1)]})
        spans = {
            "from_days_ago": days,
            "to_days_ago": 0.0,
            "operating_h": 24.0 * days,
            "end_age_h": 24.0 * days,
        }
        kinds = {
            "class": "mill",
            "family": "mill",
            "peers": 0,
            "form": "stop",
            "is_machine": True,
            "is_in_service": True,
        }
        return Losses(rows, assets.assign(**spans | kinds | of_assets), days, price_per_h)

    return made
