"""Fault trees: exact probability, minimal cut sets, importance, and where an improvement pays most."""

from wearline.models.fault_tree.cut_sets import find_cut_sets
from wearline.models.fault_tree.events import Event, Life
from wearline.models.fault_tree.gates import Gate, TreeError
from wearline.models.fault_tree.importance import measure_importance
from wearline.models.fault_tree.purchase import best_purchase
from wearline.models.fault_tree.ranking import event_chances, rank_events
from wearline.models.fault_tree.solved import solve
from wearline.models.fault_tree.stability import rank_stability

__all__ = [
    "Event",
    "Gate",
    "Life",
    "TreeError",
    "best_purchase",
    "event_chances",
    "find_cut_sets",
    "measure_importance",
    "rank_events",
    "rank_stability",
    "solve",
]
