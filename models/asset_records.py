"""What the register shows of some assets, for the system models and fault trees that name them."""

from dataclasses import dataclass

import numpy as np


@dataclass(frozen=True)
class AssetRecords:
    """One entry for each asset, of columns of `kpis` and `chosen_models`. What is unknown is NaN."""

    name: np.ndarray
    model: np.ndarray
    trend: np.ndarray
    failures: np.ndarray
    repairs: np.ndarray
    scheduled_h: np.ndarray
    operating_h: np.ndarray
    downtime_h: np.ndarray
    lost_h: np.ndarray
    dispersion: np.ndarray
    mttr_h: np.ndarray
    rate_now: np.ndarray
    rate_now_lower: np.ndarray
    rate_now_upper: np.ndarray
    weibull_shape: np.ndarray
    weibull_scale_h: np.ndarray

    @property
    def has_run(self) -> np.ndarray:
        return self.operating_h > 0

    @property
    def has_failed(self) -> np.ndarray:
        return self.failures > 0

    @property
    def is_timed(self) -> np.ndarray:
        return ~np.isnan(self.mttr_h)

    @property
    def has_trend(self) -> np.ndarray:
        return ((self.trend == "worse") | (self.trend == "better")) & (self.rate_now > 0)
