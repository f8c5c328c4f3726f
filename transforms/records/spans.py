"""The time from a stop's start to its end, across midnights, offsets and clock changes."""

from dataclasses import dataclass, replace

import numpy as np

from wearline.transforms.records.dates import Stamps
from wearline.transforms.values.durations import agrees
from wearline.transforms.values.moments import DAY_S, HOUR_S
from wearline.transforms.values.zones import instants


@dataclass(frozen=True)
class Spans:
    """`hours` is from clock to clock where `is_exact`, and else from date to date.

    An end `is_undated` if it has no date, or one that wasn't moved on at midnight. It `is_moved` if it is
    taken to be on a later day than written.
    """

    started_s: np.ndarray
    ended_s: np.ndarray
    hours: np.ndarray
    has_clock: np.ndarray
    is_exact: np.ndarray
    is_undated: np.ndarray
    is_moved: np.ndarray
    is_midnight: np.ndarray

    def dated_by(self, stated_h: np.ndarray) -> "Spans":
        """A stated duration tells on which day an undated end falls."""
        moved_h = self.hours + 24 * np.round((stated_h - self.hours) / 24)
        is_moved = self.is_undated & (moved_h != self.hours) & (moved_h > 0) & agrees(stated_h, moved_h)
        # From 11:30 to 1:15 with a stated 1.75 h ends in the afternoon, and not in the night.
        is_afternoon = self.is_moved & agrees(stated_h, self.hours - 12)
        hours = np.select([is_moved, is_afternoon], [moved_h, self.hours - 12], self.hours)
        # An end of 00:00 on the start's own day was never filled in.
        is_unfilled = self.is_undated & self.is_midnight & (hours < 0)
        return replace(
            self,
            hours=np.where(is_unfilled, np.nan, hours),
            is_exact=self.is_exact & ~is_unfilled,
            is_moved=(self.is_moved & ~is_afternoon) | (is_moved & (moved_h > self.hours)),
        )


def measure(start: Stamps, end: Stamps, zone: str | None, site_offset_s: float) -> Spans:
    # An export that puts 00:00 after every date has no times of day.
    has_real_clocks = (start.clock_s % DAY_S > 0).any() or (end.clock_s % DAY_S > 0).any()
    has_clock = ~np.isnan(start.clock_s) & has_real_clocks
    is_exact = has_clock & ~np.isnan(end.clock_s)
    is_time_only = is_exact & np.isnan(end.day_s)
    is_next_day = is_time_only & (end.clock_s < start.clock_s)
    start_local_s = start.day_s + np.where(has_clock, start.clock_s, 0)
    end_day_s = np.where(is_time_only, start.day_s + DAY_S * is_next_day, end.day_s)
    end_local_s = end_day_s + np.where(is_exact, end.clock_s, 0)
    started_s = instants(start_local_s, start.offset_s - site_offset_s, zone)
    ended_s = instants(end_local_s, end.offset_s - site_offset_s, zone)
    if (ended_s < started_s).any():
        in_repeated_hour = instants(end_local_s, end.offset_s - site_offset_s, zone, is_summer=False)
        ended_s = np.where(ended_s < started_s, in_repeated_hour, ended_s)
    hours = np.where(is_exact, ended_s - started_s, end.day_s - start.day_s) / HOUR_S
    is_undated = is_time_only | (is_exact & (hours < 0) & (end.day_s == start.day_s))
    return Spans(started_s, ended_s, hours, has_clock, is_exact, is_undated, is_next_day, end.clock_s == 0)
