"""A date that is kept in three columns."""

from collections.abc import Sequence

import pyarrow.compute as pc

from wearline.transforms.files.cells import Cells, joined
from wearline.transforms.vocabulary.concepts import concepts_of

DATE_PARTS = ("year", "month", "day")


def one_date(headers: Sequence[str], columns: Sequence[Cells]) -> Cells:
    """Three columns as year, month and day: by their headers, or else in the order given."""
    named = dict(zip(headers, columns, strict=True))
    by_part = {
        part: named[header] for part in DATE_PARTS for header in headers if part in concepts_of(header)
    }
    year, month, day = by_part.values() if len(by_part) == 3 else columns
    whole = [
        part.renamed(pc.replace_substring_regex(part.values, r"[.,]0+$", "")) for part in (year, month, day)
    ]
    whole[0] = whole[0].renamed(pc.replace_substring_regex(whole[0].values, r"^(\d\d)$", r"20\1"))
    return joined(whole, " ")
