"""The grouping, the solvers and the false discovery rates, against pandas, scipy and closed forms."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from wearline.models.estimates import false_discovery_rates, rate_bounds
from wearline.models.groups import Groups
from wearline.models.solvers import find_maxima, find_roots


@given(st.lists(st.lists(st.integers(-50, 50), max_size=6), min_size=1, max_size=6))
def test_groups_agree_with_pandas(lists):
    groups, values = Groups(np.array([len(each) for each in lists])), np.concatenate([[], *lists])
    by_group = pd.Series(values).groupby(groups.owners())
    assert groups.sum(values).tolist() == [sum(each) for each in lists]
    np.testing.assert_array_equal(groups.max(values), by_group.max().reindex(range(len(lists))))
    assert groups.cumsum(values).tolist() == by_group.cumsum().tolist()
    assert values[groups.order(values)].tolist() == [value for each in lists for value in sorted(each)]
    thinned, rows = groups.thinned(3)
    np.testing.assert_array_equal(thinned.last(values[rows]), groups.last(values))


def test_roots_are_found_or_nan():
    roots = find_roots(lambda value: value**3 - np.array([2, 27, -1]), np.zeros(3), np.full(3, 5))
    np.testing.assert_allclose(roots, [2 ** (1 / 3), 3, np.nan], rtol=1e-9)


def test_a_surface_with_no_top_has_no_maximum():
    def surface_of(is_active):
        bend = np.array([1.0, 0.0])[is_active]
        return lambda first, second: first - bend * np.exp(first - 2) - (second - first) ** 2

    np.testing.assert_allclose(find_maxima(surface_of, np.zeros((2, 2))), [[2, np.nan]] * 2, rtol=1e-6)


def test_false_discovery_rates_match_scipy():
    p_values = np.random.default_rng(0).random(40) ** 3
    q_values = false_discovery_rates(np.append(np.nan, p_values))
    np.testing.assert_allclose(q_values, np.append(np.nan, stats.false_discovery_control(p_values)))


def test_a_small_stratum_is_not_drowned_by_a_large_one():
    p_values, strata = np.append(0.01, np.linspace(0.1, 1, 1000)), np.append(0, np.ones(1000))
    assert false_discovery_rates(p_values, strata)[0] == pytest.approx(0.02)


def test_rate_bounds_match_the_poisson_table():
    lower, upper = rate_bounds(np.array([0, 2]), np.array([100, 100]))
    assert [*lower, *upper] == pytest.approx([0, 0.003554, 0.029957, 0.062958], abs=1e-6)
