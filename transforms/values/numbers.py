"""Numbers with decimal points or commas, thousands marks, currency signs and accountants' minuses."""

import re
from collections import Counter
from collections.abc import Iterable

import numpy as np
import pyarrow as pa

from wearline.transforms.values.shapes import Shape, Span, shapes_of
from wearline.transforms.vocabulary import fold, phrases

FIGURE = r"(?:0+(?:[.,'’ ]00+(?=[.,'’ ]0))*(?:['’ ]000)?(?:[.,]0+)?|(?<![a-z])[.,]0+)"
_NUMBER = re.compile(
    rf"(?P<before>[^0]{{0,8}}?)(?P<figure>{FIGURE})(?:e(?P<power>[-+]?0{{1,3}}))?(?P<after>[^0]{{0,9}})"
)
_ONE_MARK_BEFORE_THREE = re.compile(r"0{1,3}[.,]000")
_GROUPED = re.compile(r"0{1,3}(?:(\D)00{1,2}(?=\1))*\D000|0*")
_DOLLAR = re.compile(r"[a-z]{1,2}\$|^s/\.?")
_OTHER_MARK = {".": ",", ",": "."}


def parse_numbers(values: pa.Array, decimal: str | None) -> np.ndarray:
    """NaN for what is no number. `decimal` settles values like `1,234`; without it they are NaN too."""
    numbers = np.full(len(values), np.nan)
    for shape in shapes_of(values):
        if (found := _NUMBER.fullmatch(shape.text)) and (factor := _factor(found["before"], found["after"])):
            power = shape.digits(found.span("power")) * (-1 if "-" in (found["power"] or "") else 1)
            figure = read_figure(shape, found.span("figure"), decimal)
            numbers[shape.members] = np.where(
                power < 300, factor * figure * 10.0 ** power.clip(max=200), np.nan
            )
    return numbers


def _factor(before: str, after: str) -> float:
    """What the signs round a figure multiply it by; 0 if they make it no number. `50,-` is not negative."""
    before, after = _DOLLAR.sub("$", before), re.sub("^[.,]-$", "", after)
    if re.search(r"[:/<>+]", after) or re.search(r"[:<>#]|^\w-|^\.", before):
        return 0
    if not all(map(phrases("values", "currency").is_all_of, fold(f"{before} {after}").split())):
        return 0
    is_negative = bool(re.search("[-−–]", before)) or after.endswith("-") or ("(" in before and ")" in after)
    return (-1 if is_negative else 1) * (0.01 if "%" in after else 1)


def read_figure(shape: Shape, span: Span, decimal: str | None) -> np.ndarray:
    """The unsigned number that matched `FIGURE` in this part of the shape."""
    figure, digits = shape.text[span[0] : span[1]], shape.digits(span)
    if _ONE_MARK_BEFORE_THREE.fullmatch(figure):
        as_thousands = digits if decimal else np.nan
        return np.where((digits < 1000) | (figure[-4] == decimal), digits / 1000, as_thousands)
    whole, _, fraction = figure.partition(_decimal_mark(figure) or "_")
    if not _GROUPED.fullmatch(whole) or fraction.strip("0"):
        return np.full(len(digits), np.nan)
    return digits / 10.0 ** len(fraction)


def _decimal_mark(figure: str) -> str | None:
    """The decimal mark that the figure's own spelling shows, even by its thousands marks alone."""
    marks = re.findall("[.,]", figure)
    if not marks or _ONE_MARK_BEFORE_THREE.fullmatch(figure):
        return None
    return marks[-1] if marks.count(marks[-1]) == 1 else _OTHER_MARK[marks[-1]]


def shown_decimal(columns: Iterable[pa.Array]) -> str | None:
    """The decimal mark that most of these values show, if any does."""
    votes: Counter[str] = Counter()
    for values in columns:
        for shape in shapes_of(values):
            found = _NUMBER.fullmatch(shape.text)
            if not found or not _factor(found["before"], found["after"]):
                continue
            mark = _decimal_mark(found["figure"])
            if mark and not np.isnan(read_figure(shape, found.span("figure"), mark)[0]):
                votes[mark] += len(shape.members)
            elif _ONE_MARK_BEFORE_THREE.fullmatch(found["figure"]):
                votes[found["figure"][-4]] += int((shape.digits(found.span("figure")) < 1000).sum())
    return None if votes["."] == votes[","] else votes.most_common(1)[0][0]
