"""The rows of some units' life distributions. `keys` names the units, in the order of the arrays."""

import numpy as np
import pandas as pd

from wearline.models.units.lives import Candidates, LifeAnalysis, Mixtures
from wearline.reports.notes.choices import HIDDEN_WEAR
from wearline.transforms.series.units import stacked, unit_frame


def life_frames(keys: pd.DataFrame, found: LifeAnalysis, life_basis: np.ndarray) -> dict[str, pd.DataFrame]:
    between, repairs, weibull = found.between_failures, found.repairs, found.weibull.columns()
    of_failures = _fit_rows(keys, "tbf", between, np.ones(len(keys), dtype=bool))
    of_failures.loc[of_failures.index.isin(keys.index[found.is_wear_hidden]), "reason"] = HIDDEN_WEAR
    evidence = {name: value for name, value in vars(found).items() if isinstance(value, np.ndarray)}
    evidence |= {name: weibull[name] for name in ("shape", "scale_h", "shape_lower", "shape_upper")}
    evidence |= {
        "fit_p_value": between.best_p_value,
        "life_basis": life_basis,
        "has_part_lives": pd.notna(life_basis),
    }
    return {
        "life_fits": stacked([of_failures, _fit_rows(keys, "ttr", repairs, repairs.lives.failures > 0)]),
        "life_curves": stacked([_curve_rows(keys, "tbf", between), _curve_rows(keys, "ttr", repairs)]),
        "life_mixtures": _mixture_rows(keys, found.mixtures),
        "life_evidence": unit_frame(keys, evidence),
    }


def _fit_rows(keys: pd.DataFrame, series: str, fitted: Candidates, is_kept: np.ndarray) -> pd.DataFrame:
    censored = np.rint(fitted.lives.parts - fitted.lives.failures).astype(np.int64)
    frames = []
    for place, (fit, test) in enumerate(zip(fitted.fits, fitted.tests, strict=True)):
        columns = {
            "series": series,
            "distribution": fit.distribution,
            "censored": censored,
            **fit.columns(),
            "is_best": fitted.best == place,
            "chi_square": test.chi_square,
            "fit_p_value": test.p_value,
            "ks_distance": fitted.curve.points.distance(fitted.at_points[place]),
        }
        frame = unit_frame(keys, columns)[is_kept & fitted.is_tried[place]]
        frames.append(frame if fit.failing_share is None else frame.replace(np.inf, np.nan))
    return stacked(frames)


def _curve_rows(keys: pd.DataFrame, series: str, fitted: Candidates) -> pd.DataFrame:
    points = fitted.curve.points
    lasting = {
        "ended_share_before": points.before,
        "ended_share": points.reliability,
        "ended_share_lower": points.upper,
        "ended_share_upper": points.lower,
        "fitted_share": np.choose(points.units.spread(fitted.best) + 1, [np.nan, *fitted.at_points]),
    }
    shares = {name: np.clip(1 - values, 0, 1) for name, values in lasting.items()}
    label = pd.Categorical([series], ["tbf", "ttr"]).repeat(len(points.age_h))
    unit = points.units.owners()
    seen = {"from_h": points.from_h[unit], "is_inspected": fitted.lives.is_inspected[unit]}
    return unit_frame(keys, {"series": label, "age_h": points.age_h, **shares, **seen}, unit)


def _mixture_rows(keys: pd.DataFrame, mixtures: Mixtures) -> pd.DataFrame:
    frames = []
    for family, fit in mixtures.fits.items():
        columns = {"distribution": family, "is_preferred": mixtures.is_preferred[family], **fit.columns()}
        frames.append(unit_frame(keys, columns, mixtures.is_tried))
    return stacked(frames)
