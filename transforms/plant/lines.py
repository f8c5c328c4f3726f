"""Tells a line's delay log from a fleet's. While a line stands, none of its other machines can fail."""

from dataclasses import dataclass, field
from typing import Literal

import numpy as np
import pandas as pd
from scipy import special

from wearline.transforms.names import UNASSIGNED
from wearline.transforms.notes import Note, some
from wearline.transforms.questions import LINES, Choice, Question
from wearline.transforms.timeline.period import DAY_MS, HOUR_MS, to_ms
from wearline.transforms.timeline.spans import sort_keys, unite

# Of the overlaps that chance gives, a line usually has the first share, from slips of the pen, and at most
# the second. A fleet has all of them or more.
_SLIP_SHARE, _LINE_SHARE, _DOUBTFUL_SHARE = 0.15, 0.4, 0.55
# How often a fleet would overlap so little: rarely enough to be sure, and rarely enough to ask.
_SURE, _WORTH_ASKING = 0.002, 0.05
# Chance is what a stop would meet if it fell this many days earlier or later, at the same time of day.
_SHIFTS_DAYS = range(1, 11)
# One stop may be written to end a minute after the next begins.
_SLACK_MS = 60_000
# A machine during whose stops the others fail this often, and nearly as ever, is beside the line.
_LEAST_MET_BESIDE, _MOST_SHARE_BESIDE = 5, 0.25
_LEAST_STOPS, _LEAST_UNTIMED_MACHINES, _MOST_DOWN = 20, 8, 1.0
_MOST_SHIFTS, _NOMINAL_SHARE = 3, 0.8
# A question is worth asking where the line's availability would be this far below its machines' average.
_MATERIAL_AVAILABILITY = 0.02
_SIDES: tuple[Literal["left", "right"], ...] = ("left", "right")
_TOPIC = "Lines"


@dataclass(frozen=True)
class FoundLines:
    """`lines` has the assets of each line."""

    lines: dict[str, list[str]] = field(default_factory=dict)
    notes: list[Note] = field(default_factory=list)
    questions: list[Question] = field(default_factory=list)


@dataclass(frozen=True)
class _Overlaps:
    """How many failures began while another machine was down, and how many chance gives."""

    met: float
    by_chance: float

    @classmethod
    def of(cls, stops: pd.DataFrame) -> "_Overlaps":
        return cls(stops["met"].sum(), stops["by_chance"].sum())

    def is_below(self, share: float, rarity: float) -> bool:
        return self.met <= share * self.by_chance and special.pdtr(self.met, self.by_chance) <= rarity

    @property
    def may_be_slips(self) -> bool:
        """Clearly more than slips of the pen give may be two lines, which no column tells apart."""
        return special.gammainc(self.met, _SLIP_SHARE * self.by_chance) > _SURE if self.met > 0 else True

    def __str__(self) -> str:
        return (
            f"{self.met:,.0f} failure{'s' * (round(self.met) != 1)} began while another machine was down, "
            f"where chance gives {self.by_chance:,.0f}"
        )


def find_lines(
    events: pd.DataFrame, machines: pd.DataFrame, site_name: str, file: tuple[str, str | None]
) -> FoundLines:
    """The whole site is one line unless its groups stop independently of each other."""
    stops = _timed_failures(events, machines)
    if len(stops) < _LEAST_STOPS or stops["asset"].nunique() < 2:
        return FoundLines(notes=_untimed_doubt(events, machines))
    # Times that are only the start of a shift say nothing of which stops met.
    times_of_day = (stops["start_ms"] % DAY_MS).value_counts(normalize=True)
    if times_of_day.head(_MOST_SHIFTS).sum() > _NOMINAL_SHARE:
        return FoundLines()
    # A line is down at most all the time, so a large fleet needs no closer look.
    if _share_down(stops) > _MOST_DOWN * max(machines["group"].nunique(), 1):
        return FoundLines()
    lines = {site_name: machines}
    whole = _with_overlaps(stops, np.zeros(len(stops), int))
    group = pd.factorize(machines["group"])[0][stops["asset"]]
    if len(set(group) - {-1}) > 1:
        within = _with_overlaps(stops[group >= 0], group[group >= 0])
        inside, overall = _Overlaps.of(within), _Overlaps.of(whole[group >= 0])
        between = _Overlaps(overall.met - inside.met, overall.by_chance - inside.by_chance)
        if not between.is_below(_LINE_SHARE, _WORTH_ASKING):
            lines, whole = {str(name): members for name, members in machines.groupby("group")}, within
    return _judged(lines, whole, site_name, file)


def _untimed_doubt(events: pd.DataFrame, machines: pd.DataFrame) -> list[Note]:
    """With no times of day the stops can't tell, so the reader hears what a line would have lost."""
    failures = events[(events["kind"] == "failure") & (events["form"] == "stop") & ~events["has_clock_time"]]
    is_one_fleet = machines["family"].value_counts().max() > len(machines) / 2
    if len(failures) < _LEAST_STOPS or len(machines) < _LEAST_UNTIMED_MACHINES or is_one_fleet:
        return []
    record = failures["started_utc"].max() - failures["started_utc"].min() + pd.Timedelta(days=1)
    down_share = failures["duration_h"].sum() / (record / pd.Timedelta(hours=1))
    if not _MATERIAL_AVAILABILITY <= down_share <= _MOST_DOWN / 2:
        return []
    text = (
        f"If these machines make one line, failures stopped it for {down_share:.1%} of the time. The stops "
        "have no time of day, so they can't show whether they do. `lines` in site.yaml settles it."
    )
    return [Note(_TOPIC, text, is_warning=True)]


def _judged(
    candidates: dict[str, pd.DataFrame], stops: pd.DataFrame, site_name: str, file: tuple[str, str | None]
) -> FoundLines:
    lines, kept = {}, [stops[:0]]
    beside: list[str] = []
    for name, members in candidates.items():
        own = stops[stops["asset"].isin(members.index)]
        totals = own.groupby("asset")[["met", "by_chance"]].sum()
        apart = totals.index[
            totals["met"] >= np.maximum(_DOUBTFUL_SHARE * totals["by_chance"], _LEAST_MET_BESIDE)
        ]
        is_apart = own["asset"].isin(apart)
        if is_apart.mean() <= _MOST_SHARE_BESIDE and own["asset"][~is_apart].nunique() > 1:
            lines[name], beside = list(members["asset"].drop(apart)), beside + list(members["asset"][apart])
            kept.append(own[~is_apart])
    stops = pd.concat(kept)
    overlaps = _Overlaps.of(stops)
    if lines and overlaps.is_below(_LINE_SHARE, _SURE) and overlaps.may_be_slips:
        what = "The machines are" if list(lines) == [site_name] else f"{some(list(lines))} are each"
        text = f"{what} taken as one line, which stands whenever any of them does: {overlaps}."
        notes = [Note(_TOPIC, f"{text} `lines` in site.yaml overrules this.")]
        if beside:
            text = (
                f"The line seems to run on without {some(beside)}, whose stops are left out of its figures."
            )
            notes.append(Note(_TOPIC, f"{text} `lines` in site.yaml overrules this.", is_warning=True))
        return FoundLines(lines, notes)
    if lines and overlaps.is_below(_DOUBTFUL_SHARE, _WORTH_ASKING):
        return FoundLines(questions=_questions(lines, stops, overlaps, site_name, file))
    return FoundLines()


def _questions(
    lines: dict[str, list[str]],
    stops: pd.DataFrame,
    overlaps: _Overlaps,
    site_name: str,
    file: tuple[str, str | None],
) -> list[Question]:
    down_share = _share_down(stops)
    of_line, of_machine = down_share / len(lines), down_share / stops["asset"].nunique()
    if of_line - of_machine < _MATERIAL_AVAILABILITY:
        return []
    is_whole = list(lines) == [site_name]
    fleet = Choice(
        "no, each machine runs by itself",
        {LINES: {}},
        effect=f"a machine is down {of_machine:.1%} of the time",
    )
    line = Choice(
        "yes, they make a line" if is_whole else f"yes, within each of {some(list(lines))}",
        {LINES: {site_name: "*"} if is_whole else lines},
        effect=f"a line is down {of_line:.1%} of the time",
    )
    question = f"Does a stop of one machine stop the others? Their stops seldom overlap: {overlaps}."
    return [Question((file,), LINES, question, (fleet, line), fleet)]


def _share_down(stops: pd.DataFrame) -> float:
    """The stops' lengths, added up, over that of the record."""
    return (stops["end_ms"] - stops["start_ms"]).sum() / (stops["end_ms"].max() - stops["start_ms"].min())


def _timed_failures(events: pd.DataFrame, machines: pd.DataFrame) -> pd.DataFrame:
    """The merged failures that have a time of day and a length, with `asset` a place in `machines`."""
    asset = pd.Index(machines["asset"]).get_indexer(events["asset"].cat.categories)[events["asset"].cat.codes]
    start_ms = np.nan_to_num(to_ms(events["started_utc"]))
    is_taken = (events["kind"] == "failure") & events["has_clock_time"] & (events["duration_h"] > 0)
    is_taken &= (events["form"] == "stop") & (events["asset"] != UNASSIGNED)
    end_ms = start_ms + np.round(np.nan_to_num(events["duration_h"].to_numpy()) * HOUR_MS)
    spans = unite(asset, start_ms, end_ms, is_taken.to_numpy(bool))
    return pd.DataFrame({"asset": spans.group, "start_ms": spans.start_ms, "end_ms": spans.end_ms})


def _with_overlaps(stops: pd.DataFrame, group: np.ndarray) -> pd.DataFrame:
    """With how many failures of the group's other machines each stop `met`, and would meet `by_chance`."""
    start_ms, asset = stops["start_ms"].to_numpy(), stops["asset"].to_numpy()
    length_ms = np.maximum(stops["end_ms"].to_numpy() - start_ms - _SLACK_MS, 0)
    limits = start_ms.min() - 1, start_ms.max() + 1
    keys = [(each, np.sort(sort_keys(each, start_ms, *limits))) for each in (group, asset)]

    def others_before(moments_ms: np.ndarray) -> np.ndarray:
        """One that begins at the very moment counts as a half."""
        of_group, own = (
            sum(
                np.searchsorted(begun, sort_keys(each, moments_ms.clip(*limits), *limits), side)
                for side in _SIDES
            )
            for each, begun in keys
        )
        return np.subtract(of_group, own) / 2

    def met(shift_ms: np.ndarray | float) -> np.ndarray:
        return others_before(start_ms + shift_ms + length_ms) - others_before(start_ms + shift_ms)

    shifts_ms = [way * (length_ms // DAY_MS + days) * DAY_MS for days in _SHIFTS_DAYS for way in (-1, 1)]
    return stops.assign(met=met(0), by_chance=np.mean([met(shift_ms) for shift_ms in shifts_ms], axis=0))
