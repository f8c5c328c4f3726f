"""A page for each of the worst assets, with the register rows behind its figures."""

import numpy as np
import pandas as pd

from wearline.reports import usage
from wearline.reports.blocks import Block, Bullets, Grid, Heading, Paragraph, Section, Tiles
from wearline.reports.charts.calendar import asset_history
from wearline.reports.charts.style import chart
from wearline.reports.measures import Measure, measures, ranked, with_unit
from wearline.reports.results import Results
from wearline.reports.summary import kpi_tiles
from wearline.reports.wording import day, figure, label, listed, percent, whole

_MOST_PAGES, _MOST_ROWS, _MOST_QUARTERS, _LEAST_FAILURES = 2, 8, 6, 5
_SIZE_COLUMNS = {"downtime_h": "repair_h", "failure_cost": "cost", "failures": "count"}


def build(results: Results) -> Section | None:
    if not (known := measures(results)):
        return None
    measure, assets = known[0], results.tables["assets"]
    units = ranked(results, "asset", measure)
    repairable = assets[assets["form"] != "life"]
    units = units[
        units["unit"].isin(repairable["asset"])
        & (units["failures"] >= _LEAST_FAILURES)
        & units["mtbf_h"].notna()
    ]
    # An asset that has left can't be mended, so those in service come first.
    has_left = units["unit"].isin(assets["asset"][~assets["is_in_service"].astype(bool)])
    worst = pd.concat([units[~has_left], units[has_left]]).head(_MOST_PAGES)
    if not len(worst):
        return None
    intervals = results.tables["intervals"]
    failures = intervals[intervals["asset"].isin(worst["unit"]) & intervals["is_failure"]]
    blocks: list[Block] = []
    for place, (_, kpis) in enumerate(worst.iterrows()):
        blocks.append(Heading(label(kpis["unit"], 60), starts_page=place > 0))
        blocks += _page(results, kpis, failures[failures["asset"] == kpis["unit"]], measure)
    share = worst[measure.column].sum() / results.rows("kpis", level="site")[measure.column].iloc[0]
    lead = f"{listed([label(name) for name in worst['unit']])} had {percent(share)} of the {measure.noun}."
    return Section(
        "The worst assets",
        f"{lead} Assets still in service come first." if has_left.any() else lead,
        blocks,
        starts_page=True,
    )


def _page(results: Results, kpis: pd.Series, failures: pd.DataFrame, measure: Measure) -> list[Block]:
    name, own = kpis["unit"], failures[failures["level"] == "asset"]
    causes = _causes(failures, measure)
    late = int((own["age_h"] > kpis["operating_h"] / 2).sum())
    title = f"{percent(late / len(own))} of its failures came in the second half of its {usage.name()}"
    title += f"; {label(causes.index[0])} leads its {measure.noun}" if len(causes) > 1 else ""
    reasoning = results.rows("chosen_models", level="asset", unit=name)["reasoning"]
    return [
        Tiles(kpi_tiles(kpis, results.currency)),
        *(Paragraph(text) for text in reasoning),
        *([Bullets(outlook)] if (outlook := _outlook(results, name)) else []),
        chart(title, asset_history(own, causes, measure)),
        _quarters(results, name),
        _largest_failures(results, own, measure),
    ]


def _causes(failures: pd.DataFrame, measure: Measure) -> pd.Series:
    for level in ("subsystem", "mode"):
        rows = failures[failures["level"] == level]
        totals = rows.groupby("unit", observed=True)[_SIZE_COLUMNS[measure.column]].sum().rename_axis(level)
        if (totals > 0).sum() > 1:
            return totals[totals > 0].sort_values(ascending=False, kind="stable")
    return pd.Series(dtype=float)


def _outlook(results: Results, name: str) -> list[str]:
    actions = results.tables["actions"]
    own = actions[(actions["unit"] == name) | actions["unit"].astype(str).str.startswith(f"{name} ")]
    lines = [f"Action {action.rank}: {action.action}" for action in own.head(3).itertuples()]
    lines += [
        f"Expect about {figure(row.expected, 2)} failures in the next {row.horizon_h / 24:g} days "
        f"(90% interval {whole(row.lower)}–{whole(row.upper)})."
        for row in results.rows("forecasts", level="asset", unit=name).itertuples()
    ]
    gone = results.rows("assets", asset=name, is_in_service=False)
    return lines + [f"It is taken as out of service since {day(when)}." for when in gone["observed_to"]]


def _quarters(results: Results, name: str) -> Grid:
    months = results.rows("monthly_kpis", level="asset", unit=name).dropna(subset="operating_h")
    columns = ["operating_h", "failures", "downtime_h", "planned_h", "cost"]
    totals = months.groupby(months["month"].dt.to_period("Q"))[columns].sum(min_count=1).tail(_MOST_QUARTERS)
    return Grid(
        "Its latest quarters",
        {
            "Quarter": [f"Q{quarter.quarter} {quarter.year}" for quarter in totals.index],
            f"Operating ({usage.symbol()})": [figure(value) for value in totals["operating_h"]],
            "Failures": [whole(count) for count in totals["failures"]],
            "Downtime (h)": [figure(value) for value in totals["downtime_h"]],
            "Planned (h)": [figure(value) for value in totals["planned_h"]],
            with_unit("Cost", results.currency): [figure(cost) for cost in totals["cost"]],
        },
    )


def _largest_failures(results: Results, own: pd.DataFrame, measure: Measure) -> Grid:
    is_sized = measure.column != "failures"
    shown = own.nlargest(_MOST_ROWS, _SIZE_COLUMNS[measure.column]) if is_sized else own.tail(_MOST_ROWS)
    events, rows = (
        table[table["row_id"].isin(shown["row_id"])].set_index("row_id").loc[shown["row_id"]]
        for table in (results.tables["events"], results.tables["register_rows"])
    )
    remarks = np.where(events["text"].notna(), events["text"], events["mode"])
    columns = {
        "Began": [day(when) for when in shown["ended_at"]],
        "Remark": [label(text, 48) for text in remarks],
        f"{usage.name().capitalize()} run before": [figure(value) for value in shown["operating_h"]],
        "Hours down": [figure(value, 2) for value in shown["repair_h"]],
        with_unit("Cost", results.currency): [figure(cost) for cost in shown["cost"]],
        "Source": [_source(row) for row in rows.itertuples()],
    }
    which = {"downtime_h": "longest", "failure_cost": "dearest", "failures": "latest"}[measure.column]
    return Grid(
        f"Its {which} failures", columns, "Where several rows were merged, the source is the first of them."
    )


def _source(row: pd.Series) -> str:
    place = row.sheet if isinstance(row.sheet, str) and row.sheet else row.file.rsplit("/", 1)[-1]
    return f"{label(place, 20)}, row {row.row_no}"
