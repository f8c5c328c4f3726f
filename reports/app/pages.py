"""Fills the app's templates. Everything in them is escaped, and the figures are worded as in the report."""

from datetime import UTC, datetime
from functools import cache
from pathlib import Path
from typing import Any
from urllib.parse import quote, urlencode

import pandas as pd
from jinja2 import Environment, FileSystemLoader, StrictUndefined

from wearline.reports import wording
from wearline.reports.app import months, roles, views, words
from wearline.reports.page import with_code
from wearline.reports.summary import action_blocks, period_in_words

STATIC = Path(__file__).with_name("static")
_WORDINGS = ("counted", "day", "hours", "label", "money", "percent", "whole")


def render(template: str, **context: Any) -> str:
    return _environment().get_template(template).render({"site": None, "message": None} | context)


def site_link(key: str, page: str = "", /, **query: object) -> str:
    given = urlencode({name: value for name, value in query.items() if value is not None})
    return f"/sites/{quote(key, safe='')}/{page}{given and '?'}{given}"


@cache
def _environment() -> Environment:
    environment = Environment(
        loader=FileSystemLoader(Path(__file__).with_name("templates")),
        autoescape=True,
        undefined=StrictUndefined,
        finalize=lambda value: "" if pd.api.types.is_scalar(value) and pd.isna(value) else value,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters |= {name: getattr(wording, name) for name in _WORDINGS}
    environment.filters |= {"with_code": with_code, "mark": words.mark, "local_time": _local_time}
    environment.tests["known"] = pd.notna
    environment.globals |= {
        "link": site_link,
        "views": views,
        "roles": roles,
        "charts": months,
        "words": words,
        "action_blocks": action_blocks,
        "period_in_words": period_in_words,
    }
    return environment


def _local_time(utc: pd.Timestamp) -> str:
    moment: datetime = utc.to_pydatetime().replace(tzinfo=UTC).astimezone()
    return f"{wording.day(moment)}, {moment:%H:%M}"
