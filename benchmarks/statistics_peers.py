"""Times the peers' Weibull fits for `statistics_speed.py`, which runs this in the peers' own environment.

Each peer fits every group with its own 90% bounds, after one fit to warm up. Its seconds and its estimates
go to a file. Lives with entries or inspections go to lifelines alone.
"""

import sys
import time
import warnings

import numpy as np


def by_lifelines(hours: np.ndarray, is_failure: np.ndarray) -> tuple[float, float]:
    from lifelines import WeibullFitter

    fit = WeibullFitter(alpha=0.1).fit(hours, is_failure)
    return fit.rho_, fit.lambda_


def by_lifelines_in_part(
    hours: np.ndarray, is_failure: np.ndarray, entry_h: np.ndarray, last_good_h: np.ndarray
) -> tuple[float, float]:
    from lifelines import WeibullFitter

    fit = WeibullFitter(alpha=0.1)
    if np.isnan(last_good_h).all():
        fit.fit(hours, is_failure, entry=entry_h)
    else:
        fit.fit_interval_censoring(np.fmin(last_good_h, hours), np.where(is_failure, hours, np.inf))
    return fit.rho_, fit.lambda_


def by_reliability(hours: np.ndarray, is_failure: np.ndarray) -> tuple[float, float]:
    from reliability.Fitters import Fit_Weibull_2P

    quietly = {"show_probability_plot": False, "print_results": False}
    fit = Fit_Weibull_2P(failures=hours[is_failure], right_censored=hours[~is_failure], CI=0.9, **quietly)
    return fit.beta, fit.alpha


def by_surpyval(hours: np.ndarray, is_failure: np.ndarray) -> tuple[float, float]:
    from surpyval import Weibull

    fit = Weibull.fit(hours, c=(~is_failure).astype(int))
    fit.param_cb("alpha", alpha_ci=0.1)
    fit.param_cb("beta", alpha_ci=0.1)
    return fit.params[1], fit.params[0]


def by_relife(hours: np.ndarray, is_failure: np.ndarray) -> tuple[float, float]:
    from relife.lifetime_models import Weibull

    fit = Weibull().fit(hours, event=is_failure)
    shape, rate = fit.get_params()
    return shape, 1 / rate


def main(sample_file: str, result_file: str) -> None:
    warnings.simplefilter("ignore")
    sample, results = np.load(sample_file), {}
    groups = list(zip(*sample.values(), strict=True))
    peers = {
        "lifelines": by_lifelines,
        "reliability": by_reliability,
        "surpyval": by_surpyval,
        "relife": by_relife,
    }
    if "entry_h" in sample:
        peers = {"lifelines": by_lifelines_in_part}
    for name, peer in peers.items():
        peer(*groups[0])
        began = time.process_time()
        results[name] = np.array([peer(*group) for group in groups], dtype=float).reshape(-1, 2)
        results[f"{name}_seconds"] = time.process_time() - began
    np.savez(result_file, **results)


if __name__ == "__main__":
    main(*sys.argv[1:])
