"""Chooses the best method for each question: exact where there is one, else simulation."""

from collections.abc import Sequence
from contextlib import suppress
from functools import lru_cache

import numpy as np

from wearline.models.markov.chain import Chain
from wearline.models.markov.diagram import Diagram
from wearline.models.markov.diagram_chain import diagram_chain, trimmed_chain
from wearline.models.markov.independent import independent_long_run, is_independent
from wearline.models.markov.results import Curves, FirstFailure, LongRun, StateFigures, UnsolvableError
from wearline.models.markov.simulation import estimates
from wearline.models.markov.state_chain import state_chain
from wearline.models.markov.states import StateModel
from wearline.models.markov.transient import chain_curves

Model = Diagram | StateModel


@lru_cache(maxsize=2)
def chain_of(model: Model) -> Chain | None:
    """Kept, since several questions are usually asked of one model in turn."""
    if isinstance(model, StateModel):
        return state_chain(model)
    return diagram_chain(model) or (None if is_independent(model) else trimmed_chain(model))


def long_run(model: Model, *, simulate: bool = False, seed: int = 0) -> LongRun:
    """The share of time in each activity, and how often the system fails, once the start is forgotten."""
    if not simulate:
        with suppress(UnsolvableError):
            if chain := chain_of(model):
                return chain.long_run()
        if isinstance(model, Diagram) and is_independent(model):
            return independent_long_run(model)
    return estimates.long_run(model, seed)


def first_failure(model: Model, *, simulate: bool = False, seed: int = 0) -> FirstFailure:
    """The mean time from the start until the system is first down."""
    with suppress(UnsolvableError):
        if not simulate and (chain := chain_of(model.until_failure())):
            return chain.first_failure()
    return estimates.first_failure(model, seed)


def curves(model: Model, times_h: Sequence[float], *, simulate: bool = False, seed: int = 0) -> Curves:
    """Availability, reliability and the hours in each activity, at each distinct time from the start."""
    times = np.unique(np.asarray(times_h, dtype=float))
    if not (len(times) and times[0] >= 0 and np.isfinite(times).all()):
        raise ValueError("the times are not all zero or more. Give at least one, and none below zero.")
    with suppress(UnsolvableError):
        if not simulate and (chain := chain_of(model)) and not chain.is_averaged:
            return chain_curves(chain, times)
    return estimates.curves(model, times, seed)


def state_figures(model: Model, *, simulate: bool = False, seed: int = 0) -> StateFigures:
    """State and transition probabilities and mean sojourn times. A diagram must be solved exactly."""
    with suppress(UnsolvableError):
        if not simulate and (chain := chain_of(model)) and chain.neglect is None:
            return chain.state_figures()
    if isinstance(model, Diagram):
        raise UnsolvableError(
            "the states of this diagram are too many to list, or its lives are not exponential"
        )
    return estimates.state_figures(model, seed)
