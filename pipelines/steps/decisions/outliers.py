"""Findings from comparing an asset with its peers: a chronic fault, or repairs that take too long."""

from typing import Any

import numpy as np
import pandas as pd
from scipy import special

from wearline.models.comparisons import dispersion_of, excess_p_value
from wearline.models.estimates import false_discovery_rates
from wearline.pipelines.steps.decisions.findings import (
    CURED_SHARE,
    MODERATE,
    MOST_OF_A_KIND,
    WORTH_WATCHING,
    Finding,
    strength_of,
)
from wearline.pipelines.steps.decisions.losses import Losses
from wearline.reports.wording import figure, hours, label, whole

_LEAST_FAILURES = 6
_STRETCHES = 18
_LEAST_RATE_RATIO, _LEAST_REPAIR_RATIO = 2.0, 1.5


def chronic_faults(losses: Losses, explained: list[str]) -> list[Finding]:
    """One subsystem or mode that keeps failing on one asset; failing that, the asset as a whole."""
    findings: list[Finding] = []
    failures = losses.failures.assign(whole_asset="")
    is_open_asset = _is_comparable(losses) & ~losses.assets["asset"].isin(explained).to_numpy()
    is_open = is_open_asset[failures["asset"]]
    compared = losses.assets.assign(window_h=losses.assets["window_h"] * is_open_asset)
    for cause in ("subsystem", "mode", "whole_asset"):
        cells = _cells(failures[is_open], cause, compared)
        is_high = (cells["count"] >= _LEAST_RATE_RATIO * cells["due"]) & (cells["q_value"] <= WORTH_WATCHING)
        for cell in _worst(cells[is_high & cells["is_persistent"]], "count").itertuples():
            rows = np.flatnonzero(
                is_open & (failures["asset"] == cell.asset) & (failures[cause] == cell.cause)
            )
            findings.append(_chronic(losses, cell, rows))
            is_open[rows] = False
    return findings


def _is_comparable(losses: Losses) -> np.ndarray:
    """Only assets in service are compared, since the last year of one that has left may be long ago."""
    assets = losses.assets
    return ((assets["form"] == "stop") & (assets["window_h"] > 0) & (assets["per_year"] > 0)).to_numpy()


def _worst(cells: pd.DataFrame, measure: str) -> pd.DataFrame:
    """Those with the most in excess, firm evidence first."""
    ordered = cells.assign(is_firm=cells["q_value"] <= MODERATE, excess=cells[measure] - cells["due"])
    return ordered.sort_values(["is_firm", "excess"], ascending=False).head(MOST_OF_A_KIND)


def _cells(failures: pd.DataFrame, cause: str, assets: pd.DataFrame) -> pd.DataFrame:
    """For each asset and cause, the failures beside those due at its peers' rate."""
    failures = failures[failures[cause].notna()].assign(cause=lambda rows: rows[cause])
    # A burst on one day is one piece of evidence.
    is_new_day = (np.floor(failures["days_ago"]).diff() != 0) | (failures["asset"].diff() != 0)
    window_share = failures["days_ago"] / assets["window_days"].to_numpy()[failures["asset"]]
    by_cell = failures.assign(days=is_new_day, late=window_share < 0.5).groupby(
        ["asset", "cause"], observed=True
    )
    cells = by_cell[["count", "days", "late"]].sum().reset_index()
    own = assets.iloc[cells["asset"]].set_axis(cells.index)
    peer_h = own["peers"].map(assets.groupby("peers")["window_h"].sum()) - own["window_h"]
    peer_count, peer_days = (
        cells.groupby([own["peers"], cells["cause"]], observed=True)[name].transform("sum") - cells[name]
        for name in ("count", "days")
    )
    # An asset that fails often in every way has no one chronic fault.
    own_rest = cells.groupby("asset")["count"].transform("sum") - cells["count"]
    peer_rest = cells.groupby(own["peers"])["count"].transform("sum") - own_rest - cells["count"] - peer_count
    odds = np.fmax(own["window_h"] / peer_h, own_rest / peer_rest.where(peer_rest > 0))
    p_values = excess_p_value(
        cells["days"].to_numpy(),
        peer_days.to_numpy(),
        (odds / (1 + odds)).to_numpy(),
        _burstiness(by_cell.ngroup().to_numpy(), window_share.to_numpy(), is_new_day.to_numpy()),
    )
    # Cells with no failure were tested too, and count against the discoveries.
    tested = max(cells["cause"].nunique() * len(assets), 1)
    return cells.assign(
        due=peer_count * own["window_h"] / peer_h.where(peer_h > 1e-6),
        q_value=np.minimum(false_discovery_rates(p_values) * tested / max(len(cells), 1), 1),
        is_persistent=(cells["days"] >= _LEAST_FAILURES) & (cells["late"] / cells["count"]).between(0.2, 0.9),
    )


def _burstiness(cell: np.ndarray, window_share: np.ndarray, counts: np.ndarray) -> np.ndarray:
    """How many times as much as chance gives each cell's counts scatter over its window; at least 1."""
    stretch = (np.nan_to_num(window_share) * _STRETCHES).clip(0, _STRETCHES - 1).astype(int)
    totals = np.bincount(cell * _STRETCHES + stretch, counts, (cell.max(initial=-1) + 1) * _STRETCHES)
    totals = totals.reshape(-1, _STRETCHES)
    return np.maximum(dispersion_of(totals, np.ones_like(totals)), 1)


def _chronic(losses: Losses, cell: Any, rows: np.ndarray) -> Finding:
    asset = losses.assets.iloc[cell.asset]
    what = f"{cell.cause} failures".lstrip()
    return Finding(
        kind="remove_chronic",
        unit=f"{asset['asset']} {cell.cause}".rstrip(),
        action=f"Find and remove the cause of the repeated {what} on {asset['label']}.",
        evidence=(
            f"It had {whole(cell.count)} in its last {whole(asset['window_days'])} days, where "
            f"{_peers(losses)} would have had {whole(cell.due) if cell.due >= 0.5 else 'less than one'}."
            f"{_usual_remark(losses, rows)}"
        ),
        strength=_strength(losses, cell.q_value),
        assumption="Assumes that half of the excess goes.",
        doubt="it may fail more often than others",
        rows=rows,
        cuts=(CURED_SHARE * (1 - cell.due / cell.count),) * 3,
    )


def _usual_remark(losses: Losses, rows: np.ndarray) -> str:
    counts = losses.failures["text"].iloc[rows].dropna().astype(str).value_counts().sort_index()
    return (
        f" The commonest remark is “{label(counts.idxmax(), 50)}”." if counts.max() >= 0.2 * len(rows) else ""
    )


def slow_repairs(losses: Losses) -> list[Finding]:
    """Assets whose repairs take longer than their peers' repairs of the same subsystem and mode."""
    failures = losses.failures
    timed = failures[(failures["repair_h"] > 0) & _is_comparable(losses)[failures["asset"]]]
    log_h = np.log(timed["repair_h"])
    like = [
        losses.assets["peers"].to_numpy()[timed["asset"]],
        timed["subsystem"].cat.codes,
        timed["mode"].cat.codes,
    ]
    by_like, by_own = log_h.groupby(like), log_h.groupby([*like, timed["asset"]])
    others = by_like.transform("size") - by_own.transform("size")
    excess = log_h - (by_like.transform("sum") - by_own.transform("sum")) / others.where(others >= 3)
    by_asset = pd.DataFrame({"excess": excess, "doubt": 1 / others, "repair_h": timed["repair_h"]}).dropna()
    cells = by_asset.groupby(timed["asset"]).agg(
        repairs=("excess", "size"),
        mean=("excess", "mean"),
        sd=("excess", "std"),
        doubt=("doubt", "mean"),
        hours=("repair_h", "sum"),
    )
    cells = cells[cells["repairs"] >= _LEAST_FAILURES]
    error = np.maximum(cells["sd"], (log_h - by_like.transform("mean")).std()) * np.sqrt(
        1 / cells["repairs"] + cells["doubt"]
    )
    p_values = special.stdtr(2 * cells["repairs"], -cells["mean"] / error).fillna(1).to_numpy()
    ratio = np.exp(cells["mean"])
    cells = cells.assign(q_value=false_discovery_rates(p_values), ratio=ratio, due=cells["hours"] / ratio)
    slow = cells[(ratio >= _LEAST_REPAIR_RATIO) & (cells["q_value"] <= WORTH_WATCHING)]
    return [_slow(losses, cell) for cell in _worst(slow, "hours").itertuples()]


def _slow(losses: Losses, cell: Any) -> Finding:
    name = losses.assets["asset"].iloc[cell.Index]
    return Finding(
        kind="shorten_repair",
        unit=name,
        action=f"Shorten the repairs on {losses.label_of(name)}: look at access, spares and waiting.",
        evidence=(
            f"Its last {whole(cell.repairs)} repairs averaged {hours(cell.hours / cell.repairs, 2)}, "
            f"typically {figure(cell.ratio, 2)} times as long as like repairs on {_peers(losses)}."
        ),
        strength=_strength(losses, cell.q_value),
        assumption="Assumes that half of the extra time goes.",
        doubt="its repairs may take longer than others'",
        rows=losses.rows_of("asset", name),
        cuts=(np.nan, CURED_SHARE * (1 - 1 / cell.ratio), np.nan),
    )


def _peers(losses: Losses) -> str:
    if losses.has_classes:
        return "another asset of its class"
    return "another machine of its family" if losses.assets["family"].notna().any() else "the average asset"


def _strength(losses: Losses, q_value: float) -> str:
    """Without classes the peers may be unlike machines, so the evidence is never strong."""
    return strength_of(q_value if losses.has_classes else max(q_value, MODERATE))
