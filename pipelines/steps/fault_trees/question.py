"""A tree with all that is needed to answer it, whatever its source."""

from dataclasses import dataclass, field

from wearline.models.fault_tree import Event, Gate
from wearline.models.fault_tree.events import Improvement, Measure
from wearline.models.fault_tree.solved import SolvedTree
from wearline.transforms.notes import Note


@dataclass(frozen=True)
class Question:
    """`labels` has every event, and every gate that has a name. `events` has those of `tree` alone.

    `curves` has the chance at each time of those events that follow a formula of their own. In `events`, such
    a one has its chance at the last time.
    """

    name: str
    source: str
    top: str
    gates: dict[str, Gate]
    labels: dict[str, str]
    tree: SolvedTree
    events: dict[str, Event]
    times_h: list[float]
    measure: Measure
    improvement: Improvement | None
    cost_unit: str | None
    prices: dict[str, float] = field(default_factory=dict)
    budget: float | None = None
    notes: tuple[Note, ...] = ()
    curves: dict[str, list[float]] = field(default_factory=dict)

    @property
    def main_step(self) -> int:
        """The time that decisions are for: the coming shift of a rolling list, and otherwise the last."""
        if self.improvement == "maintain":
            return int(self.times_h[0] == 0 and len(self.times_h) > 1)
        return len(self.times_h) - 1


def tree_note(tree: str, text: str, is_warning: bool = False) -> Note:
    return Note("Fault trees", f"In {tree}, {text}", is_warning)
