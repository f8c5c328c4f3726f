"""Recodes events as numbers: a row's asset, kind, subsystem and mode become places in sorted lists."""

import numpy as np
import pandas as pd

from wearline.transforms.errors import InputError
from wearline.transforms.names import UNASSIGNED
from wearline.transforms.timeline.period import DAY_MS, HOUR_MS, to_ms
from wearline.transforms.timeline.spans import sort_keys
from wearline.transforms.timeline.stops import KINDS

NO_CLASS = "no class"
_FORM_WORDS = {"stop": "dated stops", "life": "part lives", "age": "meter readings", "gap": "gaps"}


def names_in(column: pd.Series) -> pd.Index:
    return pd.Index(sorted(pd.Series(column.unique()).dropna()), dtype=object)


def codes_of(column: pd.Series, names: pd.Index) -> np.ndarray:
    """Each value's place in `names`, or -1."""
    column = column.astype("category")
    places = np.append(names.get_indexer(column.cat.categories), -1).astype(np.int32)
    return places[column.cat.codes.to_numpy()]


def list_assets(events: pd.DataFrame, listed: pd.DataFrame | None) -> pd.DataFrame:
    """Every asset, in order of name, with its form, class and stated dates of service."""
    forms = (
        events.groupby(["asset", "form"], observed=True).size().reset_index()[["asset", "form"]].astype(str)
    )
    if len(mixed := forms[forms["asset"].duplicated(keep=False)]):
        name = mixed["asset"].iloc[0]
        words = " and as ".join(_FORM_WORDS[form] for form in mixed["form"][mixed["asset"] == name])
        cause = f"`{name}` is recorded as {words}, so its hours and failures would count twice"
        raise InputError("registers", cause, "Put the two kinds of register in separate sites.")
    if listed is None:
        assets = forms.assign(**{"class": None, "in_service": pd.NaT, "out_of_service": pd.NaT})
    else:
        # Only a log of stops shows that a listed asset with no record ran without failing.
        assets = forms.merge(listed, on="asset", how="outer" if (forms["form"] == "stop").any() else "left")
        assets["form"] = assets["form"].fillna("stop")
    assets = assets.sort_values("asset", ignore_index=True)
    # Rows that name no asset have no hours of their own, unless they are all the stops there are.
    is_stop = assets["form"] == "stop"
    assets["has_hours"] = (assets["asset"] != UNASSIGNED) | ~is_stop | (is_stop.sum() == 1)
    if assets["class"].notna().any():
        assets.loc[assets["class"].isna() & assets["has_hours"], "class"] = NO_CLASS
        assets["family"] = assets["class"].where(assets["class"] != NO_CLASS, None)
    else:
        assets["family"] = assets["asset"].str.extract(r"^(.+?) / ", expand=False)
    return assets


def code_rows(events: pd.DataFrame, assets: pd.Index, names: dict[str, pd.Index]) -> pd.DataFrame:
    """The events as numbers, in order of asset, then start, then place in the file."""
    start_ms, end_ms = to_ms(events["started_utc"]), to_ms(events["ended_utc"])
    length_ms = np.round(events["duration_h"].to_numpy() * HOUR_MS)
    is_stop = (events["form"] == "stop").to_numpy()
    # A row that runs from one date to another has its place in time, though it has no clock time.
    is_whole_days = (end_ms - start_ms == length_ms) & (length_ms >= DAY_MS - HOUR_MS)
    columns = {
        "row_id": events["row_id"].to_numpy(np.int64),
        "form": events["form"].astype("category").array,
        "asset": codes_of(events["asset"], assets),
        "kind": codes_of(events["kind"], pd.Index(KINDS)).astype(np.int8),
        **{level: codes_of(events[level], units) for level, units in names.items()},
        "start_ms": start_ms,
        "end_ms": np.where(is_stop, start_ms + np.nan_to_num(length_ms), end_ms),
        "is_placed": events["has_clock_time"].to_numpy(bool, na_value=False) | is_whole_days,
        "count": events["count"].to_numpy(np.int32, na_value=1),
        "hours": events["life_h"].fillna(events["age_h"]).fillna(events["gap_h"]).to_numpy(),
        "last_good_h": events["last_good_h"].to_numpy(),
        "last_good_ms": to_ms(events["last_good_utc"]),
        "duration_h": events["duration_h"].to_numpy(),
        # A column of nothing but zeros was never filled in.
        "cost": events["cost"].to_numpy() if events["cost"].any() else np.full(len(events), np.nan),
    }
    order = _order(columns["asset"], np.nan_to_num(start_ms))
    return pd.DataFrame({name: values[order] for name, values in columns.items()}, copy=False)


def _order(asset: np.ndarray, start_ms: np.ndarray) -> np.ndarray:
    return np.argsort(sort_keys(asset, start_ms, start_ms.min(), start_ms.max()), kind="stable")
