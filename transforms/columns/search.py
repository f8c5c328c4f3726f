"""Chooses all of a table's roles together, as the reading with the most evidence."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property, lru_cache

import numpy as np

from wearline.transforms.columns.asset_rules import asset_candidates
from wearline.transforms.columns.evidence import Candidate, Evidence, evidence_of
from wearline.transforms.columns.headers import header_fits
from wearline.transforms.columns.kind_rules import kind_candidates
from wearline.transforms.columns.label_rules import label_candidates
from wearline.transforms.columns.life_rules import life_candidates
from wearline.transforms.columns.profile import MOST, Profile
from wearline.transforms.columns.roles import Roles, form_of
from wearline.transforms.columns.row_clues import RowClues
from wearline.transforms.columns.signs import Sign
from wearline.transforms.columns.stop_rules import stop_candidates
from wearline.transforms.columns.stopped_rules import stopped_candidates
from wearline.transforms.columns.survey import Survey
from wearline.transforms.columns.time_sources import stated_source
from wearline.transforms.values.kinds import kind_in_header, says_yes

# The topics that move the figures come first.
DECISIVE_TOPICS = ("time", "asset", "kind", "stopped")
_LABEL_TOPICS = ("id", "status", "cost", "subsystem", "mode", "text")
# The partial readings kept after each topic, and the candidates of a topic that are tried with them.
_BEAM_WIDTH, _MOST_TRIED = 12, 8


@dataclass(frozen=True, eq=False)
class Reading:
    """A candidate for each topic. `joint` is the evidence that only shows between them."""

    chosen: Mapping[str, Candidate] = field(default_factory=dict)
    joint: tuple[Evidence, ...] = ()

    @cached_property
    def weight(self) -> float:
        return sum(each.weight for each in self.chosen.values()) + sum(each.weight for each in self.joint)

    @property
    def evidence(self) -> tuple[Evidence, ...]:
        return (*(each for candidate in self.chosen.values() for each in candidate.evidence), *self.joint)

    @cached_property
    def roles(self) -> Roles:
        return {role: headers for each in self.chosen.values() for role, headers in each.roles.items()}


class Search:
    """Holds every candidate for a table. There is none for `time` in a table that is no register."""

    def __init__(self, survey: Survey) -> None:
        self.survey = survey
        self.candidates: dict[str, list[Candidate]] = {}
        is_stop = form_of(survey.stated) in (None, "stop")
        self._add("time", [*(stop_candidates(survey) if is_stop else ()), *life_candidates(survey)])
        if not self.candidates["time"]:
            return
        time = self.candidates["time"][0]
        day_s = stated_source(survey.named(time.roles["start"])).day_s if "start" in time.roles else None
        self._add("asset", asset_candidates(survey, day_s))
        is_dated_stop = form_of(time.roles) == "stop"
        for topic in _LABEL_TOPICS:
            is_wanted = topic != "status" or is_dated_stop or topic in survey.stated
            self._add(topic, label_candidates(survey, topic) if is_wanted else [Candidate(topic)])
        self._add("kind", kind_candidates(survey, self._clues(time, day_s), is_dated_stop=is_dated_stop))
        self._add("stopped", stopped_candidates(survey, time))

    def _add(self, topic: str, candidates: list[Candidate]) -> None:
        self.candidates[topic] = sorted(candidates, key=lambda each: -each.weight)

    def _likely_columns(self, topic: str) -> list[Profile]:
        likely = [each for each in self.candidates[topic] if each.roles and each.weight >= 0]
        return [self.survey.columns[each.roles[topic][-1]] for each in likely]

    def _clues(self, time: Candidate, day_s: np.ndarray | None) -> RowClues:
        survey = self.survey
        texts, modes = (
            [each for each in self._likely_columns(topic) if each.fill > MOST] for topic in ("text", "mode")
        )
        remarks = dict.fromkeys([*texts[:2], *modes[:1]])
        return RowClues(
            list(remarks),
            _marked_rows(survey, time),
            next(iter(self._likely_columns("asset")), None),
            day_s,
        )

    def best(self, fixed: Mapping[str, Candidate] | None = None) -> Reading | None:
        """The best reading that has the `fixed` candidates; None if they can't go together."""
        fixed = fixed or {}
        beam = [Reading()]
        for topic in dict.fromkeys([*fixed, *DECISIVE_TOPICS, *_LABEL_TOPICS]):
            candidates = self.candidates[topic]
            tried = (
                [fixed[topic]]
                if topic in fixed
                else [
                    *candidates[:_MOST_TRIED],
                    *(each for each in candidates[_MOST_TRIED:] if not each.roles),
                ]
            )
            grown = [self._with(reading, each) for reading in beam for each in tried if _fits(reading, each)]
            beam = sorted(grown, key=lambda reading: -reading.weight)[:_BEAM_WIDTH]
        if not beam:
            return None
        return Reading({topic: beam[0].chosen[topic] for topic in self.candidates}, beam[0].joint)

    def rival(self, reading: Reading, candidate: Candidate) -> Reading | None:
        """The reading with this candidate in place of its own, and as much else kept as can be."""
        alone = Reading({candidate.topic: candidate})
        kept = {topic: reading.chosen[topic] for topic in DECISIVE_TOPICS if topic != candidate.topic}
        return self.best(
            {candidate.topic: candidate} | {topic: each for topic, each in kept.items() if _fits(alone, each)}
        )

    def _with(self, reading: Reading, candidate: Candidate) -> Reading:
        chosen = {**reading.chosen, candidate.topic: candidate}
        if "asset" not in chosen:
            return Reading(chosen)
        others = chosen.values() if candidate.topic == "asset" else [candidate]
        found = [each for other in others for each in self._describing(other, chosen["asset"])]
        return Reading(chosen, (*reading.joint, *found))

    def _describing(self, candidate: Candidate, asset: Candidate) -> tuple[Evidence, ...]:
        """A date, a kind or a remark that is the same in all of one machine's rows is about the machine."""
        role = {"time": "start", "kind": "kind", "text": "text"}.get(candidate.topic, "")
        if not candidate.roles.get(role) or not asset.roles or role in self.survey.stated:
            return ()
        # A worse choice of asset must not hide it, so the likeliest one counts too.
        column = self.survey.columns[candidate.roles[role][0]]
        machines = [self.survey.columns[asset.roles["asset"][-1]], *self._likely_columns("asset")[:1]]
        is_fixed = not candidate.shows(Sign.SORTS_PLAINLY) and any(
            _is_fixed(column, each) for each in machines
        )
        return evidence_of(role, column.headers, {Sign.DESCRIBES_ASSET: is_fixed})


@lru_cache(maxsize=256)
def _is_fixed(column: Profile, machines: Profile) -> bool:
    is_telling = (
        column is not machines and column.distinct > 1 and column.filled_rows >= 2 * machines.distinct
    )
    return is_telling and column.is_fixed_by(machines)


def _marked_rows(survey: Survey, time: Candidate) -> np.ndarray | None:
    """The rows that a tick marks as failures, or else those that have any downtime."""
    for column in survey.filled:
        if column.holds_ticks and (ticked := kind_in_header(column.header)) in ("failure", "planned"):
            return column.cells.per_row(
                [bool(says_yes(text)) == (ticked == "failure") for text in column.texts]
            )
    for column in survey.named(time.roles.get("duration", ())[:1]):
        if header_fits(column.header, "duration", Sign.HEADER_NAMES):
            return column.amounts_by_row > 0
    return None


def _fits(reading: Reading, candidate: Candidate) -> bool:
    return all(_go_together(candidate, other) for other in reading.chosen.values())


def _go_together(one: Candidate, other: Candidate) -> bool:
    by_topic = {one.topic: one, other.topic: other}
    if by_topic.keys() == {"time", "kind"}:
        # Hours kept by kind are downtime only with their kinds.
        hours = by_topic["time"].roles.get("duration", ())
        if by_topic["time"].shows(Sign.HOURS_BY_KIND):
            return by_topic["kind"].roles.get("kind") == hours
    is_stated = one.shows(Sign.SETTINGS) and other.shows(Sign.SETTINGS)
    return (
        one.headers.isdisjoint(other.headers)
        or is_stated
        or one.topic in other.shares
        or other.topic in one.shares
    )
