"""What a site's settings say about how to read its registers."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date

from wearline.transforms.columns.roles import Roles
from wearline.transforms.text.remarks import StatedProblem
from wearline.transforms.values.kinds import KindKey


@dataclass(frozen=True)
class ReadOptions:
    """For one entry of `registers`. None leaves the matter to the file itself."""

    sheets: Sequence[str] = ()
    columns: Roles = field(default_factory=dict)
    details: Roles = field(default_factory=dict)
    kinds: KindKey = field(default_factory=KindKey)
    has_closed_orders: bool = False
    date_order: str | None = None
    duration_unit: str | None = None
    age_unit: str | None = None
    day_starts_at_h: float = 0.0
    decimal: str | None = None
    encoding: str | None = None
    separator: str | None = None


@dataclass(frozen=True)
class StatedMachine:
    """The rows of the assets that it `merges` count as its own."""

    asset: str
    name: str | None = None
    merges: Sequence[str] = ()


@dataclass(frozen=True)
class StatedRow:
    """Any row that has these `cells` under these headers, and this number if one is given."""

    cells: Mapping[str, str]
    reason: str
    row_no: int | None = None


@dataclass(frozen=True)
class SiteOptions:
    """For all of a site's registers."""

    today: date
    timezone: str | None = None
    first_day: date | None = None
    last_day: date | None = None
    as_of: date | None = None
    subsystems: Mapping[str, Sequence[str]] = field(default_factory=dict)
    modes: Mapping[str, Sequence[str]] = field(default_factory=dict)
    max_set_aside: float = 0.2
    name: str = ""
    listed_assets: Sequence[str] = ()
    problems: Sequence[StatedProblem] = ()
    machines: Sequence[StatedMachine] = ()
    set_aside: Sequence[StatedRow] = ()
    states_lines: bool = False
