"""Says what each token of the remarks does: it names a part, a fault or the work, or it is a small word."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import IntEnum
from functools import cache

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from wearline.transforms.files.cells import Cells
from wearline.transforms.text.matcher import Matcher, Term, Words
from wearline.transforms.text.spelling import commonest, contractions, respelt
from wearline.transforms.text.tokens import BREAK, NUMBER, PAUSE, TAG, Tokens, split_tokens
from wearline.transforms.timeline.period import repeat_each
from wearline.transforms.vocabulary import compact, entry, fold, listed, phrases


class Role(IntEnum):
    """The first three make up names. `grammar.yaml` explains them all."""

    PART, WEAK, VAGUE, JOIN, SIDE, LITTLE, BREAK, NOT, STATE, GENERAL = range(10)
    REPLACE, REPAIR, SERVICE, INSPECT, OTHER = range(10, 15)


# The mode of a fault that goes by its own word.
OWN_WORD = "its own word"
_ROLES = {role.name.lower(): role for role in Role}
_MARKS = {NUMBER: Role.SIDE, TAG: Role.LITTLE, PAUSE: Role.LITTLE, BREAK: Role.BREAK}
# A second language counts if its own words are used this often, beside the first's.
_SECOND_LANGUAGE_SHARE = 0.3
# With fewer known words than this to a remark, the language is one that we have no words for.
_KNOWN_WORDS_PER_REMARK = 0.15
_SHORTEST_WITH_ENDING = 5
# A word in more remarks than this is no slip: a rolling mill's "bending" is not "binding".
_MOST_MISSPELT = 4
# A word in over this share of many different remarks belongs to a form, like "Symptom" or "Closed by".
_FORM_WORD_SHARE, _MANY_REMARKS = 0.3, 200
# A word that says what was wrong stands at one end of its remarks, beside many different words.
_EDGE_SHARE, _LEAST_PARTNERS = 0.8, 3


@dataclass(frozen=True)
class Parsed:
    """For each token: its role, its word without slips, and the mode of a fault that we know."""

    tokens: Tokens
    roles: np.ndarray
    words: Cells
    modes: Cells
    language: str | None

    @property
    def is_head_first(self) -> bool:
        return entry("grammar", self.language or "en", "head") == "first"

    @property
    def has_verbs_last(self) -> bool:
        return entry("grammar", self.language or "en", "verbs") == "last"

    def take(self, is_kept: np.ndarray) -> "Parsed":
        words, modes = (Cells(each.codes[is_kept], each.values) for each in (self.words, self.modes))
        return Parsed(self.tokens.take(is_kept), self.roles[is_kept], words, modes, self.language)

    def merged(self, first: np.ndarray, last: np.ndarray, roles: np.ndarray | Role) -> "Parsed":
        """With one token, of the role given, for each span of them. The spans don't overlap."""
        if not len(first):
            return self
        written = self.tokens.written.replaced(first, self.tokens.spelt_out(first, last))
        words = replace(self.tokens, written=self.words).spelt_out(first, last)
        words = self.words.replaced(first, words.renamed(pc.replace_substring(words.values, " ", "")))
        new_roles, is_kept = self.roles.copy(), np.ones(len(self.roles), bool)
        new_roles[first] = roles
        span, step = repeat_each(last - first)
        is_kept[first[span] + 1 + step] = False
        tokens = replace(self.tokens, written=written)
        return Parsed(tokens, new_roles, words, self.modes, self.language).take(is_kept)


def parse(remarks: pa.Array) -> Parsed:
    tokens = split_tokens(remarks, _words("ko", Role.STATE))
    written = contractions(tokens.written.values.to_pylist(), tokens.written.counts())
    words = tokens.written.renamed([text if text in _MARKS else compact(text) for text in written])
    languages = _languages(words, len(remarks))
    matcher = _matcher(tuple(languages))
    is_ordinary = phrases("remarks", "ordinary").is_all_of
    words = words.renamed(
        respelt(
            words.values.to_pylist(), words.counts(), lambda word: matcher.knows(word) or is_ordinary(word)
        )
    )
    roles = words.per_row(_roles_of_unlisted(words, tokens, languages))
    begins, ends, terms = matcher.spans(Words(words, tokens.remarks, tokens.remark_count))
    term_roles = np.array([_ROLES.get(term.label, Role.STATE) for term in matcher.terms], np.int8)
    phrase, step = repeat_each(ends - begins)
    roles[begins[phrase] + step] = term_roles[terms[phrase]]
    mode_names = Cells.of(["", *map(_mode_of, matcher.terms)])
    modes = np.zeros(len(roles), np.int32)
    modes[begins] = mode_names.codes[terms + 1]
    if not languages:
        roles[_edge_words(words, tokens.remarks, roles)] = Role.STATE
    parsed = Parsed(tokens, roles, words, Cells(modes, mode_names.values), next(iter(languages), None))
    is_long = (
        (term_roles[terms] == Role.STATE) & (ends - begins > 1) & (ends <= np.append(begins[1:], ends[-1:]))
    )
    return parsed.merged(begins[is_long], ends[is_long] - 1, Role.STATE)


def _mode_of(term: Term) -> str:
    if term.label not in _ROLES:
        return term.label
    return term.phrase if "*" in term.phrase else OWN_WORD


@cache
def _words(language: str, first_role: Role = Role.PART) -> list[str]:
    lists = entry("grammar", language)
    return [
        word for name, role in _ROLES.items() if role >= first_role for word in listed(lists.get(name, ""))
    ]


def _languages(words: Cells, remarks: int) -> list[str]:
    """The languages that the remarks are in, the chief one first; none if we have no words for theirs."""
    texts, uses = words.values.to_pylist(), words.counts()
    places = [place for place in commonest(uses) if not (len(texts[place]) < 2 and texts[place].isascii())]
    known = {}
    for language in entry("grammar"):
        listed_words = {fold(word, keep_stars=True) for word in _words(language)}
        # Chinese is cut into single letters.
        listed_words |= {letter for word in listed_words if language == "zh" for letter in word}
        beginnings = tuple(word[:-1] for word in listed_words if word.endswith("*"))
        known[language] = {
            at for at in places if texts[at] in listed_words or texts[at].startswith(beginnings)
        }
    chief = max(known, key=lambda language: uses[list(known[language])].sum())
    chief_uses = uses[list(known[chief])].sum()
    if chief_uses < _KNOWN_WORDS_PER_REMARK * remarks or not chief_uses:
        return []
    own_uses = {language: uses[list(known[language] - known[chief])].sum() for language in known}
    second = max(own_uses, key=lambda language: own_uses[language])
    return [chief, second] if own_uses[second] >= _SECOND_LANGUAGE_SHARE * chief_uses else [chief]


@cache
def _matcher(languages: tuple[str, ...]) -> Matcher:
    """English is met in every country's registers. Of two meanings of a word, the chief language's wins."""
    terms = [
        Term(word, mode, 0)
        for mode, tiers in entry("remarks", "modes").items()
        if mode != "none"
        for word in listed({tier: tiers[tier] for tier in tiers if tier != "onset"})
        if " " not in word
    ]
    for rank, language in enumerate(reversed(dict.fromkeys([*languages, "en"])), 1):
        lists = entry("grammar", language)
        terms += [Term(word, role, rank) for role in _ROLES for word in listed(lists.get(role, ""))]
    return Matcher([Term(_as_tokens(term.phrase), term.label, term.rank) for term in terms], _MOST_MISSPELT)


def _as_tokens(phrase: str) -> str:
    return " ".join(phrase) if "\u3400" <= phrase[0] <= "\u9fff" else phrase


def _roles_of_unlisted(words: Cells, tokens: Tokens, languages: Sequence[str]) -> np.ndarray:
    """For each distinct word, going by its shape and by how common it is."""
    endings = tuple(
        ending for language in languages for ending in listed(entry("grammar", language).get("endings", ""))
    )
    is_many = tokens.remark_count >= _MANY_REMARKS
    is_form_word = is_many & (words.counts() > _FORM_WORD_SHARE * tokens.remark_count)

    def role_of(word: str, is_of_form: bool) -> Role:
        if word in _MARKS:
            return _MARKS[word]
        if word.isascii() and len(word) < (2 if languages else 3):
            return Role.SIDE if languages else Role.LITTLE
        if len(word) >= _SHORTEST_WITH_ENDING and word.endswith(endings):
            return Role.STATE
        return Role.WEAK if is_of_form else Role.PART

    return np.array(list(map(role_of, words.values.to_pylist(), is_form_word)), np.int8)


def _edge_words(words: Cells, remarks: np.ndarray, roles: np.ndarray) -> np.ndarray:
    """The tokens that say what was wrong or done, in a language that we have no words for.

    A plant has more parts than ways to fail, so they stand at the end of the remark that has fewer words.
    """
    named = np.flatnonzero(roles <= Role.VAGUE)
    word, is_pair = words.codes[named], np.diff(remarks[named]) == 0
    is_first, is_last = ~np.append(False, is_pair)[: len(word)], ~np.append(is_pair, False)[: len(word)]
    firsts, lasts = np.flatnonzero(is_first & ~is_last), np.flatnonzero(is_last & ~is_first)
    edge, inward = (firsts, 1) if len(set(word[firsts])) < len(set(word[lasts])) else (lasts, -1)
    by_word = pd.Series(word[edge + inward]).groupby(word[edge]).agg(["size", "nunique"])
    is_at_edge = by_word["size"] >= _EDGE_SHARE * np.bincount(word, minlength=1)[by_word.index]
    found = by_word.index[is_at_edge & (by_word["nunique"] >= _LEAST_PARTNERS)]
    return named[edge[np.isin(word[edge], found)]]
