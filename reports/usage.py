"""Ages and lives in the site's own unit of wear. Downtime is always `wording.hours`.

The unit is set once, around the making of a report, so that no chart or sentence has to be handed it.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from wearline.reports.wording import figure

_NAMES = {"h": "hours", "km": "kilometres", "mi": "miles", "t": "tonnes", "cycles": "cycles"}
_unit = ContextVar("usage_unit", default="h")


@contextmanager
def counted_in(unit: str) -> Iterator[None]:
    token = _unit.set(unit)
    try:
        yield
    finally:
        _unit.reset(token)


def symbol() -> str:
    """As in "MTBF (km)"."""
    return _unit.get()


def name() -> str:
    """As in "the second half of its kilometres"."""
    return _NAMES[symbol()]


def operating() -> str:
    """As in "replace it at 900 operating hours", or "at 60,000 kilometres"."""
    return "operating hours" if symbol() == "h" else name()


def amount(value: float | None, digits: int = 3) -> str:
    return (shown := figure(value, digits)) and f"{shown} {symbol()}"
