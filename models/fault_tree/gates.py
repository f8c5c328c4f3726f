"""The logic of a fault tree: named gates over named events."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Literal, get_args

GateKind = Literal["and", "or", "at_least", "not", "xor"]


class TreeError(ValueError):
    """A tree that can't be solved. `name` is the gate or event at fault, where there is one."""

    def __init__(self, cause: str, mend: str, name: str | None = None) -> None:
        super().__init__(f"{cause}. {mend}")
        self.cause = cause
        self.mend = mend
        self.name = name


@dataclass(frozen=True)
class Gate:
    """An input is a gate's name or else an event's. `least` is the k of a k-of-n gate.

    An `and` of nothing always occurs and an `or` of nothing never does. A `xor` occurs when an odd
    number of its inputs do.
    """

    kind: GateKind
    inputs: tuple[str, ...]
    least: int | None = None


def walk(top: str, gates: Mapping[str, Gate]) -> list[str]:
    """Every gate and event from `top` down, each once and after its inputs. A cycle is refused."""
    done: dict[str, None] = {}
    path: dict[str, Iterator[str]] = {top: _checked_inputs(top, gates)}
    while path:
        current = next(reversed(path))
        name = next(path[current], None)
        if name is None:
            done[path.popitem()[0]] = None
        elif name in path:
            cycle = " → ".join([*list(path)[list(path).index(name) :], name])
            raise TreeError(f"the gates form a cycle: {cycle}", "Take one of these inputs out.", name)
        elif name not in done:
            path[name] = _checked_inputs(name, gates)
    return list(done)


def _checked_inputs(name: str, gates: Mapping[str, Gate]) -> Iterator[str]:
    if name not in gates:
        return iter(())
    gate = gates[name]
    count = len(gate.inputs)
    if gate.kind not in get_args(GateKind):
        raise TreeError(f"`{gate.kind}` is no kind of gate", f"Use one of {get_args(GateKind)}.", name)
    if gate.kind == "not" and count != 1:
        raise TreeError(f"the NOT gate `{name}` has {count} inputs", "Give it one.", name)
    if gate.kind == "at_least" and not 1 <= (gate.least or 0) <= count:
        cause = f"the gate `{name}` asks for {gate.least} of {count} inputs"
        raise TreeError(cause, f"Ask for 1 to {count}.", name)
    if gate.kind in ("at_least", "xor") and len(set(gate.inputs)) < count:
        twice = next(given for given in gate.inputs if gate.inputs.count(given) > 1)
        raise TreeError(f"the gate `{name}` counts `{twice}` twice", "Name each input once.", name)
    return iter(gate.inputs)
