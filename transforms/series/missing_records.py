"""Finds the records that a site's registers held at the last run, and no longer do.

Records are counted by day across all files, so a file that is renamed, split or overlapped loses nothing.
Each frame here has a `file`, a `day` (null for undated records) and a count of `records`.
"""

from collections.abc import Collection

import pandas as pd

# A loss smaller than both of these is the ordinary tidying of a register.
_TIDIED_SHARE = 0.02
_TIDIED_DAYS = 5
# An export of "the last 12 months" may drop a whole month on the day that it gains one day.
_ROLLING_SLACK_SHARE = 0.1
_LONGEST_ROLLING_SLACK = pd.Timedelta(days=31)


def daily_records(events: pd.DataFrame, register_rows: pd.DataFrame) -> pd.DataFrame:
    files = events["row_id"].map(register_rows.set_index("row_id")["file"])
    keys = pd.DataFrame({"file": files, "day": events["started_at"].dt.normalize()})
    counts = keys.groupby(["file", "day"], observed=True, dropna=False).size()
    return counts.reset_index(name="records").astype({"file": object})


def newly_missing(before: pd.DataFrame, now: pd.DataFrame, altered: Collection[str]) -> pd.DataFrame:
    """What the `altered` files have lost. `has_rolled` marks the oldest days of a rolling export."""
    change = _change_by_day(before, now)
    held = before.merge(now, "left", on=["file", "day"], suffixes=("", "_now"))
    fallen = before.assign(records=(held["records"] - held["records_now"].fillna(0)).clip(lower=0).to_numpy())
    fallen = fallen[fallen["file"].isin(altered)]
    lost = fallen.assign(records=_shared_out(-change, fallen))
    gained = now["day"].max() - before["day"].max() if now["day"].count() and before["day"].count() else None
    found = [lost.head(0).assign(has_rolled=False)]
    for _, own in lost.groupby("file"):
        earlier = before.loc[own.index]
        has_rolled = _rolled_off(earlier, own, gained)
        if _is_tidying(earlier[~has_rolled], own[~has_rolled], change):
            own = own[has_rolled]
        found.append(own.assign(has_rolled=has_rolled[own.index]))
    return pd.concat(found).query("records > 0")


def still_missing(missing: pd.DataFrame, before: pd.DataFrame, now: pd.DataFrame) -> pd.DataFrame:
    """What was already missing at the last run, less what has come back in any file."""
    returned = _shared_out(_change_by_day(before, now), missing)
    return missing.assign(records=missing["records"] - returned).query("records > 0")


def _change_by_day(before: pd.DataFrame, now: pd.DataFrame) -> pd.Series:
    earlier, later = (frame.groupby("day", dropna=False)["records"].sum() for frame in (before, now))
    return later.sub(earlier, fill_value=0)


def _shared_out(by_day: pd.Series, rows: pd.DataFrame) -> pd.Series:
    """Each day's amount, dealt to that day's rows in turn, up to each row's `records`."""
    dealt_before = rows.groupby("day", dropna=False)["records"].cumsum() - rows["records"]
    left = by_day.reindex(rows["day"], fill_value=0).to_numpy() - dealt_before
    return left.clip(0, rows["records"]).astype("int64")


def _rolled_off(earlier: pd.DataFrame, lost: pd.DataFrame, gained: pd.Timedelta | None) -> pd.Series:
    """A file's oldest days, if it has dropped about as many as the record has `gained` at its end."""
    days = earlier["day"]
    is_leading = (days <= days[lost["records"] < earlier["records"]].min()) & (lost["records"] > 0)
    if not (gained and gained.days > 0 and is_leading.any()):
        return pd.Series(False, index=lost.index)
    slack = min(_ROLLING_SLACK_SHARE * (days.max() - days.min()), _LONGEST_ROLLING_SLACK)
    return is_leading & (days[is_leading].max() - days.min() <= gained + slack)


def _is_tidying(earlier: pd.DataFrame, lost: pd.DataFrame, change: pd.Series) -> bool:
    """A record whose date was corrected is lost on one day and gained on another, and is not missing."""
    is_within = (change.index >= earlier["day"].min()) & (change.index < earlier["day"].max())
    net_loss = lost["records"].sum() - change[is_within].clip(lower=0).sum()
    emptied_days = (lost["records"] == earlier["records"]).sum()
    return net_loss <= _TIDIED_SHARE * earlier["records"].sum() and min(emptied_days, net_loss) < _TIDIED_DAYS
