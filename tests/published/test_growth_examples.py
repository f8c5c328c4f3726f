"""Worked examples of the power law, from the public data beside the checkout, where they are credited."""

import numpy as np
import pandas as pd
import pytest


@pytest.fixture(scope="module")
def tables(shared, tables_of):
    return tables_of(shared / "cases/statistics/growth-examples", "power_law_fits", "trend_tests")


@pytest.mark.parametrize(
    ("unit", "method", "column", "printed", "within"),
    [
        ("growth-22", "mle", "beta", 0.6142, 1e-4),
        ("growth-22", "mle", "crow_lambda", 0.4239, 1e-4),
        ("handbook-27", "mle", "beta", 0.71634, 1e-5),
        ("handbook-27", "mle", "mtbf_now_h", 15.511, 1e-3),
        ("handbook-27", "mle", "cvm", 0.09106, 1e-4),
        ("nist-10", "unbiased", "beta", 0.483506, 1e-5),
        ("nist-10", "unbiased", "mtbf_now_h", 310.234, 1e-2),
    ],
)
def test_the_printed_fits(tables, unit, method, column, printed, within):
    fits = tables["power_law_fits"].set_index(["level", "unit", "method"])
    assert fits.loc[("asset", unit, method), column] == pytest.approx(printed, abs=within)


@pytest.mark.parametrize(("test", "printed"), [("laplace", 0.605), ("lewis_robinson", 0.681)])
def test_the_printed_trend_statistics(tables, test, printed):
    tests = tables["trend_tests"].set_index(["level", "unit", "series", "test"])
    assert tests.loc[("asset", "lhd-36", "tbf", test), "statistic"] == pytest.approx(printed, abs=1e-3)


def test_nist_prints_nine_tenths_of_the_maximum_likelihood_shape(tables, shared):
    rows = pd.read_csv(shared / "data/growth-examples/failures.csv").query("system == 'nist-10'")
    mle = 10 / np.log(1500 / rows["hours"][rows["event"] == "failure"]).sum()
    fits = tables["power_law_fits"].set_index(["level", "unit", "method"])
    assert fits.loc[("asset", "nist-10", "mle"), "beta"] == pytest.approx(mle)
    assert 0.9 * mle == pytest.approx(0.483506, abs=1e-5)
