"""The lives, causes and sizes of each entry of `mixtures`, or a refusal by name."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import pandas as pd

from wearline.pipelines.settings.validation import nearest
from wearline.pipelines.site import Site
from wearline.transforms.names import name_key
from wearline.transforms.notes import some
from wearline.transforms.series.life_samples import is_asset_life, life_ages_h


@dataclass(frozen=True)
class Belts:
    """The lives of one class of parts, or of the whole site's, as `fit_belts` takes them."""

    unit: str
    size_attribute: str | None
    failures: int
    cause: np.ndarray
    size: np.ndarray | float
    count: np.ndarray
    hours: np.ndarray
    entry_h: np.ndarray
    last_good_h: np.ndarray


def stated_belts(
    site: Site, events: pd.DataFrame, intervals: pd.DataFrame, assets: pd.DataFrame, attributes: pd.DataFrame
) -> Iterator[Belts]:
    units = set()
    for place, mixture in enumerate(site.settings.mixtures):
        unit, members = _members(site, place, assets)
        if unit in units:
            raise site.refusal(("mixtures", place), f"`{unit}` has two mixtures", "Keep one.")
        units.add(unit)
        lives = intervals[is_asset_life(intervals) & intervals["asset"].isin(members)]
        sizes = _sizes(site, place, lives["asset"].astype(str), attributes) if mixture.size else 1.0
        causes, count = _causes(site, place, lives, events), lives["count"]
        failures = count[lives["is_failure"]].sum()
        yield Belts(unit, mixture.size, failures, causes, sizes, count.to_numpy(), *life_ages_h(lives))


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
