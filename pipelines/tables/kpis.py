"""The tables of key performance indicators."""

from wearline.pipelines.tables.schema import LEVEL, UNIT, Table, integer, moment, number, share, text

_FIGURES = (
    integer("failures", "Failures, after merging."),
    integer("repairs", "Failures whose length is known."),
    integer("planned_stops", "Planned stops, after merging."),
    number("scheduled_h", "Hours in which the unit was meant to run."),
    number("operating_h", "Hours run."),
    number("downtime_h", "Hours stopped by failures."),
    number("lost_h", "The part of `downtime_h` that fell in scheduled time."),
    number("planned_h", "Hours stopped for planned work, less those that a failure took."),
    number("standby_h", "Hours stopped for other reasons, less those that maintenance took."),
    number("mtbf_h", "Operating hours over failures."),
    number("mtbf_lower_h", "The lower 90% bound of the MTBF, allowing for `dispersion`."),
    number("mtbf_upper_h", "The upper 90% bound of the MTBF, allowing for `dispersion`."),
    number(
        "dispersion",
        "The variance of the unit's failure counts over their mean: 1 if they come singly, 3 if in threes.",
    ),
    number("mttr_h", "The mean length of the failures whose length is known."),
    share("availability", "The share of scheduled time not lost to failures or planned work."),
    share("mechanical_availability", "Operating over operating plus maintenance hours."),
    share("physical_availability", "Operating plus standby over scheduled hours."),
    share("use_of_availability", "Operating over operating plus standby hours."),
    share("utilisation", "Operating over scheduled hours."),
    number("cost", "The recorded cost of rows of every kind."),
    number("failure_cost", "The recorded cost of failures."),
    number("planned_cost", "The recorded cost of planned work."),
    text("usage_unit", "The unit of `operating_h` and the MTBF: `h`, `km`, `mi`, `t` or `cycles`."),
)

KPIS = Table("kpis", "One unit over the whole period.", (LEVEL, UNIT, *_FIGURES))

MONTHLY_KPIS = Table(
    "monthly_kpis",
    "One unit in one month in which it was observed.",
    (LEVEL, UNIT, moment("month", "The first day of the month."), *_FIGURES),
    is_detail=True,
)
