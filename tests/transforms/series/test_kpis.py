"""Merging and KPIs against an hour-by-hour count, and against closed forms."""

import tempfile
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

SETTINGS = """
period: {from: 2024-01-30, to: 2024-02-02}
registers:
  - files: stops.csv
    columns: {asset: asset, start: start, end: end, kind: kind, subsystem: part, cost: cost}
    kinds: {failure: [F], planned: [P], other: [S]}
"""
HOURS = 96
STOP = st.tuples(
    st.sampled_from("AB"),
    st.integers(0, HOURS - 13),
    st.integers(1, 12),
    st.sampled_from("FFPS"),
    st.sampled_from("XY"),
)


def _tables(tables_of, stops):
    def at(hour):
        return pd.Timestamp("2024-01-30") + pd.Timedelta(hours=hour)

    rows = [
        f"{asset},{at(start)},{at(start + hours)},{kind},{part},10"
        for asset, start, hours, kind, part in stops
    ]
    with tempfile.TemporaryDirectory() as folder:
        site = Path(folder, "plant")
        site.mkdir()
        (site / "site.yaml").write_text(SETTINGS)
        (site / "stops.csv").write_text("\n".join(["asset,start,end,kind,part,cost", *rows]))
        return tables_of(site, "kpis", "intervals")


def _hours_of(stops, kinds):
    is_stopped = np.zeros(HOURS, dtype=bool)
    for _, start, hours, kind, _ in stops:
        is_stopped[start : start + hours] |= kind in kinds
    return is_stopped


def _runs(is_stopped):
    return int((np.diff(is_stopped.astype(int), prepend=0) == 1).sum())


@settings(max_examples=20)
@given(st.lists(STOP, min_size=1, max_size=14, unique=True), st.randoms())
def test_kpis_match_an_hour_by_hour_count_in_any_row_order(tables_of, stops, random):
    stops = list({("A", 40, 2, "F", "X"), *stops})
    random.shuffle(stops)
    tables = _tables(tables_of, stops)
    kpis, intervals = (
        tables[name].set_index(["level", "unit"]).sort_index() for name in ("kpis", "intervals")
    )
    for asset in {stop[0] for stop in stops}:
        failed, maintained, stopped = (
            _hours_of([s for s in stops if s[0] == asset], k) for k in ("F", "FP", "FPS")
        )
        row = kpis.loc["asset", asset].fillna(0)
        assert (row["failures"], row["downtime_h"]) == (_runs(failed), pytest.approx(failed.sum()))
        assert row["planned_h"] == pytest.approx(maintained.sum() - failed.sum())
        assert row["operating_h"] == pytest.approx(HOURS - stopped.sum())
        assert row["availability"] == pytest.approx(1 - maintained.mean())
        assert intervals.loc[[("asset", asset)], "operating_h"].sum() == pytest.approx(row["operating_h"])
    part = [_hours_of([s for s in stops if s[0] == asset and s[4] == "X"], "F") for asset in "AB"]
    assert kpis.loc[("subsystem", "X"), "failures"] == sum(map(_runs, part))
    assert kpis.loc[("site", "plant"), "cost"] == 10 * len(stops)
    months = tables["monthly_kpis"].query("level == 'site'")
    for column in ("failures", "downtime_h", "operating_h", "cost"):
        assert months[column].sum() == pytest.approx(kpis.loc[("site", "plant"), column])


def test_the_mining_ratios_and_exact_bounds(tables_of):
    stops = [("A", 0, 4, "P", "X"), ("A", 10, 2, "F", "X"), ("A", 20, 10, "S", "X"), ("A", 50, 6, "F", "X")]
    site = _tables(tables_of, stops)["kpis"].iloc[0]
    ratios = ["mechanical_availability", "physical_availability", "use_of_availability", "utilisation"]
    assert site[ratios].tolist() == pytest.approx([74 / 86, 84 / 96, 74 / 84, 74 / 96])
    bounds = [2 * 74 / stats.chi2.ppf(0.95, 6), 2 * 74 / stats.chi2.ppf(0.05, 4)]
    assert site[["mtbf_lower_h", "mtbf_upper_h"]].tolist() == pytest.approx(bounds)


def test_what_is_not_recorded_is_null(make_site, tables_of):
    site = make_site({"registers/log.csv": "asset,date\nA,2024-01-15\nA,2024-01-15\nA,2024-02-20"})
    row = tables_of(site, "kpis")["kpis"].iloc[0]
    assert row["failures"] == 2
    assert row[["downtime_h", "planned_h", "mttr_h", "availability", "cost", "utilisation"]].isna().all()


def test_a_days_rows_with_no_clock_time_add_up_kind_by_kind(make_site, tables_of):
    rows = ["15,2,Breakdown", "15,3,Breakdown", "15,4,Planned", "20,20,Breakdown", "20,8,Planned"]
    register = "asset,date,hours,type\n" + "".join(f"A,2024-01-{row}\n" for row in rows)
    row = tables_of(make_site({"registers/log.csv": register}), "kpis")["kpis"].iloc[0]
    assert row[["failures", "downtime_h", "planned_h"]].tolist() == pytest.approx([2, 25, 8])


def test_rows_with_no_asset_count_for_the_site_but_add_no_hours(make_site, tables_of):
    register = "asset,start,hours\nA,2024-01-15 08:00,2\n,2024-01-16 08:00,4"
    kpis = tables_of(make_site({"registers/log.csv": register}), "kpis")["kpis"].set_index("unit")
    assert kpis.loc["plant", ["failures", "downtime_h", "operating_h"]].tolist() == pytest.approx([2, 6, 46])
    assert kpis.loc["unassigned", ["operating_h", "availability"]].isna().all()
