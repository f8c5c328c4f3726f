"""The next step for a recurring loss: the first that fits its pattern, and that no action above has used."""

from collections.abc import Iterator, Mapping
from typing import Any

from wearline.reports.wording import figure, hours, label, percent

# A pattern is marked if a failure is this many times the site's average, or this share of the loss shows it.
_TIMES_AVERAGE, _MOST, _MUCH = 2.5, 0.6, 0.3
_LONG_H, _SHORT_H, _MANY_MACHINES, _MANY_FAILURES = 2.0, 0.35, 4, 10
_BY_MODE = {
    "Leak": "find where the next few leaks start, and check the seals, the routing and the pressure there",
    "Burst": "keep the next few that burst, and check their rating, their routing and the pressure peaks",
    "Crack": "map where the cracks start, inspect those places at each service, and review the repair method",
    "Tear": "find what starts the tears, such as trapped or foreign material, and guard against it",
    "Puncture": "note where and by what each is punctured, and clear or guard the worst places",
    "Impact": "find where the blows happen, and guard that place or change how the job is done",
    "Wear": "measure the wear at each service, and change it at a set limit in a planned stop",
    "Breakage": "keep the next broken pieces, and have them read for overload, fatigue or bad fitting",
    "Blockage": "note the material and the place at each blockage, then alter the feed or the worst spot",
    "Seizure": "check the lubrication and sealing, and feel or listen for the next on the rounds",
    "Misalignment": "align it properly once, and find what lets it move",
    "Overheating": "log its temperature and load for a fortnight, and check the cooling",
    "Vibration or noise": "take vibration readings, and check the balance, alignment and mounting",
    "Loose or missing": "check the tightening and locking method, and add it to the rounds",
    "Contamination": "trace where the dirt or water gets in, and seal it",
    "Burn-out": "measure its load and supply, and check its rating and protection",
    "Trip": "log what trips it and the load at the time, before anyone resets it or alters a setting",
}
_BY_SUBSYSTEM = {
    "Hydraulic": "sample the oil for dirt and water, and check the pressures and the hose routing",
    "Lubrication": "check that lubricant reaches every point, in the right grade and amount",
    "Electrical": "check the connections, the supply and the enclosures, under load "
    "and with a thermal camera",
    "Pneumatic": "check the air for water and low pressure, and survey it for leaks",
    "Brake": "check the adjustment, the wear and the release at each service",
    "Engine": "trend the oil samples and the temperatures, and look into the worst",
    "Transmission": "trend the oil samples, and check the plugs and filters for metal",
    "Tyre/Wheel": "check the pressures, the loads and the state of the roads, and record each position",
    "Undercarriage": "measure the wear and the track tension at each service",
    "Belt": "walk the belt for damage, tracking and splices, and check the loading points",
    "Idlers": "walk the line for hot or noisy ones, and change those in planned stops",
    "Pulleys": "inspect the lagging, the shafts and the bearings at the next planned stop",
    "Chutes": "inspect the liners and the build-up, and note what material was running",
    "Drive": "take vibration and temperature readings, and check the load and the alignment",
    "Bearings": "take vibration readings, and check the lubrication, the sealing and the fitting",
    "Controls": "find whether the signal is true or false, then check the mounting, wiring and cleanliness",
    "Pumps and pipes": "check the duty against the design, and look for wear, air and blockage",
    "Structure": "map where the damage starts, and inspect those places at each service",
}
_GENERAL = (
    "go through the latest failures with those who mended them, and agree on one cause to remove",
    "have the next five failures written up with what was found, and keep any parts that come out",
    "ask the operators what comes just before it, and add a check for that sign to their rounds",
    "compare how it is serviced with the maker's schedule, and close the gaps",
    "inspect it at the next planned stop, and mend what is found before it fails",
    "sort its remarks into causes, and take the largest one first",
    "give it an owner, who reports its causes at the weekly planning meeting until they fall",
    "review its last failures with the supplier",
)


def next_step(numbers: Mapping[str, float], seen: Any, used: set[str], subject: Any) -> tuple[str, str]:
    """The step, and a sentence on the pattern that it fits. `used` gains it."""
    for key, step, pattern in _fitting(numbers, seen, subject):
        if key not in used:
            used.add(key)
            return step, pattern
    return _GENERAL[0], ""


def _fitting(numbers: Mapping[str, float], seen: Any, subject: Any) -> Iterator[tuple[str, str, str]]:
    waiting, repair_h = numbers.get("waiting_share", 0), numbers.get("repair_h", float("nan"))
    if waiting >= _MUCH:
        step = "find what the repairs wait for, and have those parts or people at hand"
        yield "waits", step, f"{percent(waiting)} of the downtime was waiting."
    if numbers.get("fails_young"):
        step = "check the new parts, and how they are stored and fitted"
        yield "young", step, "New ones are likelier to fail than old."
    if seen.mode in _BY_MODE:
        yield seen.mode, _BY_MODE[seen.mode], ""
    if not subject.assets and seen.machine_count > 1 and (share := seen.machines.iloc[0]) >= _MOST:
        step = "find what is different there: its duty, its settings or its last rebuild"
        yield "one machine", step, f"{label(seen.machines.index[0], 30)} has {percent(share)} of the loss."
    if numbers.get("times_length", 0) >= _TIMES_AVERAGE and repair_h >= _LONG_H:
        step = "see where the hours of the longest stops went, then prepare the parts and a job plan"
        yield "long", step, f"A stop averages {hours(repair_h, 2)}."
    if subject.cause and (times := numbers.get("times_cost", 0)) >= _TIMES_AVERAGE:
        step = "strip the next one that fails to learn why, and monitor the rest so as to catch it early"
        yield "dear", step, f"One costs {figure(times, 2)} times the average failure."
    if repair_h <= _SHORT_H and numbers.get("a_week", 0) >= 2:
        step = "have someone watch it for a shift, and note what starts each stop"
        yield "short", step, f"The stops are many and short: {figure(60 * repair_h, 2)} minutes on average."
    if numbers.get("gradual_share", 0) >= _MOST:
        yield "Wear", _BY_MODE["Wear"], ""
    if seen.subsystem in _BY_SUBSYSTEM:
        yield seen.subsystem, _BY_SUBSYSTEM[seen.subsystem], ""
    if seen.failures >= _MANY_FAILURES and (share := numbers.get("worst_three_share", 0)) >= _MUCH:
        step = "hold a root-cause review of the three worst failures"
        yield "worst three", step, f"Those three are {percent(share)} of the loss."
    if seen.machine_count >= _MANY_MACHINES and seen.machines.iloc[0] < _MOST / 2:
        step = "find what these machines share (a part, a setting, a task), and try one change on the worst"
        yield "family", step, ""
    for step in _GENERAL:
        yield step, step, ""
