"""The sentences that the tables store: reasons, cautions and notes. They are made from plain figures."""

from typing import NamedTuple


class Caveat(NamedTuple):
    """A note's words. A warning is one that could change the figures much."""

    text: str
    is_warning: bool = False
