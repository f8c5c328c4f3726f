"""The availability that a diagram had, by the recorded failures of its blocks."""

from dataclasses import dataclass

import numpy as np

from wearline.models.markov.diagram import Diagram


@dataclass(frozen=True)
class RecordedStops:
    """`edges_h` has the stops' starts above their ends, within `window_h`, and `block` their blocks' places.

    `running_share` is the share of its time up for which the system ran.
    """

    block: np.ndarray
    edges_h: np.ndarray
    window_h: float
    running_share: float


def observed_availability(diagram: Diagram, stops: RecordedStops) -> float | None:
    """As in the model, time counts only while the system runs or is stopped by failures."""
    moments_h, columns = np.unique(stops.edges_h, return_inverse=True)
    changes = np.zeros((len(diagram.blocks), len(moments_h)), dtype=np.int16)
    np.add.at(changes, (stops.block, columns.reshape(stops.edges_h.shape)), [[1], [-1]])
    is_up, _ = diagram.status(changes.cumsum(axis=1, dtype=np.int16))
    down_h = float(np.diff(moments_h) @ ~is_up[:-1])
    up_h = (stops.window_h - down_h) * stops.running_share
    return up_h / (up_h + down_h) if up_h + down_h > 0 else None
