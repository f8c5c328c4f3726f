"""Gives each row its item, its activity and, if it is a failure, its problem."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import pyarrow.compute as pc

from wearline.transforms.files.cells import Cells, joined
from wearline.transforms.notes import Note, some
from wearline.transforms.plant.catch_alls import without_catch_alls
from wearline.transforms.text.items import read_items
from wearline.transforms.text.matcher import Matcher, Term, split_words
from wearline.transforms.text.problems import group_problems, least_failures
from wearline.transforms.text.tokens import without_figures
from wearline.transforms.vocabulary import fold, phrases


@dataclass(frozen=True)
class StatedProblem:
    """It takes the found problems that it `merges`, and any failure whose remark holds one of its `words`."""

    name: str
    merges: Sequence[str] = ()
    words: Sequence[str] = ()


def read_remarks(
    remarks: Cells, own: Mapping[str, Cells], failures: np.ndarray, stated: Sequence[StatedProblem]
) -> tuple[dict[str, Cells], list[Note]]:
    """`own` has the register's own subsystem and mode, and `failures` how many each row stands for."""
    plain = without_figures(remarks)
    items = read_items(plain.values)
    grouped = group_problems(items, np.bincount(plain.codes, failures, len(plain.values)))
    by_remark = {
        "item": items.text(),
        "part": grouped.parts,
        "activity": items.activities,
        "problem": grouped.problems,
    }
    columns = {name: Cells(cells.codes[plain.codes], cells.values) for name, cells in by_remark.items()}
    problems = _with_own_columns(columns["problem"], ~columns["item"].is_filled(), own).blanked(failures == 0)
    problems = without_catch_alls(problems)
    is_rare = np.bincount(problems.codes, failures) < least_failures(failures.sum())
    problems, notes = _as_stated(problems.blanked(problems.per_row(is_rare)), remarks, failures > 0, stated)
    return columns | {"problem": problems}, notes


def _with_own_columns(problems: Cells, has_no_item: np.ndarray, own: Mapping[str, Cells]) -> Cells:
    """Where the remark names no item, the site's own subsystem and mode do, if they name anything."""
    rows = np.flatnonzero(has_no_item)
    subsystems, modes = (_telling(own[role].take(rows)) for role in ("subsystem", "mode"))
    faults = problems.take(rows)
    unsaid = np.flatnonzero(~faults.is_filled())
    named = joined([subsystems, faults.replaced(unsaid, modes.take(unsaid))], ", ")
    # "Tyre, Tyre worn" says it twice.
    once = [re.sub(r"(?i)^(.+), (?=.*\1)", "", name) for name in named.values.to_pylist()]
    return problems.replaced(rows, named.renamed(once))


def _telling(labels: Cells) -> Cells:
    """Without codes like 1040, and labels like "Mechanical" or "Repair" that name no part and no fault."""
    plain = without_figures(labels)
    items = read_items(plain.values)
    is_trade = [phrases("values", "trades").is_all_of(fold(label)) for label in labels.values.to_pylist()]
    return labels.blanked(
        labels.per_row(np.array(is_trade, bool))
        | ~plain.per_row(items.text().is_filled() | items.is_fault_sure)
    )


def _as_stated(
    problems: Cells, remarks: Cells, is_failure: np.ndarray, stated: Sequence[StatedProblem]
) -> tuple[Cells, list[Note]]:
    """Words split a problem, so they come after the merges. Of two entries, the first wins."""
    if not stated:
        return problems, []
    names = {fold(found): each.name for each in reversed(stated) for found in each.merges}
    found_names = problems.values.to_pylist()
    problems = problems.renamed([names.get(fold(name), name) for name in found_names])
    terms = [
        Term(word, each.name, len(stated) - place) for place, each in enumerate(stated) for word in each.words
    ]
    if terms:
        decided = remarks.per_row(Matcher(terms).decide(split_words(remarks.values, terms), first_wins=True))
        rows = np.flatnonzero((decided >= 0) & is_failure)
        problems = problems.replaced(rows, Cells.of([term.label for term in terms]).take(decided[rows]))
    known = set(map(fold, found_names))
    idle = [found for each in stated for found in each.merges if fold(found) not in known]
    idle += [
        each.name
        for each in stated
        if each.words and not pc.any(pc.equal(problems.values, each.name)).as_py()
    ]
    text = (
        f"These entries under `problems` match no failure: {some(idle)}. The problems sheet of the workbook "
        "has the names that were found."
    )
    return problems, [Note("Problems", text, is_warning=True)] if idle else []
