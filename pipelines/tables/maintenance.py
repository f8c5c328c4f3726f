"""The tables of preventive maintenance intervals."""

from wearline.pipelines.tables.schema import LEVEL, STATUS, UNIT, Table, flag, number, share, text
from wearline.pipelines.tables.trends import FAILURES

_POLICY = text(
    "policy",
    "Overhaul a machine at a set interval, or replace a part at a set age.",
    "minimal_repair",
    "age_replacement",
)
_COST_RATIO = number("cost_ratio", "The cost of the planned work over the whole cost of a failure.")

PM_INTERVALS = Table(
    "pm_intervals",
    "One unit's best interval under one policy at one cost ratio. Act only on those that are worthwhile.",
    (
        LEVEL,
        UNIT,
        _POLICY,
        _COST_RATIO,
        FAILURES,
        number("interval_h", "The operating hours that give the least cost; null where none does."),
        number("interval_lower_h", "The lower end of its 90% range."),
        number("interval_upper_h", "The upper end of its 90% range; null where never may be best."),
        share(
            "saving_share", "The share saved of the cost rate of running to failure, or of running on as now."
        ),
        flag("is_worthwhile", "Whether the evidence and the saving are both enough to act on."),
        STATUS,
        text("reason", "Why it is worthwhile, or why not."),
    ),
)

PM_COST_CURVES = Table(
    "pm_cost_curves",
    "One point on the cost curve of one of the 200 intervals that matter most.",
    (
        LEVEL,
        UNIT,
        _POLICY,
        _COST_RATIO,
        number("interval_h", "The interval tried."),
        number("relative_cost", "Its cost rate, where running to failure costs 1."),
    ),
    is_detail=True,
)
