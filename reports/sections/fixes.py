"""The section on whether the work that the site recorded has worked."""

from collections.abc import Callable
from typing import Any

import pandas as pd

from wearline.reports.blocks import Block, Bullets, Grid, Section
from wearline.reports.measures import named
from wearline.reports.results import Results
from wearline.reports.wording import counted, day, figure, hours, label, listed, money, whole

_MOST_ROWS = 15
_VERDICTS = {
    "worked": "worked",
    "no_better": "no better",
    "worse": "worse",
    "unclear": "not proven",
    "too_early": "too early to say",
    "not_judged": "not judged",
}
_REASONS = {
    "unknown_name": "A name in it is not in the register: see Data quality.",
    "no_dated_stops": "It needs a register of dated stops.",
    "short_history": "The record has under three months before the work to compare with.",
    "few_failures": "Its failures before the work fall in under three months, too few to give a rate.",
    "after_the_record": "The record ends before the work. If it is complete to a later day, set `period.to`.",
    "left_service": "It is followed only until it seems to have left service. If it still runs, give its "
    "dates of service in an asset list.",
    "later_work": "It is followed only until the next work in the same place.",
}
_METHODS = (
    (
        "Work done",
        "What is fixed has usually just been bad, and would often have improved anyway. So the failures "
        "expected without the work allow for its earlier record, its untouched peers, bursts and seasons. "
        "Work has worked if so few failures would come by chance under one time in 40. Ranges are 90%.",
    ),
)


def build(results: Results) -> Section | None:
    fixes = results.tables["fixes"]
    if fixes.empty:
        return None
    shown = list(fixes.sort_values("done_on", ascending=False, kind="stable").head(_MOST_ROWS).itertuples())
    columns = {
        "Work": [label(fix.what, 34) for fix in shown],
        "Done": [day(fix.done_on) for fix in shown],
        "Verdict": [_VERDICTS[fix.verdict].capitalize() for fix in shown],
        "Days since": [whole(fix.days_after) if fix.days_after > 0 else "" for fix in shown],
        "Failures since": [whole(fix.failures_after) if fix.days_after > 0 else "" for fix in shown],
        "Expected without it": [figure(fix.failures_expected, 2) for fix in shown],
    }
    caption = "Work on the same failures shares its savings, so they can't be added up." * (len(fixes) > 1)
    if len(fixes) > len(shown):
        caption += f" These are the latest {len(shown)}; the workbook's fixes sheet has all {len(fixes)}."
    blocks: list[Block] = [
        Grid("Failures since the work, against those expected without it", columns, caption),
        Bullets([_account(fix, results) for fix in shown]),
    ]
    return Section("Did the work pay?", fixes_in_brief(results), blocks, _METHODS)


def fixes_in_brief(results: Results) -> str:
    """One sentence for page one and the email, or nothing where no work is recorded."""
    fixes = results.tables["fixes"]
    if fixes.empty:
        return ""
    worked = fixes[fixes["verdict"] == "worked"]
    best = worked.sort_values(["money_saved", "hours_saved", "failures_saved"], ascending=False).head(1)
    gains = "".join(_gains(fix, results.currency) for fix in best.itertuples())
    if len(fixes) == 1:
        verdict = _VERDICTS[fixes["verdict"].iloc[0]]
        return f"Work done, “{label(fixes['what'].iloc[0], 40)}”: {verdict}{gains and f', saving {gains}'}."
    counts = fixes["verdict"].value_counts()
    tally = [f"{counts[verdict]} {words}" for verdict, words in _VERDICTS.items() if counts.get(verdict)]
    saved = gains and f"; “{label(best['what'].iloc[0], 40)}” has saved {gains}"
    return f"Work done: {listed(tally, len(tally))}{saved}."


def unmatched_in_words(entry: int, what: str, key: str, name: str, nearest: str | None) -> str:
    kind = "machine or problem" if key == "where" else key
    text = f"Entry {entry} under `done` is not judged, since no {kind} is called “{name}”."
    text += f" The nearest is “{nearest}”." if nearest else ""
    text += f" Correct `{key}` for “{label(what, 60)}” in site.yaml."
    if key == "problem":
        text += " A found problem's name can change as the register grows; `problems` gives it a lasting one."
    return text


def _gains(fix: Any, currency: str | None) -> str:
    """Hours and money where the record is sure of some, and otherwise failures."""
    gains = [hours(fix.hours_saved, 2)] if fix.hours_saved_lower > 0 else []
    if fix.money_saved_lower > 0:
        gains.append(money(fix.money_saved, currency, 2) + ("" if currency else " in cost"))
    return f"about {listed(gains) or counted(fix.failures_saved, 'failure')} so far"


def _account(fix: Any, results: Results) -> str:
    sentences = [f"{label(fix.what, 120).rstrip('.')}{_place(fix, results)}: {_VERDICTS[fix.verdict]}."]
    if pd.notna(fix.failures_expected):
        before, expected, after = (
            figure(30 * failures / days, 2)
            for failures, days in (
                (fix.failures_before, fix.days_before),
                (fix.failures_expected, fix.days_after),
                (fix.failures_after, fix.days_after),
            )
        )
        sentences.append(f"Failures a month: {before} before, {expected} expected and {after} since.")
    elif fix.verdict == "too_early" and pd.isna(fix.reason):
        sentences.append("A verdict needs three months in service.")
    if fix.verdict == "worked":
        sentences += _savings(fix, results.currency)
    elif fix.verdict == "worse":
        extra = _range(-fix.failures_saved, -fix.failures_saved_upper, -fix.failures_saved_lower, whole)
        sentences.append(f"Failures beyond those expected: {extra}. The work need not be the cause.")
    elif fix.verdict == "unclear":
        saved = _range(fix.failures_saved, fix.failures_saved_lower, fix.failures_saved_upper, whole)
        sentences.append(f"Chance could account for the difference. Failures saved: {saved}.")
    return " ".join([*sentences, _REASONS.get(fix.reason, "")]).strip()


def _place(fix: Any, results: Results) -> str:
    if fix.reason == "unknown_name":
        return ""
    machines = listed(fix.assets.split("\n")) if pd.notna(fix.assets) else "the whole site"
    return f" ({named(fix.level, fix.cause)} on {machines})" if pd.notna(fix.cause) else f" ({machines})"


def _savings(fix: Any, currency: str | None) -> list[str]:
    shows: dict[str, tuple[str, Callable[[float], str]]] = {
        "failures_saved": ("failures", whole),
        "hours_saved": ("downtime", lambda amount: hours(amount, 2)),
        "money_saved": ("money", lambda amount: money(amount, currency, 2)),
    }
    saved = [
        f"{noun} {_range(amount, getattr(fix, f'{column}_lower'), getattr(fix, f'{column}_upper'), show)}"
        for column, (noun, show) in shows.items()
        if pd.notna(amount := getattr(fix, column))
    ]
    sentences = [f"Saved so far: {'; '.join(saved)}."]
    if fix.hours_saved < 0 or fix.money_saved < 0:
        sentences.append("The failures are fewer, but each has been larger.")
    if pd.notna(fix.cost):
        paid = ""
        if pd.notna(fix.money_saved):
            paid = ", which it has not yet paid back"
        if fix.money_saved >= fix.cost:
            paid = f", which it has {'' if fix.money_saved_lower >= fix.cost else 'probably '}paid back"
        sentences.append(f"The work cost {money(fix.cost, currency)}{paid}.")
    return sentences


def _range(amount: float, lower: float, upper: float, show: Callable[[float], str]) -> str:
    return f"{show(amount)} ({show(lower)} to {show(upper)})"
