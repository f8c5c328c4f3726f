"""Repairable units: trend tests, the power law, change points, imperfect repair, mean cumulative curves."""

from wearline.models.trend.change_point import ChangePoint, find_change_point
from wearline.models.trend.histories import Histories
from wearline.models.trend.imperfect_repair import RepairEffect, fit_imperfect_repair
from wearline.models.trend.mean_cumulative import MeanCumulative, mean_cumulative
from wearline.models.trend.power_law import PowerLawFit, fit_power_law
from wearline.models.trend.significance import (
    TrendTest,
    laplace_test,
    lewis_robinson_test,
    serial_correlation_test,
    u_test,
)

__all__ = [
    "ChangePoint",
    "Histories",
    "MeanCumulative",
    "PowerLawFit",
    "RepairEffect",
    "TrendTest",
    "find_change_point",
    "fit_imperfect_repair",
    "fit_power_law",
    "laplace_test",
    "lewis_robinson_test",
    "mean_cumulative",
    "serial_correlation_test",
    "u_test",
]
