"""The step that judges the work recorded under `done`."""

import pandas as pd

from wearline.models import fixes as model
from wearline.pipelines.inputs.machines import counted_under
from wearline.pipelines.settings.fixes import Done
from wearline.pipelines.settings.validation import nearest
from wearline.pipelines.site import Site
from wearline.pipelines.step import Outputs, step
from wearline.pipelines.tables.fixes import FIX_NOTES, FIXES
from wearline.reports.sections.fixes import unmatched_in_words
from wearline.transforms.notes import Note, notes_frame
from wearline.transforms.series.around_work import AroundWork, StopLog
from wearline.transforms.series.done_work import DoneWork, SiteNames, Unmatched
from wearline.transforms.vocabulary import fold


@step("decisions", FIXES, FIX_NOTES, passes=("mended",))
def fixes(
    site: Site,
    events: pd.DataFrame,
    stops: pd.DataFrame,
    assets: pd.DataFrame,
    period: pd.DataFrame,
    kpis: pd.DataFrame,
) -> Outputs:
    """One row is work that was carried out, with the failures since against those expected without it."""
    if not (entries := site.settings.done):
        return {"mended": []}
    names = SiteNames(site.name, assets, events)
    matches = [names.match(entry.what, entry.when, *_names_now(site, entry)) for entry in entries]
    done_work = [work for work in matches if isinstance(work, DoneWork)]
    log = (
        StopLog(assets, period, stops, events, kpis, site.settings.costs.downtime_per_h)
        if len(stops)
        else None
    )
    rows, notes = [], []
    for place, (entry, work) in enumerate(zip(entries, matches, strict=True)):
        row = {
            "entry": place + 1,
            "what": entry.what,
            "done_on": pd.Timestamp(entry.when),
            "cost": entry.cost,
        }
        if isinstance(work, Unmatched):
            rows.append(row | _not_judged("unknown_name"))
            notes.append(_warning(place, entry, work))
        else:
            row |= {"assets": "\n".join(work.assets) or None, "level": work.level, "cause": work.cause}
            rows.append(row | _judged(log.around(work, done_work, model.MONTH_DAYS) if log else None))
    mended = [
        work
        for work, row in zip(matches, rows, strict=True)
        if isinstance(work, DoneWork) and row["verdict"] not in ("no_better", "worse")
    ]
    return {"fixes": pd.DataFrame(rows), "fix_notes": notes_frame(notes), "mended": mended}


def _names_now(site: Site, entry: Done) -> tuple[list[str], dict[str, str]]:
    """Its `where` and its cause. Work follows a machine or a problem that the site has since merged."""
    causes = entry.causes
    if entry.problem:
        merging = (each for each in site.settings.problems if fold(entry.problem) in map(fold, each.merges))
        causes = {"problem": next((each.name for each in merging), entry.problem)}
    return [counted_under(site, name) for name in entry.where], causes


def _warning(place: int, entry: Done, unmatched: Unmatched) -> Note:
    """Never an error: a found name can change as the register grows, and the week's report must go out."""
    key, name = unmatched.key, unmatched.name
    text = unmatched_in_words(place + 1, entry.what, key, name, nearest(name, unmatched.known))
    return Note("Work done", text, is_warning=True)


def _not_judged(reason: str) -> dict[str, object]:
    return {"verdict": "not_judged", "reason": reason}


def _judged(around: AroundWork | None) -> dict[str, object]:
    if around is None:
        return _not_judged("no_dated_stops")
    before, after = around.before, around.after
    came = len(after.amounts)
    row: dict[str, object] = {
        "days_before": before.span_days,
        "failures_before": len(before.amounts),
        "days_after": after.span_days,
        "failures_after": came,
        "reason": around.cut_short_by,
    }
    if around.cut_short_by == "after_the_record":
        return row | {"verdict": "too_early"}
    if before.span_days < model.LEAST_DAYS:
        return row | _not_judged("short_history")
    if (before.failures[0] > 0).sum() < model.LEAST_MONTHS_WITH_FAILURES:
        return row | _not_judged("few_failures")
    if after.span_days < model.LEAST_DAYS:
        return row | {"verdict": "not_judged" if around.cut_short_by else "too_early"}
    baseline = model.fit_baseline(model.Months(before.failures, before.days), around.machines)
    expected = model.expect(baseline, model.Months(after.failures, after.days))
    verdict = model.verdict_on(expected, came, after.span_days, is_final=bool(around.cut_short_by))
    row |= {
        "verdict": verdict,
        "failures_expected": expected.failures,
        "peers": len(before.days) - 1,
        "p_value": min(expected.chance_of_at_most(came), 1),
    }
    if verdict == "too_early":
        return row
    savings = {"failures_saved": model.failures_saved(expected, came)}
    for name, amount in {"hours_saved": "downtime_h", "money_saved": "money"}.items():
        if saving := model.amount_saved(
            expected, *(side.amounts[amount].to_numpy() for side in (before, after))
        ):
            savings[name] = saving
    for name, saving in savings.items():
        row |= {name: saving.amount, f"{name}_lower": saving.lower, f"{name}_upper": saving.upper}
    return row
