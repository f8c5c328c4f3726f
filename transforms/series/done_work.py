"""Matches the names in a record of work to the site's machines, problems, subsystems and modes."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date

import pandas as pd

from wearline.transforms.names import name_key
from wearline.transforms.timeline.coding import names_in

CAUSE_LEVELS = ("problem", "subsystem", "mode")
_WHOLE_SITE = ("site", "whole site", "the whole site", "all")


@dataclass(frozen=True)
class DoneWork:
    """Work that was carried out. With no `assets` it was on them all, and with no `cause` on any failure.

    `level` is the column of `events` that holds `cause`.
    """

    what: str
    day: date
    assets: tuple[str, ...] = ()
    level: str | None = None
    cause: str | None = None

    @property
    def place(self) -> tuple[object, ...]:
        return self.assets, self.level, self.cause

    def shares_machines(self, other: "DoneWork") -> bool:
        return not self.assets or not other.assets or not set(self.assets).isdisjoint(other.assets)


@dataclass(frozen=True)
class Unmatched:
    """A name under the setting `key` that is none of the `known`."""

    key: str
    name: str
    known: Sequence[str]


class SiteNames:
    """Every name by which the report shows some machines or a cause."""

    def __init__(self, site_name: str, assets: pd.DataFrame, events: pd.DataFrame) -> None:
        numbers = assets["asset"].astype(str)
        labels = numbers + " " + assets["name"].astype("string")
        self._machines: dict[str, tuple[str, ...]] = dict.fromkeys(
            map(name_key, (*_WHOLE_SITE, site_name)), ()
        )
        self._machine_names: list[str] = []
        # Where one name has two meanings, the later and narrower wins.
        for names in (assets["line"], assets["family"], assets["name"], labels, numbers):
            members = defaultdict(list)
            for name, number in zip(names.dropna(), numbers[names.notna()], strict=True):
                members[name_key(name)].append(number)
            self._machines |= {key: tuple(each) for key, each in members.items()}
            self._machine_names += list(names_in(names))
        self._causes = {level: list(names_in(events[level])) for level in CAUSE_LEVELS}

    def match(
        self, what: str, day: date, where: Sequence[str], causes: Mapping[str, str]
    ) -> DoneWork | Unmatched:
        """`causes` has at most one name, under its level. If it has none, one in `where` may be a cause."""
        level = cause = None
        for level, name in causes.items():
            if not (cause := self._cause(level, name)):
                return Unmatched(level, name, self._causes[level])
        groups = []
        for name in where:
            open_levels = () if cause else CAUSE_LEVELS
            if name_key(name) in self._machines:
                groups.append(self._machines[name_key(name)])
            elif levels := [each for each in open_levels if self._cause(each, name)]:
                level, cause = levels[0], self._cause(levels[0], name)
            else:
                others = [known for each in open_levels for known in self._causes[each]]
                return Unmatched("where", name, [*self._machine_names, *others])
        machines = sorted({asset for group in groups for asset in group}) if all(groups) else []
        return DoneWork(what, day, tuple(machines), level, cause)

    def _cause(self, level: str, name: str) -> str | None:
        """The same name, or else one that differs only in case, spacing or commas."""
        if name in self._causes[level]:
            return name
        key = name_key(name.replace(",", " "))
        return next((each for each in self._causes[level] if name_key(each.replace(",", " ")) == key), None)
