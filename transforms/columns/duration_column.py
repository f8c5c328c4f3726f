"""Finds the column that states downtime, among those of labour hours, hour meters and tick boxes."""

import numpy as np

from wearline.transforms.columns.header_match import WEAK, match
from wearline.transforms.columns.labels import best_column
from wearline.transforms.columns.profile import Profile
from wearline.transforms.values.durations import unit_in_header
from wearline.transforms.values.kinds import is_flag_column
from wearline.transforms.vocabulary import fold, phrases

_LONGEST_USUAL_STOP = 240


def find_duration(columns: list[Profile]) -> Profile | None:
    def suits(column: Profile) -> bool:
        if match(column.header, "labour") or not column.holds_amounts:
            return False
        unit = unit_in_header(column.header)
        if phrases("values", "totals").is_all_of(fold(column.header)):
            return not column.holds_numbers  # of hours, or of money?
        if match(column.header, "duration") <= WEAK and unit in ("h", None):
            return not column.median(column.numbers) > _LONGEST_USUAL_STOP  # an hour meter
        # Maximo's DOWNTIME is a tick box.
        return unit is not None or not is_flag_column(column.texts) or "0" not in column.texts

    named = [column for column in columns if match(column.header, "duration") and suits(column)]
    return best_column(
        named, "duration", lambda column: not any(_is_crew_time(column, other) for other in named), 0.5
    )


def _is_crew_time(column: Profile, other: Profile) -> bool:
    """Labour is the time that a job took, times a crew of one, two or three."""
    own, others = (each.cells.per_row(each.numbers) for each in (column, other))
    has_both = (own > 0) & (others > 0)
    crews = own[has_both] / others[has_both]
    is_whole = np.isin(crews.round(6), range(1, 21))
    return len(crews) >= 20 and is_whole.mean() > 0.95 and np.mean(crews == 1) > 0.1 and crews.max() > 1


def with_unit(duration: Profile, columns: list[Profile]) -> tuple[str, ...]:
    """The duration, with a neighbour that names its unit (as in SAP) or makes up hours and minutes."""
    for column in columns:
        if abs(column.position - duration.position) == 1:
            by_unit = {unit_in_header(each.header): each for each in (duration, column)}
            is_pair = by_unit.keys() == {"h", "min"} and _are_parts(by_unit["h"], by_unit["min"])
            if is_pair or column.share_of_words("values", "units") > 0.9:
                return duration.header, column.header
    return (duration.header,)


def _are_parts(hours: Profile, minutes: Profile) -> bool:
    """As against one length given twice, in hours and again in minutes."""
    is_whole = hours.share(hours.numbers % 1 == 0) > 0.9 and hours.share(hours.numbers > 0) > 0
    return is_whole and minutes.share(minutes.numbers < 60) >= 0.8 and not match(hours.header, "labour")
