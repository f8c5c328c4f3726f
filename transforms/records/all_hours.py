"""Notices a dispatch log of every state whose running time has been taken for stops."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from wearline.transforms.errors import InputError
from wearline.transforms.notes import Note
from wearline.transforms.questions import Question, Unanswered
from wearline.transforms.records.rows import Rows
from wearline.transforms.values.moments import HOUR_S

_FEWEST_ROWS = 50


def doubt_all_hours(rows: Rows, questions: Sequence[Question]) -> InputError | None:
    """With no kind it would be one failure that never ends, and is refused. With one, it gets a warning."""
    has_running = np.bincount(rows.column("log"), rows.is_kind("running")) > 0
    is_timed = rows.fates.is_used() & rows.column("has_clock_time") & (rows.column("duration_h") > 0)
    stops = rows.values[["started_s", "duration_h"]].assign(asset=rows.texts["asset"].codes)[is_timed]
    for number, own in stops.groupby(rows.column("log")[is_timed]):
        log = rows.logs[number]
        if has_running[number] or "asset" not in log.roles or not fills_all_hours(own):
            continue
        if "kind" not in {*log.roles, *log.options.columns}:
            cause = "its rows fill nearly every hour, and no column tells the failures from the rest"
            for question in questions:
                if question.setting == "columns.kind" and log.place in question.places:
                    return Unanswered(log.table.place, cause, replace(question, taken=None))
            return InputError(
                log.table.place,
                cause,
                "Name that column as `kind` under `columns` in site.yaml, and list its `kinds`. "
                "If every row is a failure, put `kind: []`.",
            )
        text = (
            "The rows fill nearly every hour, so some must be running time, and operating hours are too low. "
            "Name the column that says so as `kind`, and list those values under `kinds` as `running`."
        )
        rows.notes.append(Note("Kinds", text, is_warning=True))
    return None


def fills_all_hours(stops: pd.DataFrame, *, or_more: bool = False) -> bool:
    """Whether the usual asset's stops add up to the whole record."""
    span_h = np.ptp(stops["started_s"].to_numpy()) / HOUR_S
    usual_h = stops.groupby("asset")["duration_h"].sum().median()
    return len(stops) >= _FEWEST_ROWS and 0.9 * span_h < usual_h < (np.inf if or_more else 1.1 * span_h)
