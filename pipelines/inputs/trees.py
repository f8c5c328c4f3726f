"""A tree that is ready to answer, whatever its source, and what the register gives the events of one."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from wearline.models.fault_tree import Gate
from wearline.models.fault_tree.answer import Question
from wearline.models.fault_tree.costs import Costing, Failures
from wearline.models.fault_tree.recorded import Recorded, recorded_event
from wearline.pipelines.inputs.named_assets import asset_records
from wearline.pipelines.settings.yaml_file import KeyPath
from wearline.pipelines.site import Site
from wearline.reports.notes import Caveat
from wearline.reports.notes.fault_trees import TOPIC, in_tree
from wearline.transforms.notes import Note
from wearline.transforms.series.tree_events import failures_at, running_ages_h


@dataclass(frozen=True)
class NamedTree:
    """`labels` has every event, and every gate that has a name."""

    name: str
    source: str
    top: str
    gates: dict[str, Gate]
    labels: dict[str, str]
    cost_unit: str | None
    notes: tuple[Note, ...]
    question: Question


def tree_note(tree: str, caveat: Caveat) -> Note:
    return Note(TOPIC, *in_tree(tree, caveat))


def failure_arrays(failures: pd.DataFrame) -> Failures:
    return Failures(*(failures[name].to_numpy(dtype=float) for name in ("count", "cost", "repair_h")))


@dataclass(frozen=True)
class TreeRegister:
    """The tables that events with `assets` read. Nothing is worked out until one does."""

    site: Site
    intervals: pd.DataFrame
    kpis: pd.DataFrame
    chosen_models: pd.DataFrame

    @cached_property
    def costing(self) -> Costing:
        return Costing.of(failure_arrays(self._failures), self.site.settings.costs.downtime_per_h)

    def of(self, keys: KeyPath, names: Sequence[str]) -> Recorded:
        if not names:
            return Recorded()
        assets = asset_records(self.site, keys, names, self.kpis, self.chosen_models)
        ages_h = np.array([self._ages_h.get(name, 0) for name in assets.name])
        own = self._failures[self._failures["unit"].isin(names)]
        return recorded_event(assets, ages_h, failure_arrays(own), self.costing)

    @cached_property
    def _failures(self) -> pd.DataFrame:
        return failures_at(self.intervals, "asset")

    @cached_property
    def _ages_h(self) -> pd.Series:
        return running_ages_h(self.intervals)
