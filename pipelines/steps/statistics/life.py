"""The step that fits life and repair distributions to every unit."""

from dataclasses import replace
from functools import partial

import numpy as np
import pandas as pd

from wearline.models import life
from wearline.models.cached import cached_property
from wearline.models.choice import HIDDEN_WEAR, is_routine, is_wear_hidden, wear_p_values
from wearline.models.life.distributions import FAMILIES
from wearline.models.life.empirical import FitTest
from wearline.models.life.limited import FEWEST_FOR_LIMITED
from wearline.models.life.result import bic
from wearline.models.life.weibayes import is_contradicted
from wearline.models.mixture import MIXTURES, fit_mixture
from wearline.models.mixture.unlabelled import FEWEST_FOR_MIXTURE, STRONG_BIC_GAIN
from wearline.pipelines.settings.validation import nearest
from wearline.pipelines.site import Site
from wearline.pipelines.step import Outputs, step
from wearline.pipelines.steps.statistics.maintenance import replacement_options
from wearline.pipelines.steps.statistics.units import Frames, Units, stacked
from wearline.pipelines.tables.life import LIFE_CURVES, LIFE_FITS, LIFE_MIXTURES
from wearline.transforms.names import name_key
from wearline.transforms.series.part_lives import UNKNOWN_POSITIONS

_MOST_MIXTURES = 12
_CLEAR_MISFIT = 0.01


@step("statistics", LIFE_FITS, LIFE_CURVES, LIFE_MIXTURES, passes=("life_evidence", "replacements"))
def life_fits(site: Site, intervals: pd.DataFrame, part_lives: pd.DataFrame, assets: pd.DataFrame) -> Outputs:
    """One distribution fitted to one unit's times between failures, or times to repair."""
    if not len(intervals):
        return {}
    units = Units.of(intervals)
    shapes = _stated_shapes(site, units.keys)
    return units.analyse(partial(_analyse, site=site, assets=assets, part_lives=part_lives, shapes=shapes))


def _stated_shapes(site: Site, keys: pd.DataFrame) -> pd.Series:
    """Each unit's stated shape, or NaN. A site's only asset shares the site's."""
    shapes = pd.Series(np.nan, keys.index)
    if not site.settings.weibull_shapes:
        return shapes
    names, is_asset = keys["unit"].astype(str), keys["level"] == "asset"
    name_keys = names.map(name_key)
    for name, shape in site.settings.weibull_shapes.items():
        is_named = name_keys == name_key(name)
        if not is_named.any():
            cause = f"no subsystem, mode, class or asset is called `{name}`"
            mend = f"The nearest is `{nearest(name, names)}`. The whole site is `{site.name}`."
            raise site.refusal(("weibull_shapes", name), cause, mend)
        shapes[is_named] = shape
    if is_asset.sum() == 1:
        is_whole = is_asset | (keys["level"] == "site")
        shapes[is_whole] = shapes[is_whole].fillna(shapes[is_whole].max())
    return shapes


class _Fitted:
    """Every distribution fitted to one series of some units, and tested against its Kaplan-Meier curve."""

    def __init__(self, lives: life.Lives, is_wear_hidden: np.ndarray | None = None) -> None:
        self.lives = lives
        self.curve = life.KaplanMeier(lives)
        self.fits = [life.fit_life(lives, distribution) for distribution in life.DISTRIBUTIONS]
        if is_wear_hidden is not None and is_wear_hidden.any():
            self.fits = [_withheld(fit, is_wear_hidden) for fit in self.fits]
        self.is_tried = [np.ones(len(lives.units), bool)] * len(self.fits)
        self.best = life.best_fits(self.fits)

    def add(self, fit: life.LifeFit, is_tried: np.ndarray, is_best: np.ndarray) -> None:
        """A model that only some units are tried with. Add all before reading tests or rows."""
        self.best[is_best] = len(self.fits)
        self.fits.append(fit)
        self.is_tried.append(is_tried)

    @cached_property
    def tests(self) -> list[FitTest]:
        return [self.curve.test(fit.reliability, FAMILIES[fit.distribution].parameters) for fit in self.fits]

    @cached_property
    def at_points(self) -> list[np.ndarray]:
        return [self.curve.points.fitted(fit.reliability) for fit in self.fits]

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
                "is_best": self.best == place,
                "chi_square": test.chi_square,
                "fit_p_value": test.p_value,
                "ks_distance": self.curve.points.distance(self.at_points[place]),
            }
            frame = units.frame(columns)[is_kept & self.is_tried[place]]
            frames.append(frame if fit.failing_share is None else frame.replace(np.inf, np.nan))
        return stacked(frames)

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
        unit = points.units.owners()
        seen = {"from_h": points.from_h[unit], "is_inspected": self.lives.is_inspected[unit]}
        return units.frame({"series": label, "age_h": points.age_h, **shares, **seen}, unit)


def _withheld(fit: life.LifeFit, is_hidden: np.ndarray) -> life.LifeFit:
    status, reason = (
        np.where(is_hidden, "no_estimate", fit.status),
        np.where(is_hidden, HIDDEN_WEAR, fit.reason),
    )
    return replace(fit, status=status, reason=reason).blanked()


def _analyse(
    units: Units, site: Site, assets: pd.DataFrame, part_lives: pd.DataFrame, shapes: pd.Series
) -> Frames:
    lived, basis = units.with_part_lives(part_lives)
    lives = lived.lives()
    is_hidden = is_wear_hidden(lives, basis == UNKNOWN_POSITIONS)
    between, repairs = _Fitted(lives, is_hidden), _Fitted(units.repair_times())
    is_replaced, step_share = units.is_replaced(assets), units.step_shares(between.lives)
    is_part = is_replaced | units.keys["level"].isin(["subsystem", "mode", "problem"]).to_numpy()
    _try_limited(between, is_replaced)
    weibull, is_stated = _try_stated(between, shapes[units.keys.index].mask(is_hidden).to_numpy())
    is_doubtful = is_part & (step_share == 0) & (between.best_p_value < _CLEAR_MISFIT)
    mixtures = _mixtures(units, between, (is_replaced | is_doubtful) & ~is_stated)

    figures = {name: weibull.columns()[name] for name in ("shape", "scale_h", "shape_lower", "shape_upper")}
    # A stated shape is no evidence, and takes no part in the control of false discoveries.
    lower, upper = np.where(is_stated, np.nan, [figures["shape_lower"], figures["shape_upper"]])
    evidence = units.frame(
        {
            **figures,
            "distribution": np.array([*(fit.distribution for fit in between.fits), None])[between.best],
            "fit_p_value": between.best_p_value,
            "step_share": step_share,
            "wear_p_value": wear_p_values(lower, upper, step_share, ~is_part),
            "is_replaced": is_replaced,
            "life_basis": basis,
            "is_wear_hidden": is_hidden,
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
        "replacements": replacement_options(
            units, between.lives, weibull, between.fits, between.best, cost_ratios
        ),
    }


def _try_limited(fitted: _Fitted, is_replaced: np.ndarray) -> None:
    """Only parts that outlasted every failure can show that some are spared. The evidence must be strong."""
    lives = fitted.lives
    outlasted = lives.units.sum(lives.count * lives.is_open)
    is_tried = is_replaced & (np.minimum(lives.failures, outlasted) >= FEWEST_FOR_LIMITED)
    if is_tried.any():
        limited = life.fit_limited_weibull(lives.emptied(~is_tried))
        gain = np.fmin.reduce([bic(fit) for fit in fitted.fits]) - bic(limited)
        fitted.add(limited, is_tried, (gain > STRONG_BIC_GAIN) & ~limited.is_extrapolated)


def _try_stated(fitted: _Fitted, shapes: np.ndarray) -> tuple[life.LifeFit, np.ndarray]:
    """The Weibull fit to act on, and the units in which it has the stated shape."""
    free, is_tried = fitted.fits[life.DISTRIBUTIONS.index("weibull")], ~np.isnan(shapes)
    if not is_tried.any():
        return free, is_tried
    stated = life.fit_weibayes(fitted.lives.emptied(~is_tried), np.nan_to_num(shapes, nan=1.0))
    is_ruled_out = is_contradicted(stated, free)
    is_used = stated.is_ok & ~is_ruled_out
    reason = np.where(is_ruled_out, "The failures rule this shape out, so it is not used.", stated.reason)
    fitted.add(replace(stated, reason=reason), is_tried, is_used)
    return free.updated(is_used, stated.only(is_used)), is_used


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
