"""The step that chooses one model for each unit, and says how much a repair restores where age matters."""

from dataclasses import fields

import numpy as np
import pandas as pd

from wearline.models.choice import Choice, Evidence, choose
from wearline.models.estimates import false_discovery_rates
from wearline.models.trend import fit_imperfect_repair
from wearline.pipelines.site import Site
from wearline.pipelines.step import Outputs, step
from wearline.pipelines.steps.statistics.units import Frames, Units, codes
from wearline.pipelines.tables.chosen_models import CHOSEN_MODELS
from wearline.pipelines.tables.trends import REPAIR_EFFECTS


@step("statistics", CHOSEN_MODELS, REPAIR_EFFECTS)
def chosen_models(
    site: Site,
    intervals: pd.DataFrame,
    trend_tests: pd.DataFrame,
    power_law_fits: pd.DataFrame,
    rates: pd.DataFrame,
    life_evidence: pd.DataFrame,
) -> Outputs:
    """One unit, the model chosen for its failures, and the reasoning in plain words."""
    if not len(intervals):
        return {}
    evidence = _evidence(trend_tests, power_law_fits, rates, life_evidence)
    columns = [evidence[field.name].tolist() for field in fields(Evidence)]
    choices = [choose(Evidence(*row)) for row in zip(*columns, strict=True)]
    chosen = pd.DataFrame(
        {field.name: [getattr(each, field.name) for each in choices] for field in fields(Choice)}
    )
    has_weibull = chosen.pop("has_weibull")
    chosen = chosen.join(rates[["level", "unit", "n"]]).assign(
        trend_q_value=evidence["trend_q_value"],
        life_basis=life_evidence["life_basis"],
        weibull_shape=life_evidence["shape"].where(has_weibull),
        weibull_scale_h=life_evidence["scale_h"].where(has_weibull),
        **{
            f"rate_now{suffix}": _of_model(chosen["model"], rates, suffix)
            for suffix in ("", "_lower", "_upper")
        },
    )
    is_repaired = ~life_evidence["is_replaced"] & life_evidence["life_basis"].isna()
    is_ageing = (((chosen["trend"] == "worse") | chosen["is_wearing_out"]) & is_repaired).to_numpy()
    effects = Units.of(intervals).only(is_ageing).analyse(_repair_effects) if is_ageing.any() else {}
    return {"chosen_models": chosen, **effects}


def _evidence(
    trend_tests: pd.DataFrame, power_law_fits: pd.DataFrame, rates: pd.DataFrame, life_evidence: pd.DataFrame
) -> pd.DataFrame:
    """Each of these tables lists every unit, in the order of `intervals`."""
    tests = trend_tests[trend_tests["series"] == "tbf"]
    trend, correlation = (tests[tests["test"] == name] for name in ("lewis_robinson", "serial_correlation"))
    return life_evidence.assign(
        failures=rates["n"],
        trend_q_value=trend["q_value"].to_numpy(),
        trend_effect=trend["effect"].to_numpy(),
        has_trend=trend["is_found"].to_numpy(),
        # Gaps that are not lives may depend on each other, though the lives don't.
        has_correlation=correlation["is_found"].to_numpy() & life_evidence["life_basis"].isna().to_numpy(),
        cvm_p_value=power_law_fits["cvm_p_value"][power_law_fits["method"] == "mle"].to_numpy(),
        has_change_point=rates["recent_rate"].notna(),
        has_clear_change=rates["has_clear_change"],
        wear_q_value=false_discovery_rates(life_evidence["wear_p_value"].to_numpy(), codes(rates["level"])),
    )


def _of_model(model: pd.Series, rates: pd.DataFrame, suffix: str) -> np.ndarray:
    """A life distribution renews at a steady rate, which is the constant one."""
    changing = ("power_law", "recent_rate")
    choices = [rates[name + suffix] for name in changing]
    return np.select([model == name for name in changing], choices, rates[f"constant_rate{suffix}"])


def _repair_effects(units: Units) -> Frames:
    return {"repair_effects": units.frame(fit_imperfect_repair(units.histories).columns())}
