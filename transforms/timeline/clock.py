"""An asset's operating clock: scheduled time less its stops, or hours that were measured."""

from dataclasses import dataclass

import numpy as np

from wearline.transforms.timeline.period import HOUR_MS
from wearline.transforms.timeline.schedules import HourCurve
from wearline.transforms.timeline.spans import Spans, sort_keys


@dataclass(frozen=True)
class Clock:
    """`measured` holds hours from coefficients or meters, which already allow for stops.

    `hours_per_day` is set where the schedule says how long each day's work is, but not when.
    `stands_with` gives each asset the one under which `stopped` has its stops: a line's machines share them.
    """

    scheduled: HourCurve
    measured: HourCurve | None
    hours_per_day: float | None
    stopped: Spans
    stands_with: np.ndarray | None = None

    def lost_h(self, asset: np.ndarray, start_ms: np.ndarray, end_ms: np.ndarray) -> np.ndarray:
        """The scheduled hours that stops over these spans take."""
        if self.hours_per_day is None:
            return self.scheduled.at(asset, end_ms) - self.scheduled.at(asset, start_ms)
        days, rest_h = np.divmod((end_ms - start_ms) / HOUR_MS, 24)
        return days * self.hours_per_day + np.minimum(rest_h, self.hours_per_day)

    def operating_h(self, asset: np.ndarray, moments_ms: np.ndarray) -> np.ndarray:
        """The reading of each asset's clock. Only differences between one asset's readings mean anything."""
        reading = self.scheduled.at(asset, moments_ms) - self._lost_before_h(asset, moments_ms)
        if self.measured is None:
            return reading
        is_measured = self.measured.profile_of_asset[asset] >= 0
        return np.where(is_measured, self.measured.at(asset, moments_ms), reading)

    def _lost_before_h(self, asset: np.ndarray, moments_ms: np.ndarray) -> np.ndarray | float:
        stopped = self.stopped
        if not len(stopped.group):
            return 0.0
        asset = asset if self.stands_with is None else self.stands_with[asset]
        limits = stopped.start_ms.min() - 1, stopped.end_ms.max()
        keys = sort_keys(stopped.group, stopped.start_ms, *limits)
        begun = np.searchsorted(keys, sort_keys(asset, np.clip(moments_ms, *limits), *limits), side="right")
        totals = np.append(0, np.cumsum(self.lost_h(stopped.group, stopped.start_ms, stopped.end_ms)))
        last = np.maximum(begun - 1, 0)
        is_inside = (begun > 0) & (stopped.group[last] == asset) & (moments_ms < stopped.end_ms[last])
        lost_h, inside = totals[begun], np.flatnonzero(is_inside)
        so_far_h = self.lost_h(asset[inside], stopped.start_ms[last[inside]], moments_ms[inside])
        lost_h[inside] = totals[last[inside]] + so_far_h
        return lost_h
