"""Sets the readings of a layout against each other, by their columns and by their outcomes."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property

from wearline.transforms.columns.evidence import Candidate, Evidence, evidence_of
from wearline.transforms.columns.search import DECISIVE_TOPICS, Reading, Search
from wearline.transforms.columns.signs import CLOSE, Sign
from wearline.transforms.columns.survey import Survey
from wearline.transforms.files.table import Table, sample_of
from wearline.transforms.questions import Figures
from wearline.transforms.reading.sheet_names import may_name_assets, with_sheet_names
from wearline.transforms.reading.trial import Outcome, try_logs
from wearline.transforms.records.log import Log
from wearline.transforms.records.options import ReadOptions
from wearline.transforms.values.kinds import KindKey

_MOST_RIVALS = 6
_NAMES_ASSET = (Sign.SETTINGS, Sign.HEADER_NAMES, Sign.HEADER_SUGGESTS, Sign.SHEET_FOR_EACH, Sign.NO_ASSET)


@dataclass(frozen=True, eq=False)
class Tried:
    """A reading, and what it made of the rows."""

    reading: Reading
    outcome: Outcome

    @property
    def failed_tests(self) -> tuple[Evidence, ...]:
        return evidence_of("outcome", (), self.outcome.seen)

    @cached_property
    def weight(self) -> float:
        return self.reading.weight + sum(each.weight for each in self.failed_tests)

    def with_failures_of(self, other: "Tried") -> "Tried":
        return Tried(self.reading, replace(self.outcome, seen={**other.outcome.seen, **self.outcome.seen}))


def _may_mend(rival: Tried, leader: Tried, topic: str) -> bool:
    """Whether a rival that passes a test which the leader fails has mended the fault, or only hidden it."""
    own, leading = rival.reading.chosen[topic], leader.reading.chosen[topic]
    if topic == "time":
        # Leaving out the downtime passes every test. That is a mend only where it was an order's time.
        is_other_source = own.roles != leading.roles
        if (
            is_other_source
            and not leader.reading.chosen["asset"].shows(*_NAMES_ASSET)
            and Sign.MONTHS_TO_REPAIR not in leader.outcome.seen
        ):
            return False  # Stops overlap because the asset is a place that holds many machines.
        return own.has_downtime or leading.shows(
            Sign.END_OF_ORDER, Sign.HEADER_UNKNOWN, Sign.END_UNNAMED, Sign.HEADER_HINTS
        )
    figures, others = rival.outcome.figures, leader.outcome.figures
    if topic == "asset":
        # Any column would make stops overlap less. It must name machines, and more of them.
        is_named = own.weight > 0 or (own.shows(Sign.HEADER_HINTS) and not own.shows(Sign.HEADER_AGAINST))
        return is_named and bool(figures and others and figures.assets > others.assets)
    # Leaving out nearly every row passes every test too.
    return own.weight > -CLOSE and bool(figures and figures.failures)


class Contest:
    """For tables that have the same headers and settings, and so are read alike."""

    def __init__(self, tables: Sequence[Table], options: ReadOptions, today: date) -> None:
        self.tables, self.options, self.today = tables, options, today
        by_sheet = may_name_assets([table.sheet or "" for table in tables])
        survey = Survey.of(
            sample_of(tables),
            options.columns,
            options.kinds,
            options.duration_unit,
            sheets_name_assets=by_sheet,
        )
        self.search = Search(survey)
        self._tried: dict[tuple[Candidate, ...], Tried] = {}
        self._rivals: dict[tuple[Reading, Candidate], Reading | None] = {}
        self._sources: dict[Figures, tuple[Reading, KindKey | None]] = {}

    def logs(self, reading: Reading, kinds: KindKey | None = None) -> list[Log]:
        """The tables as this reading has them, or with its kinds sorted another way."""
        sorting = reading.chosen["kind"].sorting
        key = kinds or self.options.kinds or (sorting.key if sorting else KindKey())
        unit = self.options.duration_unit or reading.chosen["time"].unit
        return [Log(table, reading.roles, self.options, key, unit) for table in self.tables]

    def outcome(self, reading: Reading, kinds: KindKey | None = None) -> Outcome:
        outcome = try_logs(with_sheet_names(self.logs(reading, kinds)), self.today)
        if outcome.figures:
            self._sources[outcome.figures] = (reading, kinds)
        return outcome

    def logs_behind(self, figures: Figures) -> list[Log]:
        """The logs that gave the figures of one of this contest's outcomes."""
        return with_sheet_names(self.logs(*self._sources[figures]))

    def tried(self, reading: Reading) -> Tried:
        key = tuple(reading.chosen[topic] for topic in DECISIVE_TOPICS)
        if key not in self._tried:
            sorting = reading.chosen["kind"].sorting
            if sorting and sorting.is_blind:
                # It has no figures, but it escapes no test by that.
                outcome = Outcome(seen=self.outcome(reading, KindKey({}, "failure")).seen)
            else:
                outcome = self.outcome(reading)
            self._tried[key] = Tried(reading, outcome)
        return self._tried[key]

    @cached_property
    def winner(self) -> Tried:
        """An outcome can only count against a reading, so no rival that weighs less is tried."""
        first = self.search.best()
        assert first is not None, "leaving every other topic empty always fits"
        leader, last = self.tried(first), None
        while leader is not last:
            last = leader
            rivals = [each for topic in DECISIVE_TOPICS for each in self.rivals(leader, topic, within=0)]
            leader = max([leader, *rivals], key=lambda each: each.weight)
        return leader

    def rivals(self, leader: Tried, topic: str, within: float = CLOSE) -> list[Tried]:
        """The readings that differ in this topic, and whose columns weigh within so much of the leader."""
        readings = sorted(self._others(leader, topic, within), key=lambda reading: -reading.weight)
        tried = [self.tried(reading) for reading in readings[:_MOST_RIVALS]]
        tried = [each if _may_mend(each, leader, topic) else each.with_failures_of(leader) for each in tried]
        return sorted(tried, key=lambda each: -each.weight)

    def _others(self, leader: Tried, topic: str, within: float) -> Iterator[Reading]:
        own = leader.reading.chosen[topic]
        # A rival may free a column for another role, or shed the joint evidence against the leader.
        slack = (
            within
            + 2 * CLOSE
            + leader.reading.weight
            - leader.weight
            - sum(each.weight for each in leader.reading.joint)
        )
        near = [
            each
            for each in self.search.candidates[topic]
            if each is not own and each.weight > own.weight - slack
        ]
        for candidate in near[: 3 * _MOST_RIVALS]:
            if (reading := self.rival(leader, candidate)) and reading.weight > leader.weight - within:
                yield reading

    def rival(self, leader: Tried, candidate: Candidate) -> Reading | None:
        key = (leader.reading, candidate)
        if key not in self._rivals:
            self._rivals[key] = self.search.rival(leader.reading, candidate)
        return self._rivals[key]

    @cached_property
    def runner_up(self) -> Reading | None:
        """The next best reading, however far behind."""
        winner = self.winner
        others = [
            self.rival(winner, candidate)
            for topic in DECISIVE_TOPICS
            for candidate in [
                each for each in self.search.candidates[topic] if each is not winner.reading.chosen[topic]
            ][:1]
        ]
        return max(filter(None, others), key=lambda reading: reading.weight, default=None)
