"""The step that tests every unit for a trend and fits the power law."""

import numpy as np
import pandas as pd

from wearline.models.maintenance.options import overhaul_options
from wearline.models.units.choice import is_found
from wearline.models.units.seasons import beyond_seasons
from wearline.models.units.trends import analyse_trends, trend_q_values
from wearline.pipelines.inputs.units import Frames, Units
from wearline.pipelines.rows.maintenance import option_rows
from wearline.pipelines.rows.trends import trend_frames
from wearline.pipelines.site import Site
from wearline.pipelines.step import Outputs, step
from wearline.pipelines.tables.trends import CHANGE_POINTS, MCF, POWER_LAW_FITS, TREND_TESTS
from wearline.transforms.series.units import codes

_MCF_ROWS = 100_000


@step("statistics", TREND_TESTS, POWER_LAW_FITS, CHANGE_POINTS, MCF, passes=("rates", "overhauls"))
def trend_tests(site: Site, intervals: pd.DataFrame, assets: pd.DataFrame) -> Outputs:
    """One test of trend or independence on one unit's times between failures, or times to repair."""
    if not len(intervals):
        return {}
    units, cost_ratios = Units.of(intervals), site.settings.maintenance.cost_ratios
    mcf_points = int(np.clip(_MCF_ROWS // len(units.keys), 10, 2000))

    def analyse(batch: Units) -> Frames:
        arrays = batch.arrays(assets)
        found = analyse_trends(arrays, mcf_points)
        options = overhaul_options(arrays.histories, found.power_laws["mle"], cost_ratios)
        return trend_frames(batch.keys, found) | {"overhauls": option_rows(batch.keys, options)}

    made = units.analyse(analyse)
    return made | {"trend_tests": _judged(made["trend_tests"], units, assets)}


def _judged(tests: pd.DataFrame, units: Units, assets: pd.DataFrame) -> pd.DataFrame:
    """Seasons and false discoveries are allowed for over the whole site, so they wait for every batch."""
    guarded, q_value = tests["guarded_p_value"].to_numpy(copy=True), np.full(len(tests), np.nan)
    level, is_asset = codes(tests["level"]), (tests["level"] == "asset").to_numpy()
    for test, rows in tests.groupby(["series", "test"]).indices.items():
        if test == ("tbf", "lewis_robinson"):
            guarded[rows] = beyond_seasons(guarded[rows], units.arrays(assets), is_asset[rows])
        q_value[rows] = trend_q_values(guarded[rows], level[rows], is_asset[rows])
    found = is_found(q_value, tests["effect"].to_numpy())
    return tests.assign(guarded_p_value=guarded, q_value=q_value, is_found=found)
