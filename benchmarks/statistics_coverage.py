"""Do the 90% bounds cover 90% of the time, and does the deciding trend test keep to its 5%?

Method: each figure is a share of 10,000 seeded samples, so its own error is about 0.3 points. Lives are
complete; or a test of twice as many parts is stopped at the last wanted failure; or a test of many parts is
timed to expect that many; or each part is withdrawn at a random time, and parts are drawn until enough have
failed. A power-law record ends at a failure, or at the time by which that many are expected. Samples with no
estimate are left out, and so is a case in which nine in ten have none.
Trendless records have Weibull gaps, and begin either new or long before observation.
"""

import numpy as np
from measure import show
from scipy import stats

from wearline.models.groups import Groups
from wearline.models.life import Lives, fit_life
from wearline.models.life.ridge import named
from wearline.models.maintenance import age_replacement, age_replacement_range
from wearline.models.trend import Histories, fit_power_law, lewis_robinson_test
from wearline.models.trend.power_law import present_rate

SAMPLES = 10_000
FAILURES = (5, 10, 30)
SHAPE = 2.0
LEAST_FITTED_SHARE = 0.1


def censored(random: np.random.Generator, lives: np.ndarray, failures: int, censoring: str) -> Lives:
    """From a row of uncensored lives for each sample."""
    if censoring == "complete":
        lives, limits = lives[:, :failures], np.full((1, 1), np.inf)
    elif censoring == "stopped":
        lives = lives[:, : 2 * failures]
        limits = np.sort(lives)[:, [failures - 1]]
    elif censoring == "timed":
        limits = np.quantile(lives, failures / lives.shape[1])
    else:
        limits = random.uniform(0, 2 * np.median(lives), lives.shape)
    is_failure = lives <= limits
    is_drawn = (censoring != "random") | (is_failure.cumsum(axis=1) - is_failure < failures)
    return Lives.of(np.minimum(lives, limits)[is_drawn], is_failure[is_drawn], unit=np.nonzero(is_drawn)[0])


def show_coverage(what: str, truth: np.ndarray | float, lower: np.ndarray, upper: np.ndarray) -> None:
    is_inside = (lower <= truth) & (truth <= upper)
    show(f"{what}, %", 100 * is_inside[~np.isnan(lower)].mean(), at_least=88, at_most=92)


def life_coverage(random: np.random.Generator, failures: int, censoring: str) -> None:
    size, case = (SAMPLES, 4 * failures + 20), f"{failures} failures, {censoring}"
    fit = fit_life(censored(random, random.weibull(SHAPE, size), failures, censoring))
    show_coverage(f"Weibull shape, {case}", SHAPE, fit.shape_lower, fit.shape_upper)
    show_coverage(f"Weibull scale, {case}", 1, fit.scale_lower_h, fit.scale_upper_h)
    show_coverage(f"Weibull B10, {case}", (-np.log(0.9)) ** (1 / SHAPE), fit.b10_lower_h, fit.b10_upper_h)
    best_age = age_replacement(SHAPE, 1, 0.2).interval_h
    show_coverage(f"Replacement age, {case}", best_age, *age_replacement_range(fit.uncertainty, 0.2))
    fit = fit_life(censored(random, random.lognormal(0, 0.7, size), failures, censoring), "lognormal")
    show_coverage(f"Lognormal shape, {case}", 0.7, fit.shape_lower, fit.shape_upper)
    show_coverage(f"Lognormal median, {case}", 1, fit.scale_lower_h, fit.scale_upper_h)
    fit = fit_life(censored(random, random.exponential(1, size), failures, censoring), "exponential")
    show_coverage(f"Exponential mean, {case}", 1, fit.scale_lower_h, fit.scale_upper_h)


def other_life_coverage(random: np.random.Generator, failures: int, censoring: str) -> None:
    size, case = (SAMPLES, 4 * failures + 20), f"{failures} failures, {censoring}"
    truths = {
        "gamma": (stats.gamma(3), {"shape": 3, "scale_h": 1}),
        "truncated_normal": (stats.truncnorm(-2.5, np.inf, 2.5), {"location_h": 2.5, "scale_h": 1}),
        "weibull3": (stats.weibull_min(SHAPE, 1), {"shape": SHAPE, "location_h": 1, "scale_h": 1}),
    }
    for name, (life, figures) in truths.items():
        fit = fit_life(censored(random, life.ppf(random.random(size)), failures, censoring), name)
        if fit.is_ok.mean() < LEAST_FITTED_SHARE:
            continue
        for figure, truth in (figures | {"b10_h": life.ppf(0.1)}).items():
            bounds = (getattr(fit, field) for field in named(figure, (None, None)))
            show_coverage(f"{name} {figure}, {case}", truth, *bounds)


def observed(
    ages: np.ndarray, failures: int, end: float | None, assets: int = 1, is_new: bool = True
) -> Histories:
    """From a row of failure ages for each asset, cut at a failure or at a set time."""
    is_seen = (ages > 0) & ((ages > 0).cumsum(axis=1) <= failures if end is None else ages <= end)
    series, units = Groups(is_seen.sum(axis=1)), Groups(np.full(len(ages) // assets, assets))
    end_h = series.last(ages[is_seen]) if end is None else np.full(len(ages), end)
    return Histories(
        ages[is_seen], series, units, end_h, np.full(len(ages), end is None), np.full(len(ages), is_new)
    )


def power_law_coverage(random: np.random.Generator, failures: int, is_timed: bool) -> None:
    ages = random.exponential(1, (SAMPLES, 4 * failures + 20)).cumsum(axis=1) ** (1 / SHAPE)
    histories = observed(ages, failures, failures ** (1 / SHAPE) if is_timed else None)
    case = f"{failures} failures, ended at a {'time' if is_timed else 'failure'}"
    fit, rate = fit_power_law(histories), SHAPE * histories.end_h ** (SHAPE - 1)
    show_coverage(f"Power-law shape, {case}", SHAPE, fit.beta_lower, fit.beta_upper)
    show_coverage(f"Present rate, {case}", rate, *present_rate(histories)[1:])
    is_inside = (fit.mtbf_now_lower_h <= 1 / rate) & (1 / rate <= fit.mtbf_now_upper_h)
    show(f"Crow's exact present MTBF, {case}, %", 100 * is_inside[fit.is_ok].mean(), at_least=88)


def false_alarms(random: np.random.Generator, shape: float, failures: int, assets: int) -> float:
    """The worst share over the ways in which observation can begin and end."""
    gaps = random.weibull(shape, (SAMPLES * min(assets, 4), 5 * failures + 60))
    ages, shares = (gaps / gaps.mean()).cumsum(axis=1), []
    for start in (0, 15):
        for end in (None, failures):
            test = lewis_robinson_test(observed(ages - start, failures, end, assets, is_new=not start))
            shares.append((test.guarded_p_value[test.is_ok] < 0.05).mean())
    return max(shares)


def main() -> None:
    random = np.random.default_rng(1)
    for failures in FAILURES:
        for censoring in ("complete", "stopped", "timed", "random"):
            life_coverage(random, failures, censoring)
        for is_timed in (False, True):
            power_law_coverage(random, failures, is_timed)
    for assets in (1, 10):
        for failures in FAILURES:
            for shape in (0.6, 1, 2, 3):
                what = f"False trends, {assets} asset(s) of {failures} failures, gaps of shape {shape}, %"
                show(what, 100 * false_alarms(random, shape, failures, assets), at_most=7)
    for failures in (*FAILURES, 100):
        for censoring in ("complete", "stopped", "timed", "random"):
            other_life_coverage(random, failures, censoring)


if __name__ == "__main__":
    main()
