"""Matches the `weibull_shapes` of the settings to the site's units."""

import numpy as np
import pandas as pd

from wearline.pipelines.settings.validation import nearest
from wearline.pipelines.site import Site
from wearline.transforms.names import name_key


def stated_shapes(site: Site, keys: pd.DataFrame) -> pd.Series:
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
