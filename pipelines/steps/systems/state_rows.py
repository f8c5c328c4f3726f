"""The rows of a system's states and transitions."""

from collections import defaultdict

from wearline.models import markov
from wearline.pipelines.steps.systems.study import Rows, Study, finite

MAX_LISTED_STATES = 2000


def state_rows(study: Study) -> Rows:
    model, states = study.model, study.base.states
    if isinstance(model, markov.Diagram) and (states is None or states > MAX_LISTED_STATES):
        return
    found = markov.state_figures(model)
    for at, name in enumerate(found.names):
        row = {
            "state": name,
            "is_up": found.is_up[at],
            "activities": ", ".join(study.system.states.get(name, [])) or None,
            "probability": found.probabilities[at],
            "sojourn_h": finite(found.sojourn_h[at]),
            "method": found.method,
        }
        yield "system_states", row
    chances = dict(found.next_state.todok().items())
    timings: dict[tuple[int, int], list[str]] = defaultdict(list)
    if isinstance(model, markov.StateModel):
        for move in model.transitions:
            timings[model.position[move.source], model.position[move.target]].append(_timing(move))
    else:
        timings |= {
            way: [f"{chance / found.sojourn_h[way[0]]:.6g} an hour"] for way, chance in chances.items()
        }
    for (source, target), timing in sorted(timings.items()):
        chance = float(f"{chances.get((source, target), 0):.12g}") if found.sojourn_h[source] > 0 else None
        way = {"from_state": found.names[source], "to_state": found.names[target]}
        yield "system_transitions", way | {"timing": "; ".join(timing), "probability": chance}


def _timing(move: markov.Transition) -> str:
    time = move.time
    if time.phases == 1:
        return f"{1 / time.mean_h:.6g} an hour"
    shape = "" if time.distribution == "fixed" else f" ({time.shape:.6g}), mean"
    return f"{time.distribution}{shape} {time.mean_h:.6g} h" + (f", clock {move.clock}" if move.clock else "")
