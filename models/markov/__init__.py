"""Availability of a system, described as a block diagram or as named states. Times are hours.

Each solver answers exactly where it can, simulates where it can't, and says which it did.
"""

from wearline.models.markov.diagram import Block, Diagram, Group
from wearline.models.markov.durations import Duration
from wearline.models.markov.results import Curves, FirstFailure, LongRun, StateFigures, UnsolvableError
from wearline.models.markov.solve import curves, first_failure, long_run, state_figures
from wearline.models.markov.states import State, StateModel, Transition

__all__ = [
    "Block",
    "Curves",
    "Diagram",
    "Duration",
    "FirstFailure",
    "Group",
    "LongRun",
    "State",
    "StateFigures",
    "StateModel",
    "Transition",
    "UnsolvableError",
    "curves",
    "first_failure",
    "long_run",
    "state_figures",
]
