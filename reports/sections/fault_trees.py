"""The section on fault trees."""

from wearline.reports.blocks import Section
from wearline.reports.results import Results


def build(results: Results) -> Section | None:
    return None
