"""Page one: how the plant is doing, what changed, and the five things to do next."""

from dataclasses import replace

import pandas as pd

from wearline.reports.blocks import Aside, Block, Bullets, Grid, Heading, Section, Tiles
from wearline.reports.measures import LEVEL_NAMES, measures
from wearline.reports.results import Results
from wearline.reports.sections.monthly import overview_chart
from wearline.reports.summary import TOP_ACTIONS, action_blocks, summarise
from wearline.reports.wording import counted, day, figure, hours, label, listed, money, whole

# The characters of text beyond which a chart would push page one over.
_ROOM_FOR_CHART = {"A4": 2100, "Letter": 1700}
_FEW_ACTIONS = 3


def build(results: Results) -> Section:
    summary, changed, cautions = summarise(results), _changed(results), _cautions(results)
    actions = [replace(action, assumption="") for action in action_blocks(results)[:TOP_ACTIONS]]
    blocks: list[Block] = [Tiles(summary.tiles)] if summary.tiles else []
    text = [summary.headline, *changed, *cautions, *(action.text + action.evidence for action in actions)]
    if len("".join(text)) < _ROOM_FOR_CHART[results.paper]:
        blocks += overview_chart(results)
    if changed:
        blocks += [Heading("What changed"), Bullets(changed)]
    if actions:
        blocks += [Heading("What to do next"), *actions]
    if len(actions) < _FEW_ACTIONS:
        blocks += _recent_losses(results)
    return Section("Summary", summary.headline, [*blocks, *map(Aside, cautions)])


def _recent_losses(results: Results) -> list[Block]:
    """Where effort would count most, for a page with little that stands out."""
    months, known = results.tables["monthly_kpis"], measures(results)
    last_months = results.rows("monthly_kpis", level="site").dropna(subset="operating_h")["month"].tail(12)
    for level in ("subsystem", "mode", "asset") if known else ():
        recent = months[(months["level"] == level) & months["month"].isin(last_months)]
        totals = recent.groupby("unit", observed=True)[[measure.column for measure in known]].sum()
        worst = totals[totals[known[0].column] > 0].nlargest(5, known[0].column)
        if len(worst) > 1:
            columns = {LEVEL_NAMES[level][0].capitalize(): [label(name, 40) for name in worst.index]}
            columns |= {
                each.noun.capitalize(): [each.show(value) for value in worst[each.column]] for each in known
            }
            title = (
                "Where effort would count most: the largest losses of the last "
                f"{counted(len(last_months), 'month')}"
            )
            return [Grid(title, columns)]
    return []


def _changed(results: Results) -> list[str]:
    lines = _since_last_report(results)
    changes = results.rows("changes", since="previous_period")
    of_site = changes[changes["level"] == "site"]
    if not len(of_site):
        return lines
    lead = f"The last {of_site['days'].iloc[0]} days against those before"
    lines.append(f"{lead}: {'; '.join(_compared(row, results.currency) for row in of_site.itertuples())}.")
    real = changes[(changes["level"] != "site") & changes["is_real"]].sort_values("q_value")
    for word, rows in (
        ("up", real[real["after"] > real["before"]]),
        ("down", real[real["after"] < real["before"]]),
    ):
        if len(rows):
            names = [
                f"{label(row.unit)} ({whole(row.before)} to {whole(row.after)})" for row in rows.itertuples()
            ]
            lines.append(f"Failures are {word} beyond chance for {listed(names, 3)}.")
    if len(changes) > len(of_site) and not len(real):
        lines.append("No single asset or fault moved beyond chance.")
    return lines


def _compared(change: pd.Series, currency: str | None) -> str:
    after, before = change.after, change.before
    words = {
        "failures": f"{counted(after, 'failure')} against {whole(before)}",
        "downtime_h": f"{hours(after)} down against {hours(before)}",
        "cost": f"a cost of {money(after, currency, 2)} against {money(before, currency, 2)}",
    }[change.measure]
    verdict = f"a real {'rise' if after > before else 'fall'}" if change.is_real else "within chance"
    return f"{words} ({verdict})"


def _since_last_report(results: Results) -> list[str]:
    headline = results.tables["headlines"].iloc[0]
    if pd.isna(headline["previous_last_day"]):
        return []
    text = f"Since the last report, which ran to {day(headline['previous_last_day'])}: "
    change = results.rows("changes", since="last_report", level="site", measure="failures")
    if len(change):
        row = change.iloc[0]
        verdict = (
            f"a real {'rise' if row['after'] > row['before'] else 'fall'}"
            if row["is_real"]
            else "within chance"
        )
        text += (
            f"{counted(row['after'], 'failure')} in {counted(row['days'], 'day')}, where the earlier rate "
            "gives "
        )
        text += f"{figure(row['before'], 2)} ({verdict})."
    else:
        text += (
            f"the records now hold {counted(headline['failures'], 'failure')}, against "
            f"{whole(headline['previous_failures'])}."
        )
    text += f" New to the list: {label(headline['new_actions'], 90)}." if headline["new_actions"] else ""
    text += f" Off the list: {label(headline['dropped_actions'], 90)}." if headline["dropped_actions"] else ""
    return [text]


def _cautions(results: Results) -> list[str]:
    topics = [
        str(topic).lower()
        for name in results.tables
        if name.endswith("_notes")
        for topic in results.rows(name, is_warning=True)["topic"]
    ]
    if not topics:
        return []
    return [
        "Before you spend on these figures, check what Data quality assumes about: "
        f"{listed(list(dict.fromkeys(topics)))}."
    ]
