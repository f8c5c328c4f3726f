"""A season is not called a trend, and does not hide one."""

import numpy as np
import pandas as pd
import pytest

YEAR_H = 8760


@pytest.fixture
def trend_tests(make_site, tables_of):
    def run(hours_by_asset, last_day="2023-12-31"):
        rows = [
            f"{asset},{pd.Timestamp('2022-01-01') + pd.Timedelta(hours=hour):%F %R}"
            for asset, hours in hours_by_asset.items()
            for hour in hours
        ]
        period = f"period: {{from: 2022-01-01, to: {last_day}}}"
        site = make_site({"site.yaml": period, "registers/stops.csv": "\n".join(["asset,start", *rows])})
        tests = tables_of(site, "trend_tests")["trend_tests"]
        return tests.query("series == 'tbf' and test == 'lewis_robinson'").set_index("unit")

    return run


def wet_autumns(random, failures):
    wet = random.integers(0, 2, failures) + random.uniform(0.75, 1, failures)
    return YEAR_H * np.append(wet, random.uniform(0, 2, failures))


def test_a_wet_season_at_the_end_of_each_year_is_no_trend(trend_tests):
    random = np.random.default_rng(1)
    tests = trend_tests({f"T{truck}": wet_autumns(random, 60) for truck in range(15)})
    assert tests.at["plant", "p_value"] < 1e-6
    assert not tests["is_found"].any()


def test_one_worsening_truck_is_found_among_seasonal_ones(trend_tests):
    random = np.random.default_rng(2)
    fleet = {f"T{truck}": wet_autumns(random, 30) for truck in range(15)}
    fleet["T0"] = np.append(fleet["T0"], random.uniform(YEAR_H, 2 * YEAR_H, 90))
    assert trend_tests(fleet).query("level == 'asset' and is_found").index.tolist() == ["T0"]


def test_two_years_alone_are_judged_one_against_the_other(trend_tests):
    """The same failures in each year show nothing, however late in it they fall."""
    in_a_year_h = YEAR_H * np.linspace(0.001, 0.99, 100) ** 0.6
    test = trend_tests({"Mill": np.append(in_a_year_h, in_a_year_h + YEAR_H)}).loc["Mill"]
    assert test["p_value"] < 0.01 and test["guarded_p_value"] > 0.9
    assert trend_tests({"Mill": in_a_year_h}, "2022-12-31").at["Mill", "is_found"]
