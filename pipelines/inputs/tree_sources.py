"""A stated tree's gates and events as written in the settings, a file, or a system's block diagram."""

from dataclasses import dataclass, field, replace

import pandas as pd

from wearline.models.fault_tree import Event, Gate, Life
from wearline.models.fault_tree.events import Standby
from wearline.pipelines.settings.fault_trees import FaultTree, Logic
from wearline.pipelines.settings.systems import Block, Structure, System
from wearline.pipelines.settings.validation import nearest
from wearline.pipelines.settings.yaml_file import KeyPath
from wearline.pipelines.site import Site
from wearline.reports.notes import Caveat
from wearline.reports.notes import fault_trees as words
from wearline.transforms.errors import InputError
from wearline.transforms.notes import some
from wearline.transforms.open_psa.expressions import Curve, Law
from wearline.transforms.open_psa.model import Formula, read_model
from wearline.transforms.open_psa.operations import DEVIATE_MEANS

MOST_UNITS_IN_STANDBY = 50
_CAVEATS_OF_TAGS = {
    words.DEVIATES_AT_MEANS: set(DEVIATE_MEANS),
    words.PERIODIC_TESTS: {"periodic-test"},
    words.EVENT_TREES_UNSOLVED: {"define-event-tree"},
}


@dataclass
class Draft:
    """A tree before the settings' `events` and the register fill it in.

    An event is None until something says how likely it is, or while it is one of the `curves`. The units of
    a block take their settings from the entry that `blocks` names, and their costs from the block's `assets`.
    """

    source: str
    place: str
    top: str = ""
    gates: dict[str, Gate] = field(default_factory=dict)
    events: dict[str, Event | None] = field(default_factory=dict)
    labels: dict[str, str] = field(default_factory=dict)
    places: dict[str, str] = field(default_factory=dict)
    blocks: dict[str, str] = field(default_factory=dict)
    assets: dict[str, list[str]] = field(default_factory=dict)
    curves: dict[str, Curve] = field(default_factory=dict)
    common_causes: set[str] = field(default_factory=set)
    caveats: list[Caveat] = field(default_factory=list)

    def add_gate(self, name: str, formula: Formula | str) -> str:
        """Add a gate and those nested in it. Every name that users wrote must be in `labels` by now."""
        if isinstance(formula, str):
            formula = Formula("or", (formula,))
        inputs = [
            given if isinstance(given, str) else self.add_gate(self.unused(f"{name}/{position}"), given)
            for position, given in enumerate(formula.inputs, 1)
        ]
        self.gates[name] = Gate(formula.kind, tuple(inputs), formula.least)
        return name

    def unused(self, name: str) -> str:
        return self.unused(f"{name}'") if name in self.labels or name in self.gates else name

    def set_top(self, name: str, formula: Formula | str) -> None:
        self.top = formula if isinstance(formula, str) else self.add_gate(self.unused(name), formula)
        self.labels.setdefault(self.top, name)

    def place_of(self, name: str | None) -> str:
        """Where a gate or event is written, or else the gate that it is nested in."""
        while name and name not in self.places:
            name = name.rpartition("/")[0]
        return self.places.get(name or "", self.place)


def draft_of(site: Site, keys: KeyPath, stated: FaultTree, system_blocks: pd.DataFrame) -> Draft:
    if stated.file:
        return _from_file(site, keys, stated)
    if stated.system:
        return _from_system(site, (*keys, "system"), stated, system_blocks)
    return _from_settings(site, keys, stated)


def unknown_name(site: Site, keys: KeyPath, noun: str, name: str, known: list[str]) -> InputError:
    suggestion = nearest(name, known)
    mend = f"Define it, or mend the name: the nearest is `{suggestion}`." if suggestion else "Define it."
    return site.refusal(keys, f"the {noun} `{name}` is not defined", mend)


def _from_settings(site: Site, keys: KeyPath, stated: FaultTree) -> Draft:
    draft = Draft("settings", site.settings_file.place((*keys, "top")), events=dict.fromkeys(stated.events))
    draft.labels = {name: name for name in (*stated.gates, *stated.events)}
    known = dict(draft.labels)

    def formula(logic: Logic, at: KeyPath) -> Formula | str:
        if logic.name:
            if logic.name not in known:
                raise unknown_name(site, at, "event or gate", logic.name, list(known))
            return logic.name
        ((key, inputs),) = logic.forms.items()
        nested = tuple(formula(given, (*at, key, position)) for position, given in enumerate(inputs))
        return Formula("at_least" if key == "of" else key, nested, logic.at_least)

    for name, logic in stated.gates.items():
        draft.places[name] = site.settings_file.place((*keys, "gates", name))
        if name in stated.events:
            raise InputError(draft.places[name], f"`{name}` is both a gate and an event", "Rename one.")
        draft.add_gate(name, formula(logic, (*keys, "gates", name)))
    assert stated.top is not None
    draft.set_top(stated.name, formula(stated.top, (*keys, "top")))
    return draft


def _from_file(site: Site, keys: KeyPath, stated: FaultTree) -> Draft:
    paths = [site.file((*keys, "file"), name) for name in stated.file]
    model = read_model(paths)
    draft = Draft("file", str(paths[0]), places=model.places, common_causes=model.common_causes)
    draft.labels = {name: label or name for name, label in model.labels.items()}
    draft.events = {name: _event_of(law) if law else None for name, law in model.events.items()}
    draft.curves = {name: law.curve for name, law in model.events.items() if law and law.curve}
    draft.caveats = [caveat for caveat, tags in _CAVEATS_OF_TAGS.items() if not model.used.isdisjoint(tags)]
    for name, formula in model.gates.items():
        draft.add_gate(name, formula)
    if not draft.gates:
        raise InputError(draft.place, "it defines no gate", "List the file of the gates under `file` too.")
    if stated.top and stated.top.name not in model.gates:
        raise unknown_name(site, (*keys, "top"), "gate", stated.top.name or "", list(model.gates))
    used = {given for gate in draft.gates.values() for given in gate.inputs}
    tops = [name for name, gate in draft.gates.items() if name not in used and gate.inputs]
    if len(tops) > 1 and not stated.top:
        cause = f"{some(stated.file)} has several top gates: {some(tops)}"
        raise site.refusal((*keys, "file"), cause, f"Choose one, like `top: {tops[0]}`.")
    # Where every gate feeds another there is a cycle, and solving from any gate will name it.
    draft.top = (stated.top and stated.top.name) or next(iter(tops or draft.gates))
    return draft


def _event_of(law: Law) -> Event | None:
    if law.curve:
        return None
    if law.probability is not None:
        return Event(law.probability)
    life = Life(law.scale_h, law.shape) if law.scale_h and law.shape else Life.of_rate(law.failure_rate or 0)
    return Event(lives=(life,), repair_rate=law.repair_rate or None)


def _from_system(site: Site, keys: KeyPath, stated: FaultTree, system_blocks: pd.DataFrame) -> Draft:
    systems: dict[str, System] = {system.name: system for system in site.settings.systems}
    if stated.system not in systems:
        raise unknown_name(site, keys, "system", stated.system or "", list(systems))
    system = systems[stated.system]
    if not system.blocks:
        raise site.refusal(keys, f"`{system.name}` has no block diagram", "Name a system that has `blocks`.")
    rates = system_blocks[system_blocks["system"] == system.name].set_index("block")
    draft = Draft("system", site.settings_file.place(keys), labels={name: name for name in system.blocks})
    for name, block in system.blocks.items():
        if block.standby != "hot" and block.units > MOST_UNITS_IN_STANDBY:
            cause = f"`{name}` has over {MOST_UNITS_IN_STANDBY} units in {block.standby} standby"
            raise site.refusal(keys, cause, "Write the tree out, with a probability for this block.")
        _add_block(draft, name, block, rates.loc[name])
    draft.set_top(words.system_down(system.name), _failure_of(system.diagram))
    return draft


def _add_block(draft: Draft, name: str, block: Block, rates: pd.Series) -> None:
    """Units in hot standby are independent events. Others depend on each other, and so make one event."""
    failures = None if pd.isna(rates["failures"]) else max(float(rates["failures"]), 1)
    life = Life.of_rate(rates["failure_rate"], failures)
    repairs = failures if rates["repair_basis"] == "register" else None
    event, units = Event(lives=(life,), repair_rate=rates["repair_rate"] or None, repairs=repairs), [name]
    if block.units > 1 and block.standby == "hot":
        units = [draft.unused(f"{name} {number}") for number in range(1, block.units + 1)]
        draft.gates[name] = Gate("at_least", tuple(units), block.units - block.needed + 1)
    elif block.units > 1:
        event = replace(event, standby=Standby(block.units, block.needed, block.spare_factor))
    for unit in units:
        draft.events[unit], draft.labels[unit] = event, unit
        draft.blocks[unit], draft.assets[unit] = name, block.assets


def _failure_of(structure: Structure) -> Formula | str:
    """A group of n that needs k to work fails when n − k + 1 have failed."""
    if structure.block:
        return structure.block
    inputs = tuple(map(_failure_of, structure.members))
    if structure.least in (1, len(inputs)):
        return Formula("and" if structure.least == 1 else "or", inputs)
    return Formula("at_least", inputs, len(inputs) - structure.least + 1)
