"""The evidence that a header's concepts give for a role."""

from collections.abc import Sequence
from functools import cache, lru_cache

from wearline.transforms.columns.evidence import Seen, weight_of
from wearline.transforms.columns.signs import Sign
from wearline.transforms.vocabulary import entry, listed
from wearline.transforms.vocabulary.concepts import Word, concepts_of, words_of

_GRADES = {"names": Sign.HEADER_NAMES, "suggests": Sign.HEADER_SUGGESTS, "hints": Sign.HEADER_HINTS}
_MOST_STRAYS = 3
_ROLES_WITH_ALTERNATIVES = ("asset", "text")
_MOST_HEADER_WORDS = 6
_TIME_CONCEPTS = ("start", "end", "stop", "date", "time")


@cache
def _patterns(role: str) -> list[tuple[Sign, frozenset[str]]]:
    return [
        (sign, frozenset(concept.strip() for concept in pattern.split("+")))
        for grade, sign in _GRADES.items()
        for pattern in listed(entry("headers", "roles", role, grade))
    ]


@cache
def _concepts(role: str, key: str) -> frozenset[str]:
    return frozenset(listed(entry("headers", "roles", role, key)))


@lru_cache(maxsize=65536)
def header_signs(header: str, role: str) -> Seen:
    """The best of the role's patterns that the header holds, less what its other words take off."""
    whole = _signs(header, role)
    if not whole.get(Sign.HEADER_AGAINST) or role not in _ROLES_WITH_ALTERNATIVES:
        return whole
    # "Station/Machine" offers two names, and need only be one of them.
    parts = [_signs(part, role) for part in header.split("/")]
    fitting = [{**seen, Sign.HEADER_STRAYS: 2} for seen in parts if Sign.HEADER_STRAYS in seen]
    return max([whole, *fitting], key=weight_of)


def _signs(header: str, role: str) -> Seen:
    words, concepts = words_of(header), concepts_of(header)
    found = [
        {grade: 1.0} | _leftovers(words, role, pattern)
        for grade, pattern in _patterns(role)
        if pattern <= concepts
    ]
    if found:
        return max(found, key=weight_of)
    if concepts - _concepts(role, "beside"):
        return {Sign.HEADER_OTHER: 1, Sign.HEADER_AGAINST: 0.5 * bool(concepts & _concepts(role, "against"))}
    return {Sign.HEADER_UNKNOWN: 1}


def _leftovers(words: Sequence[Word], role: str, pattern: frozenset[str]) -> dict[Sign, float]:
    harmless = pattern | _concepts(role, "beside")
    rest = [word for word in words if not word.is_little and not word.concepts & harmless]
    against = [word for word in rest if word.concepts & _concepts(role, "against")]
    return {
        Sign.HEADER_AGAINST: bool(against),
        Sign.HEADER_STRAYS: min(
            sum(1 if word.concepts else 0.7 for word in rest if word not in against), _MOST_STRAYS
        ),
    }


def header_weight(header: str, role: str) -> float:
    return weight_of(header_signs(header, role))


def header_fits(header: str, role: str, at_least: Sign = Sign.HEADER_HINTS) -> bool:
    """Whether the header reaches this grade for the role, with no word against it."""
    seen = header_signs(header, role)
    grades = [sign for sign in _GRADES.values() if sign in seen and sign.weight >= at_least.weight]
    return bool(grades) and not seen[Sign.HEADER_AGAINST]


def is_only(header: str, role: str) -> bool:
    """Whether the header says the role and nothing else."""
    return header_fits(header, role) and not header_signs(header, role)[Sign.HEADER_STRAYS]


def recognition(names: Sequence[str]) -> float:
    """How much a row reads like a register's header: 1 for each role or time that some cell of it names."""
    matches = [_matches(name) for name in names if name and len(name.split()) <= _MOST_HEADER_WORDS]
    return sum(max(shares) for shares in zip(*matches, strict=True))


@lru_cache(maxsize=8192)
def _matches(name: str) -> tuple[float, ...]:
    roles, concepts = entry("headers", "roles"), concepts_of(name)
    if not concepts:
        return (0,) * (len(roles) + len(_TIME_CONCEPTS))
    # A record's cell may hold a header's word too, but among others.
    words = [word for word in words_of(name) if not word.is_little]
    understood = sum(bool(word.concepts) for word in words) / max(len(words), 1) if words else 1
    shares = [max(header_weight(name, role), 0) / Sign.HEADER_NAMES.weight for role in roles]
    times = (
        understood * Sign.HEADER_SUGGESTS.weight / Sign.HEADER_NAMES.weight * (each in concepts)
        for each in _TIME_CONCEPTS
    )
    return (*(understood * share if share == max(shares) else 0 for share in shares), *times)
