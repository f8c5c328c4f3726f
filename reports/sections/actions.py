"""The section that lists every action with its evidence and its assumption."""

from wearline.reports.blocks import Aside, Block, Heading, Paragraph, Section
from wearline.reports.results import Results
from wearline.reports.sections.front import LEAST_ON_PAGE_ONE, most_shown
from wearline.reports.summary import action_blocks
from wearline.reports.wording import counted, percent, whole

_METHODS = (
    (
        "Actions",
        "Ranked by what each might save of the coming year's loss, in which recent "
        "failures count for more. A "
        "recurring loss needs no test. For the others, evidence is strong at a false discovery rate of 0.1%, "
        "moderate at 1%, and worth watching at 10%. Options from the models follow, since "
        "their price is not known.",
    ),
    (
        "Savings",
        "An assumed share of a loss, with a range for the assumption and for chance. "
        "Each action works on what "
        "those above it leave, so together they never pass the last year's losses. They "
        "are rough, and before "
        "the price of the work.",
    ),
)
_PARETO_OF = {"problem": "problems", "subsystem": "subsystems", "mode": "failure modes", "asset": "machines"}


def build(results: Results) -> Section | None:
    blocks: list[Block] = list(action_blocks(results))
    actions, site = results.tables["actions"], results.site_kpis()
    # Page one already has all there is to say of a few actions that rest on no assumption.
    if len(blocks) <= min(most_shown(results), LEAST_ON_PAGE_ONE) and actions["assumption"].isna().all():
        return None
    blocks += _track_record(results)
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
    elif 0 < results.days < 365 and actions["assumption"].isna().all():
        blocks.append(Aside(f"The records cover only {results.days} days, so no yearly saving is claimed."))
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


def _track_record(results: Results) -> list[Block]:
    if (replays := results.tables["advice_replays"]).empty:
        return []
    advised, pareto, like = (
        percent(replays[f"{name}_share"].mean()) for name in ("advised", "pareto", "like_pareto")
    )
    text = (
        f"Replayed from {counted(len(replays), 'earlier date')}, the first five things "
        "advised went on to bear "
        f"{advised} of the next {whole(replays['days_ahead'].iloc[0])} days' loss. The five "
        f"{_PARETO_OF[replays['pareto_level'].iloc[0]]} that had lost most until then bore {pareto}."
    )
    if like != pareto:
        text += f" Advice may name a whole part or machine; a Pareto that does the same gives {like}."
    return [Heading("Track record"), Paragraph(f"{text} The replay leaves out wear and the models' options.")]
