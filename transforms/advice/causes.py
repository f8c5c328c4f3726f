"""Which of a failure's labels name something that can be put right."""

import re
from collections import Counter
from collections.abc import Sequence
from functools import cache

import numpy as np
import pandas as pd

from wearline.transforms.series.done_work import DoneWork
from wearline.transforms.series.other_work import is_other_work, without_places
from wearline.transforms.vocabulary import Phrases, entry, fold, listed

_DAY = np.timedelta64(1, "D")
# So many names that differ only in a short code are positions of one part.
_ENOUGH_POSITIONS = 3
_CODED = re.compile(r"(.+) [A-Z\d]{1,3}")


def with_causes(failures: pd.DataFrame, assets: pd.DataFrame) -> pd.DataFrame:
    """With each row's `part`, and its `nature`: a `fault`, or `other work` such as a move or a shortage.

    Other work has no causes. Nor is a place a cause, or a trade where the remarks name parts.
    """
    failures, is_other = without_places(failures), is_other_work(failures)
    problems = failures["problem"].cat
    names = np.array([*problems.categories, ""], object)
    parts = np.array(_parts(names), object)
    has_fault = np.array([", " in name for name in names])[problems.codes]
    # "Cooler down", on the cooler, names no part, and nor does "level". With its fault, either is a cause.
    is_no_part = _is_own_name(parts, problems.codes.to_numpy(), failures["asset"].to_numpy(), assets)
    is_no_part |= np.array([_is_bare(part) for part in parts])[problems.codes]
    is_unnamed = is_other | (is_no_part & ~has_fault) | (problems.codes < 0)
    codes, known = pd.factorize(np.append(parts, names))
    code = codes[problems.codes.to_numpy(np.int64) % len(names) + len(names) * is_no_part]
    subsystems = failures["subsystem"].cat
    is_trade = (
        np.array([*map(_is_bare, subsystems.categories), False])[subsystems.codes] & (~is_unnamed).any()
    )
    return failures.assign(
        nature=pd.Categorical.from_codes(is_other.astype(np.int8), pd.Index(["fault", "other work"])),
        part=pd.Categorical.from_codes(np.where(is_unnamed, -1, code), known).remove_unused_categories(),
        problem=failures["problem"].mask(is_unnamed),
        subsystem=failures["subsystem"].mask(is_other | is_trade),
        mode=failures["mode"].mask(is_other),
    )


def _parts(problems: np.ndarray) -> list[str]:
    """One part for "belt, torn" and "belt, slipping", and for "WHEEL LF" and "WHEEL RR".

    "Pull cord switch, tripped" is of the pull cord too, where "pull cord, tripped" is a problem.
    """
    names = set(problems)

    def part_of(problem: str) -> str:
        part, comma, fault = problem.partition(", ")
        words = part.split()
        starts = (" ".join(words[:count]) for count in range(2, len(words)))
        return next((start for start in starts if fault and start + comma + fault in names), part)

    parts = list(map(part_of, problems))
    stems = {part: found[1] for part in parts if (found := _CODED.fullmatch(part))}
    positions = Counter(stems.values())
    return [
        stems[part] if part in stems and positions[stems[part]] >= _ENOUGH_POSITIONS else part
        for part in parts
    ]


@cache
def _bare_words() -> Phrases:
    return Phrases(
        word
        for lists in entry("grammar").values()
        for key in ("weak", "vague")
        for word in listed(lists.get(key, ""))
    )


def _is_bare(name: str) -> bool:
    """Like "oil" or "mechanical"."""
    return _bare_words().is_all_of(fold(name))


def _is_own_name(
    parts: np.ndarray, problem: np.ndarray, asset: np.ndarray, assets: pd.DataFrame
) -> np.ndarray:
    """Whether each row's part is a word of its own machine's name, as it is for most of that part's rows."""
    labels = assets["asset"].astype(str) + " " + assets["name"].astype(object).fillna("").astype(str)
    code, words = pd.factorize(np.array(list(map(fold, parts)), object))
    own = labels.map(lambda label: fold(label).split()).explode()
    own_code = pd.Index(words).get_indexer(own)
    pairs = (own.index.to_numpy() * len(words) + own_code)[own_code >= 0]
    part = code[problem]
    is_own = np.isin(asset.astype(np.int64) * len(words) + part, pairs)
    return is_own & (2 * np.bincount(part, is_own) >= np.bincount(part))[part]


def is_mended(
    failures: pd.DataFrame, assets: pd.DataFrame, end: np.datetime64, mended: Sequence[DoneWork]
) -> np.ndarray:
    """The failures that came before work on their machine or their cause. Work on everything mends none."""
    is_past = np.zeros(len(failures), bool)
    for work in (work for work in mended if work.assets or work.level):
        days_ago = (end - np.datetime64(work.day)) / _DAY
        is_own = (failures["days_ago"] > days_ago).to_numpy() & (days_ago >= 0)
        if work.assets:
            is_own &= assets["asset"].isin(work.assets).to_numpy()[failures["asset"]]
        is_past |= is_own & (failures[work.level] == work.cause).to_numpy() if work.level else is_own
    return is_past
