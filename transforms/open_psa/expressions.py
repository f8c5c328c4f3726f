"""The probability of a basic event: a number, a life, or some other formula of the mission time."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field

from wearline.transforms.errors import InputError
from wearline.transforms.open_psa.elements import Element
from wearline.transforms.open_psa.names import Names
from wearline.transforms.open_psa.operations import OPERATIONS

_MOST_NESTED = 100
_PLAIN_UNITS = ("bool", "int", "float", "hours", "hours-1", "demands")
_TIME = "system-mission-time"
_LIVES = {
    "exponential": ("failure_rate",),
    "GLM": ("on_demand", "failure_rate", "repair_rate"),
    "Weibull": ("scale_h", "shape", "shift_h"),
}


@dataclass(frozen=True)
class Curve:
    """A probability `at` each mission time. Where it allows for repairs, it is an unavailability."""

    at: Callable[[float], float]
    has_repairs: bool


@dataclass(frozen=True)
class Law:
    """A probability, or a failure rate and perhaps a repair rate, or a Weibull life, or else a curve."""

    probability: float | None = None
    failure_rate: float | None = None
    repair_rate: float | None = None
    scale_h: float | None = None
    shape: float | None = None
    curve: Curve | None = None


@dataclass
class Expressions:
    """`used` gathers the tags of every expression that was read."""

    parameters: Names
    used: set[str] = field(default_factory=set)
    _values: dict[tuple[str, float], float] = field(default_factory=dict)

    def law(self, event: str, element: Element, scope: str) -> Law:
        return self._life(event, element, scope) or self.share_of(event, element, scope, 1)

    def share_of(self, event: str, element: Element, scope: str, share: float) -> Law:
        """The law of an event whose probability is a share of the expression's."""

        def at(time_h: float) -> float:
            return share * self._probability(f"probability of `{event}`", element, scope, time_h)

        tags = self._tags(element, scope)
        if _TIME not in tags:
            return Law(at(0))
        return Law(curve=Curve(at, not tags.isdisjoint(("GLM", "periodic-test"))))

    def factor(self, group: str, element: Element, scope: str) -> float:
        if _TIME in self._tags(element, scope):
            raise InputError(element.place, f"a factor of `{group}` changes with time", "Give a number.")
        return self._probability(f"factor of `{group}`", element, scope, 0)

    def _probability(self, noun: str, element: Element, scope: str, time_h: float) -> float:
        probability = self._value(element, scope, time_h, ())
        if not 0 <= probability <= 1:
            cause = f"the {noun} is {probability:g}, which is outside 0 to 1"
            raise InputError(element.place, cause, "Give a share, like 0.05 for 5%.")
        return probability

    def _life(self, event: str, element: Element, scope: str) -> Law | None:
        """The expression as a life that starts new at time 0, if it is one. Such an event can be improved."""
        if not (keys := _LIVES.get(element.tag)):
            return None
        *children, time = element.exactly(len(keys) + 1)
        if time.tag != _TIME or any(_TIME in self._tags(child, scope) for child in children):
            return None
        given = {key: self._value(child, scope, 0, ()) for key, child in zip(keys, children, strict=True)}
        if given.pop("on_demand", 0) or given.pop("shift_h", 0):
            return None
        for key, value in given.items():
            if value < 0 or (value == 0 and element.tag == "Weibull"):
                raise InputError(element.place, f"the {key} of `{event}` is {value:g}", "Make it positive.")
        return Law(curve=None, **given)

    def _tags(self, element: Element, scope: str) -> set[str]:
        """The tags in an expression and in the parameters that it rests on."""
        tags, visited, waiting = set(), set(), [(element, scope)]
        while waiting:
            element, scope = waiting.pop()
            tags.add(element.tag)
            if (
                element.tag == "parameter"
                and (name := self.parameters.resolve(element, scope)) not in visited
            ):
                visited.add(name)
                definition = self.parameters.definitions[name]
                element, scope = definition.element, definition.scope
            waiting += [(child, scope) for child in element.children]
        self.used |= tags
        return tags

    def _value(self, element: Element, scope: str, time_h: float, within: tuple[str, ...]) -> float:
        """`within` holds the parameters and operations being worked out."""

        def value_of(child: Element) -> float:
            return self._value(child, scope, time_h, (*within, f"<{element.tag}>"))

        if len(within) > _MOST_NESTED:
            raise InputError(element.place, f"expressions nest over {_MOST_NESTED} deep", "Give the number.")
        match element.tag:
            case "system-mission-time":
                _check_unit(element, "the mission time")
                return time_h
            case "parameter":
                return self._parameter(element, scope, time_h, within)
            case "bool":
                return element.truth()
            case "ite":
                condition, then, otherwise = element.exactly(3)
                return value_of(then if value_of(condition) else otherwise)
            case "switch" if element.children:
                cases = (case.exactly(2) for case in element.children[:-1])
                return value_of(next((then for when, then in cases if value_of(when)), element.children[-1]))
            case "histogram" if element.children:
                bins = (part for one in element.children[1:] for part in one.exactly(2))
                return _result(element, [value_of(child) for child in (element.children[0], *bins)])
        return _result(element, [value_of(child) for child in element.children])

    def _parameter(self, reference: Element, scope: str, time_h: float, within: tuple[str, ...]) -> float:
        name = self.parameters.resolve(reference, scope)
        definition = self.parameters.definitions[name]
        if name in within:
            raise InputError(reference.place, f"the parameter `{name}` is in a cycle", "Give it a number.")
        for element in (definition.element, reference):
            _check_unit(element, f"the parameter `{name}`")
        if (name, time_h) not in self._values:
            (expression,) = definition.element.exactly(1)
            self._values[name, time_h] = self._value(expression, definition.scope, time_h, (*within, name))
        return self._values[name, time_h]


def _check_unit(element: Element, noun: str) -> None:
    if (unit := element.attributes.get("unit", "float")) not in _PLAIN_UNITS:
        cause = f"the unit `{unit}` of {noun} is not supported"
        raise InputError(element.place, cause, "Give it in hours, or per hour.")


def _result(element: Element, arguments: list[float]) -> float:
    operation = OPERATIONS.get(element.tag)
    if not operation and element.tag not in ("float", "int"):
        raise element.unsupported("Use a number, arithmetic, a deviate, or a law like <exponential>.")
    try:
        value = float(operation(*arguments) if operation else element.required("value"))
    except (ArithmeticError, TypeError, ValueError):
        value = math.nan
    if not math.isfinite(value):
        cause = f"<{element.tag}> gives no number from {arguments or element.attributes.get('value')!r}"
        raise InputError(element.place, cause, "Check its values, and write decimals with a point.")
    return value
