"""The straight line of mean wear life against a part's size, by which unlike sizes share one sample."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from wearline.models.estimates import SIGNIFICANCE


@dataclass(frozen=True)
class SizeLine:
    """`sizes` are all those seen, in order; one with no wear failure has no `mean_life_h`.

    The line needs two points, and its t test three. A few means leave that test little power, so
    `lives_p_value` tests the lives themselves. The line `is_used` if either holds and it stays above zero.
    """

    sizes: np.ndarray
    failures: np.ndarray
    mean_life_h: np.ndarray
    intercept_h: float
    slope: float
    correlation: float
    t_statistic: float
    p_value: float
    lives_p_value: float

    def life_h(self, size: ArrayLike) -> np.ndarray:
        return self.intercept_h + self.slope * np.asarray(size, dtype=float)

    @property
    def is_used(self) -> bool:
        is_clear = np.fmin(self.p_value, self.lives_p_value) < SIGNIFICANCE
        return bool(is_clear and (self.life_h(self.sizes) > 0).all())

    def wear_factor(self, size: ArrayLike) -> np.ndarray:
        """The wear life at a size, as a share of that at the largest."""
        return self.life_h(size) / self.life_h(self.sizes[-1]) if self.is_used else np.ones(np.shape(size))


@np.errstate(all="ignore")
def fit_size_line(size: np.ndarray, life_h: np.ndarray, worn_out: np.ndarray) -> SizeLine:
    """Least squares on each size's mean. `worn_out` is how many wear failures each life stands for."""
    sizes, place = np.unique(size, return_inverse=True)
    failures = np.bincount(place, worn_out, len(sizes))
    mean_life_h = np.bincount(place, worn_out * life_h, len(sizes)) / failures
    points = np.array([sizes, mean_life_h])[:, failures > 0]
    freedom = points.shape[1] - 2
    if freedom < 0:
        return SizeLine(sizes, failures, mean_life_h, *[np.nan] * 6)
    (size_variance, covariance), (_, life_variance) = np.cov(points)
    slope = covariance / size_variance
    correlation = covariance / np.sqrt(size_variance * life_variance) if freedom else np.nan
    t_statistic, p_value = _t_test(correlation, freedom)
    intercept_h = points[1].mean() - slope * points[0].mean()
    tests = (np.clip(correlation, -1, 1), t_statistic, p_value, _lives_p_value(size, life_h, worn_out, slope))
    return SizeLine(sizes, failures, mean_life_h, intercept_h, slope, *tests)


def _t_test(correlation: float, freedom: float) -> tuple[float, float]:
    t_statistic = correlation * np.sqrt(freedom / (1 - np.minimum(correlation**2, 1)))
    return t_statistic, 2 * special.stdtr(freedom, -abs(t_statistic))


def _lives_p_value(size: np.ndarray, life_h: np.ndarray, worn_out: np.ndarray, slope: float) -> float:
    """The t test of size against the logs of single lives, which scatter alike at every size."""
    (size_variance, covariance), (_, variance) = np.cov([size, np.log(life_h)], aweights=worn_out, ddof=0)
    p_value = _t_test(covariance / np.sqrt(size_variance * variance), worn_out.sum() - 2)[1]
    return p_value if covariance * slope > 0 else 1.0
