"""Comparisons of assets find what is planted, and do not take one bad asset for a bad class."""

import numpy as np
import pandas as pd
import pytest
from lifelines.statistics import multivariate_logrank_test

from wearline.models.life.covariates import compare_groups, regress


def lives_of(values, means_h, each=40):
    hours = np.random.default_rng(1).exponential(np.repeat(means_h, each))
    asset, value = np.repeat(np.arange(len(values)), each), np.repeat(values, each)
    return pd.DataFrame(
        {"hours": hours, "is_failure": True, "count": 1, "asset": asset, "value": value}
    ).assign(entry_h=0.0)


def test_a_better_make_is_found():
    lives = lives_of(["a"] * 5 + ["b"] * 5, [100] * 5 + [300] * 5, each=41)
    comparison = compare_groups(lives)
    assert comparison.guarded_p_value < 0.001
    assert comparison.median_h == pytest.approx(lives.groupby("value")["hours"].median().to_numpy())


def test_a_selection_of_rows_can_be_compared():
    lives = lives_of(["a", "b", "c"], [100, 100, 900])
    assert compare_groups(lives[lives["value"] != "b"]).p_value < 0.001


def test_one_bad_asset_does_not_condemn_its_group():
    lives = lives_of([0.0] * 5 + [1.0] * 5, [5] + [100] * 9, each=200)
    comparison = compare_groups(lives)
    assert comparison.p_value < 0.001 and comparison.guarded_p_value > 0.05
    assert regress(lives).p_value > 0.05


def test_cox_regression_recovers_a_planted_effect():
    length_m = np.linspace(20, 320, 16)
    regression = regress(lives_of(length_m, 1000 / 2 ** (length_m / 100)))
    assert regression.step == 100 and regression.hazard_ratio == pytest.approx(2, rel=0.1)
    assert regression.hazard_ratio_lower < regression.hazard_ratio < regression.hazard_ratio_upper


def test_the_log_rank_test_matches_lifelines():
    lives = lives_of(["a", "b", "c"], [100, 120, 170])
    lives = lives.assign(
        hours=lives["hours"] // 10 + 1, is_failure=lives.index % 4 > 0, count=1 + lives.index % 3
    )
    theirs = multivariate_logrank_test(lives["hours"], lives["value"], lives["is_failure"], lives["count"])
    ours = compare_groups(lives)
    assert [ours.log_rank, ours.p_value] == pytest.approx([theirs.test_statistic, theirs.p_value])


def test_a_group_is_not_better_for_having_been_older_when_the_log_began():
    lives = lives_of([0.0] * 5 + [1.0] * 5, [100] * 10)
    lives["entry_h"] = 150 * lives["value"] * (lives.index % 4 > 0)
    lives["hours"] += lives["entry_h"]
    comparison = compare_groups(lives)
    assert comparison.p_value > 0.05 and regress(lives).hazard_ratio == pytest.approx(1, abs=0.25)
    assert compare_groups(lives.assign(entry_h=0.0)).guarded_p_value < 0.001
