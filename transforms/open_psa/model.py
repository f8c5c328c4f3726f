"""The gates and basic events of a model. Whatever could change a result and is not understood is refused."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import Literal

from wearline.transforms.errors import InputError
from wearline.transforms.notes import some
from wearline.transforms.open_psa.common_causes import Group
from wearline.transforms.open_psa.elements import Element
from wearline.transforms.open_psa.expressions import Expressions, Law
from wearline.transforms.open_psa.files import read_files
from wearline.transforms.open_psa.names import Names

_CONTAINERS = ("define-fault-tree", "define-component", "model-data")
_EVENTS = ("define-gate", "define-basic-event", "define-house-event")
# Event trees use fault trees and change none, so they are passed over.
_OF_EVENT_TREES = ("define-event-tree", "define-initiating-event", "define-rule")
_REFERENCES = ("gate", "basic-event", "house-event", "event")
_Kind = Literal["and", "or", "at_least", "not", "xor"]
_PLAIN_GATES: dict[str, _Kind] = {"and": "and", "or": "or", "xor": "xor", "nand": "and", "nor": "or"}


@dataclass(frozen=True)
class Formula:
    """A gate whose inputs are names, or further gates. An empty `and` is true and an empty `or` is false."""

    kind: _Kind
    inputs: tuple["Formula | str", ...] = ()
    least: int | None = None


@dataclass
class Model:
    """House events are among the `gates`. An event's law is None where the file gives it none.

    A member of a common-cause group is the event that it fails alone. `used` has the tags of all definitions
    and expressions.
    """

    gates: dict[str, Formula | str] = field(default_factory=dict)
    events: dict[str, Law | None] = field(default_factory=dict)
    labels: dict[str, str] = field(default_factory=dict)
    places: dict[str, str] = field(default_factory=dict)
    common_causes: set[str] = field(default_factory=set)
    used: set[str] = field(default_factory=set)


def read_model(paths: Iterable[Path]) -> Model:
    reader = _Reader()
    for root in read_files(paths).values():
        reader.gather(root, "", False)
    return reader.read()


class _Reader:
    def __init__(self) -> None:
        self.model, self.names = Model(), Names()
        self.expressions = Expressions(Names(), self.model.used)
        self.groups: list[Group] = []
        self.causes_of: dict[str, list[str]] = {}

    def gather(self, container: Element, scope: str, is_private: bool) -> None:
        for element in container.children:
            self.model.used.add(element.tag)
            is_hidden = element.attributes.get("role", "private" if is_private else "public") == "private"
            if element.tag in _CONTAINERS:
                inner = scope if element.tag == "model-data" else f"{scope}{element.required('name')}."
                self.gather(element, inner, is_hidden)
            elif element.tag in _EVENTS:
                self.names.define(element, scope, is_hidden)
            elif element.tag == "define-parameter":
                self.expressions.parameters.define(element, scope, is_hidden)
            elif element.tag == "define-CCF-group":
                members = [
                    self.names.define(one, scope, is_hidden) for one in element.only("members").children
                ]
                self.groups.append(Group(element, scope, members))
            elif element.tag not in _OF_EVENT_TREES:
                mend = "Only fault trees and their data are read. Write it as gates, or remove it."
                raise element.unsupported(mend)

    def read(self) -> Model:
        model = self.model
        for group in self.groups:
            self._add_causes(group)
        for name, definition in self.names.definitions.items():
            element, scope = definition.element, definition.scope
            if name in self.causes_of:
                continue
            model.places[name], model.labels[name] = element.place, " ".join("".join(element.label).split())
            if element.tag == "define-basic-event":
                law = self.expressions.law(name, element.exactly(1)[0], scope) if element.children else None
                model.events[name] = law
            elif element.tag == "define-house-event" and not element.children:
                model.gates[name] = Formula("or")
            else:
                model.gates[name] = _formula(element.exactly(1)[0], partial(self._input, scope=scope))
        return model

    def _add_causes(self, group: Group) -> None:
        for members, law in group.causes(self.expressions).items():
            if len(members) == 1:
                name, label = members[0], f"{members[0]} alone"
            else:
                name, label = f"[{' '.join(members)}]", f"Common cause of {some(members)}"
                self.model.common_causes.add(name)
            if len(members) > 1 and name in self.names.definitions:
                raise InputError(group.element.place, f"`{name}` is defined twice", "Rename the event.")
            self.model.events[name], self.model.labels[name] = law, label
            self.model.places[name] = group.element.place
            for member in members:
                self.causes_of.setdefault(member, []).append(name)

    def _input(self, reference: Element, scope: str) -> str:
        """To a gate, a member of a group has failed when any of its causes has occurred."""
        name = self.names.resolve(reference, scope)
        if name not in self.causes_of:
            return name
        gate = f"{name}/any cause"
        self.model.gates[gate], self.model.labels[gate] = Formula("or", tuple(self.causes_of[name])), name
        return gate


def _formula(element: Element, input_named: Callable[[Element], str]) -> Formula | str:
    if element.tag in _REFERENCES:
        element.exactly(0)
        return input_named(element)
    if element.tag == "constant":
        return Formula("and" if element.truth() else "or")
    if element.tag not in (*_PLAIN_GATES, "not", "atleast", "cardinality", "imply", "iff"):
        raise element.unsupported("Write it with <and>, <or>, <atleast>, <not> or <xor>.")
    if element.tag in ("not", "imply", "iff"):
        element.exactly(1 if element.tag == "not" else 2)
    if not element.children:
        raise InputError(element.place, f"<{element.tag}> has no inputs", "Add them, or remove the gate.")
    return _gate(element, tuple(_formula(child, input_named) for child in element.children))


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
            return Formula("at_least", inputs, element.whole("min"))
        case "cardinality":
            least, most = element.whole("min"), element.whole("max")
            if least > most:
                raise InputError(element.place, f"`min` is {least} and `max` is {most}", "Swap them.")
            enough = [Formula("at_least", inputs, least)] * (least > 0)
            not_more = [Formula("not", (Formula("at_least", inputs, most + 1),))] * (most < len(inputs))
            return Formula("and", (*enough, *not_more))
    return Formula(_PLAIN_GATES[element.tag], inputs)
