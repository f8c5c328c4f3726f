"""A fitted belt model's reliability over a grid of sizes and ages."""

import numpy as np

from wearline.models.mixture.belts import BeltFit
from wearline.models.mixture.size_line import SizeLine

_MOST_CURVES = 12
_CURVE_AGES = 50


def reliability_grid(fit: BeltFit, line: SizeLine) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Each point's size, age and reliability: round ages to the end of life, for a spread of the sizes."""
    sizes = line.sizes[np.unique(np.linspace(0, len(line.sizes) - 1, _MOST_CURVES).round().astype(int))]
    rough_h = (fit.wear_life_h() + 2.5 * fit.wear_sd_h) / _CURVE_AGES
    steps_h = 10 ** np.floor(np.log10(rough_h)) * np.array([1, 2, 2.5, 5, 10])
    ages_h = np.arange(0, _CURVE_AGES * rough_h, steps_h[steps_h >= rough_h][0])
    size, age_h = (grid.ravel() for grid in np.meshgrid(sizes, ages_h, indexing="ij"))
    return size, age_h, np.clip(fit.reliability(age_h, line.wear_factor(size)), 0, 1)
