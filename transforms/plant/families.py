"""Finds families of like machines from the pattern of their tags and names."""

import re

import pandas as pd

from wearline.transforms.names import name_key

_NUMBERING = r"(?:\b(?:no|nr|n[°º])\.?\s*|[#№]\s*)?"
# What may differ between like machines: first their last number or letter, as in DT030-0097 and "Pump A",
# and failing that all their numbers.
_DIFFERENCES = (
    re.compile(rf"(?i){_NUMBERING}\d+[a-z]?(?![^\W_])(?=\D*$)|(?<=[\s-])[a-z]$"),
    re.compile(rf"(?i){_NUMBERING}\d+|(?<=[\s-])[a-z]$"),
)
_WORD = re.compile(r"[^\W\d_]{4}|[^\x00-\u2fff]{2}")
_LETTER = re.compile(r"[^\W\d_]")
# Number plates match by chance, so a pattern counts only where it takes in this share of the machines.
_LEAST_SHARE = 0.5


def families_by_pattern(texts: pd.Series) -> pd.Series:
    """The family of each text's machine, or null where the text doesn't tell.

    A machine with a name like no other, such as "Kiln", is a family of one.
    """
    known = texts.dropna().astype(str)
    # "Line 1 / Filler" is like the other fillers, and "Press / 4" like the other presses.
    known = known.map(lambda text: last if _WORD.search(last := text.rpartition(" / ")[2]) else text)
    families = pd.Series(None, known.index, dtype=object)
    for difference in _DIFFERENCES:
        stems = known[families.isna()].map(lambda text, removed=difference: _tidy(removed.sub("#", text)))
        stems = stems[stems.map(lambda stem: bool(_LETTER.search(stem))).astype(bool)]
        keys = stems.map(name_key)
        families.update(stems.groupby(keys).transform("min")[keys.duplicated(keep=False)])
    is_named = known.map(lambda text: bool(_WORD.search(text))).astype(bool)
    if families[~is_named].notna().mean() < _LEAST_SHARE:
        families[~is_named] = None
    return families.fillna(known[is_named]).reindex(texts.index)


def _tidy(stem: str) -> str:
    return " ".join(re.sub(r"\(#\)| # ", " ", stem).split()).strip(" -_/.#:")
