"""The step that sizes the stock of spares, from fitted lives and the parts' present ages."""

import pandas as pd

from wearline.models.forecast.spares import (
    MOST_LIVES_IN_LEAD_TIME,
    Survival,
    fitted_survival,
    random_survival,
    renewal_demand,
    tabled_survival,
)
from wearline.pipelines.site import Site
from wearline.pipelines.step import Outputs, step
from wearline.pipelines.tables.decisions import SPARES
from wearline.transforms.series.stocked_parts import Part, belts, duty_of, fitted_parts


@step("decisions", SPARES)
def spares(
    site: Site,
    events: pd.DataFrame,
    assets: pd.DataFrame,
    asset_attributes: pd.DataFrame,
    kpis: pd.DataFrame,
    intervals: pd.DataFrame,
    part_lives: pd.DataFrame,
    chosen_models: pd.DataFrame,
    life_fits: pd.DataFrame,
    mixture_fits: pd.DataFrame,
    mixture_sizes: pd.DataFrame,
    mixture_reliability: pd.DataFrame,
) -> Outputs:
    """One row is a part, and the stock that covers its failures in one lead time."""
    if not len(assets):
        return {}
    parts = list(belts(mixture_fits, mixture_sizes, mixture_reliability, assets, asset_attributes, intervals))
    if not parts:
        parts += fitted_parts(
            chosen_models, life_fits, assets, intervals, part_lives, site.settings.subsystems
        )
    duty = duty_of(events, assets, kpis, site.settings.operating_time.hours_per_day or 24)
    lead_days, service_level = site.settings.spares.lead_time_days, site.settings.spares.service_level
    rows = []
    for part in parts:
        positions = part.positions
        lead_time_h = 24 * lead_days * duty.reindex(positions["asset"].astype(str)).mean()
        if not 0 < lead_time_h < MOST_LIVES_IN_LEAD_TIME * part.mean_life_h:
            continue
        ages_h, counts = positions["age_h"].to_numpy(), positions["count"].to_numpy()
        demand = renewal_demand(_survival(part), part.mean_life_h, ages_h, counts, lead_time_h)
        stock = demand.stock_for(service_level)
        rows.append(
            {name: getattr(part, name) for name in ("level", "unit", "size", "method")}
            | {"positions": counts.sum(), "lead_time_days": lead_days, "lead_time_h": lead_time_h}
            | {"expected": demand.mean, "stock": stock, "service_level": demand.service_level_of(stock)}
        )
    return {"spares": pd.DataFrame(rows)}


def _survival(part: Part) -> Survival:
    if part.curve is not None:
        return tabled_survival(part.curve.index.to_numpy(), part.curve.to_numpy())
    if (fit := part.fit) is not None:
        return fitted_survival(fit.distribution, fit.shape, fit.scale_h, fit.location_h, fit.failing_share)
    return random_survival(part.mean_life_h)
