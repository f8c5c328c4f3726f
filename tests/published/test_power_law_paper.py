"""Printed figures of Balaraju, Govinda Raj and Murthy (2018), and of the handbooks that it follows."""

import numpy as np
import pytest

from wearline.models.maintenance import minimal_repair
from wearline.models.trend import Histories, fit_power_law, u_test
from wearline.models.trend.cramer_von_mises import p_values
from wearline.models.trend.rate_factors import rate_factors

# Tables 5 and 6. The column headed 0.3 is 1/3, and E2-LHD2 at 0.6 is misprinted as 228.
RATIOS = [2, 1, 0.8, 0.6, 0.5, 0.4, 1 / 3]
INTERVALS_H = {
    (14.77, 233.0): [204, 195, 192, 189, 186, 183, 181],
    (5.013, 326.7): [284, 247, 236, 223.6, 215, 206, 198],
    (18.14, 212.7): [189, 181, 179, 177, 175, 172, 171],
    (14.32, 171.7): [150, 143, 141, 139, 136, 134, 132],
    (17.38, 153.3): [135, 130, 128, 127, 125, 123, 122],
}


@pytest.mark.parametrize(("fit", "printed_h"), INTERVALS_H.items())
def test_table_6(fit, printed_h):
    assert minimal_repair(*fit, RATIOS, 3600).interval_h == pytest.approx(printed_h, abs=1.05)


def test_table_3_comes_of_taking_subsystem_means_for_failure_ages():
    means_h = [477.8, 766.6, 959.7, 421.4, 639.5, 416.2, 962.2, 135.0]
    assert u_test(Histories.of([means_h])).statistic[0] == pytest.approx(9.93, abs=0.01)


def test_crows_critical_values_have_a_p_value_of_one_in_twenty():
    found = p_values(np.array([0.184, 0.212, 0.217, 0.220]), np.array([3, 10, 20, 100]))
    assert found == pytest.approx([0.05] * 4, abs=0.004)


def test_the_bounds_on_the_present_mtbf_in_mil_hdbk_189():
    factors = rate_factors(np.array([27]), np.array([False]))
    assert 1 / factors[::-1, 0] == pytest.approx([0.636, 1.682], abs=0.002)


def test_the_nist_handbooks_example_uses_the_unbiased_shape():
    ages_h = [5, 40, 43, 175, 389, 712, 747, 795, 1299, 1478]
    fit = fit_power_law(Histories.of([ages_h], [1500]), "unbiased")
    assert [*fit.beta, *fit.mtbf_now_h] == pytest.approx([0.483506, 310.234], rel=1e-5)
