"""How often the 90% Weibull bounds cover the truth, for lives that enter late or end between inspections.

Method: each figure is a share of 10,000 seeded samples, less those with no estimate. Lives have a shape of 2
and a scale of 1,000 h, and each is watched for 900 h, so that about two in three end.
"""

import numpy as np
from measure import show

from wearline.models.life import LifeFit, Lives, fit_life

KINDS = ("truncated", "inspected")
WATCHED_H = 900
Sample = dict[str, np.ndarray]


def partial_sample(kind: str, groups: int, size: int) -> Sample:
    """The arguments of `Lives.of`, with a row for each group.

    In `truncated`, half the parts enter at ages of up to 1,000 h. In `inspected`, each is seen 3 to 8 times.
    """
    random, shape = np.random.default_rng(size), (groups, size)
    entry_h = random.uniform(0, 1000, shape) * (random.random(shape) < 0.5) * (kind == "truncated")
    life_h = np.sqrt(entry_h**2 + random.exponential(1000**2, shape))
    is_failure, last_good_h = life_h < entry_h + WATCHED_H, np.full(shape, np.nan)
    if kind == "inspected":
        step_h = WATCHED_H / random.integers(3, 9, shape)
        last_good_h = np.where(is_failure, life_h // step_h * step_h, np.nan)
        life_h = last_good_h + step_h
    hours = np.where(is_failure, life_h, entry_h + WATCHED_H)
    return {"hours": hours, "is_failure": is_failure, "entry_h": entry_h, "last_good_h": last_good_h}


def fit(sample: Sample) -> LifeFit:
    unit = np.indices(sample["hours"].shape)[0].ravel()
    return fit_life(
        Lives.of(**{name: values.ravel() for name, values in sample.items()}, unit=unit), "weibull"
    )


def main() -> None:
    for kind in KINDS:
        for size in (8, 16, 48):
            fits = fit(partial_sample(kind, 10_000, size))
            fits = fits.only(fits.is_ok)
            for name, lower, truth, upper in (
                ("shape", fits.shape_lower, 2, fits.shape_upper),
                ("scale", fits.scale_lower_h, 1000, fits.scale_upper_h),
                ("B10", fits.b10_lower_h, 1000 * np.sqrt(-np.log(0.9)), fits.b10_upper_h),
            ):
                what = f"Weibull {name}, {kind}, about {fits.n.mean():.0f} failures, %"
                show(what, 100 * np.mean((lower <= truth) & (truth <= upper)), at_least=88, at_most=92)


if __name__ == "__main__":
    main()
