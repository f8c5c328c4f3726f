"""Turns an entry of `fault_trees` into a question, or refuses it by name."""

from collections.abc import Iterator
from dataclasses import replace

import pandas as pd

from wearline.models.fault_tree import Event, Gate, Life, TreeError, solve
from wearline.models.fault_tree.answer import Question
from wearline.models.fault_tree.events import LONG_RUN, Measure
from wearline.models.fault_tree.gates import walk
from wearline.models.fault_tree.ranking import MEASURE_OF
from wearline.models.fault_tree.recorded import Recorded
from wearline.models.fault_tree.solved import SolvedTree
from wearline.models.markov.rates import UNSEEN_FAILURES
from wearline.pipelines.inputs.tree_sources import Draft, draft_of, unknown_name
from wearline.pipelines.inputs.trees import NamedTree, TreeRegister, tree_note
from wearline.pipelines.settings.fault_trees import BasicEvent, FaultTree
from wearline.pipelines.settings.yaml_file import KeyPath
from wearline.pipelines.site import Site
from wearline.reports.notes import fault_trees as words
from wearline.transforms.errors import InputError
from wearline.transforms.notes import some
from wearline.transforms.open_psa.expressions import Curve

MAX_EVENTS_BY_TIMES = 500_000
MISSION_TIME_H = 8760.0
_UNSTATED = BasicEvent.model_validate({})


def stated_trees(site: Site, register: TreeRegister, system_blocks: pd.DataFrame) -> Iterator[NamedTree]:
    names = set()
    for position, stated in enumerate(site.settings.fault_trees):
        keys = ("fault_trees", position)
        if stated.name in names:
            raise site.refusal((*keys, "name"), f"two trees are called `{stated.name}`", "Rename one.")
        names.add(stated.name)
        yield _Entry(site, keys, stated, draft_of(site, keys, stated, system_blocks)).tree(register)


class _Entry:
    def __init__(self, site: Site, keys: KeyPath, stated: FaultTree, draft: Draft) -> None:
        self.site, self.keys, self.stated, self.draft = site, keys, stated, draft
        self.caveats = list(draft.caveats)
        self.curves: dict[str, Curve] = {}

    def tree(self, register: TreeRegister) -> NamedTree:
        stated, draft = self.stated, self.draft
        names = self._names()
        given = {name: self._given(name) for name in names if name not in draft.gates}
        recorded = {
            name: register.of((*self._keys(name), "assets"), own.assets or draft.assets.get(name, []))
            for name, own in given.items()
        }
        events = {name: self._event(name, own, recorded[name]) for name, own in given.items()}
        times_h, measure = self._times_and_measure(events)
        self._check_common_causes(events)
        self._check_curves(times_h, measure)
        self._check_repairs(events, times_h)
        cost_unit = self._cost_unit(events, given, register) if stated.improve else None
        self._note_doubts(events, given, recorded)
        prices = self._prices(given)
        curves = {name: [curve.at(time_h) for time_h in times_h] for name, curve in self.curves.items()}
        return NamedTree(
            name=stated.name,
            source=draft.source,
            top=draft.top,
            gates={name: draft.gates[name] for name in reversed(names) if name in draft.gates},
            labels=draft.labels | {name: own.label for name, own in stated.events.items() if own.label},
            cost_unit=cost_unit,
            notes=tuple(tree_note(stated.name, caveat) for caveat in self.caveats),
            question=Question(
                self._solved(), events, times_h, measure, stated.improve, prices, stated.budget, curves
            ),
        )

    def _names(self) -> list[str]:
        """The gates and events under the top, once every gate has been checked, used or not."""
        draft = self.draft
        try:
            walk("", draft.gates | {"": Gate("or", tuple(draft.gates))})
        except TreeError as error:
            raise InputError(draft.place_of(error.name), error.cause, error.mend) from None
        names, known = walk(draft.top, draft.gates), draft.events.keys() | draft.blocks.values()
        for name in sorted(self.stated.events.keys() - known):
            raise unknown_name(self.site, (*self.keys, "events", name), "event", name, list(known))
        used = {*names, *draft.blocks.values()}
        if unused := [name for name in (*self.stated.gates, *self.stated.events) if name not in used]:
            self.caveats.append(words.unused(some(unused)))
        return names

    def _solved(self) -> SolvedTree:
        try:
            return solve(self.draft.top, self.draft.gates)
        except TreeError as error:
            raise InputError(self.draft.place, error.cause, error.mend) from None

    def _given(self, name: str) -> BasicEvent:
        events = self.stated.events
        return events.get(name) or events.get(self.draft.blocks.get(name, name), _UNSTATED)

    def _keys(self, name: str) -> KeyPath:
        return *self.keys, "events", self.draft.blocks.get(name, name)

    def _event(self, name: str, given: BasicEvent, recorded: Recorded) -> Event:
        """What the settings state comes first, then the register for their `assets`, then the source."""
        base = self.draft.events[name]
        lives = _stated_lives(given) or (recorded.lives if given.assets else ())
        if given.probability is not None:
            base = Event(given.probability)
        elif lives:
            base = replace(base, probability=None, lives=lives) if base else Event(lives=lives)
        elif given.assets:
            cause = f"not all of {some(given.assets)} have operating hours in the period"
            raise self.site.refusal(
                self._keys(name), cause, "Take them off the list, or state a `failure_rate`."
            )
        elif curve := self.draft.curves.get(name):
            self.curves[name] = curve
            base = Event(curve.at(max(self.stated.times, default=MISSION_TIME_H)))
        elif base is None:
            mend = "Under `events`, give it a `probability`, `failure_rate`, `weibull` or `assets`."
            place = self.draft.places.get(name) or self.site.settings_file.place(self._keys(name))
            raise InputError(place, f"nothing says how likely `{name}` is", mend)
        if given.repair_rate:
            base = replace(base, repair_rate=given.repair_rate, repairs=None)
        elif given.assets and base.lives and recorded.repair_rate:
            base = replace(base, repair_rate=recorded.repair_rate, repairs=recorded.repairs)
        if given.cost is not None:
            return replace(base, cost=given.cost)
        return replace(base, cost=recorded.cost, cost_error=recorded.cost_error)

    def _times_and_measure(self, events: dict[str, Event]) -> tuple[list[float], Measure]:
        stated, times_h = self.stated, self.stated.times
        ageing = [name for name, event in events.items() if event.lives or name in self.curves]
        if not times_h and ageing and stated.file and stated.improve != "standby":
            times_h = [MISSION_TIME_H]
            self.caveats.append(words.mission_time_taken(MISSION_TIME_H))
        if len(events) * len(times_h) > MAX_EVENTS_BY_TIMES:
            cause = f"{len(events):,} events at {len(times_h):,} times make over {MAX_EVENTS_BY_TIMES:,} rows"
            raise self.site.refusal((*self.keys, "times"), cause, "Ask for fewer times.")
        states_repair = (
            any(event.repair_rate for event in self.draft.events.values() if event)
            or any(own.repair_rate for own in stated.events.values())
            or any(curve.has_repairs for curve in self.curves.values())
        )
        usual: Measure = "unavailability" if states_repair or (ageing and not times_h) else "unreliability"
        measure = (MEASURE_OF.get(stated.improve) if stated.improve else None) or stated.measure or usual
        if ageing and not times_h and measure == "unreliability":
            cause = f"the chance of `{ageing[0]}` depends on the time"
            raise self.site.refusal(self.keys, cause, "Add `times`, in operating hours, like `times: [100]`.")
        return times_h or [LONG_RUN], measure

    def _check_common_causes(self, events: dict[str, Event]) -> None:
        """One more unit is credited with failing independently, which a group's member would not."""
        shared = [name for name in events if name in self.draft.common_causes]
        if shared and self.stated.improve in ("parallel", "standby"):
            cause = f"the common cause `{shared[0]}` would fail one more unit too"
            mend = "Choose `maintain`, or add the unit to its group in the file and compare the two trees."
            raise self.site.refusal((*self.keys, "improve"), cause, mend)

    def _check_curves(self, times_h: list[float], measure: Measure) -> None:
        """A curve gives chances and no rates, so what would need its rates is refused."""
        improve = self.stated.improve
        for name, curve in self.curves.items():
            if self._given(name).repair_rate:
                setting, mend = "repair_rate", "Remove it, or give the event a `failure_rate` too."
            elif improve in ("standby", "repair") or (improve == "maintain" and curve.has_repairs):
                setting, mend = (
                    f"improve: {improve}",
                    "Choose `parallel`, or give the event a `failure_rate`.",
                )
            elif measure == "unreliability" and curve.has_repairs:
                setting, mend = "measure: unreliability", "Remove `measure`."
            elif improve and len(times_h) > 1:
                setting, mend = f"improve: {improve}", "Give just one time under `times`."
            else:
                continue
            cause = f"`{name}` follows a formula of time in the file, which `{setting}` can't be applied to"
            raise self.site.refusal(self.keys, cause, mend)

    def _check_repairs(self, events: dict[str, Event], times_h: list[float]) -> None:
        improve = self.stated.improve
        is_for_improvement = improve in ("standby", "repair")
        for name, event in events.items():
            if event.lives and not event.repair_rate and (is_for_improvement or times_h == [LONG_RUN]):
                need = f"`improve: {improve}`" if is_for_improvement else "the long run"
                mend = "Give it a `repair_rate` (1 / mean hours to repair)" + ", or add `times`" * (
                    not is_for_improvement
                )
                raise self.site.refusal(
                    self._keys(name), f"`{name}` has no repair rate, which {need} needs", f"{mend}."
                )
        if improve == "repair" and not any(event.lives for event in events.values()):
            cause = "repair changes no event that has a fixed probability"
            mend = "Give the events a `failure_rate` and a `repair_rate`, or choose `parallel`."
            raise self.site.refusal((*self.keys, "improve"), cause, mend)

    def _cost_unit(
        self, events: dict[str, Event], given: dict[str, BasicEvent], register: TreeRegister
    ) -> str | None:
        if all(event.cost is None for event in events.values()):
            return None
        unstated = [name for name, own in given.items() if own.cost is None]
        unit = "money" if len(unstated) < len(events) else register.costing.unit
        lacking = [name for name in unstated if events[name].cost is None or register.costing.unit != unit]
        if lacking and self.stated.file:
            self.caveats.append(words.unranked(some(lacking)))
            events.update({name: replace(events[name], cost=None) for name in lacking})
        elif lacking:
            cause = f"`{lacking[0]}` has no cost in {unit} to weigh against the other events'"
            mend = "Give it a `cost`, or set `costs: {downtime_per_h: ...}` and name its `assets`."
            raise self.site.refusal(self._keys(lacking[0]), cause, mend)
        return unit

    def _prices(self, given: dict[str, BasicEvent]) -> dict[str, float]:
        buys_units = self.stated.improve in ("parallel", "standby")
        offers = {
            name: own.cost if own.price is None and buys_units else own.price for name, own in given.items()
        }
        prices = {name: price for name, price in offers.items() if price is not None}
        if self.stated.budget is not None and not prices:
            cause = "no event has a price, so there is nothing to buy"
            raise self.site.refusal(
                (*self.keys, "budget"), cause, "Give each improvement on offer a `price`."
            )
        return prices

    def _note_doubts(
        self, events: dict[str, Event], given: dict[str, BasicEvent], recorded: dict[str, Recorded]
    ) -> None:
        if unseen := [
            n for n, event in events.items() if UNSEEN_FAILURES in (x.failures for x in event.lives)
        ]:
            self.caveats.append(words.never_failed(some(unseen)))
        borrowing = [name for name, own in given.items() if own.cost is None and recorded[name].borrows_cost]
        if borrowing and self.stated.improve:
            self.caveats.append(words.site_mean_borrowed(some(borrowing), is_warning=True))
        if self.stated.system:
            self.caveats.append(words.INDEPENDENT_BLOCKS)


def _stated_lives(given: BasicEvent) -> tuple[Life, ...]:
    if given.weibull:
        return (Life(given.weibull.scale, given.weibull.shape, given.weibull.age, given.failures),)
    return () if given.failure_rate is None else (Life.of_rate(given.failure_rate, given.failures),)
