"""The step that chooses one model for each unit, and says how much a repair restores where age matters."""

from dataclasses import fields

import pandas as pd

from wearline.models.estimates import false_discovery_rates
from wearline.models.trend import fit_imperfect_repair
from wearline.models.units.choice import Evidence, choose, is_ageing
from wearline.pipelines.inputs.units import Frames, Units
from wearline.pipelines.rows.choices import choice_rows
from wearline.pipelines.site import Site
from wearline.pipelines.step import Outputs, step
from wearline.pipelines.tables.chosen_models import CHOSEN_MODELS
from wearline.pipelines.tables.trends import REPAIR_EFFECTS
from wearline.transforms.series.unit_evidence import unit_evidence
from wearline.transforms.series.units import codes, unit_frame


@step("statistics", CHOSEN_MODELS, REPAIR_EFFECTS)
def chosen_models(
    site: Site,
    intervals: pd.DataFrame,
    assets: pd.DataFrame,
    trend_tests: pd.DataFrame,
    power_law_fits: pd.DataFrame,
    rates: pd.DataFrame,
    life_evidence: pd.DataFrame,
) -> Outputs:
    """One unit, the model chosen for its failures, and the reasoning in plain words."""
    if not len(intervals):
        return {}
    evidence = unit_evidence(trend_tests, power_law_fits, rates, life_evidence)
    evidence["wear_q_value"] = false_discovery_rates(
        evidence["wear_p_value"].to_numpy(), codes(evidence["level"])
    )
    columns = [evidence[field.name].tolist() for field in fields(Evidence)]
    chosen = choice_rows(evidence, [choose(Evidence(*row)) for row in zip(*columns, strict=True)])

    def repair_effects(batch: Units) -> Frames:
        effect = fit_imperfect_repair(batch.arrays(assets).histories)
        return {"repair_effects": unit_frame(batch.keys, effect.columns())}

    is_renewed = evidence["is_replaced"] | evidence["has_part_lives"]
    ageing = chosen[is_ageing(chosen["trend"], chosen["is_wearing_out"], is_renewed)]
    effects = Units.of(intervals).among(ageing).analyse(repair_effects) if len(ageing) else {}
    return {"chosen_models": chosen, **effects}
