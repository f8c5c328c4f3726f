"""The step that fits life and repair distributions to every unit."""

from functools import partial

import numpy as np
import pandas as pd

from wearline.models import life
from wearline.models.choice import is_routine, wear_p_values
from wearline.models.life.distributions import FAMILIES
from wearline.models.mixture import MIXTURES, fit_mixture
from wearline.models.mixture.unlabelled import FEWEST_FOR_MIXTURE, STRONG_BIC_GAIN
from wearline.pipelines.site import Site
from wearline.pipelines.step import Outputs, step
from wearline.pipelines.steps.statistics.maintenance import replacement_options
from wearline.pipelines.steps.statistics.units import Frames, Units, stacked
from wearline.pipelines.tables.life import LIFE_CURVES, LIFE_FITS, LIFE_MIXTURES

_MOST_MIXTURES = 12
_CLEAR_MISFIT = 0.01


@step("statistics", LIFE_FITS, LIFE_CURVES, LIFE_MIXTURES, passes=("life_evidence", "replacements"))
def life_fits(site: Site, intervals: pd.DataFrame, assets: pd.DataFrame) -> Outputs:
    """One distribution fitted to one unit's times between failures, or times to repair."""
    return Units.of(intervals).analyse(partial(_analyse, site=site, assets=assets)) if len(intervals) else {}


class _Fitted:
    """Every distribution fitted to one series of some units, and tested against its Kaplan-Meier curve."""

    def __init__(self, lives: life.Lives) -> None:
        self.lives = lives
        self.curve = life.KaplanMeier(lives)
        self.fits = [life.fit_life(lives, distribution) for distribution in life.DISTRIBUTIONS]
        self.tests = [
            self.curve.test(fit.reliability, FAMILIES[fit.distribution].parameters) for fit in self.fits
        ]
        self.best = life.best_fits(self.fits)
        points = self.curve.points
        self.at_points = [fit.reliability(points.age_h, points.units.owners()) for fit in self.fits]

    @property
    def best_p_value(self) -> np.ndarray:
        return np.choose(self.best + 1, [np.nan, *(test.p_value for test in self.tests)])

    def fit_rows(self, units: Units, series: str, is_kept: np.ndarray) -> pd.DataFrame:
        censored = np.rint(self.lives.parts - self.lives.failures).astype(np.int64)
        frames = []
        for place, (fit, test) in enumerate(zip(self.fits, self.tests, strict=True)):
            columns = {
                "series": series,
                "distribution": fit.distribution,
                "censored": censored,
                **fit.columns(),
            }
            columns |= {
                "is_best": self.best == place,
                "chi_square": test.chi_square,
                "fit_p_value": test.p_value,
            }
            frames.append(
                units.frame({**columns, "ks_distance": self.curve.points.distance(self.at_points[place])})
            )
        return stacked([frame[is_kept] for frame in frames])

    def curve_rows(self, units: Units, series: str) -> pd.DataFrame:
        points = self.curve.points
        lasting = {
            "ended_share_before": points.before,
            "ended_share": points.reliability,
            "ended_share_lower": points.upper,
            "ended_share_upper": points.lower,
            "fitted_share": np.choose(points.units.spread(self.best) + 1, [np.nan, *self.at_points]),
        }
        shares = {name: np.clip(1 - values, 0, 1) for name, values in lasting.items()}
        label = pd.Categorical([series], ["tbf", "ttr"]).repeat(len(points.age_h))
        return units.frame({"series": label, "age_h": points.age_h, **shares}, points.units.owners())


def _analyse(units: Units, site: Site, assets: pd.DataFrame) -> Frames:
    between, repairs = _Fitted(units.lives()), _Fitted(units.repair_times())
    is_replaced, step_share = units.is_replaced(assets), units.step_shares(between.lives)
    is_part = is_replaced | units.keys["level"].isin(["subsystem", "mode"]).to_numpy()
    is_doubtful = is_part & (step_share == 0) & (between.best_p_value < _CLEAR_MISFIT)
    mixtures = _mixtures(units, between, is_replaced | is_doubtful)

    weibull = between.fits[life.DISTRIBUTIONS.index("weibull")]
    shapes = {name: weibull.columns()[name] for name in ("shape", "scale_h", "shape_lower", "shape_upper")}
    evidence = units.frame(
        {
            **shapes,
            "distribution": np.array([*life.DISTRIBUTIONS, None])[between.best],
            "fit_p_value": between.best_p_value,
            "step_share": step_share,
            "wear_p_value": wear_p_values(shapes["shape_lower"], shapes["shape_upper"], step_share, ~is_part),
            "is_replaced": is_replaced,
            "is_routine": is_routine(between.lives) & ~is_replaced,
        }
    )
    evidence.update(mixtures.loc[mixtures["is_preferred"], ["distribution"]])
    every_unit, is_timed = np.ones(len(is_part), dtype=bool), repairs.lives.failures > 0
    cost_ratios = site.settings.maintenance.cost_ratios
    return {
        "life_fits": stacked(
            [between.fit_rows(units, "tbf", every_unit), repairs.fit_rows(units, "ttr", is_timed)]
        ),
        "life_curves": stacked([between.curve_rows(units, "tbf"), repairs.curve_rows(units, "ttr")]),
        "life_mixtures": mixtures,
        "life_evidence": evidence,
        "replacements": replacement_options(units, between.lives, between.fits, cost_ratios),
    }


def _mixtures(units: Units, fitted: _Fitted, is_candidate: np.ndarray) -> pd.DataFrame:
    """The search is slow, so it goes to the candidates with most failures, where it has most to find."""
    failures = fitted.lives.failures * (is_candidate & (fitted.best >= 0))
    is_tried = failures >= FEWEST_FOR_MIXTURE
    is_tried[np.argsort(-failures, kind="stable")[_MOST_MIXTURES:]] = False
    lives, rivals = fitted.lives.only(is_tried), [fit.only(is_tried) for fit in fitted.fits]
    fits = [fit_mixture(lives, family, rivals) for family in MIXTURES]
    gains = np.nan_to_num([fit.bic_gain for fit in fits])
    frames = []
    for place, fit in enumerate(fits):
        is_preferred = (gains.argmax(axis=0) == place) & (gains[place] > STRONG_BIC_GAIN)
        columns = {"distribution": MIXTURES[place], "is_preferred": is_preferred, **fit.columns()}
        frames.append(units.frame(columns, is_tried))
    return stacked(frames)
