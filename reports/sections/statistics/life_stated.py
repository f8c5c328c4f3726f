"""The part of the section on life that gives the lives whose Weibull shape the settings state."""

from typing import Any

from wearline.reports import wording
from wearline.reports.blocks import Aside, Block, Grid
from wearline.reports.results import Results
from wearline.reports.sections.statistics.unit_view import (
    joined,
    shape_with_bounds,
    unit_name,
    with_bounds,
)

_MOST_ROWS = 12


def stated_shape_blocks(results: Results) -> list[Block]:
    fits = results.rows("life_fits", distribution="weibayes").astype({"level": str, "unit": str})
    # A site and its only asset are one row.
    fits = fits.drop_duplicates(["n", "shape", "scale_lower_h"]).head(_MOST_ROWS)
    fits = fits.assign(name=[unit_name(row.level, row.unit) for row in fits.itertuples()])
    is_ruled_out = (fits["status"] == "ok") & ~fits["is_best"].astype(bool)
    rows = list(fits[~is_ruled_out].itertuples())
    grid = Grid(
        "Lives with a stated Weibull shape",
        {
            "Unit": [row.name for row in rows],
            "Failures": [wording.whole(row.n) for row in rows],
            "Stated shape": [f"{row.shape:g}" for row in rows],
            "B10 (h)": [_age(row.b10_h, row.b10_lower_h, row.b10_upper_h) for row in rows],
            "63% failed by (h)": [_age(row.scale_h, row.scale_lower_h, row.scale_upper_h) for row in rows],
        },
        "The shape is from `weibull_shapes` in site.yaml, and the records give only the scale. Brackets hold "
        "90% bounds, which take the shape as true. With no failure there is only the lower bound.",
    )
    free = results.rows("life_fits", series="tbf", distribution="weibull").add_prefix("free_")
    free = free.rename(columns={"free_level": "level", "free_unit": "unit"})
    ruled_out = joined(fits[is_ruled_out], free, "free_shape", "free_shape_lower", "free_shape_upper")
    return [*[grid] * bool(rows), *(Aside(_ruled_out(row)) for row in ruled_out.itertuples())]


def _age(age_h: float, lower_h: float, upper_h: float) -> str:
    if age_h > 0:
        return with_bounds(age_h, lower_h, upper_h, 2)
    return f"At least {wording.figure(lower_h, 2)}" if lower_h > 0 else ""


def _ruled_out(row: Any) -> str:
    shape = shape_with_bounds(row.free_shape, row.free_shape_lower, row.free_shape_upper)
    return (
        f"The shape of {row.shape:g} stated for {row.name} is not used. Its {wording.whole(row.n)} failures "
        f"rule it out, and give {shape}."
    )
