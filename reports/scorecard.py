"""The manager's figures: against the targets, waiting against repair, and losses by shift and area."""

from collections.abc import Callable

import pandas as pd

from wearline.reports import usage
from wearline.reports.blocks import Block, Grid, Paragraph
from wearline.reports.measures import with_unit
from wearline.reports.results import Results
from wearline.reports.wording import figure, hours, label, listed, percent, whole

_MEASURES: dict[str, tuple[str, Callable[[float], str]]] = {
    "availability": ("Availability", lambda share: percent(share, 1)),
    "mtbs_h": ("Running between stoppages", usage.amount),
    "planned_share": ("Planned share of downtime", percent),
    "service_to_failure_h": ("Running from a service to a failure", usage.amount),
}
_MONTHS_SHOWN, _MOST_SPLIT_ROWS = 3, 5
METHODS = (
    (
        "Scorecard",
        "A stoppage is a stop of any kind. The planned share is of the hours lost to planned work and "
        "failures. Running from a service to a failure is all that was run after planned stops, up to the "
        "next failure or planned stop, over the failures that came first.",
    ),
)


def _own_rows(results: Results) -> pd.DataFrame:
    return results.rows("scorecard", level=results.leading_level)


def targets_in_words(results: Results) -> list[str]:
    """A sentence for the site, or for each of the least available lines."""
    level = "line" if len(results.line_kpis()) else "site"
    rows = results.rows("scorecard", level=level).dropna(subset="target")
    sentences = []
    for unit, own in list(rows[rows["month"].isna()].groupby("unit", observed=True))[:3]:
        parts = []
        for row in own.itertuples():
            name, show = _MEASURES[row.measure]
            parts.append(
                f"{name.lower()} {show(row.value)} {'meets' if row.is_met else 'misses'} {show(row.target)}"
            )
        whose = f"{label(unit)} against" if rows["unit"].nunique() > 1 else "Against"
        sentences.append(f"{whose} the targets, over the period: {'; '.join(parts)}.")
    return sentences


def scorecard(results: Results) -> list[Block]:
    """A site with nothing but failures and no target has seen these figures already."""
    rows = _own_rows(results)
    rows = rows[rows["measure"].isin(_MEASURES)].astype({"measure": str})
    whole_period = rows[rows["month"].isna()].set_index("measure")
    if whole_period["target"].isna().all() and not results.rows("kpis", level="site")["planned_stops"].any():
        return []
    by_month = rows.dropna(subset="month").pivot(index="measure", columns="month", values="value")
    by_month = by_month.reindex(whole_period.index).iloc[:, -_MONTHS_SHOWN:]
    figures = {f"{month:%b %Y}": values for month, values in by_month.items()}
    figures |= {"Whole period": whole_period["value"], "Target": whole_period["target"]}
    columns = {"": [_MEASURES[measure][0] for measure in whole_period.index]}
    columns |= {
        header: [_MEASURES[measure][1](value) for measure, value in values.items()]
        for header, values in figures.items()
    }
    columns["Over the period"] = [
        "" if pd.isna(met) else "Met" if met else "Missed" for met in whole_period["is_met"]
    ]
    caption = "" if whole_period["target"].notna().any() else "`targets` in site.yaml sets goals for these."
    return [Grid("Scorecard", columns, caption)] if len(whole_period) else []


def other_losses(results: Results) -> list[Block]:
    """Waiting, lost output, shifts and areas, where the register has them."""
    rows = results.rows("scorecard", level="site")
    totals = rows[rows["month"].isna()].set_index("measure")["value"]
    unit = next(iter(results.tables["events"]["output_unit"].dropna().unique()), "")
    sentences = []
    if (timed_h := totals.get("waiting_h", 0) + totals.get("repair_h", 0)) > 0:
        sentences.append(
            f"The failures that record a wait spent {hours(totals['waiting_h'])} waiting and "
            f"{hours(totals['repair_h'])} under repair, so {percent(totals['waiting_h'] / timed_h)} of their "
            "downtime was waiting."
        )
    if totals.get("lost_output", 0) > 0:
        sentences.append(f"Failures lost {figure(totals['lost_output'])} {unit or 'units of output'}.")
    return [*([Paragraph(" ".join(sentences))] if sentences else []), *_splits(results, unit)]


def _splits(results: Results, unit: str) -> list[Block]:
    splits = results.tables["loss_splits"].sort_values(["downtime_h", "cost", "failures"], ascending=False)
    parts = {name: rows for name in ("shift", "area") if len(rows := splits[splits["split"] == name]) > 1}
    if not parts:
        return []
    shown = pd.concat([rows.head(_MOST_SPLIT_ROWS) for rows in parts.values()])
    columns = {
        "": [f"{row.split.capitalize()}: {label(row.name, 34)}" for row in shown.itertuples()],
        "Failures": [whole(count) for count in shown["failures"]],
        "Downtime (h)": [figure(value) for value in shown["downtime_h"]],
        with_unit("Cost", results.currency): [figure(cost) for cost in shown["cost"]],
        with_unit("Lost output", unit): [figure(amount) for amount in shown["lost_output"]],
    }
    rest = (
        "The workbook has the rest, on its loss_splits sheet."
        if len(shown) < sum(map(len, parts.values()))
        else ""
    )
    return [Grid(f"Failures by {listed(list(parts))}", columns, rest)]
