"""Works out when each asset was in service, from the asset list and from its own silences."""

import numpy as np
import pandas as pd

from wearline.transforms.notes import Note, some
from wearline.transforms.timeline.period import DAY_MS, Period
from wearline.transforms.timeline.spans import sort_keys
from wearline.transforms.timeline.stops import END

# A silence ends an asset's service only when it passes all of these. Failures come in bursts, so the
# chance under a steady rate is not enough by itself.
_MOST_CHANCE = 0.001
_LEAST_SILENCE_MS = 30 * DAY_MS
_LEAST_HISTORY_MS = 14 * DAY_MS
_LEAST_RECORD_DAYS = 6
_LEAST_TIMES_LONGEST_GAP = 2
# A machine that is getting worse starts quietly. So the silence before its records is judged at the rate of a
# straight line through them, carried back by this share of their span, but at no less than a tenth of theirs.
_CARRIED_BACK, _LEAST_OPENING_PACE = 1 / 6, 0.1


def service_spans(
    rows: pd.DataFrame, assets: pd.DataFrame, period: Period
) -> tuple[pd.DataFrame, list[Note]]:
    """For each asset: `from_ms`, `to_ms`, whether a record set that end, and the reason in words.

    `rows` are dated rows in order of asset and start. No record is ever left outside its asset's span.
    """
    seen = _record_summary(rows, len(assets))
    first_ms, last_ms = seen["first_ms"].to_numpy(), seen["last_ms"].to_numpy()
    listed_from_ms = period.local_to_ms(assets["in_service"])
    listed_to_ms = period.local_to_ms(assets["out_of_service"] + pd.Timedelta(days=1))
    listed_to_ms = np.where(np.isnan(listed_to_ms), seen["end_row_ms"], listed_to_ms)
    can_be_silent = (assets["form"] == "stop").to_numpy() & assets["has_hours"].to_numpy()
    own_ms, family_ms = _heard_ms(seen, period), _heard_ms(_family_summary(rows, assets), period)
    heard_from_ms, heard_to_ms = np.where(np.isnan(own_ms), family_ms, own_ms)
    came_late = can_be_silent & np.isnan(listed_from_ms) & ~np.isnan(heard_from_ms)
    left_early = can_be_silent & np.isnan(listed_to_ms) & ~np.isnan(heard_to_ms)

    from_ms = np.where(came_late, heard_from_ms, np.fmin(np.fmax(listed_from_ms, period.start_ms), first_ms))
    to_ms = np.where(left_early, heard_to_ms, np.fmax(np.fmin(listed_to_ms, period.end_ms), last_ms))
    to_ms = np.maximum(to_ms, from_ms)
    from_ms, to_ms = np.clip([from_ms, to_ms], period.start_ms, period.end_ms)
    reason = np.select(
        [came_late & left_early, came_late, left_early, to_ms - from_ms < period.end_ms - period.start_ms],
        ["silent at both ends", "silent at the start", "silent at the end", "stated dates"],
        np.array(None),
    )
    spans = pd.DataFrame(
        {
            "from_ms": from_ms,
            "to_ms": to_ms,
            "ends_at_record": left_early & (to_ms == last_ms),
            "reason": reason,
        }
    )

    notes = _silence_notes(assets["asset"], period.ms_to_local(from_ms), came_late, "before", "in_service")
    notes += _silence_notes(assets["asset"], period.ms_to_local(to_ms), left_early, "after", "out_of_service")
    if (is_outside := (first_ms < listed_from_ms) | (last_ms > listed_to_ms)).any():
        names = some(list(assets["asset"][is_outside]))
        text = (
            f"These assets have records outside their dates of service, which were widened to fit: {names}."
        )
        notes.append(Note("Time in service", text, True))
    return spans, notes


def _record_summary(rows: pd.DataFrame, assets: int) -> pd.DataFrame:
    step_ms = rows["start_ms"].diff().where(rows["asset"].diff() == 0)
    by_asset = pd.DataFrame(
        {
            "first_ms": rows["start_ms"],
            "mean_ms": rows["start_ms"],
            "last_ms": rows["end_ms"],
            "days": (rows["start_ms"] // DAY_MS).diff().ne(0) | step_ms.isna(),
            "longest_gap_ms": step_ms,
            "end_row_ms": rows["end_ms"].where((rows["kind"] == END) & (rows["form"] == "stop")),
        },
        copy=False,
    ).groupby(rows["asset"])
    how = {"first_ms": "min", "last_ms": "max", "days": "sum", "longest_gap_ms": "max", "end_row_ms": "max"}
    how |= {"mean_ms": "mean"}
    seen = by_asset.agg(how).reindex(range(assets)).astype(float)
    return seen.assign(end_row_ms=seen["end_row_ms"].where(seen["end_row_ms"] >= seen["last_ms"]))


def _family_summary(rows: pd.DataFrame, assets: pd.DataFrame) -> pd.DataFrame:
    """For each asset, the summary of its whole family, whose silence tells where one sparse asset's can't."""
    family, names = pd.factorize(assets["family"])
    of_row = family[rows["asset"]]
    own = rows.loc[of_row >= 0, ["start_ms", "end_ms", "kind", "form"]].assign(asset=of_row[of_row >= 0])
    if len(own):
        start_ms = own["start_ms"].to_numpy()
        own = own.iloc[
            np.argsort(sort_keys(own["asset"].to_numpy(), start_ms, start_ms.min(), start_ms.max()))
        ]
    return _record_summary(own, len(names)).reindex(family)


def _heard_ms(seen: pd.DataFrame, period: Period) -> np.ndarray:
    """The first and the last records, each where a telling silence lies beyond it, and NaN otherwise."""
    edges_ms = seen[["first_ms", "last_ms"]].to_numpy().T
    came_late = _is_telling(edges_ms[0] - period.start_ms, seen, _opening_pace(seen))
    return np.where([came_late, _is_telling(period.end_ms - edges_ms[1], seen)], edges_ms, np.nan)


def _opening_pace(seen: pd.DataFrame) -> pd.Series:
    """The rate to expect before the first record, over the average."""
    lateness = (seen["mean_ms"] - seen["first_ms"]) / (seen["last_ms"] - seen["first_ms"]) - 0.5
    return (1 - 12 * lateness * (0.5 + _CARRIED_BACK)).clip(_LEAST_OPENING_PACE, 1)


def _is_telling(silence_ms: np.ndarray, seen: pd.DataFrame, pace: pd.Series | float = 1.0) -> np.ndarray:
    history_ms = seen["last_ms"] - seen["first_ms"]
    chance = (history_ms / (history_ms + np.maximum(pace * silence_ms, 1))) ** (seen["days"] - 1)
    return (
        (chance < _MOST_CHANCE)
        & (silence_ms >= _LEAST_SILENCE_MS)
        & (history_ms >= _LEAST_HISTORY_MS)
        & (seen["days"] >= _LEAST_RECORD_DAYS)
        & (silence_ms > _LEAST_TIMES_LONGEST_GAP * seen["longest_gap_ms"])
    ).to_numpy()


def _silence_notes(
    names: pd.Series, moments: np.ndarray, is_silent: np.ndarray, side: str, column: str
) -> list[Note]:
    if not is_silent.any():
        return []
    days = np.datetime_as_string(moments[is_silent], "D")
    which = some([f"{name} ({day})" for name, day in zip(names[is_silent], days, strict=True)])
    moved = (
        "come into service after the log began" if side == "before" else "left service before the log ends"
    )
    text = (
        f"{is_silent.sum():,} of the assets {'is' if is_silent.sum() == 1 else 'are'} taken to have {moved}. "
        f"Each, or its whole family, is silent for far longer than its rate allows {side} the day shown: "
        f"{which}. To overrule this, give `{column}` in an asset list."
    )
    return [Note("Time in service", text, True)]
