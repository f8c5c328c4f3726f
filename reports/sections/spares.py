"""The section on how many spares to hold."""

from wearline.reports.blocks import Aside, Block, Grid, Section
from wearline.reports.results import Results
from wearline.reports.wording import figure, label, listed, percent, whole

_MOST_ROWS = 12
_METHOD = (
    "Spares",
    "The least stock that covers the failures in one lead time with the wanted chance. It counts the parts "
    "now fitted, at their present ages, and their replacements, which can fail too. It takes the fitted life "
    "as true, and leaves out planned changes.",
)


def build(results: Results) -> Section | None:
    spares = results.tables["spares"]
    if results.site_kpis() is None:
        return None
    if not len(spares):
        why = (
            "No part has a known life. To size its stock, name it under `subsystems`, or add a register of "
            "its lives."
        )
        return Section("Spares", "", [Aside(why)])
    shown = spares.sort_values("method", key=lambda method: method == "fails at random", kind="stable").head(
        _MOST_ROWS
    )
    names = shown["unit"].astype(str).replace("unassigned", "The part")
    columns = {
        "Part": [label(name) for name in names],
        "Size": [label(size) for size in shown["size"]],
        "In service": [whole(count) for count in shown["positions"]],
        "Hours run": [figure(value, 2) for value in shown["lead_time_h"]],
        "Failures expected": [
            figure(value, 2) if value >= 0.01 else "Under 0.01" for value in shown["expected"]
        ],
        "Stock": [whole(count) for count in shown["stock"]],
        "Chance it is enough": [percent(share, 1) for share in shown["service_level"]],
        "Basis": [method.capitalize() for method in shown["method"]],
    }
    days = f"{spares['lead_time_days'].iloc[0]:g} days"
    caption = (
        "One part is counted for each failure, so a row that stands for many kinds of part gives only "
        "their total."
    )
    blocks: list[Block] = [
        Grid(
            f"The stock that covers {days}", columns, caption if (shown["level"] == "subsystem").any() else ""
        )
    ]
    if young := listed(
        [label(name) for name in names[shown["method"].astype(str).str.startswith("fails young")]]
    ):
        blocks.append(
            Aside(
                f"The stock for {young} covers only the early failures seen so far. The records say nothing "
                "of wear at greater ages, so hold at least one where a wait would stop the plant."
            )
        )
    if not len(results.tables["period"]):
        blocks.append(
            Aside(
                "With no dates, lives are taken as hours run round the clock. "
                "`operating_time.hours_per_day` sets fewer."
            )
        )
    lead = (
        f"These stocks allow {days} from order to delivery. Set `spares.lead_time_days` to your supplier's."
    )
    return Section("Spares", lead, blocks, [_METHOD])
