"""The next step for a recurring loss: the first that fits its pattern, and that no action above has used."""

from collections.abc import Iterator, Mapping
from typing import Any

from wearline.reports.wording import day, figure, hours, label, listed, percent, whole

# A pattern is marked if a failure is this many times the site's usual, or this share of the loss shows it.
_TIMES_USUAL, _MOST, _MUCH = 2.5, 0.6, 0.3
_LONG_H, _SHORT_H, _MANY_FAILURES = 2.0, 0.35, 10
# A machine stands out with this share of a cause's loss, and this many deviations above an even count.
_NOTABLE, _DEVIATIONS = 0.08, 3
_BY_MODE = {
    "Leak": "find where the next few leaks start, and why: a seal, a joint, rubbing or a thinned wall",
    "Burst": "keep the next few that burst, and check their rating, their routing and the pressure peaks",
    "Crack": "map where the cracks start, inspect those places at each service, and review the repair method",
    "Tear": "note where each one tears or parts, find what starts it, and guard against that",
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
# A subsystem as wide as "Electrical" or "Drive" fails in too many ways to have one step.
_BY_SUBSYSTEM = {
    "Hydraulic": "check the pressures, the joints and the run of the lines, and test the fluid for dirt",
    "Lubrication": "check that lubricant reaches every point, in the right grade and amount",
    "Pneumatic": "check the air for water and low pressure, and survey it for leaks",
    "Brake": "check the adjustment, the wear and the release at each service",
    "Engine": "trend the oil samples and the temperatures, and look into the worst",
    "Tyre/Wheel": "check the pressures, the loads and the state of the roads, and record each position",
    "Undercarriage": "measure the wear and the track tension at each service",
    "Belt": "walk the belt for damage, tracking and splices, and check the loading points",
    "Idlers": "walk the line for hot or noisy ones, and change those in planned stops",
    "Pulleys": "inspect the lagging, the shafts and the bearings at the next planned stop",
    "Chutes": "inspect the liners and the build-up, and note what material was running",
    "Bearings": "take vibration readings, and check the lubrication, the sealing and the fitting",
    "Controls": "find whether the signal is true or false, then check the mounting, wiring and cleanliness",
}
_GENERAL = (
    "have the next failure examined for its cause before the evidence is thrown away",
    "inspect it at the next planned stop, and mend what is found before it fails",
    "ask the operators what comes just before it, and add a check for that sign to their rounds",
    "give it an owner, who follows up each failure and reports the causes weekly",
    "review its failures with the maker or the supplier",
)


def dated(moments: Any) -> str:
    """Like " (3 Mar and 9 May 2024)", so that the rows can be found."""
    days = list(dict.fromkeys(map(day, sorted(moments))))
    if len({moment.year for moment in moments}) == 1:
        days[:-1] = [each.rpartition(" ")[0] for each in days[:-1]]
    return f" ({listed(days)})" if days else ""


def has_worst_machine(seen: Any) -> bool:
    """Whether, of three or more, one had so many failures that it is not only the unluckiest."""
    if seen.machine_count < 3 or seen.machines.iloc[0] < _NOTABLE:
        return False
    even = seen.failures / seen.machine_count
    return seen.most_on_one > even + _DEVIATIONS * even**0.5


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
    if seen.subsystem in _BY_SUBSYSTEM:
        yield seen.subsystem, _BY_SUBSYSTEM[seen.subsystem], ""
    if not subject.assets and has_worst_machine(seen) and seen.machines.iloc[0] >= _MOST:
        step = "find what differs on the worst machine: its duty, its settings or its last rebuild"
        yield "one machine", step, f"That machine had {whole(seen.most_on_one)} of them."
    if numbers.get("times_length", 0) >= _TIMES_USUAL and repair_h >= _LONG_H:
        step = f"see where the hours of the longest stops{dated(seen.worst)} went, then prepare a job plan"
        yield "long", step, f"The usual stop is {hours(repair_h, 2)}."
    if subject.cause and (times := numbers.get("times_cost", 0)) >= _TIMES_USUAL:
        step = "strip the next one that fails to learn why, and monitor the rest so as to catch it early"
        yield "dear", step, f"Each costs about {figure(times, 2)} times the site's usual failure."
    if numbers.get("mean_repair_h", _LONG_H) <= _SHORT_H and numbers.get("a_week", 0) >= 2:
        step = "have someone watch it for a shift, and note what starts each stop"
        yield "short", step, f"The stops are many and short: {figure(60 * repair_h, 2)} minutes as a rule."
    share = numbers.get("worst_three_share", 0)
    if seen.is_sized and seen.failures >= _MANY_FAILURES and share >= _MUCH:
        step = f"hold a root-cause review of the three worst failures{dated(seen.worst)}"
        yield "worst three", step, f"Those three are {percent(share)} of the loss."
    yield from _for_no_pattern(seen, subject)


def _for_no_pattern(seen: Any, subject: Any) -> Iterator[tuple[str, str, str]]:
    """Each still says where to begin, while it can."""
    if not subject.assets and has_worst_machine(seen):
        step = "find the cause on that one machine first, and carry the cure to the rest"
        yield "family", step, f"That machine had {whole(seen.most_on_one)} of them."
    if subject.cause and seen.failures >= 2 * _MANY_FAILURES:
        yield "job cards", "list what was found in the last twenty jobs, and remove the commonest cause", ""
    if len(seen.latest) and seen.failures > len(seen.latest):
        step = f"review the failures since {day(seen.latest.min())} with the crew, and pick a cause to remove"
        yield "latest", step, ""
    if seen.is_sized and len(seen.worst):
        machine = label(seen.worst.index[0], 36) if seen.machine_count > 1 else ""
        worst = ", ".join(filter(None, [machine, day(seen.worst.iloc[0])]))
        step = f"find what caused the worst ({worst}), and whether the others began that way"
        yield "worst", step, ""
    for step in _GENERAL:
        yield step, step, ""
