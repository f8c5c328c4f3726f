"""Makes one token of words that belong together, and drops those that only say which one."""

from dataclasses import replace

import numpy as np
import pyarrow.compute as pc

from wearline.transforms.files.cells import Cells
from wearline.transforms.text.grammar import OWN_WORD, Parsed, Role
from wearline.transforms.text.spelling import commonest
from wearline.transforms.text.tokens import NUMBER, PAUSE
from wearline.transforms.timeline.spans import run_starts

_LONGEST_PREFIX = 3
_SHORTEST_COMPOUND, _SHORTEST_SECOND_HALF = 5, 3


def phrased(parsed: Parsed) -> Parsed:
    parsed = _with_compounds(parsed)
    is_number = parsed.words.per_row(pc.equal(parsed.words.values, NUMBER))
    # "No 7" denies nothing, and "pump left drive" is one name.
    is_numbering = (parsed.roles == Role.NOT) & np.roll(is_number, -1)
    return _with_denials(parsed.take((parsed.roles != Role.SIDE) & ~is_numbering & ~_is_prefix(parsed)))


def _is_prefix(parsed: Parsed) -> np.ndarray:
    """A short code that opens a remark, as in "WS/replace hose", says where or by whom."""
    words = parsed.words
    is_short = words.per_row(pc.less_equal(pc.utf8_length(words.values), _LONGEST_PREFIX))
    is_before_pause = np.roll(words.per_row(pc.equal(words.values, PAUSE)), -1)
    return run_starts(parsed.tokens.remarks) & is_short & is_before_pause & (parsed.roles == Role.PART)


def _with_compounds(parsed: Parsed) -> Parsed:
    """ "Gear box" is one word in a register that also has "gearbox"."""
    words, size = parsed.words, len(parsed.words.values)
    texts = words.values.to_pylist()
    places = {text: place for place, text in enumerate(texts)}
    part_uses = np.bincount(words.codes, parsed.roles == Role.PART, size)
    halves = [
        places[word[:cut]] * size + places[word[cut:]]
        for word in (texts[place] for place in commonest(part_uses))
        if len(word) >= _SHORTEST_COMPOUND
        for cut in range(1, len(word) - _SHORTEST_SECOND_HALF + 1)
        if word[:cut] in places and word[cut:] in places
    ]
    is_letter = words.per_row(pc.equal(pc.utf8_length(words.values), 1)) & (parsed.roles == Role.SIDE)
    may_join = ((parsed.roles <= Role.VAGUE) | is_letter)[:-1] & ~np.isin(
        parsed.roles[1:], (Role.STATE, Role.BREAK)
    )
    # One slip like "motorproblem" must not make a part of every "motor problem".
    is_long = words.per_row(pc.greater_equal(pc.utf8_length(words.values), _SHORTEST_COMPOUND))
    may_join &= ~(is_long & (parsed.roles == Role.GENERAL))[1:]
    first = np.flatnonzero(may_join & (np.diff(parsed.tokens.remarks) == 0))
    first = first[np.isin(words.codes[first].astype(np.int64) * size + words.codes[first + 1], halves)]
    first = first[np.diff(first, prepend=-2) > 1]
    return parsed.merged(first, first + 1, Role.PART)


def _with_denials(parsed: Parsed) -> Parsed:
    """ "Will not start" and "no hay presión" say what was wrong. "Not replaced" is no replacement."""
    remark = parsed.tokens.remarks
    telling = np.flatnonzero(~np.isin(parsed.roles, (Role.LITTLE, Role.JOIN)))
    first, last = telling[:-1], telling[1:]
    is_denial = (parsed.roles[first] == Role.NOT) & (remark[first] == remark[last])
    is_denial &= ~np.isin(parsed.roles[last], (Role.NOT, Role.BREAK))
    first, last = first[is_denial], last[is_denial]
    roles = np.select(
        [parsed.roles[last] == Role.GENERAL, parsed.roles[last] >= Role.REPLACE],
        [Role.GENERAL, Role.LITTLE],
        Role.STATE,
    )
    # French closes a denial with a second word: "ne descend pas".
    after = np.minimum(last + 1, len(remark) - 1)
    is_closed = (parsed.roles[after] == Role.NOT) & (remark[after] == remark[last]) & ~np.isin(after, first)
    denied = replace(parsed, modes=parsed.modes.replaced(first, Cells.repeated(OWN_WORD, len(first))))
    return denied.merged(first, last + is_closed, roles)
