"""The gates and basic events of a model. Whatever could change a result and is not understood is refused."""

from dataclasses import dataclass
from pathlib import Path
from typing import Literal

from wearline.transforms.errors import InputError
from wearline.transforms.open_psa.elements import Element, read_elements
from wearline.transforms.open_psa.expressions import Expressions, Law
from wearline.transforms.open_psa.names import Names

_CONTAINERS = ("define-fault-tree", "define-component", "model-data")
_EVENTS = ("define-gate", "define-basic-event", "define-house-event")
_REFERENCES = ("gate", "basic-event", "house-event", "event")
_Kind = Literal["and", "or", "at_least", "not", "xor"]
_PLAIN_GATES: dict[str, _Kind] = {"and": "and", "or": "or", "xor": "xor", "nand": "and", "nor": "or"}


@dataclass(frozen=True)
class Formula:
    """A gate whose inputs are names, or further gates. An empty `and` is true and an empty `or` is false."""

    kind: _Kind
    inputs: tuple["Formula | str", ...] = ()
    least: int | None = None


@dataclass(frozen=True)
class Model:
    """House events are among the `gates`. An event's law is None where the file gives it none."""

    gates: dict[str, Formula | str]
    events: dict[str, Law | None]
    labels: dict[str, str]
    places: dict[str, str]


def read_model(path: Path) -> Model:
    root, names, parameters = read_elements(path), Names(), Names()
    if root.tag not in ("opsa-mef", "open-psa"):
        cause = f"it starts with <{root.tag}>, so it is not an Open-PSA model"
        raise InputError(root.place, cause, "Export the tree as Open-PSA MEF.")
    _gather(root, "", False, names, parameters)
    model, expressions = Model({}, {}, {}, {}), Expressions(parameters)
    for name, definition in names.definitions.items():
        element, scope = definition.element, definition.scope
        model.places[name], model.labels[name] = element.place, " ".join("".join(element.label).split())
        if element.tag == "define-basic-event":
            model.events[name] = (
                expressions.law(name, element.exactly(1)[0], scope) if element.children else None
            )
        elif element.tag == "define-house-event" and not element.children:
            model.gates[name] = Formula("or")
        else:
            model.gates[name] = _formula(element.exactly(1)[0], scope, names)
    return model


def _gather(container: Element, scope: str, is_private: bool, names: Names, parameters: Names) -> None:
    for element in container.children:
        is_hidden = element.attributes.get("role", "private" if is_private else "public") == "private"
        if element.tag in _CONTAINERS:
            inner = scope if element.tag == "model-data" else f"{scope}{element.required('name')}."
            _gather(element, inner, is_hidden, names, parameters)
        elif element.tag in (*_EVENTS, "define-parameter"):
            (names if element.tag in _EVENTS else parameters).define(element, scope, is_hidden)
        else:
            raise element.unsupported(
                "Only fault trees and their data are read. Write it as gates, or remove it."
            )


def _formula(element: Element, scope: str, names: Names) -> Formula | str:
    if element.tag in _REFERENCES:
        element.exactly(0)
        return names.resolve(element, scope)
    if element.tag == "constant":
        return _constant(element)
    if element.tag not in (*_PLAIN_GATES, "not", "atleast", "cardinality", "imply", "iff"):
        raise element.unsupported("Write it with <and>, <or>, <atleast>, <not> or <xor>.")
    if element.tag in ("not", "imply", "iff"):
        element.exactly(1 if element.tag == "not" else 2)
    if not element.children:
        raise InputError(element.place, f"<{element.tag}> has no inputs", "Add them, or remove the gate.")
    return _gate(element, tuple(_formula(child, scope, names) for child in element.children))


def _gate(element: Element, inputs: tuple[Formula | str, ...]) -> Formula:
    match element.tag:
        case "not":
            return Formula("not", inputs)
        case "nand" | "nor":
            return Formula("not", (Formula(_PLAIN_GATES[element.tag], inputs),))
        case "iff":
            return Formula("not", (Formula("xor", inputs),))
        case "imply":
            return Formula("or", (Formula("not", inputs[:1]), inputs[1]))
        case "atleast":
            return Formula("at_least", inputs, _whole(element, "min"))
        case "cardinality":
            least, most = _whole(element, "min"), _whole(element, "max")
            enough = [Formula("at_least", inputs, least)] * (least > 0)
            not_more = [Formula("not", (Formula("at_least", inputs, most + 1),))] * (most < len(inputs))
            return Formula("and", (*enough, *not_more))
    return Formula(_PLAIN_GATES[element.tag], inputs)


def _constant(element: Element) -> Formula:
    if (value := element.required("value")) not in ("true", "false"):
        raise InputError(element.place, f"the constant is `{value}`", "Make it true or false.")
    return Formula("and" if value == "true" else "or")


def _whole(element: Element, attribute: str) -> int:
    value = element.required(attribute)
    if not value.isdecimal() or len(value) > 9:
        raise InputError(element.place, f"`{attribute}` is `{value[:20]}`", "Give a whole number of inputs.")
    return int(value)
