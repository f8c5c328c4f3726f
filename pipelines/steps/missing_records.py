"""The step that notices a history that has shrunk since the last run."""

from collections.abc import Mapping
from datetime import date

import pandas as pd

from wearline.pipelines.site import Site
from wearline.pipelines.step import Outputs, step
from wearline.pipelines.tables.runs import HISTORY_NOTES, MISSING_RECORDS
from wearline.reports.notes.missing_records import missing_in_words
from wearline.transforms.series.missing_records import daily_records, newly_missing, still_missing

# Long enough for a monthly email to carry the caution, however many runs come between.
_CAUTIONED_FOR = pd.Timedelta(days=35)


@step("intake", MISSING_RECORDS, HISTORY_NOTES)
def missing_records(
    site: Site,
    input_files: pd.DataFrame,
    register_rows: pd.DataFrame,
    events: pd.DataFrame,
    last_run: Mapping[str, pd.DataFrame],
) -> Outputs:
    """One row is a day on which a register file has lost records that an earlier run had."""
    if not last_run:
        return {}
    today = pd.Timestamp(date.today())
    before, now = _in_period(site, last_run["daily_records"]), daily_records(events, register_rows)
    files_before, files = (
        set(zip(frame["file"], frame["sha256"], strict=True))
        for frame in (last_run["input_files"], input_files)
    )
    new = newly_missing(before, now, altered={file for file, _ in files_before - files})
    is_gone = ~new["file"].isin(input_files["file"])
    cause = is_gone.map({True: "gone", False: "shorter"}).mask(new.pop("has_rolled"), "rolled")

    old = _in_period(site, last_run["missing_records"])
    old = old[old["noticed_on"] > today - _CAUTIONED_FOR]
    if files != files_before:
        # Where nobody is mailed, whoever ran the site has seen the caution.
        old = old[(old["cause"] != "rolled") & bool(site.settings.email.to)]
    parts = [still_missing(old, before, now), new.assign(cause=cause, noticed_on=today)]
    if not (parts := [part for part in parts if len(part)]):
        return {}
    missing = pd.concat(parts).sort_values(["file", "day"])
    notes = pd.DataFrame(missing_in_words(missing), columns=["text", "is_warning"])
    return {"missing_records": missing, "history_notes": notes.assign(topic="missing_records")}


def _in_period(site: Site, rows: pd.DataFrame) -> pd.DataFrame:
    """Days that the settings or `--as-of` now leave out are not missing."""
    period = site.settings.period
    is_outside = rows["day"] < pd.Timestamp(period.first_day)
    for last_day in (period.last_day, site.as_of):
        is_outside |= rows["day"] > pd.Timestamp(last_day)
    return rows[~is_outside]
