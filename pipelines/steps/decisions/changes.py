"""The step that says what has changed, since the period before and since the last report."""

import json
from collections.abc import Mapping
from typing import Any

import pandas as pd

from wearline.models.estimates import false_discovery_rates
from wearline.models.forecast.changes import FALSE_DISCOVERY_RATE, LEAST_FAILURES, changes_in, part_edges
from wearline.pipelines.site import Site
from wearline.pipelines.step import Outputs, step
from wearline.pipelines.tables.decisions import CHANGES, HEADLINES
from wearline.reports.changes import units_in_words
from wearline.transforms.series.dated import DatedHistory, Tally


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
    headline = _against_last_report(actions, withheld_actions, previous_results) | {
        "last_day": period["last_day"].max(),
        "failures": kpis["failures"][kpis["level"] == "site"].max(),
    }
    made = {"headlines": pd.DataFrame([headline])}
    if dated is None:
        return made
    frames = []
    stretches = dated.stretches(site.settings.forecast.horizon_days, headline.get("previous_last_day"))
    for since, (days, days_before) in stretches.items():
        first_day = dated.end - pd.Timedelta(days=days)
        for tallies in dated.tallies(site.name, part_edges(days, days_before)):
            frames.append(_tested(tallies).assign(since=since, days=days, first_day=first_day))
    return made | {"changes": pd.concat(frames, ignore_index=True) if frames else None}


def _tested(tallies: list[Tally]) -> pd.DataFrame:
    """The rows of one family of tests, with false discoveries controlled across it."""
    frames = []
    for tally in tallies:
        found = changes_in(tally.sums, tally.squares, tally.days_in_service)
        is_shown = tally.is_known if tally.level == "site" else found.both >= LEAST_FAILURES
        rows = pd.DataFrame({"level": tally.level, "unit": tally.units, "measure": tally.measure})
        rows = rows.assign(before=found.before, after=found.after, p_value=found.p_value)
        frames.append(rows[is_shown & found.is_in_both])
    rows = pd.concat(frames)
    q_value = false_discovery_rates(rows.pop("p_value").to_numpy())
    return rows.assign(q_value=q_value, is_real=q_value <= FALSE_DISCOVERY_RATE)


def _against_last_report(
    actions: pd.DataFrame, withheld_actions: int, previous_results: Mapping[str, pd.DataFrame]
) -> dict[str, Any]:
    firm = actions[actions["kind"] != "watch"]
    keys = [[kind, unit] for kind, unit in zip(firm["kind"], firm["unit"], strict=True)]
    headline = {"actions": json.dumps(keys, ensure_ascii=False), "withheld_actions": withheld_actions}
    if not len(earlier := previous_results.get("headlines", HEADLINES.empty())):
        return headline
    previous = earlier.iloc[0]
    previous_keys = json.loads(previous["actions"])
    return headline | {
        "previous_last_day": previous["last_day"] if pd.notna(previous["last_day"]) else None,
        "previous_failures": previous["failures"],
        "new_actions": units_in_words([key[1] for key in keys if key not in previous_keys]),
        "dropped_actions": units_in_words(
            [key[1] for key in previous_keys if key not in keys and not withheld_actions]
        ),
    }
