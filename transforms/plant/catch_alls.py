"""Knows the labels under which odd jobs are booked: Workshop, General, Other."""

import re

from wearline.transforms.files.cells import Cells
from wearline.transforms.vocabulary import fold, phrases

# A count or a code in brackets, as in "General (2)", or a code before the word, as in "99 - Other".
_CODE = re.compile(r"\(\s*\d+\s*\)|^\s*\d+\s*[-.:]")
_LONGEST = 40


def is_catch_all(label: str, *, of_machines: bool = False) -> bool:
    if len(label) > _LONGEST:
        return False
    words = rest = fold(_CODE.sub(" ", label))
    for key in ("any", "places") if of_machines else ("any",):
        rest = phrases("values", "catch_alls", key).removed_from(rest)
    return rest != words and not phrases("values", "catch_alls", "beside").removed_from(rest)


def without_catch_alls(causes: Cells) -> Cells:
    return causes.renamed(["" if is_catch_all(label) else label for label in causes.values.to_pylist()])
