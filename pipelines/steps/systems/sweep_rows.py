"""The rows of a system's sweeps: one parameter, or two against each other."""

import math
from itertools import product

from pydantic import ValidationError

from wearline.models import markov
from wearline.models.markov.sensitivity import variant
from wearline.models.markov.solve import Model
from wearline.pipelines.steps.systems.study import Rows, Study, finite, profit
from wearline.transforms.errors import InputError


def sweep_rows(study: Study) -> Rows:
    sweeps = study.system.sweeps
    study.check_affordable("sweeps", sum(math.prod(map(len, sweep.values())) for sweep in sweeps))
    for position, sweep in enumerate(sweeps):
        names = dict(zip(("parameter", "other_parameter"), sweep, strict=False))
        for point in product(*(sorted(set(values)) for values in sweep.values())):
            model, rewards = _swept(study, position, dict(zip(sweep, point, strict=True)))
            result = variant(model, study.base)
            figures = {
                "sweep": position + 1,
                "availability": result.availability,
                "mttff_h": finite(markov.first_failure(model).mean_h),
                "profit_per_h": profit(rewards, result.fractions),
                "method": result.method,
                "margin": result.margin,
            }
            yield "system_sweeps", names | dict(zip(("value", "other_value"), point, strict=False)) | figures


def _swept(study: Study, position: int, changed: dict[str, float]) -> tuple[Model, dict[str, float]]:
    """The model and its rewards at one point of a sweep."""
    try:
        values = study.system.values(**changed)
        return study.model_with(values), study.rewards_per_h(values)
    except ValidationError:
        cause = "a parameter has no finite value"
    except InputError as error:
        cause = error.cause
    point = " and ".join(f"{name} = {value:g}" for name, value in changed.items())
    raise study.refusal(("sweeps", position), f"with {point}, {cause}", "Take that value out of the sweep.")
