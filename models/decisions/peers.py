"""Compares each machine with its family over the whole record: a chronic fault, or repairs that take long."""

import numpy as np
import pandas as pd
from scipy import special

from wearline.models.comparisons import dispersion_of, excess_p_value
from wearline.models.decisions.findings import (
    MODERATE,
    MOST_OF_A_KIND,
    WORTH_WATCHING,
    Finding,
    ShareSaved,
    strength_of,
)
from wearline.models.decisions.losses import Losses, Subject
from wearline.models.estimates import false_discovery_rates

_LEAST_FAILURES, _LEAST_PEER_REPAIRS = 6, 3
# Each record is cut into stretches. A chronic fault is seen in this many, and still in its second half.
_STRETCHES, _LEAST_STRETCHES, _LEAST_LATE_SHARE = 18, 4, 0.3
# The least ratios to the peers' figure that are worth a manager's time. A machine whose peers are only
# guessed needs the first, since size and duty explain much.
_LEAST_FAULT_RATIO, _LEAST_MACHINE_RATIO, _LEAST_REPAIR_RATIO = 2.0, 1.5, 1.5
# With no asset list, a peer may lack the part or be a misspelt name. This many must have had the fault twice.
_LEAST_OTHERS = 2


def chronic_faults(losses: Losses, explained: list[int]) -> list[Finding]:
    """One cause that keeps coming back on one machine; failing that, the machine as a whole."""
    is_compared = _is_compared(losses) & ~losses.assets.index.isin(explained)
    is_open, findings = is_compared[losses.failures["asset"]] & losses.is_fault, list[Finding]()
    for level in (*losses.cause_levels[:2], None):
        cells = _cells(losses, is_open, level, is_compared)
        least_ratio = (
            _LEAST_FAULT_RATIO if level or losses.assets["class"].isna().all() else _LEAST_MACHINE_RATIO
        )
        is_high = (cells["count"] >= least_ratio * cells["due"]) & (cells["q_value"] <= WORTH_WATCHING)
        if level is None:
            told = [each.subject.assets[0] for each in findings if each.is_tested and each.subject]
            is_high &= ~cells["asset"].isin(told)
        for cell in _worst(cells[is_high & cells["is_chronic"]]).itertuples():
            cause = losses.failures[level].cat.categories[cell.cause] if level else None
            subject = Subject(level, cause, (int(cell.asset),))
            numbers = {"count": cell.count, "due": cell.due}
            saving, strength = (
                ShareSaved.of_excess(1 - cell.due / cell.count),
                _strength(losses, cell.q_value),
            )
            findings.append(Finding("remove_chronic", "chronic", subject, strength, numbers, saving))
            if findings[-1].is_tested:
                is_open = is_open & ~subject.holds(losses.failures)
    return findings


def _is_compared(losses: Losses) -> np.ndarray:
    return ((losses.assets["form"] == "stop") & losses.assets["is_machine"]).to_numpy()


def _worst(cells: pd.DataFrame) -> pd.DataFrame:
    """Those with most to gain, firm evidence first. A machine that has left has nothing."""
    cells = cells.assign(is_firm=cells["q_value"] <= MODERATE)[cells["loss"] > 0]
    return cells.sort_values(["is_firm", "loss"], ascending=False).head(MOST_OF_A_KIND)


def _strength(losses: Losses, q_value: float) -> str:
    """Without an asset list's classes the peers may be unlike machines, so the evidence is never strong."""
    return strength_of(q_value if losses.assets["class"].notna().any() else max(q_value, MODERATE))


def _cells(losses: Losses, is_open: np.ndarray, level: str | None, is_compared: np.ndarray) -> pd.DataFrame:
    """For each machine and cause: its `count` of failures, those `due` at its peers' rate, and a q-value."""
    failures, assets = losses.failures, losses.assets
    cause = failures[level].cat.codes.to_numpy() if level else np.zeros(len(failures), int)
    rows = np.flatnonzero(is_open & (cause >= 0))
    causes = int(cause.max(initial=0)) + 1
    keys, cell = np.unique(
        failures["asset"].to_numpy(np.int64)[rows] * causes + cause[rows], return_inverse=True
    )
    days_ago, start, stop = (
        each[rows]
        for each in (failures["days_ago"].to_numpy(), *map(losses.of_asset, ("from_days_ago", "to_days_ago")))
    )
    stretch = (np.nan_to_num((start - days_ago) / (start - stop)) * _STRETCHES).clip(0, _STRETCHES - 1)
    is_new = ~pd.Series(cell * len(failures) + failures["failure"].to_numpy()[rows]).duplicated().to_numpy()
    # A burst on one day is one piece of evidence.
    is_new_day = (
        is_new & ~pd.Series(cell * 2**20 + np.floor(days_ago).astype(np.int64)).duplicated().to_numpy()
    )
    cells = pd.DataFrame(
        {
            "asset": keys // causes,
            "cause": keys % causes,
            "count": np.bincount(cell, failures["count"].to_numpy()[rows] * is_new),
            "days": np.bincount(cell, is_new_day),
            "loss": np.bincount(cell, losses.loss[rows] + 1e-12 * losses.per_year[rows]),
        }
    )
    own = assets[["peers", "operating_h", "class"]].iloc[cells["asset"]].set_axis(cells.index)
    peer_h = own["peers"].map(assets[is_compared].groupby("peers")["operating_h"].sum()) - own["operating_h"]
    by_fault = cells.groupby([own["peers"], cells["cause"]])
    peer_count, peer_days = (by_fault[name].transform("sum") - cells[name] for name in ("count", "days"))
    # A machine that fails often in every way has no one chronic fault.
    own_rest = cells.groupby("asset")["count"].transform("sum") - cells["count"]
    peer_rest = cells.groupby(own["peers"])["count"].transform("sum") - own_rest - cells["count"] - peer_count
    odds = np.fmax(own["operating_h"] / peer_h, own_rest / peer_rest.where(peer_rest > 0))
    others = (cells["count"] > 1).groupby([own["peers"], cells["cause"]]).transform("sum") - 1
    has_likes = own["class"].notna() | (others >= _LEAST_OTHERS)
    cells["due"] = peer_count * own["operating_h"] / peer_h.where((peer_h > 1e-6) & has_likes)

    is_tried = ((cells["days"] >= _LEAST_FAILURES) & (cells["count"] > cells["due"])).to_numpy()
    tried = np.flatnonzero(is_tried[cell] & is_new_day)
    place = (np.cumsum(is_tried) - 1)[cell[tried]] * _STRETCHES + stretch[tried].astype(int)
    spread = np.bincount(place, minlength=is_tried.sum() * _STRETCHES).reshape(-1, _STRETCHES)
    burstiness = np.maximum(dispersion_of(spread, np.ones_like(spread)), 1)
    own_days, others_days, due_share = (
        each.to_numpy()[is_tried] for each in (cells["days"], peer_days, odds / (1 + odds))
    )
    p_values = excess_p_value(own_days, others_days, due_share, burstiness)
    is_late = spread[:, _STRETCHES // 2 :].sum(axis=1) >= _LEAST_LATE_SHARE * spread.sum(axis=1)
    # The cells that were not tried count against the discoveries too.
    tests = (np.bincount(cells["cause"], cells["days"]) >= _LEAST_FAILURES).sum() * is_compared.sum()
    return cells[is_tried].assign(
        q_value=np.minimum(false_discovery_rates(p_values) * tests / max(len(p_values), 1), 1),
        is_chronic=is_late & ((spread > 0).sum(axis=1) >= _LEAST_STRETCHES),
    )


def slow_repairs(losses: Losses) -> list[Finding]:
    """Machines whose repairs take longer than their peers' repairs of the same subsystem, mode and part."""
    is_timed = (losses.failures["repair_h"] > 0).to_numpy() & _is_compared(losses)[losses.failures["asset"]]
    timed = losses.failures[is_timed]
    log_h, asset, like = (
        np.log(timed["repair_h"].to_numpy()),
        timed["asset"].to_numpy(),
        losses.of_asset("peers"),
    )
    like = like[is_timed]
    for level in losses.cause_levels:
        like = pd.factorize(like * (len(timed[level].cat.categories) + 1) + timed[level].cat.codes + 1)[0]
    own = pd.factorize(like * len(losses.assets) + asset)[0]
    others = np.bincount(like)[like] - np.bincount(own)[own]
    others = np.where(others >= _LEAST_PEER_REPAIRS, others, np.nan)
    excess = log_h - (np.bincount(like, log_h)[like] - np.bincount(own, log_h)[own]) / others
    rows = pd.DataFrame({"asset": asset, "excess": excess, "doubt": 1 / others, "repair_h": np.exp(log_h)})
    cells = (
        rows.assign(loss=losses.loss[is_timed])
        .dropna()
        .groupby("asset")
        .agg(
            repairs=("excess", "size"),
            mean=("excess", "mean"),
            sd=("excess", "std"),
            doubt=("doubt", "mean"),
            repair_h=("repair_h", "mean"),
            loss=("loss", "sum"),
        )
        .query("repairs >= @_LEAST_FAILURES")
    )
    if cells.empty:
        return []
    usual_sd = (log_h - (np.bincount(like, log_h) / np.maximum(np.bincount(like), 1))[like]).std()
    error = np.maximum(cells["sd"], usual_sd) * np.sqrt(1 / cells["repairs"] + cells["doubt"])
    p_values = special.stdtr(2 * cells["repairs"], -cells["mean"] / error).fillna(1).to_numpy()
    cells = cells.assign(q_value=false_discovery_rates(p_values), ratio=np.exp(cells["mean"]))
    slow = cells[(cells["ratio"] >= _LEAST_REPAIR_RATIO) & (cells["q_value"] <= WORTH_WATCHING)]
    return [
        Finding(
            "shorten_repair",
            "slow",
            Subject(assets=(int(cell.Index),)),
            _strength(losses, cell.q_value),
            {"repairs": cell.repairs, "repair_h": cell.repair_h, "ratio": cell.ratio},
            ShareSaved(np.nan, (1 - 1 / cell.ratio) / 2, np.nan),
        )
        for cell in _worst(slow).itertuples()
    ]
