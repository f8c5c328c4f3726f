"""The section that follows the site month by month."""

import pandas as pd

from wearline.reports import usage
from wearline.reports.blocks import Block, Grid, Section
from wearline.reports.charts.calendar import monthly
from wearline.reports.charts.style import chart
from wearline.reports.measures import measures, with_unit
from wearline.reports.results import Results
from wearline.reports.scorecard import METHODS, scorecard, targets_in_words
from wearline.reports.wording import figure, percent, whole

_LEAST_MONTHS, _MOST_DAYS_MISSING = 3, 5


def _months(results: Results) -> pd.DataFrame:
    return (
        results.rows("monthly_kpis", level=results.leading_level)
        .dropna(subset="operating_h")
        .set_index("month")
    )


def _is_worth_drawing(months: pd.DataFrame) -> bool:
    """With under a failure every other month, a monthly picture is mostly noise."""
    return len(months) >= _LEAST_MONTHS and 2 * months["failures"].sum() >= len(months)


def overview_chart(results: Results) -> list[Block]:
    """The small chart of page one. It shows totals, so a part month would look too good and is left out."""
    months, slack = _months(results), pd.Timedelta(days=_MOST_DAYS_MISSING)
    for period in results.tables["period"].itertuples():
        is_whole = (months.index + slack >= period.first_day) & (
            months.index + pd.offsets.MonthEnd() - slack <= period.last_day
        )
        months = months[is_whole]
    if not _is_worth_drawing(months):
        return []
    shown = measures(results)
    series = {
        f"{measure.axis} by month": months[measure.column] for measure in dict.fromkeys([shown[-1], shown[0]])
    }
    title = f"{months['failures'].idxmax():%B %Y} had the most failures, {whole(months['failures'].max())}"
    return [chart(f"{title}; the usual month has {whole(months['failures'].median())}", monthly(series, 1.6))]


def build(results: Results) -> Section | None:
    card = scorecard(results)
    if not _is_worth_drawing(months := _months(results)):
        return (
            Section("Against the targets", "", card, METHODS) if targets_in_words(results) and card else None
        )
    # A month with a sliver of running would give a wild rate.
    full = months[months["operating_h"] >= 0.1 * months["operating_h"].median()]
    rate_axis = f"Failures per 1,000 {usage.operating()}"
    series = {rate_axis: 1000 * full["failures"] / full["operating_h"]}
    if full["availability"].notna().any():
        series["Availability (%)"] = 100 * full["availability"]
    elif months["cost"].notna().any():
        series[with_unit("Recorded cost", results.currency)] = months["cost"]
    half = min(12, len(months) // 2)
    before, after = (
        1000 * part["failures"].sum() / max(part["operating_h"].sum(), 1e-9)
        for part in (months[-2 * half : -half], months[-half:])
    )
    stretch = "month" if half == 1 else f"{half} months"
    lead = (
        f"The last {stretch} had {figure(after)} failures per 1,000 {usage.operating()}, and the {stretch} "
        f"before had {figure(before)}."
    )
    title = f"The failure rate was highest in {series[rate_axis].idxmax():%B %Y}"
    caption = "Rates allow for assets that come and go. A line over the bars is their six-month mean."
    blocks: list[Block] = [
        chart(title, monthly(series, 2.0), caption),
        *card,
        _latest(months.tail(12), results.currency),
    ]
    return Section("Month by month", lead, blocks, METHODS if card else ())


def _latest(months: pd.DataFrame, currency: str | None) -> Grid:
    columns = {
        "Month": [f"{month:%b %Y}" for month in months.index],
        f"Operating ({usage.symbol()})": [figure(value) for value in months["operating_h"]],
        "Failures": [whole(count) for count in months["failures"]],
        f"MTBF ({usage.symbol()})": [figure(value, 2) for value in months["mtbf_h"]],
        "MTTR (h)": [figure(value, 2) for value in months["mttr_h"]],
        "Downtime (h)": [figure(value) for value in months["downtime_h"]],
        "Availability": [percent(share, 1) for share in months["availability"]],
        with_unit("Cost", currency): [figure(cost) for cost in months["cost"]],
    }
    return Grid(
        f"The last {len(months)} months",
        columns,
        "The period may cover only part of its first and last months.",
    )
