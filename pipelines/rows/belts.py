"""The rows of a belt model: its forms, their tests, and their lives and reliability by size."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from wearline.models.mixture import BeltFit, BeltModel
from wearline.models.mixture.belt_curves import reliability_grid
from wearline.models.mixture.size_line import SizeLine
from wearline.pipelines.inputs.belts import Belts
from wearline.transforms.series.units import stacked


def belt_frames(belts: Belts, model: BeltModel) -> Iterator[tuple[str, pd.DataFrame]]:
    line = model.line
    shared = {
        "unit": belts.unit,
        "n": belts.failures,
        "size_attribute": belts.size_attribute,
        "size_intercept_h": line.intercept_h,
        "size_slope": line.slope,
        "size_r": line.correlation,
        "size_t": line.t_statistic,
        "size_p_value": line.p_value,
        "is_scaled": line.is_used,
    }
    fits = pd.DataFrame([{"method": method, **vars(fit), **shared} for method, fit in model.fits.items()])
    yield "mixture_fits", fits.drop(columns=["is_competing", "tests"])
    tests = [
        {"method": method, "part": part, **{name: values[0] for name, values in vars(test).items()}}
        for method, fit in model.fits.items()
        for part, test in fit.tests.items()
        if np.isfinite(test.p_value[0])
    ]
    yield "mixture_tests", pd.DataFrame(tests).assign(unit=belts.unit)
    keys = {"unit": belts.unit} | ({} if belts.size_attribute else {"size": np.nan})
    if fitted := {method: fit for method, fit in model.fits.items() if fit.status == "ok"}:
        for table, rows in (("mixture_sizes", _size_rows), ("mixture_reliability", _reliability_rows)):
            yield (
                table,
                stacked([rows(fit, line).assign(method=name, **keys) for name, fit in fitted.items()]),
            )


def _size_rows(fit: BeltFit, line: SizeLine) -> pd.DataFrame:
    factors = line.wear_factor(line.sizes)
    observed = {"size": line.sizes, "wear_failures": line.failures, "observed_wear_life_h": line.mean_life_h}
    return pd.DataFrame(
        observed | {"mean_life_h": fit.mean_life_h(factors), "wear_life_h": fit.wear_life_h(factors)}
    )


def _reliability_rows(fit: BeltFit, line: SizeLine) -> pd.DataFrame:
    size, age_h, reliability = reliability_grid(fit, line)
    return pd.DataFrame({"size": size, "age_h": age_h, "reliability": reliability})
