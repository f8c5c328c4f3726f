"""Settings for reading registers."""

import codecs
import re
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, field_validator, model_validator

from wearline.pipelines.settings.base import OneOrMore, Section
from wearline.pipelines.settings.operating_time import TimeOfDay
from wearline.pipelines.settings.sql import is_one_select
from wearline.transforms.columns.roles import (
    DETAIL_ROLES,
    FORM_ROLES,
    FORM_SHOWN_BY,
    LABEL_ROLES,
    Roles,
    form_of,
)
from wearline.transforms.names import name_key
from wearline.transforms.values.kinds import KINDS, KindKey

Unit = Literal["s", "min", "h", "day"]
Headers = OneOrMore[str] | None

_VARIABLE_NAME = re.compile(r"[A-Za-z_][A-Za-z0-9_]*")
_URL = re.compile(r"\w\w://")
URL_IN_SETTINGS = "a database's URL doesn't belong in this file, which is kept with each run"
NAME_A_VARIABLE = "Put the URL in an environment variable, and give that name, like `database: CMMS_URL`."


def _as_written(value: Any) -> Any:
    return str(value).lower() if isinstance(value, bool) else value


_Values = OneOrMore[Annotated[str, BeforeValidator(_as_written)]]


class Columns(Section):
    id: Headers = Field(None, description="The record's own number, the same in every export.")
    asset: Headers = Field(None, description="The machine.")
    subsystem: Headers = Field(None, description="The part of the machine. Default: from the text.")
    mode: Headers = Field(None, description="How it failed. Default: from the text.")
    kind: Headers = Field(None, description="Whether it is a failure, planned work or another stop.")
    stopped: Headers = Field(
        None, description="Whether the machine stopped. A row with a no or a 0 is no failure and no downtime."
    )
    status: Headers = Field(None, description="The order's status; cancelled orders are set aside.")
    text: Headers = Field(None, description="The remark.")
    cost: Headers = Field(None, description="The cost; several columns are added.")
    start: Headers = Field(None, description="When the stop began.")
    fallback_start: Headers = Field(None, description="The time to use in rows whose `start` is blank.")
    end: Headers = Field(None, description="When the stop ended; a time of day alone will do.")
    duration: Headers = Field(None, description="The length of the stop; several columns are added.")
    installed: Headers = Field(None, description="When the part went on.")
    removed: Headers = Field(None, description="When the part came off; blank while it runs.")
    life: Headers = Field(None, description="How long the part lasted.")
    last_good: Headers = Field(
        None,
        description="When the part was last seen sound: an age beside `life`, a date beside `installed`.",
    )
    count: Headers = Field(None, description="How many like parts the row stands for.")
    age: Headers = Field(None, description="The meter reading at the event, in a log with no dates.")
    meter: Headers = Field(
        None, description="The meter reading beside a `start`: hours, km, tonnes or cycles."
    )
    tbf: Headers = Field(None, description="The operating time since the failure before.")
    name: Headers = Field(None, description="What people call the machine, where `asset` is its number.")
    family: Headers = Field(None, description="The machine's model or class.")
    location: Headers = Field(None, description="Its functional location, whose pattern may show its family.")
    line: Headers = Field(None, description="Its line, where the register has several.")
    area: Headers = Field(None, description="The area, by which losses are split.")
    shift: Headers = Field(None, description="The shift, by which losses are split.")
    waiting: Headers = Field(None, description="The part of the stop that was spent waiting.")
    lost_output: Headers = Field(None, description="The tonnes or MWh lost. Its header gives the unit.")
    position: Headers = Field(None, description="Which of several like parts, such as `LF` or `3`.")

    @property
    def roles(self) -> Roles:
        """The roles that are given. One given as `[]` has no column, and is not looked for."""
        return {role: headers for role, headers in self._given().items() if role not in DETAIL_ROLES}

    @property
    def details(self) -> Roles:
        """The same, of the roles that only describe a row further."""
        return {role: headers for role, headers in self._given().items() if role in DETAIL_ROLES}

    def _given(self) -> Roles:
        return {role: tuple(headers or ()) for role, headers in self if role in self.model_fields_set}

    @model_validator(mode="after")
    def _one_form(self) -> Self:
        given = [role for role, headers in self.roles.items() if headers and role not in LABEL_ROLES]
        leading = [role for role in given if role in FORM_SHOWN_BY]
        form = form_of(self.roles)
        strangers = leading[1:] or [role for role in given if form and role not in FORM_ROLES[form]]
        if strangers:
            raise ValueError(f"`{leading[0]}` and `{strangers[0]}` are different forms of time. Keep one.")
        if self.meter and form not in (None, "stop"):
            raise ValueError(f"`meter` goes with a `start`, and not with `{leading[0]}`. Remove it.")
        return self


class Kinds(Section):
    failure: _Values = Field([], description="The values of the kind column that mean a failure.")
    planned: _Values = Field([], description="Those that mean planned work.")
    other: _Values = Field([], description="Those that mean another stop: standby, weather, no feed.")
    end: _Values = Field([], description="Those that mean observation stopped, or a part came off unfailed.")
    running: _Values = Field([], description="Those that mean the machine was working, in a dispatch log.")
    otherwise: Literal["failure", "planned", "other"] | None = Field(
        None,
        description="The kind of a blank, and of a value that is neither listed nor known. Default: other.",
    )

    @property
    def key(self) -> KindKey:
        return KindKey({kind: getattr(self, kind) for kind in KINDS if getattr(self, kind)}, self.otherwise)

    @model_validator(mode="after")
    def _one_kind_each(self) -> Self:
        seen: dict[str, str] = {}
        for kind, values in self.key.lists.items():
            for value in values:
                if seen.setdefault(name_key(value), kind) != kind:
                    raise ValueError(f"`{value}` is under both {seen[name_key(value)]} and {kind}. Keep one.")
        return self


class Register(Section):
    files: OneOrMore[str] = Field(
        [], description="Files, folders or patterns like `registers/*.xlsx`. Default: all in `registers/`."
    )
    database: str | None = Field(
        None, description="In place of `files`: the environment variable that holds a SQLAlchemy URL."
    )
    query: str | None = Field(None, description="The SELECT that gives the register's rows from `database`.")
    time_limit_s: float = Field(
        300, gt=0, le=86_400, description="The seconds that `database` has to connect and give every row."
    )
    sheet: OneOrMore[str] = Field([], description="The sheets to read; `*` is any text. Default: the log's.")
    columns: Columns = Field(
        Columns.model_validate({}),
        description="The header for each role. A list is joined, `[]` is none, and the rest are recognised.",
    )
    kinds: Kinds = Field(Kinds.model_validate({}), description="The site's own words for each kind.")
    has_closed_orders: bool = Field(
        False,
        description="Says that the export is whole, though its statuses look like those of open orders.",
    )
    date_order: Literal["dmy", "mdy", "ymd"] | None = Field(
        None, description="The order in dates like 03/04/24. Default: as the file shows."
    )
    duration_unit: Unit | None = Field(
        None, description="The unit of `duration`. Default: from start and end, its header or its values."
    )
    age_unit: Literal["s", "min", "h", "day", "km", "mi", "t", "cycles"] | None = Field(
        None, description="The unit of `life`, `age`, `meter` and `tbf`. Default: from the header, or hours."
    )
    day_starts_at: TimeOfDay = Field(
        0.0, description='When the shift day begins, like "06:00". Earlier times are on the next date.'
    )
    decimal: Literal[".", ","] | None = Field(
        None, description="The decimal mark. Default: as the file shows."
    )
    encoding: str | None = Field(
        None, description="A text file's encoding, like `cp1250`. Default: detected."
    )
    separator: str | None = Field(
        None, pattern=r"^[\t -!#-~]$", description="The mark between a text file's cells. Default: detected."
    )

    @model_validator(mode="before")
    @classmethod
    def _holds_no_url(cls, entry: Any) -> Any:
        """This comes before every other check, since their messages quote what was written."""
        sources = [entry.get("files"), entry.get("database")] if isinstance(entry, dict) else entry
        if _URL.search(str(sources)):
            raise ValueError(f"{URL_IN_SETTINGS}. {NAME_A_VARIABLE}")
        return entry

    @field_validator("database", mode="before")
    @classmethod
    def _names_a_variable(cls, name: Any) -> Any:
        if name is not None and not (isinstance(name, str) and _VARIABLE_NAME.fullmatch(name)):
            raise ValueError(f"this is not the name of an environment variable. {NAME_A_VARIABLE}")
        return name

    @field_validator("query", mode="before")
    @classmethod
    def _only_selects(cls, sql: Any) -> Any:
        if sql is not None and not (isinstance(sql, str) and is_one_select(sql)):
            raise ValueError("this is not one SELECT. Give one statement that begins with SELECT or WITH.")
        return sql

    @model_validator(mode="after")
    def _one_source(self) -> Self:
        if (self.database is None) != (self.query is None):
            raise ValueError(
                f"`database` and `query` go together. Add `{'query' if self.database else 'database'}`."
            )
        if self.database and self.files:
            raise ValueError("`files` and `database` are different sources. Give each an entry of its own.")
        return self

    @field_validator("columns", "kinds", mode="before")
    @classmethod
    def _blank_is_none_given(cls, section: Any) -> Any:
        return {} if section is None else section

    @field_validator("encoding")
    @classmethod
    def _known_encoding(cls, name: str | None) -> str | None:
        try:
            return name and b"a   ".decode(name, "replace") and codecs.lookup(name).name
        except (LookupError, ValueError):
            raise ValueError(f"{name} is not an encoding. Use a name like utf-8 or cp1252.") from None


class Quality(Section):
    max_set_aside: float = Field(
        0.2, ge=0, le=1, description="The share of a file's rows that may be faulty before the run stops."
    )
    stale_after_days: int = Field(
        45, ge=1, description="An alert is sent when the newest record is older than this."
    )
