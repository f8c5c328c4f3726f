"""The distribution of a life, a repair or any other wait."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal, Self

import numpy as np

Family = Literal["exponential", "erlang", "fixed", "gamma", "weibull", "lognormal"]


@dataclass(frozen=True)
class Duration:
    """`shape` is the Erlang's phases, the gamma or Weibull shape, or the sd of the lognormal's log."""

    distribution: Family
    mean_h: float
    shape: float = 1.0

    def __post_init__(self) -> None:
        if not 0 < self.mean_h < math.inf:
            raise ValueError(f"a mean time of {self.mean_h:g} h is not possible. Give one above zero.")
        if self.distribution == "erlang" and (self.shape < 1 or self.shape % 1):
            raise ValueError(f"an Erlang time can't have {self.shape:g} phases. Give a whole number from 1.")
        _check_shape(self.distribution, self.shape)

    @classmethod
    def from_scale(cls, distribution: Family, scale_h: float, shape: float) -> Self:
        """From the gamma or Weibull scale, or the lognormal median."""
        _check_shape(distribution, shape)
        return cls(distribution, scale_h * _mean_over_scale(distribution, shape), shape)

    @classmethod
    def from_sd(cls, distribution: Family, mean_h: float, sd_h: float) -> Self:
        """A gamma or lognormal time, from its mean and standard deviation."""
        if not (mean_h > 0 and 1e-4 < sd_h / mean_h < 1e4):
            raise ValueError("this mean and sd are not possible. Give both above zero, or use `fixed`.")
        spread = (sd_h / mean_h) ** 2
        return cls(distribution, mean_h, 1 / spread if distribution == "gamma" else math.log1p(spread) ** 0.5)

    @property
    def scale_h(self) -> float:
        return self.mean_h / _mean_over_scale(self.distribution, self.shape)

    @property
    def phases(self) -> int | None:
        """How many like exponential phases make up this time exactly, if any number does."""
        if self.distribution == "exponential" or (self.distribution, self.shape) == ("weibull", 1):
            return 1
        return int(self.shape) if self.distribution in ("erlang", "gamma") and self.shape % 1 == 0 else None

    @cached_property
    def law(self) -> Any:
        """The scipy distribution of a time that is not fixed."""
        from scipy import stats

        if self.distribution == "exponential":
            return stats.expon(scale=self.mean_h)
        family = {"weibull": stats.weibull_min, "lognormal": stats.lognorm}.get(
            self.distribution, stats.gamma
        )
        return family(self.shape, scale=self.scale_h)

    def sample(self, random: np.random.Generator, count: int) -> np.ndarray:
        match self.distribution:
            case "fixed":
                return np.full(count, float(self.mean_h))
            case "exponential":
                return random.exponential(self.mean_h, count)
            case "weibull":
                return self.scale_h * random.weibull(self.shape, count)
            case "lognormal":
                return random.lognormal(math.log(self.scale_h), self.shape, count)
        return random.gamma(self.shape, self.scale_h, count)


def _check_shape(distribution: Family, shape: float) -> None:
    least, most = {"weibull": (0.1, 1e3), "lognormal": (1e-4, 5)}.get(distribution, (0.05, 1e8))
    if not least <= shape <= most:
        raise ValueError(f"a {distribution} shape of {shape:g} is out of range. Give {least:g} to {most:g}.")


def _mean_over_scale(distribution: Family, shape: float) -> float:
    match distribution:
        case "weibull":
            return math.gamma(1 + 1 / shape)
        case "lognormal":
            return math.exp(shape**2 / 2)
    return shape if distribution in ("erlang", "gamma") else 1.0
