"""The probability of a basic event: arithmetic on numbers and parameters, or a law of the mission time."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field

from wearline.transforms.errors import InputError
from wearline.transforms.open_psa.elements import Element
from wearline.transforms.open_psa.names import Names

_MOST_NESTED = 100
_PLAIN_UNITS = ("bool", "int", "float", "hours", "hours-1", "demands")


def _glm(on_demand: float, failure_rate: float, repair_rate: float, time_h: float) -> float:
    both = failure_rate + repair_rate
    return on_demand + (failure_rate / (both or 1) - on_demand) * -math.expm1(-both * time_h)


_OPERATIONS: dict[str, Callable[..., float]] = {
    "neg": lambda value: -value,
    "add": lambda *terms: sum(terms),
    "sub": lambda first, *rest: first - sum(rest),
    "mul": lambda *factors: math.prod(factors),
    "div": lambda first, *rest: first / math.prod(rest),
    "pow": math.pow,
    "exp": math.exp,
    "log": lambda value: math.log(value),
    "sqrt": math.sqrt,
    "exponential": lambda failure_rate, time_h: -math.expm1(-failure_rate * time_h),
    "GLM": _glm,
    "Weibull": lambda scale, shape, shift, time: -math.expm1(-math.pow(max(time - shift, 0) / scale, shape)),
}
_LAWS = {
    "exponential": ("failure_rate",),
    "GLM": ("probability on demand", "failure_rate", "repair_rate"),
    "Weibull": ("scale_h", "shape", "time shift"),
}


@dataclass(frozen=True)
class Law:
    """A probability, or a failure rate and perhaps a repair rate, or a Weibull scale and shape."""

    probability: float | None = None
    failure_rate: float | None = None
    repair_rate: float | None = None
    scale_h: float | None = None
    shape: float | None = None


@dataclass
class Expressions:
    parameters: Names
    _values: dict[str, float] = field(default_factory=dict)

    def law(self, event: str, element: Element, scope: str) -> Law:
        if element.tag in _LAWS and element.children and element.children[-1].tag == "system-mission-time":
            return self._law_of_time(event, element, scope)
        probability = self._value(element, scope, ())
        if not 0 <= probability <= 1:
            cause = f"the probability of `{event}` is {probability:g}, which is outside 0 to 1"
            raise InputError(element.place, cause, "Give a share, like 0.05 for 5%.")
        return Law(probability)

    def _law_of_time(self, event: str, element: Element, scope: str) -> Law:
        keys = _LAWS[element.tag]
        arguments = [self._value(child, scope, ()) for child in element.exactly(len(keys) + 1)[:-1]]
        given = dict(zip(keys, arguments, strict=True))
        for key in ("probability on demand", "time shift"):
            if given.pop(key, 0):
                cause = f"a {key} in the <{element.tag}> of `{event}` is not supported"
                raise InputError(element.place, cause, "Make it 0, or give the time as a number.")
        for key, value in given.items():
            if value < 0 or (value == 0 and element.tag == "Weibull"):
                raise InputError(element.place, f"the {key} of `{event}` is {value:g}", "Make it positive.")
        return Law(**given)

    def _value(self, element: Element, scope: str, within: tuple[str, ...]) -> float:
        """`within` holds the parameters and operations being worked out."""
        if len(within) > _MOST_NESTED:
            raise InputError(element.place, f"expressions nest over {_MOST_NESTED} deep", "Give the number.")
        if element.tag == "parameter":
            return self._parameter(element, scope, within)
        if element.tag not in ("float", "int", *_OPERATIONS):
            raise element.unsupported("Use a number, arithmetic, <exponential>, <GLM> or <Weibull>.")
        arguments = [self._value(child, scope, (*within, f"<{element.tag}>")) for child in element.children]
        try:
            operation = _OPERATIONS.get(element.tag)
            value = operation(*arguments) if operation else float(element.required("value"))
        except (ArithmeticError, TypeError, ValueError):
            value = math.nan
        if not math.isfinite(value):
            cause = f"<{element.tag}> gives no number from {arguments or element.attributes.get('value')!r}"
            raise InputError(element.place, cause, "Check its values, and write decimals with a point.")
        return value

    def _parameter(self, reference: Element, scope: str, within: tuple[str, ...]) -> float:
        name = self.parameters.resolve(reference, scope)
        definition = self.parameters.definitions[name]
        if name in within:
            raise InputError(reference.place, f"the parameter `{name}` is in a cycle", "Give it a number.")
        if (unit := definition.element.attributes.get("unit", "float")) not in _PLAIN_UNITS:
            cause = f"the unit `{unit}` of the parameter `{name}` is not supported"
            raise InputError(definition.element.place, cause, "Give it in hours, or per hour.")
        if name not in self._values:
            self._values[name] = self._value(
                definition.element.exactly(1)[0], definition.scope, (*within, name)
            )
        return self._values[name]
