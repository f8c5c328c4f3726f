"""Names what an action is about in the site's words, and keeps two actions from reading alike."""

from dataclasses import dataclass, field
from typing import Any

import pandas as pd

from wearline.reports.advice.steps import has_worst_machine, next_step
from wearline.reports.names import with_names
from wearline.reports.wording import counted, hours, label, listed, money, percent, whole

# One problem or machine is named alone if it has this share.
_NEARLY_ALL = 0.7


@dataclass
class Writer:
    """Words the actions of one site in order, and remembers the steps that it has given.

    `labels` has each machine's number and name, and none for a catch-all.
    """

    assets: pd.DataFrame
    labels: pd.Series
    site_name: str
    currency: str | None
    usage_unit: str
    used: set[str] = field(default_factory=set)

    @classmethod
    def of(
        cls, assets: pd.DataFrame | None, site_name: str, currency: str | None, usage_unit: str
    ) -> "Writer":
        if assets is None:
            return cls(pd.DataFrame({"asset": []}), pd.Series(), site_name, currency, usage_unit)
        labels = with_names(assets).str.replace(r"^(\d{1,4}|[A-Za-z])$", r"machine \1", regex=True)
        return cls(assets, labels.where(assets["is_machine"]), site_name, currency, usage_unit)

    def unit(self, finding: Any) -> str:
        """The register's own names: the machine's number, then the cause."""
        if "unit" in finding.names:
            return finding.names["unit"]
        subject = finding.subject
        return (
            " ".join([*self.assets["asset"].iloc[list(subject.assets)], subject.cause or ""]).strip()
            or self.site_name
        )

    def machine(self, subject: Any) -> str:
        name = self.labels.iloc[subject.assets[0]]
        return "the plant" if pd.isna(name) else label(name, 44)

    def subject(self, finding: Any, seen: Any) -> str:
        """Like "“belt, torn” on CV-03 and CV-07"."""
        subject = finding.subject
        if subject.cause is None:
            return self.machine(subject) if subject.assets else "the plant"
        self.used.add(subject.cause)
        cause = f"{'Code ' * subject.cause.isdigit()}{label(subject.cause, 36)} failures"
        if subject.level in ("part", "problem"):
            is_one_problem = len(seen.causes) == 1 and seen.causes.iloc[0] >= _NEARLY_ALL
            cause = f"“{label(seen.causes.index[0] if is_one_problem else subject.cause, 40)}”"
        return cause + (f" on {self.machine(subject)}" if subject.assets else self._where(seen))

    def _where(self, seen: Any) -> str:
        if self.labels.count() < 2 or not seen.machine_count:
            return ""
        first, share = label(seen.machines.index[0], 36), seen.machines.iloc[0]
        if seen.machine_count == 1:
            return f" on {first}" if share >= _NEARLY_ALL else ""
        if share >= _NEARLY_ALL:
            return f" on {first}" if share > 0.98 else f" (mostly on {first})"
        if seen.machine_count == 2:
            return f" on {first} and {label(seen.machines.index[1], 30)}"
        return (
            f" on {first} and {whole(seen.machine_count - 1)} others"
            if has_worst_machine(seen)
            else f" on {counted(seen.machine_count, 'machine')}"
        )

    def step(self, action: Any, seen: Any) -> tuple[str, str]:
        numbers = {
            name: value for each in (*action.joined, action.finding) for name, value in each.numbers.items()
        }
        return next_step(numbers, seen, self.used, action.finding.subject)

    def unused(self, *wordings: str) -> str:
        """The first wording that no action above has."""
        chosen = next((each for each in wordings if each not in self.used), wordings[-1])
        self.used.add(chosen)
        return chosen

    def losses(self, lost_h: float, cost: float) -> str:
        amounts = [hours(lost_h, 2)] * bool(lost_h > 0)
        amounts += [money(cost, self.currency, 2) + ("" if self.currency else " in cost")] * bool(cost > 0)
        return " and ".join(amounts)

    def size(self, action: Any, seen: Any) -> str:
        """What it has lost, and will."""
        lost, expected = self.losses(seen.lost_h, seen.cost), self.losses(*action.expected)
        text = counted(seen.failures, "failure") + ", some on machines now gone," * bool(
            seen.have_some_left and lost
        )
        text += f" lost {lost}" if lost else " so far"
        if action.finding.subject.level == "part" and len(seen.causes) > 1:
            text = f"Counting all its faults, {text}"
        return f"{text}; expect {expected} a year." if expected else f"{text}."

    def also(self, action: Any) -> str:
        """What the joined findings add."""
        others = [each for each in action.joined if each.pattern == "chronic" and each.subject.assets]
        names = dict.fromkeys(self.machine(each.subject) for each in others)
        names.pop(self.machine(action.finding.subject) if action.finding.subject.assets else "", None)
        patterns = {
            each.pattern: each for each in reversed(action.joined) if each.pattern != action.finding.pattern
        }
        if names:
            return f"It is far commoner on {listed(list(names), 2)} than on like machines."
        if "repeats" in patterns:
            numbers = patterns["repeats"].numbers
            return (
                f"{percent(numbers['repeat_share'])} came within {numbers['soon_h']} running hours of the "
                f"last, where chance gives {percent(numbers['chance_share'])}."
            )
        return "Its repairs are slow too." if "slow" in patterns else ""
