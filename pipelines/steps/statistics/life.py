"""The step that fits life and repair distributions to every unit."""

import pandas as pd

from wearline.models.maintenance.options import replacement_options
from wearline.models.units.lives import analyse_lives
from wearline.pipelines.inputs.shapes import stated_shapes
from wearline.pipelines.inputs.units import Frames, Units
from wearline.pipelines.rows.lives import life_frames
from wearline.pipelines.rows.maintenance import option_rows
from wearline.pipelines.site import Site
from wearline.pipelines.step import Outputs, step
from wearline.pipelines.tables.life import LIFE_CURVES, LIFE_FITS, LIFE_MIXTURES
from wearline.transforms.series.part_lives import UNKNOWN_POSITIONS


@step("statistics", LIFE_FITS, LIFE_CURVES, LIFE_MIXTURES, passes=("life_evidence", "replacements"))
def life_fits(site: Site, intervals: pd.DataFrame, part_lives: pd.DataFrame, assets: pd.DataFrame) -> Outputs:
    """One distribution fitted to one unit's times between failures, or times to repair."""
    if not len(intervals):
        return {}
    units = Units.of(intervals)
    shapes, cost_ratios = stated_shapes(site, units.keys), site.settings.maintenance.cost_ratios

    def analyse(batch: Units) -> Frames:
        lives, basis = batch.lives(part_lives)
        found = analyse_lives(
            batch.arrays(assets),
            lives,
            is_pooled=basis == UNKNOWN_POSITIONS,
            is_cause=batch.is_at("subsystem", "mode", "problem"),
            shapes=shapes[batch.keys.index].to_numpy(),
        )
        fitted = found.between_failures
        options = replacement_options(lives, found.weibull, fitted.fits, fitted.best, cost_ratios)
        return life_frames(batch.keys, found, basis) | {"replacements": option_rows(batch.keys, options)}

    return units.analyse(analyse)
