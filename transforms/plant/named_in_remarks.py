"""Takes the machine from the remark, in a register that has no column for it."""

import re

import pandas as pd
import pyarrow.compute as pc

from wearline.transforms.files.cells import Cells
from wearline.transforms.vocabulary import compact, entry, listed
from wearline.transforms.vocabulary.concepts import concepts_of

# "Crane no. 7", "FURNACE-2", "CV101A"
_NUMBERED = re.compile(
    r"(?<![^\W_])([^\W\d_]{2,}?)[\s-]*(?:(?:no|nr|n[°º])\.?|[#№])?[\s-]*(\d{1,5}[a-z]?)(?![^\W_]|[.,:/]\d)",
    re.IGNORECASE,
)
_MACHINE_CONCEPTS = {"asset", "machine_type", "unit", "line"}
# The remarks name the machine if this share of them do, and each machine has this many rows on average.
_LEAST_SHARE, _ROWS_PER_MACHINE = 0.5, 3
# A word that we don't know names a machine if it opens this share of the remarks that number it.
_OPENING_SHARE = 0.8
_MOST_PROBED = 2_000
_SMALL_WORDS = (
    "side",
    "little",
    "not",
    "general",
    "state",
    "replace",
    "repair",
    "inspect",
    "service",
    "other",
)


def machines_in_remarks(remarks: Cells) -> Cells | None:
    """Each row's machine, or blank; None unless the remarks make a habit of naming it."""
    has_number = remarks.per_row(pc.match_substring_regex(remarks.values, r"\d"))
    if has_number.mean() < _LEAST_SHARE or _machines(remarks.take(slice(_MOST_PROBED))) is None:
        return None
    return _machines(remarks)


def _machines(remarks: Cells) -> Cells | None:
    found = pd.DataFrame(
        [
            (place, match[1], compact(match[1]), match[2].upper(), match.start() < 2)
            for place, text in enumerate(remarks.values.to_pylist())
            for match in _NUMBERED.finditer(text)
        ],
        columns=["remark", "written", "word", "number", "opens"],
    )
    opening = found.groupby("word")["opens"].mean()
    small = {
        compact(word)
        for lists in entry("grammar").values()
        for key in _SMALL_WORDS
        for word in listed(lists.get(key, ""))
    }
    words = [
        word
        for word, share in opening.items()
        if concepts_of(word) & _MACHINE_CONCEPTS
        or (share >= _OPENING_SHARE and concepts_of(word) <= {"part"} and word not in small)
    ]
    found = found[found["word"].isin(words)].drop_duplicates("remark")
    if found.empty:
        return None
    # A tag keeps its capitals, and a word gets one.
    spelling = (
        found.groupby("word")["written"]
        .min()
        .map(lambda word: word.capitalize() if len(word) > 3 else word.upper())
    )
    names = found["word"].map(spelling) + " " + found["number"].str.replace(r"^0+(?=\d)", "", regex=True)
    machines = remarks.renamed(
        names.set_axis(found["remark"]).reindex(range(len(remarks.values)), fill_value="").tolist()
    )
    named_rows, count = machines.is_filled().sum(), names.nunique()
    is_habit = named_rows >= max(_LEAST_SHARE * len(remarks), _ROWS_PER_MACHINE * count)
    return machines if is_habit and count > 1 else None
