"""The step that fits the belt model to each class that the `mixtures` setting names."""

import pandas as pd

from wearline.models.mixture import fit_belts
from wearline.pipelines.inputs.belts import stated_belts
from wearline.pipelines.rows.belts import belt_frames
from wearline.pipelines.site import Site
from wearline.pipelines.step import Outputs, step
from wearline.pipelines.tables.mixtures import MIXTURE_FITS, MIXTURE_RELIABILITY, MIXTURE_SIZES, MIXTURE_TESTS
from wearline.transforms.frames import tables_of_frames


@step("statistics", MIXTURE_FITS, MIXTURE_TESTS, MIXTURE_SIZES, MIXTURE_RELIABILITY)
def mixture_fits(
    site: Site,
    events: pd.DataFrame,
    intervals: pd.DataFrame,
    assets: pd.DataFrame,
    asset_attributes: pd.DataFrame,
) -> Outputs:
    """One form of the sudden-and-wear model for one class of parts, such as conveyor belts."""
    frames: list[tuple[str, pd.DataFrame]] = []
    for belts in stated_belts(site, events, intervals, assets, asset_attributes):
        model = fit_belts(
            belts.hours,
            belts.cause,
            belts.size,
            belts.count,
            entry_h=belts.entry_h,
            last_good_h=belts.last_good_h,
        )
        frames += belt_frames(belts, model)
    return tables_of_frames(frames)
