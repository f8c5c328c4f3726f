"""Preventive maintenance: the best interval, its range, its cost curve, and what it saves."""

from wearline.models.maintenance.policies import (
    Optimum,
    age_replacement,
    age_replacement_cost,
    minimal_repair,
    minimal_repair_cost,
)
from wearline.models.maintenance.ranges import age_replacement_range, minimal_repair_range

__all__ = [
    "Optimum",
    "age_replacement",
    "age_replacement_cost",
    "age_replacement_range",
    "minimal_repair",
    "minimal_repair_cost",
    "minimal_repair_range",
]
