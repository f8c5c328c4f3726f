"""Findings from trends: an asset to overhaul, or a subsystem that is getting worse across the fleet."""

import numpy as np
import pandas as pd

from wearline.models.comparisons import excess_p_value
from wearline.pipelines.steps.decisions.findings import MOST_OF_A_KIND, WORTH_WATCHING, Finding, strength_of
from wearline.pipelines.steps.decisions.losses import Losses
from wearline.reports.wording import hours, percent, whole
from wearline.transforms.timeline.coding import UNASSIGNED

# A rise smaller than this is not worth a manager's time, however sure.
_LEAST_RISE = 1.3
_MEASURES = (("lost_h", "downtime"), ("cost", "cost"), ("count", "failures"))


def worsening_assets(chosen_models: pd.DataFrame, intervals: pd.DataFrame, losses: Losses) -> list[Finding]:
    assets = losses.assets.set_index("asset")
    repairable = assets.index[assets["is_in_service"].astype(bool) & (assets["form"] != "life")]
    suspects = _suspects(chosen_models[chosen_models["unit"].isin(repairable)], "asset")
    findings = []
    for model, series in _with_series(suspects, intervals):
        early, late, half_h = _halves(series)
        rows = losses.rows_of("asset", model.unit)
        early_rate, recent_rate = max(early, 1) / half_h, len(rows) / assets.at[model.unit, "window_h"]
        if late < _LEAST_RISE * early or recent_rate <= early_rate:
            continue
        name = "the plant" if model.unit == UNASSIGNED else model.unit
        evidence = (
            f"It had {whole(late)} failures in the second half of its recorded hours and {whole(early)} in "
            "the first"
        )
        evidence += (
            f"; it now fails about every {hours(1 / model.rate_now, 2)}." if model.trend == "worse" else "."
        )
        findings.append(
            Finding(
                kind="overhaul",
                unit=name,
                action=f"Overhaul {name}, or find what is wearing it out{_where_to_start(losses, rows)}.",
                evidence=evidence,
                strength=strength_of(model.trend_q_value),
                assumption="Assumes a return to the failure rate of the first half of its record.",
                doubt="it may be failing more often",
                rows=rows,
                cuts=(1 - early_rate / recent_rate,) * 3,
            )
        )
    return findings


def worsening_subsystems(
    chosen_models: pd.DataFrame, intervals: pd.DataFrame, losses: Losses, explained: list[str]
) -> list[Finding]:
    """Rises that remain once the `explained` assets are left out."""
    assets = losses.assets
    is_open = (assets["is_in_service"].astype(bool) & ~assets["asset"].isin(explained)).to_numpy()
    findings = []
    for model, series in _with_series(_suspects(chosen_models, "subsystem"), intervals):
        series = series[series["asset"].isin(assets["asset"][is_open])]
        early, late, half_h = _halves(series)
        p_value = float(excess_p_value(np.array(late), np.array(early), np.array(0.5)))
        rows = losses.rows_of("subsystem", model.unit)
        rows = rows[is_open[losses.failures["asset"].to_numpy()[rows]]]
        if late < _LEAST_RISE * early or p_value > WORTH_WATCHING:
            continue
        window_h = assets["window_h"][assets["asset"].isin(series["asset"].unique())].sum()
        if (due := max(early, 1) / half_h * window_h) < len(rows):
            findings.append(
                Finding(
                    kind="investigate",
                    unit=model.unit,
                    action=f"Find out why {model.unit} failures are rising.",
                    evidence=(
                        f"There were {whole(late)} in the second half of the assets' hours and "
                        f"{whole(early)} in the first."
                    ),
                    strength=strength_of(max(model.trend_q_value, p_value)),
                    assumption="Assumes a return to the rate of the first half.",
                    doubt="its failures may be rising",
                    rows=rows,
                    cuts=(1 - due / len(rows),) * 3,
                )
            )
    return findings


def _suspects(chosen_models: pd.DataFrame, level: str) -> pd.DataFrame:
    models = chosen_models[(chosen_models["level"] == level) & (chosen_models["trend"] != "better")]
    models = models[models["trend_q_value"] <= WORTH_WATCHING]
    is_worse = models["trend"] == "worse"
    return pd.concat(
        [part.nlargest(MOST_OF_A_KIND, "rate_now") for part in (models[is_worse], models[~is_worse])]
    )


def _with_series(models: pd.DataFrame, intervals: pd.DataFrame) -> list[tuple]:
    if not len(models):
        return []
    is_wanted = (intervals["level"] == models["level"].iloc[0]) & intervals["unit"].isin(models["unit"])
    wanted = intervals.loc[is_wanted, ["unit", "asset", "age_h", "is_failure"]]
    return [(model, wanted[wanted["unit"] == model.unit]) for model in models.itertuples()]


def _halves(series: pd.DataFrame) -> tuple[int, int, float]:
    """The failures in the first and second halves of each asset's hours, and the hours in a half."""
    end_h = series.groupby("asset", observed=True)["age_h"]
    is_late = series["age_h"] > end_h.transform("max") / 2
    return (
        int((series["is_failure"] & ~is_late).sum()),
        int((series["is_failure"] & is_late).sum()),
        end_h.max().sum() / 2,
    )


def _where_to_start(losses: Losses, rows: np.ndarray) -> str:
    failures = losses.failures.iloc[rows]
    column, noun = next(pair for pair in _MEASURES if failures[pair[0]].sum() > 0)
    shares = failures.groupby("subsystem", observed=True)[column].sum() / failures[column].sum()
    if not 0.2 <= shares.max() < 1:
        return ""
    return f", starting with {shares.idxmax()} ({percent(shares.max())} of its recent {noun})"
