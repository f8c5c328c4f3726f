"""Compares the latest stretch of days with the one before, keeping real shifts apart from noise."""

import json
from collections.abc import Mapping

import numpy as np
import pandas as pd

from wearline.models.comparisons import dispersion_of, excess_p_value
from wearline.models.estimates import false_discovery_rates
from wearline.pipelines.site import Site
from wearline.pipelines.step import Outputs, step
from wearline.pipelines.tables.decisions import CHANGES, HEADLINES
from wearline.reports.wording import listed
from wearline.transforms.series.dated import DatedHistory, Failures

_LEAST_DAYS = 7
_STRETCHES, _PARTS = 9, 4
_FALSE_DISCOVERY_RATE = 0.05
# With fewer failures in both stretches together, no change could pass the test.
_LEAST_FAILURES = 8


@step("decisions", CHANGES, HEADLINES)
def changes(
    site: Site,
    dated: DatedHistory | None,
    period: pd.DataFrame,
    kpis: pd.DataFrame,
    actions: pd.DataFrame,
    withheld_actions: int,
    previous_results: Mapping[str, pd.DataFrame],
) -> Outputs:
    """One row is a measure of a unit lately, against the period before or the time of the last report."""
    firm = actions[actions["kind"] != "watch"]
    keys = [[kind, unit] for kind, unit in zip(firm["kind"], firm["unit"], strict=True)]
    headline = {
        "last_day": period["last_day"].max(),
        "failures": kpis["failures"][kpis["level"] == "site"].max(),
        "actions": json.dumps(keys, ensure_ascii=False),
        "withheld_actions": withheld_actions,
    }
    last_report = None
    if len(earlier := previous_results.get("headlines", HEADLINES.empty())):
        previous = earlier.iloc[0]
        previous_keys = json.loads(previous["actions"])
        last_report = previous["last_day"] if pd.notna(previous["last_day"]) else None
        headline |= {
            "previous_last_day": last_report,
            "previous_failures": previous["failures"],
            "new_actions": listed([key[1] for key in keys if key not in previous_keys]),
            "dropped_actions": listed(
                [key[1] for key in previous_keys if key not in keys and not withheld_actions]
            ),
        }
    return {
        "changes": changes_table(dated, site.name, site.settings.forecast.horizon_days, last_report),
        "headlines": pd.DataFrame([headline]),
    }


def changes_table(
    dated: DatedHistory | None, site_name: str, horizon_days: int, last_report: pd.Timestamp | None
) -> pd.DataFrame | None:
    if dated is None or (usual_days := min(horizon_days, dated.days // 2)) < _LEAST_DAYS:
        return None
    frames = [_compared(dated, site_name, usual_days, usual_days).assign(since="previous_period")]
    if (
        last_report is not None
        and 0 < (new_days := (dated.end - last_report).days - 1) <= dated.days - _LEAST_DAYS
    ):
        frames.append(
            _compared(dated, site_name, new_days, max(new_days, usual_days)).assign(since="last_report")
        )
    return pd.concat(frames, ignore_index=True)


def _compared(dated: DatedHistory, site_name: str, after_days: int, before_days: int) -> pd.DataFrame:
    """Stretches run back from the end of the period, and each is cut in parts to show how bursty it is."""
    stretch_edges = np.append(-after_days - before_days * np.arange(_STRETCHES - 1)[::-1], 0)
    edges_day = np.interp(
        np.arange((_STRETCHES - 1) * _PARTS + 1) / _PARTS, np.arange(_STRETCHES), stretch_edges
    )
    exposure = dated.days_in_service(edges_day)
    fleet_exposure = exposure.sum(axis=0, keepdims=True)
    of_site = dated.by_asset.regrouped("site", pd.Index([site_name]), np.zeros(len(exposure), dtype=int))
    site_rows = [
        _measure(of_site, name, edges_day, fleet_exposure) for name in ("failures", "downtime_h", "cost")
    ]
    unit_rows = [_measure(dated.by_asset, "failures", edges_day, exposure)]
    unit_rows += [_measure(failures, "failures", edges_day, fleet_exposure) for failures in dated.by_cause]
    families = [pd.concat(rows) for rows in (site_rows, unit_rows)]
    rows = pd.concat(
        [
            family.assign(q_value=false_discovery_rates(family.pop("p_value").to_numpy()))
            for family in families
        ]
    )
    return rows.assign(
        is_real=rows["q_value"] <= _FALSE_DISCOVERY_RATE,
        days=after_days,
        first_day=dated.end - pd.Timedelta(days=after_days),
    )


def _measure(failures: Failures, measure: str, edges_day: np.ndarray, exposure: np.ndarray) -> pd.DataFrame:
    sizes = (
        np.ones(len(failures.unit)) if measure == "failures" else np.maximum(getattr(failures, measure), 0)
    )
    parts = failures.totals(edges_day, sizes)
    exposure = np.broadcast_to(exposure, parts.shape)
    totals, days = (values.reshape(len(parts), -1, _PARTS).sum(axis=2) for values in (parts, exposure))
    before, after, latest = totals[:, -2], totals[:, -1], slice(-2 * _PARTS, None)
    with np.errstate(divide="ignore", invalid="ignore"):
        due_share = days[:, -1] / days[:, -2:].sum(axis=1)
        scaled_before = before * days[:, -1] / days[:, -2]
        # Even at a steady rate, a total varies this much because its failures differ in size.
        steady = failures.totals(edges_day[[-2 * _PARTS - 1, -1]], sizes**2)[:, 0] / (before + after)
    bursts, drifts = (
        dispersion_of(parts[:, latest], exposure[:, latest]),
        dispersion_of(totals[:, :-1], days[:, :-1]),
    )
    dispersion = np.fmax(steady, np.maximum(bursts, drifts))
    rise = excess_p_value(after, before, due_share, dispersion)
    fall = excess_p_value(before, after, 1 - due_share, dispersion)
    rows = pd.DataFrame({"level": failures.level, "unit": failures.units, "measure": measure})
    rows = rows.assign(before=scaled_before, after=after, p_value=np.minimum(2 * np.minimum(rise, fall), 1))
    if failures.level != "site":
        is_shown = before + after >= _LEAST_FAILURES
    else:
        is_shown = np.array([2 * np.isfinite(sizes).sum() >= max(len(sizes), 1)])
    return rows[is_shown & (due_share > 0) & (due_share < 1)]
