"""A block's rates and a diagram's observed availability, from records small enough to work by hand."""

from dataclasses import fields

import numpy as np
import pytest

from wearline.models.asset_records import AssetRecords
from wearline.models.markov import Block, Diagram, Group
from wearline.models.markov.observed import RecordedStops, observed_availability
from wearline.models.markov.recorded import BlockRates, recorded_repairs, with_recorded_failures


def two_assets(**figures):
    unknown = {field.name: [np.nan, np.nan] for field in fields(AssetRecords)}
    usual = {"name": ["A", "B"], "trend": ["none", "none"], "dispersion": [1, 1], "scheduled_h": [1000, 1000]}
    return AssetRecords(**{name: np.array(values) for name, values in (unknown | usual | figures).items()})


@pytest.mark.parametrize(("units", "rate"), [(1, 2 / 1000 + 3 / 500), (2, 5 / 1500)])
def test_assets_in_series_add_their_rates_and_like_units_pool_them(units, rate):
    assets = two_assets(failures=[2, 3], operating_h=[1000, 500])
    assert with_recorded_failures(BlockRates(), assets, units, 1, 1.0).failure_rate.value == pytest.approx(
        rate
    )


def test_an_asset_with_a_trend_counts_at_its_present_rate():
    present = {"rate_now": [0.01, 0.003], "rate_now_lower": [0.005, 0], "rate_now_upper": [0.02, 1]}
    assets = two_assets(
        failures=[2, 3],
        repairs=[2, 3],
        operating_h=[1000, 1000],
        mttr_h=[1, 14],
        trend=["worse", "none"],
        **present,
    )
    rates = with_recorded_failures(recorded_repairs(assets, np.zeros(0), np.nan), assets, 1, 1, 1.0)
    assert (rates.failure_basis, rates.trending) == ("present", ("A",))
    assert rates.failure_rate.value == pytest.approx(0.013)
    assert rates.repair_h.value == pytest.approx((10 * 1 + 3 * 14) / 13)


@pytest.mark.parametrize(("operating_h", "excess"), [([1000, 1000], 2), ([600, 400], None)])
def test_a_cold_spare_that_seems_always_to_run_is_noticed(operating_h, excess):
    assets = two_assets(failures=[2, 3], operating_h=operating_h)
    assert with_recorded_failures(BlockRates(), assets, 2, 1, 0.0).standby_excess == excess


@pytest.mark.parametrize(("least", "down_h"), [(2, 15), (1, 5)])
def test_overlapping_stops_count_once_in_series_and_alone_in_parallel(least, down_h):
    diagram = Diagram((Block("A", 0.01, 0.1), Block("B", 0.01, 0.1)), Group(("A", "B"), least))
    stops = RecordedStops(np.array([0, 1]), np.array([[10.0, 15], [20, 25]]), window_h=100, running_share=1)
    assert observed_availability(diagram, stops) == pytest.approx(1 - down_h / 100)
