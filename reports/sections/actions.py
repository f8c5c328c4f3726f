"""The section that lists every action with its evidence and its assumption."""

from wearline.reports.blocks import Aside, Block, Section
from wearline.reports.results import Results
from wearline.reports.sections.front import LEAST_ON_PAGE_ONE
from wearline.reports.summary import action_blocks

_METHODS = (
    (
        "Actions",
        "Findings from the records come first, by saving; then options from the models, whose price is not "
        "known; then things to watch. Evidence is strong at a false discovery rate of 0.1%, moderate at 1%, "
        "and worth watching at 10%.",
    ),
    (
        "Savings",
        "A share of the losses of each asset's last year, with the top 2% of bills and outages capped so "
        "that one event can't set the figure. Each action works on what those above it leave, so savings "
        "add. They are rough, and before the price of the work.",
    ),
)


def build(results: Results) -> Section | None:
    blocks: list[Block] = list(action_blocks(results))
    # Page one already has all there is to say of a few actions that rest on no assumption.
    if len(blocks) <= LEAST_ON_PAGE_ONE and results.tables["actions"]["assumption"].isna().all():
        return None
    actions, site = results.tables["actions"], results.site_kpis()
    if actions["hours_saved_per_year"].notna().any() and not results.downtime_cost_per_h:
        blocks.append(
            Aside("Lost production is not priced. Set `costs.downtime_per_h` in site.yaml to include it.")
        )
    if site is not None and not results.days:
        blocks.append(
            Aside(
                "The records have no dates, so savings can't be put per year. A date column would allow it."
            )
        )
    if 0 < results.days < 365 and actions["assumption"].notna().any():
        blocks.append(
            Aside(f"The records cover {results.days} days, and the yearly savings are scaled up from those.")
        )
    lead = (
        "Each saving leaves out what the actions above it already save, and is before the price of the work."
    )
    if actions["strength"].isin(["weak"]).all():
        lead = "Nothing is firm enough to act on. These hints may be chance, and are worth a look next time."
    elif (
        actions[["hours_saved_per_year", "money_saved_per_year", "failures_saved_per_year"]]
        .isna()
        .all(axis=None)
    ):
        lead = "What to do, and the evidence for it."
    return Section("Actions and their evidence", lead, blocks, _METHODS)
