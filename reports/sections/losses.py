"""The section on where the losses are: Pareto, jack-knife and the tables of KPIs."""

import numpy as np
import pandas as pd

from wearline.reports import usage
from wearline.reports.blocks import Aside, Block, Grid, Section
from wearline.reports.charts.losses import jack_knife, pareto
from wearline.reports.charts.style import chart
from wearline.reports.measures import LEVEL_NAMES, Measure, measures, named, ranked, with_unit
from wearline.reports.results import Results
from wearline.reports.scorecard import other_losses
from wearline.reports.wording import counted, figure, label, listed, percent, span, whole

_MOST_ROWS = {"asset": 12, "class": 8, "subsystem": 10, "mode": 8}
_WHOLES = {"site": "Whole site", "line": "The line"}
_METHODS = (
    (
        "MTBF",
        "Mean time between failures: running over failures. For a site, class, subsystem or mode "
        "it is that of one asset. Its 90% bounds are wider where failures come in bursts.",
    ),
    ("MTTR", "Mean time to repair, over the failures whose length is known. It includes any waiting."),
    (
        "Availability",
        "The share of scheduled time not lost to failures or planned work. No hour counts twice.",
    ),
)
_STANDBY_METHOD = (
    "Use of time",
    "Mechanical availability is operating over operating plus maintenance hours. Physical availability "
    "counts standby as available. Use of availability is operating over available hours, and utilisation "
    "is operating over scheduled hours.",
)
_JACK_KNIFE_METHOD = (
    "Jack-knife",
    "Knights' plot of how often against how badly. A fault is chronic if it has more failures than the "
    "average fault, and acute if each is worse than the average failure.",
)


def build(results: Results) -> Section | None:
    site = results.site_kpis()
    if site is None or not (known := measures(results)):
        return None
    measure = known[0]
    by_level = {level: units for level in _MOST_ROWS if len(units := ranked(results, level, measure)) > 1}
    standby, knife = _use_of_time(results), _jack_knife(by_level, measure, results.currency)
    blocks = [*_pareto(by_level, measure, site), *knife]
    # Modes that were read from the remarks say less than the problems do.
    has_own_modes = len(results.rows("register_columns", role="mode")) or results.tables["problems"].empty
    blocks += [
        _kpi_grid(results, level, units, measure)
        for level, units in by_level.items()
        if level != "mode" or has_own_modes
    ]
    blocks += other_losses(results)
    if not blocks + standby:
        return None
    methods = [*_METHODS, *([_STANDBY_METHOD] if standby else []), *([_JACK_KNIFE_METHOD] if knife else [])]
    lead = (
        _lead(by_level, measure, site) + _concentration(results, measure) + _odd_jobs(results, measure, site)
    )
    return Section("Where the losses are", lead, [*blocks, *standby, *_unlocks(results, site)], methods)


def _lead(by_level: dict[str, pd.DataFrame], measure: Measure, site: pd.Series) -> str:
    sentences = []
    for level in [level for level in ("asset", "subsystem", "mode") if level in by_level][:2]:
        units = by_level[level]
        shares = (units[measure.column].cumsum() / site[measure.column]).to_numpy()
        few = min(int(np.searchsorted(shares, 0.5)) + 1, len(units) - 1)
        who = f"{whole(few)} of {counted(len(units), *LEVEL_NAMES[level])}"
        who = listed([named(level, name) for name in units["unit"][:few]]) if few <= 3 else who
        sentences.append(
            f"{who} account{'s' * (few == 1)} for {percent(min(shares[few - 1], 1))} of the {measure.noun}."
        )
    return " ".join(sentences)


def _concentration(results: Results, measure: Measure) -> str:
    """Says so where a few large failures make much of the loss."""
    if measure.column == "failures":
        return ""
    column, largest = ("duration_h", "longest") if measure.column == "downtime_h" else ("cost", "dearest")
    sizes = results.rows("stops", kind="failure")[column].dropna()
    few = len(sizes) // 50
    share = sizes.nlargest(few).sum() / sizes.sum() if few > 1 else 0
    return (
        f" The {whole(few)} {largest} failures, 2% of all, make {percent(share)} of it."
        if 0.25 <= share <= 1
        else ""
    )


def _odd_jobs(results: Results, measure: Measure, site: pd.Series) -> str:
    rows = results.rows("kpis", level="asset")
    rows = rows[
        rows["unit"].isin(results.rows("assets", is_catch_all=True)["asset"]) & (rows[measure.column] > 0)
    ]
    if rows.empty:
        return ""
    names = listed([label(name) for name in rows.nlargest(3, measure.column)["unit"]])
    share = percent(rows[measure.column].sum() / site[measure.column])
    return f" {share} of the {measure.noun} is booked to no machine, under {names}."


def _pareto(by_level: dict[str, pd.DataFrame], measure: Measure, site: pd.Series) -> list[Block]:
    levels = [level for level in ("asset", "subsystem", "mode") if level in by_level][:2]
    if not levels:
        return []
    panels = {f"By {LEVEL_NAMES[level][0]}": by_level[level] for level in levels}
    worst = listed([named(level, by_level[level]["unit"].iloc[0]) for level in levels])
    title = f"{worst} lead{'s' * (len(levels) == 1)} the {measure.noun}"
    caption = f"The figure by each bar is the running share of the site's {measure.noun}, from the top down."
    return [chart(title, pareto(panels, measure, site[measure.column]), caption)]


def _jack_knife(by_level: dict[str, pd.DataFrame], measure: Measure, currency: str | None) -> list[Block]:
    level = next(
        (level for level in ("subsystem", "mode", "asset") if len(by_level.get(level, ())) >= 4), None
    )
    if level is None or measure.column == "failures":
        return []
    units = by_level[level][by_level[level]["failures"] > 0]
    is_time = measure.column == "downtime_h"
    units = units.assign(
        size=units["mttr_h"] if is_time else units[measure.column] / units["failures"]
    ).query("size > 0")
    if len(units) < 4 or units["failures"].sum() < 20:
        return []
    limits = units["failures"].mean(), float(np.average(units["size"], weights=units["failures"]))
    is_chronic, is_acute = units["failures"] > limits[0], units["size"] > limits[1]
    groups = {
        "both acute and chronic": is_acute & is_chronic,
        "acute": is_acute & ~is_chronic,
        "chronic": is_chronic & ~is_acute,
    }
    found = [
        f"{named(level, units['unit'][is_in].iloc[0])} is {words}"
        for words, is_in in groups.items()
        if is_in.any()
    ]
    axis = "Mean time to repair (h)" if is_time else with_unit("Cost of one failure", currency)
    acute = "take long to mend and need spares and a plan" if is_time else "cost much and repay monitoring"
    caption = (
        f"Each point is one {LEVEL_NAMES[level][0]}. Chronic ones fail often and need their cause found; "
        f"acute ones {acute}."
    )
    return [
        chart(
            "; ".join(found[:2]) or "No fault stands apart", jack_knife(units.head(60), limits, axis), caption
        )
    ]


def _kpi_grid(results: Results, level: str, units: pd.DataFrame, measure: Measure) -> Grid:
    shown, (singular, plural) = units.head(_MOST_ROWS[level]), LEVEL_NAMES[level]
    columns = {
        singular.capitalize(): [label(name, 30) for name in shown["unit"]],
        "Family": _families(results, shown["unit"]) if level == "asset" else [],
        "Failures": [whole(count) for count in shown["failures"]],
        f"MTBF ({usage.symbol()})": [figure(value) for value in shown["mtbf_h"]],
        f"90% bounds ({usage.symbol()})": [
            span(*pair) for pair in zip(shown["mtbf_lower_h"], shown["mtbf_upper_h"], strict=True)
        ],
        "MTTR (h)": [figure(value, 2) for value in shown["mttr_h"]],
        "Downtime (h)": [figure(value) for value in shown["downtime_h"]],
        "Availability": [percent(share, 1) for share in shown["availability"]]
        if level in ("asset", "class")
        else [],
        with_unit("Failure cost", results.currency): [figure(cost) for cost in shown["failure_cost"]],
    }
    if len(shown) < len(units):
        return Grid(
            f"The {len(shown)} {plural} with the most {measure.noun}",
            columns,
            "The workbook has them all, on its kpis sheet.",
        )
    return Grid(f"{plural.capitalize()}, by {measure.noun}", columns)


def _families(results: Results, assets: pd.Series) -> list[str]:
    """Where the site has several, and they say more than the assets' own labels."""
    families = results.tables["assets"].astype({"asset": str}).set_index("asset")["family"].dropna()
    shown = [str(families.get(asset, "")) for asset in assets]
    is_news = any(
        family not in asset for family, asset in zip(shown, assets, strict=True) if "#" not in family
    )
    return [label(family, 16) for family in shown] if families.nunique() > 1 and is_news else []


def _use_of_time(results: Results) -> list[Block]:
    rows = pd.concat(
        [results.rows("kpis", level=results.leading_level), results.rows("kpis", level="class").head(8)]
    )
    rows = rows[rows["mechanical_availability"].notna()]
    if not len(rows):
        return []
    names = ("mechanical_availability", "physical_availability", "use_of_availability", "utilisation")
    columns = {
        "": [_WHOLES.get(row.level) or label(row.unit) for row in rows.itertuples()],
        "Standby (h)": [figure(h) for h in rows["standby_h"]],
    }
    columns |= {
        name.replace("_", " ").capitalize(): [percent(share, 1) for share in rows[name]] for name in names
    }
    return [Grid("How scheduled time was used", columns)]


def _unlocks(results: Results, site: pd.Series) -> list[Block]:
    wanted = {
        "An end time or duration column would add MTTR, downtime and availability.": pd.isna(
            site["downtime_h"]
        ),
        "A cost column would add what failures cost.": pd.isna(site["cost"]),
        "A subsystem, cause or remarks column would show what fails.": results.tables["problems"].empty
        and not results.tables["kpis"]["level"].isin(["subsystem", "mode"]).any(),
    }
    return [Aside(text) for text, is_missing in wanted.items() if is_missing]
