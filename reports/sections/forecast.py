"""The section on the forecast, and on how such forecasts have fared before."""

import pandas as pd

from wearline.reports.blocks import Aside, Block, Grid, Heading, Paragraph, Section
from wearline.reports.charts.calendar import track_record
from wearline.reports.charts.style import chart
from wearline.reports.measures import LEVEL_NAMES, with_unit
from wearline.reports.results import Results
from wearline.reports.wording import counted, figure, label, listed, percent, span, whole

_MOST_ROWS = {"site": 1, "line": 4, "asset": 7, "subsystem": 4}
# A smaller share of failures on assets with no record is not worth a sentence.
_LEAST_UNSEEN_SHARE = 0.05
_METHOD_NAMES = {"model": "This forecast", "whole_history": "Whole history", "last_period": "Last period"}
_METHODS = (
    (
        "Forecast",
        "The site's present rate is shared among its assets by their failures, the recent ones counting "
        "more. An asset whose history is thin leans on its family. How fast to forget, how far to lean and "
        "how wide to draw the interval are learnt from earlier misses. It assumes that today's assets stay "
        "in service and that nothing is done differently.",
    ),
    (
        "Track record",
        "The forecast of failures is made again from earlier dates, from the records before each. Poisson "
        "deviance measures the miss, and less is better. The naive forecasts repeat the mean of the whole "
        "history, or of the last period, but never less than a tenth of their average, since a forecast of "
        "zero can miss infinitely. All three are scored over the time that each asset then spent in "
        "service. Intervals of small counts cover more than 90%, because counts are whole numbers.",
    ),
)


def build(results: Results) -> Section | None:
    of_site = results.rows("forecasts", level="site")
    if results.site_kpis() is None:
        return None
    if not len(of_site):
        why = (
            "A forecast needs stops with start dates, over at least two weeks, on an asset that is still "
            "in service."
        )
        return Section("Forecast", "", [Aside(why)])
    of_line = results.rows("forecasts", level="line") if results.leading_level == "line" else of_site[:0]
    site = (of_line if len(of_line) else of_site).iloc[0]
    days = site["horizon_h"] / 24
    lead = (
        f"Expect about {figure(site['expected'], 2)} failures {'of the line ' if len(of_line) else ''}in "
        f"the {days:g} days after the period; "
        f"nine times in ten, from {_count(site['lower'])} to {_count(site['upper'])}."
    )
    blocks = [_outlook(results), *_on_unseen_assets(results), *_track_record(results, days)]
    return Section("Forecast", lead, blocks, _METHODS)


def _count(bound: float) -> str:
    return whole(bound) if bound < 100 else figure(bound, 2)


def _outlook(results: Results) -> Grid:
    rows = pd.concat(
        units.nlargest(most, "expected")
        for level, most in _MOST_ROWS.items()
        if len(units := results.rows("forecasts", level=level)) > (level not in ("site", "line"))
    )
    styles = {"site": "Whole site", "line": "{}, as a line", "asset": "{}", "subsystem": "{}, all assets"}
    names = [styles[row.level].format(label(row.unit)) for row in rows.itertuples()]

    def with_range(middle: str, lower: str, upper: str) -> list[str]:
        return [
            span(*bounds) if pd.notna(value) else ""
            for value, *bounds in rows[[middle, lower, upper]].to_numpy()
        ]

    columns = {
        "": names,
        "Failures": [figure(value, 2) for value in rows["expected"]],
        "90% interval": [f"{_count(row.lower)}–{_count(row.upper)}" for row in rows.itertuples()],
        "Downtime (h)": [figure(value, 2) for value in rows["downtime_h"]],
        "90% interval ": with_range("downtime_h", "downtime_lower_h", "downtime_upper_h"),
        with_unit("Cost", results.currency): [figure(value, 2) for value in rows["cost"]],
        "90% interval  ": with_range("cost", "cost_lower", "cost_upper"),
    }
    return Grid(
        "Where the failures are expected",
        columns,
        "For the assets now in service. The workbook has every unit, on its forecasts sheet.",
    )


def _on_unseen_assets(results: Results) -> list[Block]:
    """Says why the assets add up to less than the site."""
    site, assets = (results.rows("forecasts", level=level)["expected"].sum() for level in ("site", "asset"))
    if site - assets < max(_LEAST_UNSEEN_SHARE * site, 1):
        return []
    return [
        Aside(
            f"Many assets have failed only once, so about {percent(1 - assets / site)} of the site's "
            "failures are expected on assets that the register has not yet named."
        )
    ]


def _track_record(results: Results, horizon_days: float) -> list[Block]:
    backtests, replays = results.tables["backtests"], results.tables["forecast_replays"]
    if not len(replays):
        return [
            Aside("The history is too short to test this forecast against, so treat it as a rough guide.")
        ]
    replay_days = backtests["horizon_h"].iloc[0] / 24
    deviance, coverage = (
        backtests.pivot(index="level", columns="method", values=name).loc[backtests["level"].unique()]
        for name in ("deviance", "coverage")
    )
    gain = 1 - deviance["model"] / deviance[["whole_history", "last_period"]].min(axis=1)
    hits = int(replays["actual"].between(replays["lower"], replays["upper"]).sum())
    title = f"The site's failures fell inside the interval in {hits} of {counted(len(replays), 'replay')}"
    columns = {"Level": [str(level).capitalize() for level in deviance.index]}
    columns |= {
        f"{name}: deviance": [figure(value) for value in deviance[method]]
        for method, name in _METHOD_NAMES.items()
    }
    columns |= {
        f"{name}: coverage": [percent(value) for value in coverage[method]]
        for method, name in _METHOD_NAMES.items()
    }
    blocks: list[Block] = [
        Heading("Track record"),
        Paragraph(_verdict(gain, coverage["model"])),
        chart(
            title,
            track_record(replays, replay_days),
            "Each replay covers the assets that were in service at its date.",
        ),
        Grid(
            "Against two naive forecasts",
            columns,
            "Less deviance is better, and coverage should be near 90%.",
        ),
    ]
    if replay_days < horizon_days:
        blocks.append(
            Aside(
                f"The history allows replays of only {counted(replay_days, 'day')}. A forecast of "
                f"{horizon_days:g} days is less sure than they suggest."
            )
        )
    return blocks


def _margin(gain: float) -> str:
    """A naive forecast can be perfect, and nothing is a share of that."""
    return f" (by {percent(abs(gain))})" if gain >= -1 else " (by far)"


def _verdict(gain: pd.Series, coverage: pd.Series) -> str:
    """Says where the forecast loses, as plainly as where it wins."""
    names = {
        level: LEVEL_NAMES[level][1] if level in LEVEL_NAMES else "the whole site" for level in gain.index
    }
    groups = {"beat the better naive forecast": gain >= 0.01, "lost to a naive forecast": gain <= -0.01}
    sentences = [
        f"It {verb} for {listed([names[level] + _margin(by) for level, by in gain[is_in].items()], 5)}."
        for verb, is_in in groups.items()
        if is_in.any()
    ] or ["It did as well as the better naive forecast, and no better."]
    if narrow := [names[level] for level in coverage.index[coverage < 0.8]]:
        sentences.append(f"Its intervals were too narrow for {listed(narrow, 5)}.")
    return " ".join(["The forecast was replayed from earlier dates.", *sentences])
