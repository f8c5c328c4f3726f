"""The step that asks what shortens lives: which modes, which groups of assets, which attributes."""

import pandas as pd

from wearline.models.life import competing_risks
from wearline.models.life.attributes import compare_labels, regress_numbers
from wearline.pipelines.rows.comparisons import comparison_frames, regression_frames, risk_frames
from wearline.pipelines.site import Site
from wearline.pipelines.step import Outputs, step
from wearline.pipelines.tables.life import COMPETING_RISKS, LIFE_COMPARISONS, LIFE_REGRESSIONS
from wearline.transforms.frames import tables_of_frames
from wearline.transforms.series.life_samples import (
    attribute_values,
    lives_by_mode,
    sampled_lives,
    with_values,
)


@step("statistics", LIFE_COMPARISONS, LIFE_REGRESSIONS, COMPETING_RISKS)
def life_comparisons(
    site: Site, intervals: pd.DataFrame, assets: pd.DataFrame, asset_attributes: pd.DataFrame
) -> Outputs:
    """One group of assets, its median life, and whether the groups of its attribute differ."""
    if not len(intervals):
        return {}
    parts = assets["asset"][assets["form"] == "life"]
    risks = {
        (level, unit): competing_risks(
            own["hours"], own["is_failure"], own["mode"], own["count"], entry_h=own["entry_h"]
        )
        for level, unit, own in lives_by_mode(intervals, parts)
    }
    frames = list(risk_frames(risks))
    labels, numbers = attribute_values(assets, asset_attributes, parts)
    if labels or numbers:
        lives = sampled_lives(intervals)
        frames += comparison_frames(compare_labels(with_values(lives, labels)))
        frames += regression_frames(regress_numbers(with_values(lives, numbers)))
    return tables_of_frames(frames)
