"""Gathers what the tests and fits found into one row for each unit."""

import pandas as pd

from wearline.transforms.series.units import UNIT_KEY, joined


def unit_evidence(
    trend_tests: pd.DataFrame, power_law_fits: pd.DataFrame, rates: pd.DataFrame, life_evidence: pd.DataFrame
) -> pd.DataFrame:
    """One row for each unit of `rates`, with the columns of `rates` and `life_evidence` and its tests'."""

    def test(name: str, **columns: str) -> pd.DataFrame:
        is_own = (trend_tests["series"] == "tbf") & (trend_tests["test"] == name)
        return trend_tests.loc[is_own, [*UNIT_KEY, *columns]].rename(columns=columns)

    return joined(
        rates,
        life_evidence,
        test("lewis_robinson", q_value="trend_q_value", effect="trend_effect", is_found="has_trend"),
        test("serial_correlation", is_found="has_correlation"),
        power_law_fits.loc[power_law_fits["method"] == "mle", [*UNIT_KEY, "cvm_p_value"]],
    )
