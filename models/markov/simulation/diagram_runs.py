"""Runs of a block diagram, unit by unit, with Weibull lives and exponential repairs."""

import math
from collections.abc import Iterator

import numpy as np

from wearline.models.markov.diagram import Block, Diagram
from wearline.models.markov.results import UnsolvableError
from wearline.models.markov.simulation.runs import Stay, run_count

MAX_CLOCKS = 5000


class DiagramRuns:
    """Each part of each unit has a clock: the life left in it, or the repair work left once it has failed.

    A block runs its first working units and keeps the rest spare. A repair renews the failed part alone.
    Parts start at a random point of their lives, as in a plant that has been running for long.
    """

    def __init__(self, diagram: Diagram, seed: int, effort: float = 1) -> None:
        units = [(row, unit) for row, block in enumerate(diagram.blocks) for unit in _units_of(block)]
        lives = [(number, *life) for number, (_, unit) in enumerate(units) for life in unit]
        if len(lives) > MAX_CLOCKS:
            raise UnsolvableError(f"it has over {MAX_CLOCKS:,} units")
        self.diagram = diagram
        self.random = np.random.default_rng(seed)
        self.block_of_unit = np.array([row for row, _ in units])
        self.unit_of_part, self.shapes, self.scales_h = map(np.array, zip(*lives, strict=True))
        self.first_unit = np.searchsorted(self.block_of_unit, self.block_of_unit)
        self.needed = diagram.column("needed")[self.block_of_unit]
        self.spare_factor = diagram.column("spare_factor")[self.block_of_unit]
        with np.errstate(divide="ignore"):
            self.repair_h = 1 / diagram.column("repair_rate")[:, 0]

        self.count = run_count(len(lives), effort)
        self.activities: tuple[str, ...] = ("up", "repair", "down")
        self.parts = diagram.names
        self.settling_h = float(8 * self.repair_h.max())

    def stays(self) -> Iterator[Stay]:
        runs = np.arange(self.count)
        clocks = self._lives_left()
        is_broken = np.zeros(clocks.shape, dtype=bool)
        is_unit_failed = np.zeros((len(self.block_of_unit), self.count), dtype=bool)
        failed = np.zeros((len(self.parts), self.count), dtype=np.int32)
        while True:
            is_up, is_culprit = self.diagram.status(failed)
            wear, is_attended = self._unit_speeds(is_unit_failed, failed, is_up, is_culprit)
            speeds = wear[self.unit_of_part] + (is_broken & is_attended[self.unit_of_part])
            with np.errstate(divide="ignore"):
                waits = clocks / speeds
            parts = waits.argmin(axis=0)
            hours = waits[parts, runs]
            is_repairing = failed[np.isfinite(self.repair_h)].any(axis=0)
            yield Stay(hours, np.vstack([is_up, is_repairing, ~is_up, is_culprit]))

            is_moving = np.isfinite(hours)
            clocks -= speeds * np.where(is_moving, hours, 0)
            parts, moved = parts[is_moving], runs[is_moving]
            units, breaks = self.unit_of_part[parts], ~is_broken[parts, moved]
            is_broken[parts, moved] = is_unit_failed[units, moved] = breaks
            failed[self.block_of_unit[units], moved] += np.where(breaks, 1, -1)
            draws = self.random.exponential(size=len(moved))
            clocks[parts, moved] = np.where(
                breaks,
                self.repair_h[self.block_of_unit[units]] * draws,
                self.scales_h[parts] * draws ** (1 / self.shapes[parts]),
            )

    def _lives_left(self) -> np.ndarray:
        """The life in progress at a random moment is drawn in proportion to its length, and cut anywhere."""
        size = (len(self.shapes), self.count)
        powers = 1 / self.shapes[:, None]
        return (
            self.scales_h[:, None]
            * self.random.gamma(1 + powers, size=size) ** powers
            * self.random.random(size)
        )

    def _unit_speeds(
        self, is_unit_failed: np.ndarray, failed: np.ndarray, is_up: np.ndarray, is_culprit: np.ndarray
    ) -> tuple[np.ndarray, np.ndarray]:
        """How fast each unit wears, and whether a crew is at it if it has failed."""
        failed_before = is_unit_failed.cumsum(axis=0, dtype=np.int32) - is_unit_failed
        failed_before -= failed_before[self.first_unit]
        working_before = (np.arange(len(self.first_unit)) - self.first_unit)[:, None] - failed_before
        is_wearing = ~is_unit_failed & (is_up | self.diagram.fails_when_stopped)
        wear = np.where(working_before < self.needed, 1.0, self.spare_factor) * is_wearing
        return wear, failed_before < self.diagram.crews_at_work(failed, is_culprit)[self.block_of_unit]


def _units_of(block: Block) -> list[list[tuple[float, float]]]:
    """The Weibull shape and scale of each part of each unit."""
    lives = [(life.shape if life.distribution == "weibull" else 1.0, life.scale_h) for life in block.lives]
    lives = lives or [(1.0, 1 / block.failure_rate if block.failure_rate else math.inf)]
    return [lives] if block.units == 1 else [[lives[unit % len(lives)]] for unit in range(block.units)]
