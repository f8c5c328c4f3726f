"""Figures as the report prints them: rounded honestly, and blank where there is none."""

import math
from collections.abc import Sequence
from datetime import date

import pandas as pd


def figure(value: float | None, digits: int = 3) -> str:
    """An estimate, to so many significant digits."""
    if value is None or pd.isna(value):
        return ""
    if math.isinf(value):
        return "∞" if value > 0 else "-∞"
    if value == 0:
        return "0"
    if not 1e-4 <= abs(value) < 1e12:
        return f"{value:.{digits - 1}e}"
    rounded = float(f"{value:.{digits}g}")
    return f"{rounded:,.{max(digits - 1 - math.floor(math.log10(abs(rounded))), 0)}f}"


def whole(value: float | None) -> str:
    """A count, in full."""
    return "" if value is None or pd.isna(value) else f"{value:,.0f}"


def hours(value: float | None, digits: int = 3) -> str:
    return (shown := figure(value, digits)) and f"{shown} h"


def percent(share: float | None, decimals: int = 0) -> str:
    """A share. One that is not quite 0 or 1 never prints as if it were."""
    if share is None or pd.isna(share):
        return ""
    step = 10.0**-decimals
    if 0 < 100 * share < step / 2:
        return f"<{step:.{decimals}f}%"
    if 100 - step / 2 <= 100 * share < 100:
        return f">{100 - step:.{decimals}f}%"
    return f"{100 * share:.{decimals}f}%"


def money(value: float | None, currency: str | None, digits: int = 3) -> str:
    if value is None or pd.isna(value):
        return ""
    size, suffix = next((s for s in ((1e9, "bn"), (1e6, "m")) if abs(value) >= 0.9995 * s[0]), (1, ""))
    return f"{currency or ''}\u00a0{figure(value / size, digits)}{suffix}".strip()


def span(lower: float | None, upper: float | None, digits: int = 2) -> str:
    """The bounds of an estimate."""
    low, high = figure(lower, digits), figure(upper, digits)
    if low and high and high != "∞":
        return f"{low}–{high}" if low != high or digits >= 5 else span(lower, upper, digits + 1)
    return f"over {low}" if low else high and f"under {high}"


def p_value(value: float | None) -> str:
    if value is None or pd.isna(value):
        return ""
    return "<0.001" if value < 0.001 else f"{value:.3f}" if value < 0.1 else f"{value:.2f}"


def day(value: date | None) -> str:
    return "" if value is None or pd.isna(value) else f"{value.day} {value:%b %Y}"


def counted(count: float, noun: str, plural: str = "") -> str:
    return f"{whole(count)} {noun if round(count) == 1 else plural or noun + 's'}"


def listed(names: Sequence[object], most: int = 4) -> str:
    """Names as a phrase: "A, B and C", or "A, B, C, D and 3 more"."""
    words = [str(name) for name in names[:most]] + (
        [f"{len(names) - most:,} more"] if len(names) > most else []
    )
    return " and ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))


def label(name: object, most: int = 28) -> str:
    """A user's text on one line, cut to fit a chart or a cell."""
    line = "" if pd.isna(name) else " ".join(str(name).split())
    return line if len(line) <= most else f"{line[: most - 1]}…"
