"""What changed, in sentences: since the last report, and against the period before."""

import pandas as pd

from wearline.reports.results import Results
from wearline.reports.wording import counted, day, figure, hours, label, listed, money, whole


def changes_in_words(results: Results) -> list[str]:
    lines = _since_last_report(results)
    changes = results.rows("changes", since="previous_period")
    of_site = changes[changes["level"] == "site"]
    if not len(of_site):
        return lines
    lead = f"The last {of_site['days'].iloc[0]} days, against the rate of those before"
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


def units_in_words(units: list[str]) -> str:
    """What the actions that came or went are on, as `headlines` keeps it."""
    return listed(list(dict.fromkeys(units)))


def _compared(change: pd.Series, currency: str | None) -> str:
    after, before = change.after, change.before
    words = {
        "failures": f"{counted(after, 'failure')} against {whole(before)}",
        "downtime_h": f"{hours(after)} down against {hours(before)}",
        "cost": f"a cost of {money(after, currency, 2)} against {money(before, currency, 2)}",
    }[change.measure]
    verdict = (
        f"a real {'rise' if after > before else 'fall'}" if change.is_real else "within the usual swings"
    )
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
            else "within the usual swings"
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
