"""The blocks that show one fault tree: its drawing, its ranking, and what to buy."""

from collections.abc import Callable, Iterator

import numpy as np
import pandas as pd

from wearline.reports.blocks import Aside, Block, Grid, Heading, Paragraph
from wearline.reports.charts.fault_tree_diagram import TreeDrawing
from wearline.reports.charts.fault_trees import ranking_bars, ranks_over_time
from wearline.reports.charts.style import chart
from wearline.reports.sections.fault_trees.view import TreeView, chance
from wearline.reports.wording import counted, figure, label, listed, money, percent, whole

_MOST_TIMES = 12
_MOST_CUT_SETS = 5
_SATURATED = 0.99
_CHANGES = {
    "parallel": "a second unit running beside it",
    "standby": "a cold standby unit",
    "repair": "repairing it whenever it fails",
    "maintain": "making sure that it does not fail",
}


def tree_blocks(view: TreeView, most_rows: int) -> Iterator[Block]:
    yield Heading(view.name)
    yield Paragraph(_summary(view))
    if view.is_ranked and view.result["probability"] > _SATURATED:
        yield Aside("The top event is all but certain, so this ranking says little. Choose shorter times.")
    yield _drawing(view, most_rows + 2)
    if view.first["criticality"] > 0 and len(view.events) > 1:
        yield _bars(view, most_rows)
    if view.result["probability"] > 0:
        yield (_ranking_grid if view.is_ranked else _importance_grid)(view, view.events.head(most_rows))
    if view.is_ranked:
        yield from _over_time(view, most_rows)
        yield from _purchase(view)
    yield from _cut_sets(view)


def _summary(view: TreeView) -> str:
    top = view.tree["top_label"].lower() if view.is_from_register else "the top event"
    text = f"The chance of {top} is {chance(view.result['probability'])}{view.when}."
    if not view.is_ranked:
        return text
    after = chance(view.result["probability"] * (1 - view.first["gi"]))
    gain = f"{_CHANGES[view.tree['improvement']]} would bring that chance to {after}"
    return f"{text} {label(view.first['label'], 40)} ranks first: {gain}. {view.firmness}".strip()


def _drawing(view: TreeView, most_rows: int) -> Block:
    events = view.events.assign(chance=view.events["probability"].map(chance))
    gates = view.rows("fault_tree_gates")
    drawn, is_whole = TreeDrawing(view.tree["top"], gates, events, most_rows).draw()
    count, size = view.result["cut_sets"], counted(len(events), "event")
    if pd.isna(count):
        title = f"{size} feed the top event"
    elif count == len(events) > 1 and set(gates["kind"]) == {"or"}:
        title = f"Any one of {size} is enough to bring about the top event"
    else:
        ways = counted(count, "way") if count < 1e12 else f"{figure(count)} ways"
        title = f"{size} can bring about the top event in {ways}"
    caption = f"Read from the right. Beside each event is its own chance{view.when}."
    caption += " A * marks what feeds several gates." * bool(gates["input"].dropna().duplicated().any())
    caption += " The workbook has the whole tree." * (not is_whole)
    return chart(title, drawn, caption)


def _bars(view: TreeView, most_rows: int) -> Block:
    events = view.events
    if view.is_ranked and view.has_costs:
        shares, axis = events["cei"] / events["cei"].abs().sum(), "Share of all the cost-effective importance"
    elif view.is_ranked:
        shares, axis = events["gi"], "Share of the top event's chance that the improvement removes"
    else:
        shares, axis = (
            events["criticality"],
            "Share of the top event's chance that goes if the event never occurs",
        )
    shown = shares.dropna().head(most_rows)
    caption = f"The first {len(shown)} of {counted(len(events), 'event')}." * (len(shown) < len(events))
    return chart(view.finding, ranking_bars(events["label"][shown.index], shown, axis), caption)


def _ranking_grid(view: TreeView, events: pd.DataFrame) -> Block:
    buys_units = view.tree["improvement"] in ("parallel", "standby")
    cost = "Downtime of a failure" if view.tree["cost_unit"] == "hours" else "Cost of a failure"
    outlay = 10 ** np.floor(np.log10(view.events["price"].max() or 1))
    bounds = zip(events["rank_lower"], events["rank_upper"], strict=True)
    columns = {
        "Rank": _cells(events["rank"], whole),
        "Event": [label(name, 40) for name in events["label"]],
        "Failures": _cells(events["failures"], whole),
        "Cost" if buys_units else cost: _cells(events["cost"], view.cost),
        "Gain (GI)": _cells(events["gi"], lambda gain: percent(gain, 1)),
        "CEI": _cells(events["cei"], lambda cei: figure(cei, 2)),
        f"Gain per {money(outlay, view.results.currency, 1)} spent": _cells(
            events["gi_per_price"] * outlay, lambda gain: percent(gain, 1)
        ),
        "Keeps its rank": _cells(events["rank_kept"], percent),
        "Likely ranks": ["–".join(dict.fromkeys(map(whole, pair))) for pair in bounds],
    }
    caption = "CEI is the gain times the event's share of all the costs."
    if not view.has_costs:
        caption = "No event has a cost, so the order is by gain alone. Give each a cost to weigh it."
    elif buys_units and events["gi_per_price"].notna().any():
        best = label(view.events["label"][view.events["gi_per_price"].idxmax()])
        caption += f" That favours the dearer purchase: the most gain for the money is from {best}."
    return Grid(f"What each improvement would do for the chance{view.when}", columns, caption)


def _importance_grid(view: TreeView, events: pd.DataFrame) -> Block:
    headers = {"birnbaum": "Birnbaum", "criticality": "Criticality", "fussell_vesely": "Fussell-Vesely"}
    columns = {
        "Event": [label(name, 40) for name in events["label"]],
        "Its chance": _cells(events["probability"], chance),
    }
    for name, header in (headers | {"raw": "RAW", "rrw": "RRW"}).items():
        columns[header] = _cells(events[name], figure)
    return Grid(f"The most critical events{view.when}", columns)


def _over_time(view: TreeView, most_rows: int) -> Iterator[Block]:
    rows = view.rows("cei").dropna(subset=["rank", "time_h"])
    if rows["time_h"].nunique() < 2 or len(view.events) < 2:
        return
    ranks, labels = (
        rows.pivot(index="event", columns="time_h", values="rank").astype(float),
        view.events["label"],
    )
    is_rolling, times = view.tree["improvement"] == "maintain", ranks.shape[1]
    places = (ranks == 1).sum(axis=1)
    leader, count = label(labels[places.idxmax()], 40), places.max()
    title = f"{leader} comes first at {'all' if count == times else f'{count} of the'} {times} times"
    caption = "Each cell is the event's rank."
    caption += " The first at each time is taken as renewed then, and its clock restarts." * is_rolling
    if times > _MOST_TIMES:
        spread = np.linspace(0, times - 1, _MOST_TIMES).round().astype(int)
        ranks = ranks.iloc[:, range(_MOST_TIMES) if is_rolling else spread]
        caption += f" {'The first ' * is_rolling}{_MOST_TIMES} times are shown."
    shown = ranks.assign(best=ranks.min(axis=1), mean=ranks.mean(axis=1)).nsmallest(
        most_rows, ["best", "mean"]
    )
    yield chart(title, ranks_over_time(ranks.loc[shown.sort_values("mean").index], labels), caption)
    if is_rolling and not view.first["weibull_shape"] > 1 and pd.notna(view.first["failure_rate"]):
        yield Aside(
            f"{label(view.first['label'], 40)} fails no more often with age, so a new one would be no safer. "
            "Read its place as a call to inspect it and find the cause, not to replace it."
        )


def _purchase(view: TreeView) -> Iterator[Block]:
    if pd.isna(view.tree["budget"]):
        return
    currency, bought = view.results.currency, view.events[view.events["is_bought"]]
    budget = money(view.tree["budget"], currency)
    if bought.empty:
        yield Paragraph(f"The budget of {budget} buys no improvement that helps.")
        return
    names = listed(_cells(bought["label"], label), 10)
    best = (
        "best use" if view.tree["is_proven_best"] else "best use found (there were too many sets to try all)"
    )
    yield Paragraph(
        f"The {best} of the budget of {budget} is to improve {names}, for "
        f"{money(bought['price'].sum(), currency)}. The chance of the top event{view.when} then falls from "
        f"{chance(view.result['probability'])} to {chance(view.tree['probability_after'])}."
    )


def _cut_sets(view: TreeView) -> Iterator[Block]:
    if pd.isna(view.result["cut_sets"]):
        yield Aside("This tree's cut sets are too intricate to find. Its probability and the rest are exact.")
    sets = view.rows("likeliest_cut_sets")
    if (sets["size"] > 1).any():
        shown = sets.head(_MOST_CUT_SETS)
        columns = {
            "Events that are enough together": _cells(shown["events"], lambda events: label(events, 130)),
            "Chance": _cells(shown["probability"], chance),
        }
        yield Grid("The likeliest ways to the top event (minimal cut sets)", columns)


def _cells(values: pd.Series, show: Callable) -> list[str]:
    return [show(value) for value in values]
