"""Lays out a history as a bar for each month, each of which is a link."""

from dataclasses import dataclass

import pandas as pd

from wearline.reports.wording import counted, hours, whole

WIDTH, HEIGHT = 1000, 110
_MOST_MONTHS, _FEWEST_SLOTS, _MOST_LABELS = 120, 12, 14


@dataclass(frozen=True)
class Bar:
    month: str
    left: float
    height: float
    caption: str
    tick: str


@dataclass(frozen=True)
class MonthChart:
    measure: str
    top: str
    slot_width: float
    bars: list[Bar]


def month_charts(months: pd.DataFrame, period: pd.DataFrame) -> list[MonthChart]:
    """One of failures, and one of downtime where there is any, over the last ten years of the period."""
    if months.empty or period.empty:
        return []
    first, last = period.iloc[0][["first_day", "last_day"]]
    span = pd.date_range(first.replace(day=1), last, freq="MS")[-_MOST_MONTHS:]
    amounts = months.set_index("month")[["failures", "downtime_h"]].reindex(span).astype(float).fillna(0)
    captions = [
        f"{month:%B %Y}: {counted(failures, 'failure')}" + (f", {hours(down_h)} down" if down_h else "")
        for month, failures, down_h in amounts.itertuples()
    ]
    slot, step = WIDTH / max(len(span), _FEWEST_SLOTS), _months_between_ticks(len(span))
    return [
        MonthChart(
            measure,
            show(amounts[column].max()),
            slot,
            [
                Bar(
                    f"{month:%Y-%m}",
                    place * slot,
                    HEIGHT * amount / amounts[column].max(),
                    captions[place],
                    f"{month:%b %Y}" if (month.month - 1) % step == 0 else "",
                )
                for place, (month, amount) in enumerate(amounts[column].items())
            ],
        )
        for column, measure, show in (("failures", "Failures", whole), ("downtime_h", "Downtime", hours))
        if amounts[column].max() > 0
    ]


def _months_between_ticks(months: int) -> int:
    return next((step for step in (1, 3, 6) if months <= step * _MOST_LABELS), 12)
