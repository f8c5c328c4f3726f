"""What changed, in sentences: since the last report, and against the period before."""

import pandas as pd

from wearline.reports.results import Results
from wearline.reports.wording import counted, day, figure, hours, label, listed, money, whole

# A reader would not believe that a change of more than this ratio is chance.
_LARGE_RATIO = 1.5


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
        lines[-1] += " No asset or fault moved beyond chance."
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
    return f"{words} ({_verdict(change)})"


def _verdict(change: pd.Series) -> str:
    if change.is_real:
        return f"a real {'rise' if change.after > change.before else 'fall'}"
    is_large = max(change.after, change.before) > _LARGE_RATIO * min(change.after, change.before)
    return "too erratic to call" if is_large else "within chance"


def _since_last_report(results: Results) -> list[str]:
    headline = results.tables["headlines"].iloc[0]
    if pd.isna(headline["previous_last_day"]):
        return []
    text = f"Since the last report, which ran to {day(headline['previous_last_day'])}: "
    change = results.rows("changes", since="last_report", level="site", measure="failures")
    if len(change):
        row = change.iloc[0]
        text += f"{counted(row['after'], 'failure')} in {counted(row['days'], 'day')}, "
        text += f"where the earlier rate gives {figure(row['before'], 2)} ({_verdict(row)})."
    elif headline["failures"] == headline["previous_failures"]:
        text += f"the records still hold {counted(headline['failures'], 'failure')}."
    else:
        text += (
            f"the records now hold {counted(headline['failures'], 'failure')}, against "
            f"{whole(headline['previous_failures'])}."
        )
    text += f" New to the list: {label(headline['new_actions'], 90)}." if headline["new_actions"] else ""
    text += f" Off the list: {label(headline['dropped_actions'], 90)}." if headline["dropped_actions"] else ""
    return [text]
