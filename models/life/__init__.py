"""Lives and repair times: distributions fitted under censoring, Kaplan-Meier curves, competing risks."""

from wearline.models.life.competing_risks import CompetingRisks, competing_risks
from wearline.models.life.empirical import KaplanMeier
from wearline.models.life.fitting import DISTRIBUTIONS, best_fits, fit_life
from wearline.models.life.lives import Lives
from wearline.models.life.result import LifeFit

__all__ = [
    "DISTRIBUTIONS",
    "CompetingRisks",
    "KaplanMeier",
    "LifeFit",
    "Lives",
    "best_fits",
    "competing_risks",
    "fit_life",
]
