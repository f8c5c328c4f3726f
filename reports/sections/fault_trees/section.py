"""The section on fault trees: where the next maintenance money should go."""

from collections.abc import Iterator

from wearline.reports.blocks import Aside, Block, Grid, Paragraph, Section
from wearline.reports.results import Results
from wearline.reports.sections.fault_trees.pages import tree_blocks
from wearline.reports.sections.fault_trees.view import TreeView, chance
from wearline.reports.wording import counted, figure, label, percent, whole

_TITLE = "Where the next maintenance money should go"
_MOST_LISTED = 12
_MOST_SHOWN = 3
_ROWS_ALONE, _ROWS_AMONG_SEVERAL = 10, 6

_TREE_METHODS = (
    (
        "Fault tree",
        "Events joined by gates into one top event. Its chance is exact for independent events, however "
        "often one is repeated. A minimal cut set is a smallest group of events that brings it about.",
    ),
)
_IMPORTANCE_METHODS = (
    (
        "Importance",
        "Birnbaum is the top event's chance with the event less its chance without. Criticality is the share "
        "of that chance that goes if the event never occurs. Fussell-Vesely is the chance of some cut set "
        "that holds the event, over the top event's. RAW is how many times likelier the top event is once "
        "the event has occurred, and RRW how many times less likely if it never does.",
    ),
)
_RANKING_METHODS = (
    (
        "Cost-effective importance (CEI)",
        "After Gupta and Kumar. The gain (GI) is the share of the top event's chance that one improvement "
        "removes. CEI is the gain times the event's share of all the events' costs. It orders the work, and "
        "is not a saving.",
    ),
    (
        "Keeps its rank",
        "How often the event has the same rank when fitted rates, lives and mean costs are drawn again "
        "within their uncertainty. Its likely ranks hold nine draws in ten.",
    ),
)


def build(results: Results) -> Section | None:
    trees = results.tables["fault_trees"]
    if trees.empty:
        return _unranked(results)
    if (trees["source"] == "register").all() and trees["events"].max() == 1:
        text = "A `subsystem` column, or remarks that name the part, would unlock a ranking of its parts."
        return Section(_TITLE, "There is only one thing to rank, so it comes first.", [Aside(text)])
    listed_first = trees.sort_values("improvement", key=lambda column: column.isna(), kind="stable")
    views = [TreeView(results, tree) for _, tree in listed_first.head(_MOST_LISTED).iterrows()]
    shown = views[: 1 if views[0].is_from_register else _MOST_SHOWN]
    blocks = list(_basis(views[0]))
    if len(views) > 1:
        blocks.append(_overview(views, len(shown), len(trees)))
    for view in shown:
        rows = _ROWS_ALONE if len(shown) == 1 else _ROWS_AMONG_SEVERAL
        blocks += tree_blocks(view, rows)
    if trees["improvement"].isna().all():
        blocks.append(Aside("To rank the events by what improving them is worth, give a tree an `improve`."))
    methods = _TREE_METHODS + _RANKING_METHODS * any(view.is_ranked for view in views)
    methods += _IMPORTANCE_METHODS * any(not view.is_ranked for view in shown)
    return Section(_TITLE if views[0].is_ranked else "Fault trees", _lead(views), blocks, methods)


def _unranked(results: Results) -> Section | None:
    if not results.rows("kpis", level="site")["failures"].any():
        return None
    text = "A `cost`, `end` or `duration` column would unlock the ranking by cost-effective importance."
    return Section(_TITLE, "The records do not say what failures cost, in money or in hours.", [Aside(text)])


def _lead(views: list[TreeView]) -> str:
    view = views[0]
    if len(views) == 1:
        return f"{view.finding}."
    where = f"{view.name}, the costliest class" if _is_by_class(view) else view.name
    return f"{where}: {view.finding}."


def _is_by_class(view: TreeView) -> bool:
    return view.is_from_register and view.results.tables["lines"].empty


def _basis(view: TreeView) -> Iterator[Block]:
    if view.is_from_register:
        yield Paragraph(
            "The site states no fault tree, so the ranking is drawn from the register: it weighs how often "
            "each thing fails by what one such failure costs."
        )
    if view.tree["cost_unit"] == "hours":
        yield Aside(
            "The records hold no money, so this ranks by hours of downtime. A `cost` column or "
            "`costs: {downtime_per_h: ...}` would rank by money."
        )
    elif view.is_from_register and not view.results.downtime_cost_per_h:
        yield Aside(
            "Only recorded costs count here. `costs: {downtime_per_h: ...}` would add lost production."
        )


def _overview(views: list[TreeView], shown: int, trees: int) -> Grid:
    is_from_register = views[0].is_from_register
    columns = {
        "Class" if _is_by_class(views[0]) else "Tree": [view.name for view in views],
        "Events": [whole(view.tree["events"]) for view in views],
    }
    if not is_from_register:
        counts = [view.result["cut_sets"] for view in views]
        columns["Cut sets"] = [figure(count) if count >= 1e12 else whole(count) for count in counts]
        columns["Chance of the top event"] = [f"{chance(v.result['probability'])}{v.when}" for v in views]
    columns["First event"] = [label(view.first["label"]) for view in views]
    columns["First in resamples"] = [percent(view.first["rank_first"]) for view in views]
    if is_from_register:
        columns["Second"] = ["".join(map(label, view.events["label"].iloc[1:2])) for view in views]
    noun = ("class", "classes") if _is_by_class(views[0]) else ("tree", "trees")
    caption = f"Details follow for {counted(shown, *noun)}; the workbook has all {counted(trees, *noun)}."
    return Grid(f"What comes first in each {noun[0]}", columns, caption * (trees > shown))
