"""One fault tree's rows in the result tables, and the phrases that describe it."""

from dataclasses import dataclass
from functools import cached_property

import pandas as pd

from wearline.reports import usage
from wearline.reports.charts.fault_trees import stated_hours
from wearline.reports.results import Results
from wearline.reports.wording import figure, hours, label, money, percent

_ADVICE = {
    "parallel": "A second unit in parallel ranks first for {}",
    "standby": "A standby unit ranks first for {}",
    "repair": "Repair effort should go first to {}",
    "maintain": "Maintenance should go first to {}",
}
_FIRM, _OPEN = 0.8, 0.5


def chance(probability: float) -> str:
    """A probability as a percentage or, where it is tiny, as odds or a power of ten."""
    if not 0 < probability < 0.01:
        return percent(probability, 1)
    if probability >= 1e-6:
        return f"{figure(100 * probability, 2)}%"
    return f"1 in {figure(1 / probability, 2)}" if probability >= 1e-9 else figure(probability)


@dataclass(frozen=True)
class TreeView:
    """`tree` is its row of `fault_trees`."""

    results: Results
    tree: pd.Series

    @property
    def name(self) -> str:
        return label(self.tree["tree"], 40)

    @property
    def is_from_register(self) -> bool:
        return self.tree["source"] == "register"

    def rows(self, table: str) -> pd.DataFrame:
        return self.results.rows(table, tree=self.tree["tree"])

    def at_main_time(self, table: str) -> pd.DataFrame:
        rows = self.rows(table)
        return rows[rows["time_h"].isna() | (rows["time_h"] == self.tree["main_time_h"])]

    @cached_property
    def result(self) -> pd.Series:
        return self.at_main_time("fault_tree_results").iloc[0]

    @cached_property
    def events(self) -> pd.DataFrame:
        """All that is known of each event at the main time, the most important first."""
        stated = self.rows("fault_tree_events").drop(columns=["tree", "probability"]).set_index("event")
        for table in ("importance", "cei"):
            stated = stated.join(self.at_main_time(table).drop(columns=["tree", "time_h"]).set_index("event"))
        return stated.sort_values(["rank", "criticality"], ascending=[True, False], kind="stable")

    @cached_property
    def is_ranked(self) -> bool:
        return bool((self.events["rank"].notna() & (self.events["gi"] > 0)).any())

    @property
    def has_costs(self) -> bool:
        return bool(self.events["cei"].notna().any())

    @property
    def first(self) -> pd.Series:
        return self.events.iloc[0]

    @property
    def when(self) -> str:
        """The main time, as words to follow a probability; nothing, if time plays no part."""
        if self.rows("fault_tree_events")["probability"].notna().all():
            return ""
        if pd.isna(time_h := self.tree["main_time_h"]) or self.tree["improvement"] == "standby":
            return " in the long run"
        word = "within" if self.tree["measure"] == "unreliability" else "at"
        if self.is_from_register and usage.symbol() != "h":
            return f" {word} {stated_hours(time_h)} {usage.name()}"
        return f" {word} {stated_hours(time_h)} operating hour{'s' * bool(time_h != 1)}"

    @property
    def finding(self) -> str:
        first = label(self.first["label"], 40)
        if len(self.events) == 1 and self.result["probability"] > 0:
            return f"{first} is the only event, so there is nothing to rank"
        if not self.is_ranked:
            if not self.first["criticality"] > 0:
                return "No event adds to the chance of the top event"
            tied = (self.events["criticality"] >= self.first["criticality"] * (1 - 1e-9)).sum()
            return f"{first} matters most" if tied == 1 else f"{tied} events tie as the most critical"
        # Among like machines one comes first often by luck, so a tree from the register needs more.
        least = _FIRM if self.tree["source"] == "register" else _OPEN
        if self.first["rank_first"] < max(least, 2 * self.events["rank_first"].iloc[1:].max()):
            return f"{first} ranks first, but the records can't single it out"
        return _ADVICE[self.tree["improvement"]].format(first)

    @property
    def firmness(self) -> str:
        """How far to trust the first place, as a sentence; nothing, if no parameter was fitted."""
        if not self.is_ranked or pd.isna(share := self.first["rank_first"]) or len(self.events) < 2:
            return ""
        text = f"When the fitted figures are resampled, it comes first {percent(share)} of the time"
        if share >= _FIRM:
            return f"{text}."
        rival = self.events.iloc[1:].nlargest(1, "rank_first").iloc[0]
        return f"{text} and {label(rival['label'], 40)} {percent(rival['rank_first'])}, so look at both."

    def cost(self, value: float) -> str:
        return hours(value) if self.tree["cost_unit"] == "hours" else money(value, self.results.currency)
