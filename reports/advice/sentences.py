"""Words an action: what to do and where, what was seen, and what the saving takes for granted.

An action is one of `models.decisions.ranking`, and what was `seen` a `transforms.advice.sightings.Sighting`.
"""

import math
import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

import pandas as pd

from wearline.reports import usage
from wearline.reports.advice.steps import dated
from wearline.reports.advice.writer import Writer
from wearline.reports.wording import counted, figure, hours, label, listed, percent, span, whole

# A problem is named within a machine or a subsystem if it has the first share of the loss, and is the place
# to start if it has the second.
_NOTABLE, _CHIEF = 0.05, 0.15
_HALF_GOES = "Assumes that half of the excess goes."
_A_FIFTH_GOES = "Assumes that a fifth of this loss goes, which is a guess."
_RULE_OUT = (
    "Find out why failures are rising across the site. Rule out the season, the duty and a change in how "
    "stops are recorded before overhauling anything for it."
)
_DOUBTS = {
    "rising": "its failures may be rising",
    "eased": "its failures rose over the record, but too little lately to act on",
    "general_rise": "failures may be rising on most machines",
    "chronic": "it may fail more often than its like",
    "slow": "its repairs may take longer than others'",
    "repeats": "its repairs may not be holding",
}


@dataclass(frozen=True)
class Words:
    action: str
    evidence: str
    assumption: str = ""


def action_words(writer: Writer, action: Any, seen: Any) -> dict[str, object]:
    """The columns of `actions` that hold words."""
    finding = action.finding
    with usage.counted_in(writer.usage_unit):
        words = _PATTERNS[finding.pattern](writer, action, seen)
    if finding.strength == "weak":
        doubt = f"Keep watching {writer.subject(finding, seen)}: {_DOUBTS[finding.pattern]}."
        words = Words(doubt, words.evidence)
    if finding.numbers.get("saves_as_steady"):
        words = replace(words, assumption=_A_FIFTH_GOES)
    is_saving = not all(math.isnan(each.usual) for each in (action.failures, action.hours, action.money))
    return {
        "kind": "watch" if finding.strength == "weak" else finding.kind,
        "unit": writer.unit(finding),
        "action": re.sub(r"^(the plant|machine )", lambda found: found[0].capitalize(), words.action),
        "evidence": " ".join(words.evidence.split()),
        "strength": finding.strength,
        "assumption": words.assumption if is_saving and words.assumption else None,
    }


def _quotes(seen: Any) -> str:
    if not seen.remarks:
        return ""
    shown = [f"“{label(remark, 100 // len(seen.remarks))}”" for remark in seen.remarks]
    return f"Remark{'s' * (len(shown) > 1)}: {', '.join(shown)}."


def _within(finding: Any, seen: Any) -> str:
    """The largest problems of a machine, a subsystem or a part."""
    is_of_part = finding.subject.level in ("part", "problem")
    if is_of_part and len(seen.causes) <= 1:
        return ""
    is_large = seen.causes >= (_CHIEF if is_of_part else _NOTABLE)
    causes = seen.causes[is_large & (seen.causes.index != finding.subject.cause)].head(2)
    shares = [f"{percent(share)} is “{label(name, 30)}”" for name, share in causes.items()]
    whole_of = "its loss" if seen.is_sized else "those failures"
    return f"Of {whole_of}, {listed(shares)}." if shares else ""


def _start_with(writer: Writer, finding: Any, seen: Any) -> str:
    """For a whole machine: its largest problem that no action above has named."""
    causes = [
        name for name in seen.causes.index[seen.causes >= _CHIEF] if name.split(", ")[0] not in writer.used
    ]
    return f" Start with “{label(causes[0], 30)}”." if causes and finding.subject.cause is None else ""


def _steady(writer: Writer, action: Any, seen: Any) -> Words:
    finding = action.finding
    step, pattern = writer.step(action, seen)
    seen_too = writer.also(action) or pattern
    return Words(
        f"{writer.subject(finding, seen)}: {step}.{_start_with(writer, finding, seen)}",
        f"{writer.size(action, seen)} {_within(finding, seen)} {seen_too} {_quotes(seen)}",
        _A_FIFTH_GOES,
    )


def _one_off(writer: Writer, action: Any, seen: Any) -> Words:
    share = percent(action.finding.numbers["worst_two_share"])
    return Words(
        f"{writer.subject(action.finding, seen)}: check the two largest entries{dated(seen.worst[:2])}. "
        "If they are right, find their root cause.",
        f"{writer.size(action, seen)} Those two are {share} of that, so no yearly figure is given. "
        + _quotes(seen),
    )


def _other_work(writer: Writer, action: Any, seen: Any) -> Words:
    share = percent(action.finding.numbers["share"])
    return Words(
        "Some stops are booked as failures, but read as shortages, delays or alterations. Pass them to "
        "those who can cure them, and give them a type of their own.",
        f"These {whole(seen.failures)} are {share} of the loss, and the other actions leave them out. "
        + _quotes(seen),
    )


def _halves(numbers: Any) -> str:
    return (
        f"{counted(numbers['late'], 'failure')} in the second half of the recorded {usage.name()}, against "
        f"{whole(numbers['early'])} in the first"
    )


def _rising(writer: Writer, action: Any, seen: Any) -> Words:
    finding = action.finding
    wordings = (
        "{} is getting more frequent: find what changed in the duty, the parts or the servicing.",
        "Failures are climbing for {}: compare the latest jobs with the early ones, to see what is new.",
        "Stop the rise in {}: ask the crew when it began, and what was altered then.",
    )
    if finding.subject.level is None and finding.kind != "overhaul":
        wordings = (_RULE_OUT,) * 3
    elif finding.subject.level is None:
        wordings = (
            "{} is failing more and more often: inspect it, and overhaul what is worn.",
            "Failures are climbing on {}: find what changed in its duty, its crew or its last big repair.",
            "Stop the decline of {}: list its open defects, and clear them in one planned stop.",
        )
    elif finding.subject.level != "problem":
        wordings = (wordings[0].replace(" is ", " are "), *wordings[1:])
    sentence = writer.unused(*wordings).format(writer.subject(finding, seen))
    return Words(
        sentence + _start_with(writer, finding, seen),
        f"{_halves(finding.numbers)}. {_within(finding, seen)} {writer.also(action)} {_quotes(seen)}",
        "Assumes that half of the rise is undone.",
    )


def _general_rise(writer: Writer, action: Any, seen: Any) -> Words:
    numbers = action.finding.numbers
    return Words(
        _RULE_OUT,
        f"{_halves(numbers)}, with a rise on {whole(numbers['rising'])} of "
        f"{whole(numbers['assets'])} machines.",
    )


def _unexplained(writer: Writer, action: Any, seen: Any) -> Words:
    return Words(
        "Have the failed part and its fault written in each row, such as “pump seal, leaking”. If a column "
        "already holds them, name it as “text” under “columns” in site.yaml.",
        f"{writer.size(action, seen)} The columns that were read give no cause for "
        f"{percent(action.finding.numbers['share'])} of that.",
    )


def _peers(writer: Writer, subject: Any) -> str:
    has_family = pd.notna(writer.assets["family"].iloc[subject.assets[0]])
    return "a like machine" if has_family else "the average machine here"


def _chronic(writer: Writer, action: Any, seen: Any) -> Words:
    finding, numbers = action.finding, action.finding.numbers
    subject = writer.subject(finding, seen)
    if finding.subject.cause is None:
        sentence = writer.unused(
            "{} fails far more often than the others: unless it simply works harder, find what differs.",
            "Set {} beside a good machine, and compare their duty, their settings and their servicing.",
            "Give {} a full inspection, and clear what is found in one planned stop.",
        ).format(subject)
    else:
        sentence = f"{subject}: {writer.step(action, seen)[0]}."
    due = whole(numbers["due"]) if numbers["due"] >= 0.5 else "less than one"
    lost = writer.losses(seen.lost_h, seen.cost)
    return Words(
        sentence + _start_with(writer, finding, seen),
        f"{counted(numbers['count'], 'failure')}, where "
        f"{_peers(writer, finding.subject)} would have had {due}"
        f"{f'; they lost {lost}' if lost else ''}. {_within(finding, seen)} "
        f"{writer.also(action)} {_quotes(seen)}",
        _HALF_GOES,
    )


def _slow(writer: Writer, action: Any, seen: Any) -> Words:
    finding, numbers = action.finding, action.finding.numbers
    sentence = writer.unused(
        "Shorten the repairs on {}: look at access, spares and waiting.",
        "Follow the next few repairs on {} from call to restart, and see where the time goes.",
    )
    return Words(
        sentence.format(writer.subject(finding, seen)),
        f"Its {whole(numbers['repairs'])} repairs averaged {hours(numbers['repair_h'], 2)}, typically "
        f"{figure(numbers['ratio'], 2)} times as long as the same repair on "
        f"{_peers(writer, finding.subject)}. "
        f"{_within(finding, seen)} {_quotes(seen)}",
        "Assumes that half of the extra time goes.",
    )


def _repeats(writer: Writer, action: Any, seen: Any) -> Words:
    finding, numbers = action.finding, action.finding.numbers
    others = f" So it is with {counted(numbers['others'], 'other cause')}." * bool(numbers["others"])
    what = f"{writer.subject(finding, seen)}: when it" if finding.subject.cause else "When a failure"
    return Words(
        f"{what} comes back, look for the cause before repairing it again, and test the repair under load.",
        f"{writer.size(action, seen)} {percent(numbers['repeat_share'])} came within {numbers['soon_h']} "
        f"running hours of the last, where chance gives {percent(numbers['chance_share'])}.{others} "
        + _quotes(seen),
        "Assumes that these are new failures, not one job written twice, and that half of the excess goes.",
    )


def _part(finding: Any) -> str:
    level, unit = finding.names["level"], finding.names["unit"]
    if level == "site" or unit == "unassigned":
        return "each part"
    return {"problem": "the part behind “{}”", "asset": "{}"}.get(level, "each {}").format(label(unit, 40))


def _wear(writer: Writer, action: Any, seen: Any) -> Words:
    numbers = action.finding.numbers
    shapes = span(numbers["shape_lower"], numbers["shape_upper"])
    wear = f"The ages at {whole(numbers['n'])} failures show wear-out, with a Weibull shape of {shapes} and"
    if numbers["is_stated"]:
        wear = (
            f"The stated Weibull shape of {numbers['shape']:g} and its failures ({whole(numbers['n'])}) give"
        )
    sentence = writer.unused(
        "Replace {} at {} {}, before it fails.",
        "Plan to change {} every {} {}.",
        "Give {} a service life of {} {}.",
    )
    return Words(
        sentence.format(_part(action.finding), figure(numbers["interval_h"], 2), usage.operating()),
        f"{wear} a mean life of {usage.amount(numbers['mean_h'], 2)}. The best age is "
        f"{span(numbers['interval_lower_h'], numbers['interval_upper_h'])} {usage.symbol()}. {_quotes(seen)}",
        f"Assumes that a planned change takes {percent(numbers['cost_ratio'])} of a failure's time and cost.",
    )


def _punctual(writer: Writer, action: Any, seen: Any) -> Words:
    finding, numbers = action.finding, action.finding.numbers
    name = (
        writer.subject(finding, seen) if len(finding.subject.assets) == 1 else f"each {finding.names['unit']}"
    )
    return Words(
        f"Find the part that keeps wearing out on {name}, so that it can be changed on plan.",
        f"Its {whole(numbers['n'])} failures come at regular spaces of about "
        f"{usage.amount(numbers['interval_h'], 2)}, as wear does. {_quotes(seen)}",
        "Assumes that a quarter of these failures' loss goes.",
    )


def _cut_short(writer: Writer, action: Any, seen: Any) -> Words:
    names, numbers = action.finding.names, action.finding.numbers
    whose = "the largest size's" if numbers["is_of_largest"] else "the"
    parts = "" if names["level"] == "site" else f" of each {label(names['unit'], 30)}"
    sentence = writer.unused(
        "Prevent the {} failures{}: record what starts each one, and guard against the commonest.",
        "Examine the next few {} failures{}, and remove what they have in common.",
    )
    return Words(
        sentence.format(
            names["mode"] if names["mode"] == "sudden" else f"“{label(names['mode'], 30)}”", parts
        ),
        f"They ended {counted(numbers['n'], 'life', 'lives')} early. Without them {whose} "
        "mean life would be about "
        f"{usage.amount(numbers['mean_life_without_h'], 2)}, against "
        f"{usage.amount(numbers['mean_life_h'], 2)} now.",
        "Assumes that half of that gain is won.",
    )


def _no_wear(writer: Writer, action: Any, seen: Any) -> Words:
    finding, numbers = action.finding, action.finding.numbers
    return Words(
        f"On a few machines, try changing the {label(finding.subject.cause, 36)} at "
        f"{usage.amount(numbers['longer_h'], 2)} instead of "
        f"{usage.amount(numbers['interval_h'], 2)}, unless safety or a warranty sets the interval.",
        f"It was replaced on plan {whole(numbers['planned'])} times, yet its "
        f"{whole(numbers['n'])} failures were no "
        f"likelier on old parts than on new. At the most wear that they allow (a Weibull shape of "
        f"{figure(numbers['shape_upper'], 3)}), failures would rise by {percent(numbers['harm'])}.",
        "Assumes that the trial finds no wear beyond the ages seen, and that every machine then follows.",
    )


def _option(sentence: str, premise: str) -> Callable[[Writer, Any, Any], Words]:
    def worded(writer: Writer, action: Any, seen: Any) -> Words:
        numbers = action.finding.numbers
        decimals = min(max(math.ceil(-math.log10(numbers["unavailability"])), 1), 6)
        return Words(
            sentence.format(**action.finding.names),
            f"On its own it lifts the modelled availability from {percent(numbers['now'], decimals)} to "
            f"{percent(numbers['then'], decimals)}.",
            f"Assumes {premise}; its price is not taken off.",
        )

    return worded


def _first_in_tree(writer: Writer, action: Any, seen: Any) -> Words:
    names = action.finding.names
    sentence = {
        "parallel": "Price a second {unit} to run beside the first in {tree}.",
        "standby": "Price a standby for {unit} in {tree}.",
    }.get(names["improvement"], "Give {unit} first call on maintenance in {tree}.")
    return Words(
        sentence.format(**names),
        "It ranks first in that fault tree. Improving it takes "
        f"{percent(action.finding.numbers['gi'], 1)} off the "
        "chance of the top event.",
    )


_PATTERNS: dict[str, Callable[[Writer, Any, Any], Words]] = {
    "steady": _steady,
    "rising": _rising,
    "eased": lambda writer, action, seen: Words("", f"{_halves(action.finding.numbers)}."),
    "general_rise": _general_rise,
    "unexplained": _unexplained,
    "one_off": _one_off,
    "other_work": _other_work,
    "chronic": _chronic,
    "slow": _slow,
    "repeats": _repeats,
    "wear": _wear,
    "punctual": _punctual,
    "cut_short": _cut_short,
    "no_wear": _no_wear,
    "standby": _option(
        "Price a standby unit for {unit} in {system}.", "a like unit that always starts when called"
    ),
    "half_repair": _option(
        "Look for ways to halve the repair time of {unit} in {system}.", "repairs of half the length"
    ),
    "extra_crew": _option("Price one more repair crew for {system}.", "a crew as fast as the present ones"),
    "first_in_tree": _first_in_tree,
}
