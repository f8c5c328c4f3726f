"""Takes from each remark the item, what was wrong with it, and what was done."""

from dataclasses import dataclass

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from wearline.transforms.files.cells import TEXT, Cells
from wearline.transforms.text.grammar import OWN_WORD, Parsed, Role, parse
from wearline.transforms.text.phrasing import phrased
from wearline.transforms.text.spelling import abbreviations, stems
from wearline.transforms.text.tokens import Tokens
from wearline.transforms.timeline.spans import run_starts

MOST_WORDS = 4
_ARTICLES = ("the", "a", "an", "all", "some", "o", "os", "as", "der", "die", "das", "den", "het", "de")


@dataclass(frozen=True)
class Items:
    """Everything but `tokens` has an entry for each remark.

    `words` has the item's words from its chief one outward, as numbers that their other spellings share, and
    `places` has their places among the tokens. Both are -1 where there are no more. `fault_keys` is equal
    for faults that are the same, and blank where the remark says no more than that something was wrong.
    A fault is sure unless it was guessed from a word's ending or place.
    """

    tokens: Tokens
    token_words: np.ndarray
    places: np.ndarray
    is_vague: np.ndarray
    faults: Cells
    fault_keys: Cells
    is_fault_sure: np.ndarray
    activities: Cells

    @property
    def words(self) -> np.ndarray:
        return np.append(self.token_words, -1)[self.places]

    def text(self, first_word: np.ndarray | int = 0, length: np.ndarray | int = MOST_WORDS) -> Cells:
        """So many of each item's words, as written."""
        column = np.arange(MOST_WORDS) - np.reshape(first_word, (-1, 1))
        is_taken = (column >= 0) & (column < np.reshape(length, (-1, 1))) & (self.places >= 0)
        last = np.where(is_taken, self.places, -1).max(axis=1)
        return self.tokens.spelt_out(np.where(is_taken, self.places, last[:, None]).min(axis=1), last)


def read_items(remarks: pa.Array) -> Items:
    parsed = phrased(parse(remarks))
    remark, roles = parsed.tokens.remarks, parsed.roles
    clause = np.cumsum(run_starts(remark) | (roles == Role.BREAK)) - 1
    # A run is an unbroken string of words that may name something.
    named = np.flatnonzero(roles <= Role.VAGUE)
    run = np.cumsum(run_starts(remark[named], np.cumsum(roles > Role.JOIN)[named])) - 1
    places = _from_head(parsed, named, run, _chosen_runs(parsed, clause, named, run))
    words = _shared_words(parsed, named, run)

    is_beside_item = clause == np.append(clause, -1)[places[:, 0]][remark]
    names_no_part = np.bincount(clause, roles == Role.PART)[clause] == 0
    fault = _first_in_remark(parsed, (roles == Role.STATE) & (is_beside_item | names_no_part))
    return Items(
        parsed.tokens,
        words.codes,
        places,
        np.append(roles, Role.VAGUE)[places] == Role.VAGUE,
        parsed.tokens.spelt_out(fault, fault),
        _fault_keys(parsed, words, fault),
        np.append(parsed.modes.is_filled(), False)[fault],
        _activities(parsed),
    )


def _chosen_runs(parsed: Parsed, clause: np.ndarray, named: np.ndarray, run: np.ndarray) -> np.ndarray:
    """For each remark, the first run that names a part in a clause that says what was wrong or done.

    Failing that it is any that names a part, and then one that is weak, like "oil"; -1 where there is none.
    """
    starts = np.flatnonzero(run_starts(run))
    best_role = np.minimum.reduceat(parsed.roles[named], starts)
    is_told = np.bincount(clause, parsed.roles >= Role.STATE)[clause[named[starts]]] > 0
    is_part, is_weak = best_role == Role.PART, best_role == Role.WEAK
    is_told &= ~_stands_before_work(parsed, clause)[named[starts]]
    chosen, remark = np.full(parsed.tokens.remark_count, -1), parsed.tokens.remarks[named[starts]]
    for is_better in (is_weak, is_part, is_weak & is_told, is_part & is_told):
        last_first = np.flatnonzero(is_better)[::-1]
        chosen[remark[last_first]] = last_first
    return chosen


def _stands_before_work(parsed: Parsed, clause: np.ndarray) -> np.ndarray:
    """The words that lead up to the work, as "Contractor" does in "Contractor to repair chute".

    In "Pump replaced on plan" the work has no object after it, so the words before it are the item.
    """
    roles, places = parsed.roles, np.arange(len(clause))
    if parsed.has_verbs_last:
        return np.zeros(len(roles), bool)
    first_told = np.full(clause.max(initial=0) + 1, len(roles) - 1)
    told = np.flatnonzero(roles >= Role.STATE)[::-1]
    first_told[clause[told]] = told
    last_part = np.full(parsed.tokens.remark_count, -1)
    last_part[parsed.tokens.remarks[roles == Role.PART]] = places[roles == Role.PART]
    work = first_told[clause]
    following = np.append(roles, Role.BREAK)[work + 1]
    is_article = parsed.words.per_row(pc.is_in(parsed.words.values, pa.array(_ARTICLES, TEXT)))
    is_passive = (following == Role.LITTLE) & ~np.append(is_article, False)[work + 1]
    is_followed = (following != Role.BREAK) & ~(is_passive & (roles[work - 1] == Role.PART))
    return (
        (places < work)
        & (roles[work] >= Role.REPLACE)
        & is_followed
        & (work < last_part[parsed.tokens.remarks])
    )


def _from_head(parsed: Parsed, named: np.ndarray, run: np.ndarray, chosen: np.ndarray) -> np.ndarray:
    """The places of each chosen run's words, from its chief word outward."""
    edges = np.append(np.flatnonzero(run_starts(run)), [len(run), 0])
    first, stop = edges[chosen][:, None], np.where(chosen < 0, 0, edges[chosen + 1])[:, None]
    step = np.arange(MOST_WORDS)
    cells = first + step if parsed.is_head_first else stop - 1 - step
    return np.append(named, -1)[np.where(step < stop - first, cells, -1)]


def _shared_words(parsed: Parsed, named: np.ndarray, run: np.ndarray) -> Cells:
    """Each token's word, with one form for its inflections and its abbreviations."""
    words = parsed.words
    stemmed = words.renamed(stems(words.values.to_pylist(), words.counts(), parsed.language))
    is_pair = np.diff(run) == 0
    left, right = (stemmed.codes[each[is_pair]] for each in (named[:-1], named[1:]))
    return Cells(abbreviations(stemmed.values.to_pylist(), left, right)[stemmed.codes], stemmed.values)


def _first_in_remark(parsed: Parsed, is_wanted: np.ndarray) -> np.ndarray:
    last_first = np.flatnonzero(is_wanted)[::-1]
    found = np.full(parsed.tokens.remark_count, -1)
    found[parsed.tokens.remarks[last_first]] = last_first
    return found


def _fault_keys(parsed: Parsed, words: Cells, fault: np.ndarray) -> Cells:
    """A known fault goes by its mode, so that a leak and a weep are one. Another goes by its own word."""
    has_fault = np.flatnonzero(fault >= 0)
    modes = parsed.modes.take(fault[has_fault])
    is_own_word = modes.per_row(pc.equal(modes.values, OWN_WORD))
    unknown = np.flatnonzero(~modes.is_filled() | is_own_word)
    keys = modes.replaced(unknown, words.take(fault[has_fault][unknown]))
    return Cells.repeated("", len(fault)).replaced(has_fault, keys)


def _activities(parsed: Parsed) -> Cells:
    """The most thorough work that the remark names: "inspect and replace" is a replacement."""
    names = pa.array([*(role.name.lower() for role in Role if role >= Role.REPLACE), ""], pa.large_string())
    codes = np.full(parsed.tokens.remark_count, len(names) - 1)
    is_work = parsed.roles >= Role.REPLACE
    np.minimum.at(codes, parsed.tokens.remarks[is_work], parsed.roles[is_work] - Role.REPLACE)
    return Cells(codes, names)
