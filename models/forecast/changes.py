"""Whether the latest stretch of days differs from the one before by more than bursts and drift explain."""

from dataclasses import dataclass

import numpy as np

from wearline.models.comparisons import dispersion_of, excess_p_value

FALSE_DISCOVERY_RATE = 0.05
# With fewer failures in both stretches together, no change could pass the test.
LEAST_FAILURES = 8
# Earlier stretches show how far totals drift, and the parts of a stretch how bursty they are.
_STRETCHES, _PARTS = 8, 4


@dataclass(frozen=True)
class Changes:
    """Each unit's totals. `before` is scaled to the time in service of `after`, and `both` is not."""

    before: np.ndarray
    after: np.ndarray
    both: np.ndarray
    p_value: np.ndarray
    is_in_both: np.ndarray


def part_edges(after_days: int, before_days: int) -> np.ndarray:
    """The edges of every stretch's parts, in days from the end of the period."""
    stretch_edges = np.append(-after_days - before_days * np.arange(_STRETCHES)[::-1], 0)
    return np.interp(np.arange(_STRETCHES * _PARTS + 1) / _PARTS, np.arange(_STRETCHES + 1), stretch_edges)


def changes_in(parts: np.ndarray, squares: np.ndarray, exposure: np.ndarray) -> Changes:
    """By unit and part: the sum of its failures' sizes, the sum of their squares, and its time in service."""
    exposure = np.broadcast_to(exposure, parts.shape)
    totals, days = (values.reshape(len(parts), -1, _PARTS).sum(axis=2) for values in (parts, exposure))
    before, after, latest = totals[:, -2], totals[:, -1], slice(-2 * _PARTS, None)
    with np.errstate(divide="ignore", invalid="ignore"):
        due_share = days[:, -1] / days[:, -2:].sum(axis=1)
        scaled_before = before * days[:, -1] / days[:, -2]
        # Even at a steady rate, a total varies this much because its failures differ in size.
        steady = squares[:, latest].sum(axis=1) / (before + after)
    bursts = dispersion_of(parts[:, latest], exposure[:, latest])
    drifts = dispersion_of(totals[:, :-1], days[:, :-1])
    dispersion = np.fmax(steady, np.maximum(bursts, drifts))
    rise = excess_p_value(after, before, due_share, dispersion)
    fall = excess_p_value(before, after, 1 - due_share, dispersion)
    p_value = np.minimum(2 * np.minimum(rise, fall), 1)
    return Changes(scaled_before, after, before + after, p_value, (due_share > 0) & (due_share < 1))
