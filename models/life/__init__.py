"""Lives and repair times: distributions fitted under censoring, Kaplan-Meier curves, competing risks."""

from wearline.models.life.competing_risks import CompetingRisks, competing_risks
from wearline.models.life.empirical import KaplanMeier
from wearline.models.life.fitting import DISTRIBUTIONS, best_fits, fit_life
from wearline.models.life.limited import fit_limited_weibull
from wearline.models.life.lives import Lives
from wearline.models.life.result import LifeFit
from wearline.models.life.weibayes import fit_weibayes

__all__ = [
    "DISTRIBUTIONS",
    "CompetingRisks",
    "KaplanMeier",
    "LifeFit",
    "Lives",
    "best_fits",
    "competing_risks",
    "fit_life",
    "fit_limited_weibull",
    "fit_weibayes",
]
