"""Printed figures of Bugarić, Tanasijević, Polovina, Ignjatović and Jovančić, from the Tamnava example."""

from pathlib import Path

import pytest

import wearline.data


@pytest.fixture(scope="module")
def tables(tables_of):
    return tables_of(Path(wearline.data.__file__).parent / "tamnava-belts", "mixture_fits")


def test_the_line_and_the_moments(tables):
    fit = tables["mixture_fits"].set_index("method").loc["moments"]
    names = ["size_intercept_h", "size_slope", "size_t", "wear_mean_h", "wear_sd_h", "sudden_share"]
    assert list(fit[names]) == pytest.approx([281.41, 57.734, 9.0217, 9556.69, 4967.05, 33 / 78], rel=1e-4)


def test_table_8(tables):
    means_h = tables["mixture_sizes"].query("method == 'moments'")["observed_wear_life_h"]
    assert list(means_h) == pytest.approx([2167.79, 2869.11, 5136.31, 5134.87, 5417.04, 9830.13], abs=0.01)


def test_no_part_is_rejected_at_the_papers_level(tables):
    tests = tables["mixture_tests"].query("method == 'moments'")
    assert set(tests["part"]) == {"sudden", "wear", "whole"} and (tests["p_value"] > 0.01).all()


def test_longer_belts_last_longer_and_every_belt_fails_in_the_end(tables):
    curves = tables["mixture_reliability"].query("method == 'moments'")
    by_size = curves.pivot(index="age_h", columns="size", values="reliability")
    assert (by_size.diff(axis=1).iloc[:, 1:] >= 0).all(axis=None) and by_size.iloc[-1].max() < 0.02
