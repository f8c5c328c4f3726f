"""Finds the rows booked as failures that no repair would cure, and the labels that only name a place."""

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from wearline.transforms.files.cells import TEXT, as_numpy
from wearline.transforms.vocabulary import entry, listed

# Where this share of the rows read as other work, the word is the log's habit, as "delay" is in a delay log.
_HABIT_SHARE = 0.5
# A column names places if this share of the rows have their machine's usual value. It takes enough machines,
# each with enough rows, to tell.
_PLACE_SHARE, _ENOUGH = 0.9, 5


def is_other_work(failures: pd.DataFrame) -> np.ndarray:
    """A move, an alteration, a shortage, or a call made in error."""
    problems = failures["problem"].cat
    has_fault = np.array([*(", " in name for name in problems.categories), False])[problems.codes]
    is_other = (failures["activity"] == "other").to_numpy(bool, na_value=False) & ~has_fault
    # A problem that is mostly repairs keeps all its rows.
    problem = problems.codes.to_numpy(np.int64) + 1
    is_other &= (problem == 0) | (2 * np.bincount(problem, is_other) >= np.bincount(problem))[problem]
    is_other |= _says_no_fault(failures["text"])
    return is_other & (is_other.sum() < _HABIT_SHARE * len(failures))


def without_places(failures: pd.DataFrame) -> pd.DataFrame:
    """A label that follows from the machine, as its shop or its type does, is blank."""
    places = [name for name in ("problem", "subsystem", "mode") if _is_place(failures, name)]
    if "subsystem" in places:
        # A remark that names no part leaves its row's subsystem as the problem.
        is_same = failures["problem"].isin(failures["subsystem"].cat.categories)
        failures = failures.assign(problem=failures["problem"].mask(is_same))
    return failures.assign(**{name: failures[name].mask(failures[name].notna()) for name in places})


def _is_place(failures: pd.DataFrame, name: str) -> bool:
    rows = failures.groupby(["asset", name], observed=True).size()
    of_machine = rows.groupby(level=0, observed=True).transform("sum")
    rows, of_machine = rows[of_machine >= _ENOUGH], of_machine[of_machine >= _ENOUGH]
    usual = rows[rows > of_machine / 2]
    is_varied = len(usual) >= _ENOUGH and usual.index.get_level_values(1).nunique() > 1
    return is_varied and usual.sum() >= _PLACE_SHARE * rows.sum()


def _says_no_fault(remarks: pd.Series) -> np.ndarray:
    anywhere, ending = ("|".join(listed(entry("remarks", "no_fault", key))) for key in ("anywhere", "ending"))
    pattern = rf"(?i)(^|\PL)({anywhere})|\pL\W+({ending})(\W*$| from )"
    is_found = pc.match_substring_regex(pa.array(remarks.cat.categories, TEXT), pattern)
    return np.append(as_numpy(is_found), False)[remarks.cat.codes]
