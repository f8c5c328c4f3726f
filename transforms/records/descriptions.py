"""Says what each used row is about: its subsystem, mode, item and problem, and its machine."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from wearline.transforms.files.cells import Cells
from wearline.transforms.notes import Note
from wearline.transforms.plant.catch_alls import without_catch_alls
from wearline.transforms.plant.machines import describe_machines
from wearline.transforms.records.details import detail_amounts, detail_labels
from wearline.transforms.records.options import SiteOptions
from wearline.transforms.records.rows import Rows
from wearline.transforms.records.spellings import commonest_spellings
from wearline.transforms.text.classify import classify
from wearline.transforms.text.positions import read_positions
from wearline.transforms.text.remarks import read_remarks
from wearline.transforms.values.kinds import built_in_kind
from wearline.transforms.values.moments import HOUR_S


@dataclass(frozen=True)
class Descriptions:
    """`labels` and `amounts` are columns of `events`."""

    labels: dict[str, Cells]
    amounts: dict[str, np.ndarray]
    machines: pd.DataFrame
    unmatched_words: pd.DataFrame
    notes: list[Note]
    is_mobile_plant: bool


def describe(rows: Rows, used: np.ndarray, site: SiteOptions) -> Descriptions:
    texts = {role: cells.take(used) for role, cells in rows.texts.items()}
    says_end = [(built_in_kind(mode) or ("",))[0] == "end" for mode in texts["mode"].values.to_pylist()]
    texts["mode"] = texts["mode"].blanked(
        texts["mode"].per_row(np.array(says_end, bool)) & rows.is_kind("end")[used]
    )
    own = {role: without_catch_alls(texts[role]) for role in ("subsystem", "mode")}
    has_column = {role: rows.per_row([role in log.roles for log in rows.logs])[used] for role in own}
    details = {role: cells.take(used) for role, cells in detail_labels(rows).items()}
    machines, machine_notes = describe_machines(texts["asset"], details, site.listed_assets)
    # A header like "Truck No" says what each machine is, as its name or its family may.
    headers = " ".join(header for log in rows.logs for header in log.roles.get("asset", ()))
    called = [f"{headers} {row.asset} {row.name} {row.family}" for row in machines.fillna("").itertuples()]
    classified = classify(texts | own, has_column, site.subsystems, site.modes, called)
    failures = (rows.is_kind("failure") * np.nan_to_num(rows.column("count"), nan=1))[used]
    of_remarks, remark_notes = read_remarks(texts["text"], own, failures, site.problems)
    of_remarks["problem"] = _recurring(of_remarks["problem"], texts["asset"], rows.values.iloc[used])
    labels = texts | classified.columns | of_remarks | {"output_unit": details["output_unit"]}
    labels |= {role: commonest_spellings(details[role])[0] for role in ("area", "shift")}
    labels["position"] = read_positions(details["position"], texts["text"])
    labels["record_id"] = labels.pop("id")
    return Descriptions(
        labels,
        {name: amounts[used] for name, amounts in detail_amounts(rows).items()},
        machines,
        classified.unmatched_words,
        [*classified.notes, *remark_notes, *machine_notes],
        classified.is_mobile_plant,
    )


def _recurring(problems: Cells, assets: Cells, values: pd.DataFrame) -> Cells:
    """Without those that are one long stop, written down once for each shift."""
    rows = pd.DataFrame({"asset": assets.codes, "start": values["started_s"].to_numpy() / HOUR_S})
    by_problem = rows.groupby(problems.codes)
    spread = (by_problem.max() - by_problem.min()).reindex(range(len(problems.values)))
    down_h = np.bincount(problems.codes, values["duration_h"].fillna(0), len(problems.values))
    is_one_stop = ((spread["asset"] == 0) & (spread["start"] <= down_h)).to_numpy()
    return problems.blanked(problems.per_row(is_one_stop))
