"""Puts names beside points so that none covers another."""

import unicodedata
from typing import Any

import numpy as np
from matplotlib.transforms import Bbox

_SIZE_PT = 7
_SIDES = ((1, 0), (-1, 0), (0, 1), (0, -1), (1, 1), (-1, -1), (1, -1), (-1, 1))


def label_points(axis: Any, x: np.ndarray, y: np.ndarray, names: list[str]) -> None:
    """Name the first points, in order. One with no free side goes without."""
    to_points = 72 / axis.figure.dpi
    points = axis.transData.transform(np.column_stack([x, y])) * to_points
    frame = Bbox(axis.bbox.get_points() * to_points)
    taken = [Bbox.from_bounds(across - 2.5, up - 2.5, 5, 5) for across, up in points]
    for name, point, place in zip(names, points, zip(x, y, strict=True), strict=False):
        width = _SIZE_PT * sum(
            1.0 if unicodedata.east_asian_width(letter) in "WF" else 0.6 for letter in name
        )
        size = np.array([width, _SIZE_PT + 1])
        for side in _SIDES:
            offset = 4 * np.array(side)
            box = Bbox.from_bounds(*(point + offset + (np.array(side) - 1) * size / 2), *size)
            if frame.count_contains(box.corners()) == 4 and not box.count_overlaps(taken):
                taken.append(box)
                align = {
                    "ha": ("center", "left", "right")[side[0]],
                    "va": ("center", "bottom", "top")[side[1]],
                }
                axis.annotate(
                    name, place, xytext=offset, textcoords="offset points", fontsize=_SIZE_PT, **align
                )
                break
