"""Recognises the columns that say what a row is about: its asset, kind, remark, cost and so on."""

from collections.abc import Callable, Mapping, Sequence

import numpy as np

from wearline.transforms.columns.header_match import BEST, GOOD, WEAK, is_tier, match
from wearline.transforms.columns.profile import MOST, Profile
from wearline.transforms.values.durations import unit_in_header
from wearline.transforms.values.kinds import built_in_kind, is_flag_column, kinds_of

_MOST_KINDS = 80
_LONGEST_CODE = 5
# A tick column loses to a `Category` of known kinds, and beats an `Order type` of unknown ones.
_TICK_SCORE = 3.4


def best_column(
    columns: list[Profile], role: str, suits: Callable[[Profile], bool], fill_weight: float = 1.0
) -> Profile | None:
    """The best-named column whose content suits the role; of two alike, the fuller, and then the first."""
    named = [column for column in columns if column.fill and match(column.header, role) and suits(column)]
    return max(named, key=lambda column: match(column.header, role) + fill_weight * column.fill, default=None)


def find_asset(columns: list[Profile]) -> list[Profile]:
    """One column; or two, where a `Machine` of 1, 2, 3 is counted anew for each `Equipment`."""

    def score(column: Profile) -> float:
        return match(column.header, "asset") + 2 * column.fill + 0.1 * min(column.distinct, 50) ** 0.25

    named = [column for column in columns if column.fill and match(column.header, "asset")]
    ranked = sorted(filter(_names_assets, named), key=score, reverse=True)
    pair = [column for column in ranked[:2] if is_tier(match(column.header, "asset"), BEST)]
    pair.sort(key=lambda column: column.holds_numbers)
    if len(pair) == 2 and _is_numbered_within(*pair):
        return pair
    return [column for column in ranked[1:] if _tells_apart(column, ranked[0])][:1] or ranked[:1]


def _is_numbered(column: Profile) -> bool:
    return column.share([any(map(str.isdigit, text)) for text in column.texts]) > MOST


def _tells_apart(tag: Profile, name: Profile) -> bool:
    """Where `Equipment` says only "Pump", the `Tag` beside it says which."""
    is_finer = tag.distinct > name.distinct and tag.fill > 0.9 * name.fill and name.is_fixed_by(tag)
    is_tag = is_tier(match(tag.header, "asset"), GOOD) and _is_numbered(tag)
    return is_finer and is_tag and not _is_numbered(name)


def _is_numbered_within(name: Profile, number: Profile) -> bool:
    is_small = number.share(number.numbers < 20) > 0.9 and not name.holds_numbers
    has_repeats = number.weights.sum() > 3 * number.distinct
    return is_small and has_repeats and not (name.is_fixed_by(number) or number.is_fixed_by(name))


def _names_assets(column: Profile) -> bool:
    if is_tier(match(column.header, "asset"), BEST):
        return True
    is_measure = column.share(column.numbers % 1 > 0) > 0.2 or column.share_of_words("values", "units") > 0.9
    return not (is_measure or column.holds_written_times or column.is_running_number)


def find_asset_group(columns: list[Profile], asset: Profile) -> Profile | None:
    """A line or plant, where each has its own `Filler`. A numbered name is one machine that moves."""
    if _is_numbered(asset):
        return None
    return best_column(
        columns, "asset_group", lambda column: column.distinct > 1 and not column.is_fixed_by(asset)
    )


def find_id(columns: list[Profile]) -> Profile | None:
    """A bare running number is no id: each month's sheet starts it again."""
    return best_column(
        columns, "id", lambda column: column.distinct > column.weights.sum() / 20 and not _is_count(column), 2
    )


def _is_count(column: Profile) -> bool:
    return column.holds_written_times or (match(column.header, "id") <= WEAK and column.is_running_number)


def find_text(columns: list[Profile], asset: Profile | None) -> Profile | None:
    """SAP heads three columns `Description`. The remark is the one that changes from row to row."""
    named = [
        column for column in columns if column.fill and match(column.header, "text") and is_wordy(column)
    ]

    def score(column: Profile) -> float:
        variety = column.distinct / len(column.cells)
        describes_asset = asset is not None and column.is_fixed_by(asset)
        return match(column.header, "text") + column.fill + 1.5 * variety - 3 * describes_asset

    unnamed = (column for column in columns if is_free_text(column) and column.fill > MOST)
    return max(named, key=score, default=None) or max(unnamed, key=_mean_words, default=None)


def is_wordy(column: Profile) -> bool:
    return not (column.holds_numbers or column.holds_written_times or is_flag_column(column.texts))


def _mean_words(column: Profile) -> float:
    return float(np.average([len(text.split()) for text in column.texts], weights=column.weights))


def is_free_text(column: Profile) -> bool:
    is_varied = column.distinct > max(25, min(column.weights.sum() * 0.4, 250))
    return is_varied and is_wordy(column) and _mean_words(column) >= 2.5


def find_status(columns: list[Profile]) -> Profile | None:
    """A status matters only where it marks orders that were cancelled."""
    return best_column(columns, "status", lambda column: column.distinct <= 200 and is_wordy(column))


def find_cost(columns: list[Profile]) -> list[Profile]:
    """The total, or else the parts that add up to it."""
    parts = [column for column in columns if match(column.header, "cost_part") and column.holds_numbers]
    others = [column for column in columns if column not in parts]
    total = best_column(others, "cost", lambda column: column.holds_numbers)
    return [total] if total and (is_tier(match(total.header, "cost"), GOOD) or not parts) else parts


def find_kind(
    columns: list[Profile], asset: Profile | None, stated: Mapping[str, Sequence[str]], *, is_dated_stop: bool
) -> Profile | None:
    candidates = [column for column in columns if 0 < column.distinct <= _MOST_KINDS]
    scores = [_kind_score(column, asset, stated, is_dated_stop) for column in candidates]
    return candidates[int(np.argmax(scores))] if any(scores) else None


def _kind_score(
    column: Profile, asset: Profile | None, stated: Mapping[str, Sequence[str]], is_dated_stop: bool
) -> float:
    named = match(column.header, "kind")
    if is_flag_column(column.texts) and not unit_in_header(column.header):
        return _TICK_SCORE * bool(built_in_kind(column.header) or (named and not is_dated_stop))
    kinds = kinds_of(column.header, column.texts, stated, is_dated_stop=is_dated_stop)
    known = column.share([kind is not None for kind in kinds])
    own_words = {word.casefold() for words in stated.values() for word in words}
    if any(text.casefold() in own_words for text in column.texts):
        return 6 + named + known
    known_score = 2 * known + 0.5 * ({"failure", "planned"} <= set(kinds))
    if is_tier(named, BEST):
        return named + known_score
    tiers = [(built_in_kind(text) or ("", ""))[1] for text in column.texts]
    said = set(zip(kinds, tiers, strict=True))
    # "Other" is no failure beside "Breakdown", but beside "Mechanical" it is one more trade.
    others = {tier for kind, tier in said if kind not in ("failure", None)}
    is_sorting = bool(others if ("failure", "sure") in said else others - {"vague"})
    if is_tier(named, GOOD):
        is_coded = (
            all(len(text) <= _LONGEST_CODE and text == text.upper() for text in column.texts) and not known
        )
        is_coded = is_coded and not (asset and column.is_fixed_by(asset))
        return (named + known_score) * (is_coded or is_sorting or "sure" in tiers or "code" in tiers)
    # A column that isn't called a kind must say so plainly: a remark can hold "fault" or "service" too.
    is_plain = column.share([len(text.split()) <= 4 for text in column.texts]) > 0.9
    is_described = match(column.header, "text") or match(column.header, "mode")
    has_both = {("failure", "sure"), ("planned", "sure")} <= said and known > MOST and not is_described
    is_remark = is_tier(match(column.header, "text"), GOOD) or not named
    is_spelled_out = "sure" in tiers or ("code" in tiers and min(map(len, filter(None, column.texts))) > 1)
    is_told = known >= 0.95 and is_spelled_out and "failure" in kinds if is_remark else known >= 0.7
    return (named + known_score) * (is_sorting and is_plain and (is_told or has_both))
