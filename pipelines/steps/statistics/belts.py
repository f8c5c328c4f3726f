"""The step that fits the belt model to each class that the `mixtures` setting names."""

import numpy as np
import pandas as pd

from wearline.models.mixture import BeltFit, BeltModel, fit_belts
from wearline.pipelines.settings.statistics import Mixture
from wearline.pipelines.settings.validation import nearest
from wearline.pipelines.site import Site
from wearline.pipelines.step import Outputs, step
from wearline.pipelines.steps.statistics.units import Frames, life_ages_h, stacked
from wearline.pipelines.tables.mixtures import MIXTURE_FITS, MIXTURE_RELIABILITY, MIXTURE_SIZES, MIXTURE_TESTS
from wearline.transforms.names import name_key
from wearline.transforms.notes import some

_MOST_CURVES = 12
_CURVE_AGES = 50


@step("statistics", MIXTURE_FITS, MIXTURE_TESTS, MIXTURE_SIZES, MIXTURE_RELIABILITY)
def mixture_fits(
    site: Site,
    events: pd.DataFrame,
    intervals: pd.DataFrame,
    assets: pd.DataFrame,
    asset_attributes: pd.DataFrame,
) -> Outputs:
    """One form of the sudden-and-wear model for one class of parts, such as conveyor belts."""
    made: dict[str, Frames] = {}
    for place, mixture in enumerate(site.settings.mixtures):
        unit, members = _members(site, place, assets)
        if unit in made:
            raise site.refusal(("mixtures", place), f"`{unit}` has two mixtures", "Keep one.")
        is_life = (intervals["level"] == "asset") & intervals["is_from_new"] & (intervals["operating_h"] > 0)
        lives = intervals[is_life & intervals["asset"].isin(members)]
        sizes = _sizes(site, place, lives["asset"].astype(str), asset_attributes) if mixture.size else 1.0
        (age_h, entry_h, last_good_h), causes = life_ages_h(lives), _causes(site, place, lives, events)
        model = fit_belts(age_h, causes, sizes, lives["count"], entry_h=entry_h, last_good_h=last_good_h)
        tables = _tables(model, mixture, failures=lives["count"][lives["is_failure"]].sum())
        made[unit] = {name: table.assign(unit=unit) for name, table in tables.items()}
    names = next(iter(made.values()), {})
    return {
        name: stacked([tables[name].set_axis([0] * len(tables[name])) for tables in made.values()])
        for name in names
    }


def _spelling(name: str, known: list[str]) -> str | None:
    return next((each for each in known if name_key(each) == name_key(name)), None)


def _members(site: Site, place: int, assets: pd.DataFrame) -> tuple[str, pd.Series]:
    wanted = site.settings.mixtures[place].asset_class
    if wanted is None:
        return site.name, assets["asset"]
    classes = [str(name) for name in assets["class"].dropna().unique()]
    if (name := _spelling(wanted, classes)) is None:
        mend = (
            f"The nearest is `{nearest(wanted, classes)}`."
            if classes
            else "Leave `class` out to take every asset."
        )
        raise site.refusal(("mixtures", place, "class"), f"no asset has the class `{wanted}`", mend)
    return name, assets["asset"][assets["class"] == name]


def _sizes(site: Site, place: int, asset: pd.Series, attributes: pd.DataFrame) -> np.ndarray:
    wanted, keys = str(site.settings.mixtures[place].size), ("mixtures", place, "size")
    headers = [str(name) for name in attributes["attribute"].unique()]
    if (header := _spelling(wanted, headers)) is None:
        mend = (
            f"The nearest is `{nearest(wanted, headers)}`."
            if headers
            else "Add it to the file named in `assets`."
        )
        raise site.refusal(keys, f"the asset list has no column `{wanted}`", mend)
    cells = attributes[attributes["attribute"] == header]
    sizes = asset.map(dict(zip(cells["asset"], cells["number"], strict=True))).astype(float)
    if sizes.isna().any():
        cause = f"`{header}` is not a number for {some(asset[sizes.isna()].unique())}"
        raise site.refusal(keys, cause, "Make every cell of that column a plain number in the asset list.")
    return sizes.to_numpy()


def _causes(site: Site, place: int, lives: pd.DataFrame, events: pd.DataFrame) -> np.ndarray:
    """A list that matches no mode, while some modes are in neither list, is taken for a misspelling."""
    mixture, modes = site.settings.mixtures[place], [str(mode) for mode in lives["mode"].dropna().unique()]
    lists = {"sudden": mixture.sudden, "gradual": mixture.gradual}
    found = {cause: [mode for mode in modes if _spelling(mode, names)] for cause, names in lists.items()}
    unlisted = sorted(set(modes) - {*found["sudden"], *found["gradual"]})
    for cause, names in lists.items():
        if names and not found[cause] and unlisted:
            mend = f"The modes in neither list are {some(unlisted)}."
            raise site.refusal(("mixtures", place, cause), f"no failure has the mode `{names[0]}`", mend)
    # With one list, every other recorded mode is of the other kind. With none, the vocabulary decides.
    if bool(mixture.sudden) != bool(mixture.gradual):
        found["gradual" if mixture.sudden else "sudden"] = unlisted
    elif not mixture.sudden:
        found = {cause: list(events["mode"][events["onset"] == cause].dropna().unique()) for cause in lists}
    conditions = [~lives["is_failure"], *(lives["mode"].isin(names) for names in found.values())]
    return np.select(conditions, ["censored", *found], "unknown")


def _tables(model: BeltModel, mixture: Mixture, failures: int) -> Frames:
    line = model.line
    shared = {
        "n": failures,
        "size_attribute": mixture.size,
        "size_intercept_h": line.intercept_h,
        "size_slope": line.slope,
        "size_r": line.correlation,
        "size_t": line.t_statistic,
        "size_p_value": line.p_value,
        "is_scaled": line.is_used,
    }
    fits = pd.DataFrame([{"method": method, **vars(fit), **shared} for method, fit in model.fits.items()])
    tests = [
        {"method": method, "part": part, **{name: values[0] for name, values in vars(test).items()}}
        for method, fit in model.fits.items()
        for part, test in fit.tests.items()
        if np.isfinite(test.p_value[0])
    ]
    fitted = {method: fit for method, fit in model.fits.items() if fit.status == "ok"}
    by_size = {
        name: stacked(
            [rows(model, fit).assign(method=method) for method, fit in fitted.items()] or [pd.DataFrame()]
        )
        for name, rows in (("mixture_sizes", _size_rows), ("mixture_reliability", _reliability_rows))
    }
    if not mixture.size:
        by_size = {name: table.assign(size=np.nan) for name, table in by_size.items()}
    return {
        "mixture_fits": fits.drop(columns=["is_competing", "tests"]),
        "mixture_tests": pd.DataFrame(tests),
        **by_size,
    }


def _size_rows(model: BeltModel, fit: BeltFit) -> pd.DataFrame:
    line, factors = model.line, model.line.wear_factor(model.line.sizes)
    observed = {"size": line.sizes, "wear_failures": line.failures, "observed_wear_life_h": line.mean_life_h}
    return pd.DataFrame(
        observed | {"mean_life_h": fit.mean_life_h(factors), "wear_life_h": fit.wear_life_h(factors)}
    )


def _reliability_rows(model: BeltModel, fit: BeltFit) -> pd.DataFrame:
    """Round ages up to the end of the largest size's life, for a spread of the sizes."""
    sizes = model.line.sizes
    sizes = sizes[np.unique(np.linspace(0, len(sizes) - 1, _MOST_CURVES).round().astype(int))]
    rough_h = (fit.wear_life_h() + 2.5 * fit.wear_sd_h) / _CURVE_AGES
    steps_h = 10 ** np.floor(np.log10(rough_h)) * np.array([1, 2, 2.5, 5, 10])
    ages_h = np.arange(0, _CURVE_AGES * rough_h, steps_h[steps_h >= rough_h][0])
    size, age_h = (grid.ravel() for grid in np.meshgrid(sizes, ages_h, indexing="ij"))
    reliability = np.clip(fit.reliability(age_h, model.line.wear_factor(size)), 0, 1)
    return pd.DataFrame({"size": size, "age_h": age_h, "reliability": reliability})
