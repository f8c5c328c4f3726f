"""A fitted life distribution for each unit, and the checks that every fit must pass."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from wearline.models.estimates import FEWEST_FAILURES, Estimates, Objection, too_few, verdicts
from wearline.models.life.distributions import FAMILIES
from wearline.models.life.lives import Lives
from wearline.models.power_hazard import Uncertainty

_FAR_BEYOND = 2.0


@dataclass(frozen=True, kw_only=True)
class LifeFit(Estimates):
    """`distributions` says what the parameters mean. Those that a distribution lacks are None."""

    distribution: str
    scale_h: np.ndarray
    log_likelihood: np.ndarray
    aicc: np.ndarray
    b10_h: np.ndarray
    median_h: np.ndarray
    b90_h: np.ndarray
    mean_h: np.ndarray
    is_extrapolated: np.ndarray
    shape: np.ndarray | None = None
    location_h: np.ndarray | None = None
    shape_lower: np.ndarray | None = None
    shape_upper: np.ndarray | None = None
    scale_lower_h: np.ndarray | None = None
    scale_upper_h: np.ndarray | None = None
    location_lower_h: np.ndarray | None = None
    location_upper_h: np.ndarray | None = None
    b10_lower_h: np.ndarray | None = None
    b10_upper_h: np.ndarray | None = None
    failing_share: np.ndarray | None = None
    failing_share_lower: np.ndarray | None = None
    failing_share_upper: np.ndarray | None = None
    uncertainty: Uncertainty | None = None

    @np.errstate(all="ignore")
    def reliability(self, age_h: ArrayLike, unit: Any = slice(None)) -> np.ndarray:
        """The chance of lasting to each age. `unit` gives the number of each age's unit."""
        scale_h = self.scale_h[unit]
        shape = None if self.shape is None else self.shape[unit]
        location = 0.0 if self.location_h is None else self.location_h[unit] / scale_h
        lasting = FAMILIES[self.distribution].survival(shape, location, np.asarray(age_h) / scale_h)
        return lasting if self.failing_share is None else 1 - self.failing_share[unit] * (1 - lasting)


def is_fittable(lives: Lives) -> np.ndarray:
    """Whether a shape can be estimated. If every failure is at the longest age, the likelihood has no top."""
    earliness = lives.mean_log_failure_age
    if lives.is_inspected.any():
        # Nor has it if they could all have come at the greatest age at which a part was seen sound.
        sound_h = lives.spells.units.max(lives.spells.last_good_h)
        earliness = lives.failure_mean(np.minimum(np.log(lives.age_h / lives.units.spread(sound_h)), 0))
    return (lives.failures >= FEWEST_FAILURES) & (earliness < -1e-3)


def life_fit(distribution: str, lives: Lives, *objections: Objection, **figures: Any) -> LifeFit:
    """Complete a fit from its parameters and log-likelihood."""
    family, scale_h = FAMILIES[distribution], figures["scale_h"]
    parameters = (figures.get("shape"), figures.get("location_h", 0.0) / scale_h)
    b10_h, median_h, b90_h = (scale_h * family.quantile(*parameters, share) for share in (0.1, 0.5, 0.9))
    is_found = np.isfinite(figures["log_likelihood"] + median_h)
    is_extrapolated = is_found & (median_h > _FAR_BEYOND * lives.longest_h)
    alike = "The failures are all at or near the longest age, so the likelihood has no maximum."
    vague = "The inspections leave room for every failure to have come at one age, so they give no shape."
    is_alike = ~is_fittable(lives)
    needs = [
        too_few(lives.failures),
        (is_alike & lives.is_inspected, "no_estimate", vague),
        (is_alike, "no_estimate", alike),
    ]
    verdict = verdicts(
        lives.failures,
        *(needs if family.parameters > 1 else [too_few(lives.failures, 1)]),
        *objections,
        (~is_found, "no_estimate", "No maximum of the likelihood was found."),
        (is_extrapolated, "ok", "The median life lies far beyond the data. Trust only the early part."),
        (lives.instant > 0, "ok", "Failures at zero hours are left out."),
    )
    return LifeFit(
        **verdict,
        **figures,
        distribution=distribution,
        aicc=aicc(figures["log_likelihood"], family.parameters, lives.failures),
        b10_h=b10_h,
        median_h=median_h,
        b90_h=b90_h,
        mean_h=scale_h * family.mean(*parameters),
        is_extrapolated=is_extrapolated & (verdict["status"] == "ok"),
    ).blanked()


def bic(fit: LifeFit) -> np.ndarray:
    return FAMILIES[fit.distribution].parameters * np.log(np.maximum(fit.n, 1)) - 2 * fit.log_likelihood


def aicc(log_likelihood: np.ndarray, parameters: int, failures: np.ndarray) -> np.ndarray:
    """The sample's size is its failures: a thousand survivors say little about a shape."""
    spare = np.where(failures > parameters + 1, failures - parameters - 1, np.nan)
    return 2 * parameters * (1 + (parameters + 1) / spare) - 2 * log_likelihood
