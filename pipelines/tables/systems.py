"""The tables of system availability: the models themselves, and their results."""

from wearline.pipelines.tables.schema import Column, Table, flag, integer, notes_table, number, share, text

SYSTEM = text("system", "The system's name.")
BLOCK = text("block", "The block's name.")
TIME = number("time_h", "Hours from the start, when everything works or the first state begins.")


def method(name: str = "method", subject: str = "the row") -> Column:
    return text(name, f"How {subject} was solved.", "exact", "numerical", "simulated")


MARGIN = number(
    "margin", "The error of a probability: a simulation's at 90%, or from leaving rare states out; else 0."
)

SYSTEM_RESULTS = Table(
    "system_results",
    "One system in the long run.",
    (
        SYSTEM,
        text("form", "How the system is described.", "blocks", "states"),
        method(subject="the long run"),
        integer("states", "Its states; null where a block diagram has too many to list."),
        integer("crews", "The repair crews; null where each failed unit has its own."),
        flag("fails_when_stopped", "Whether units fail while the system is down; null for named states."),
        share("availability", "The share of time for which it is up, planned stops aside."),
        share("availability_lower", "The lower 90% bound, from the register's rates and any simulation."),
        share("availability_upper", "The upper 90% bound, from the register's rates and any simulation."),
        share("unavailability", "The share of time for which it is down, to full precision."),
        share(
            "observed_availability", "The availability that the recorded failures gave, through the diagram."
        ),
        number(
            "mttff_h", "The mean time to first failure; null where it may never fail, or too rarely to say."
        ),
        number("mttff_margin_h", "Half the width of a simulation's 90% interval on `mttff_h`; otherwise 0."),
        method("mttff_method", "`mttff_h`"),
        number("mtbf_h", "Hours up for each failure of the system."),
        number("mean_down_h", "Hours down for each failure of the system."),
        number(
            "hours_per_year", "The hours in a year for which it is wanted: running, or stopped by failures."
        ),
        number("failures_per_year", "Failures of the system in `hours_per_year`."),
        number("downtime_h_per_year", "Hours down in `hours_per_year`."),
        number("profit_per_h", "The rewards of all its activities; null where it has none."),
    ),
)

SYSTEM_CURVES = Table(
    "system_curves",
    "One system at one time.",
    (
        SYSTEM,
        TIME,
        share("availability", "The chance that it is up."),
        share("reliability", "The chance that it has not yet been down."),
        number("uptime_h", "The expected hours up so far."),
        number("profit", "The expected profit so far."),
        flag("is_stated", "Whether the time is one of the system's `times`."),
        method(),
        MARGIN,
    ),
)

_ACTIVITY = text("activity", "What goes on: `up`, `down`, `repair`, or a word given to a state.")

SYSTEM_ACTIVITIES = Table(
    "system_activities",
    "One activity of a system in the long run.",
    (
        SYSTEM,
        _ACTIVITY,
        share("fraction", "The share of time for which it goes on."),
        number("reward_per_h", "What an hour of it earns; a cost is negative."),
    ),
)

SYSTEM_ACTIVITY_CURVES = Table(
    "system_activity_curves",
    "One activity of a system, from the start up to one time.",
    (
        SYSTEM,
        _ACTIVITY,
        TIME,
        number("hours", "The expected hours of it so far."),
        share("fraction", "Its share of the time so far."),
    ),
)

SYSTEM_STATES = Table(
    "system_states",
    "One state of a system. A block diagram's are listed when it has at most 2,000.",
    (
        SYSTEM,
        text("state", "The state's name. The first of a system is its start."),
        flag("is_up", "Whether the system works in it."),
        text("activities", "The words given to a named state."),
        share("probability", "The long-run share of time spent in it."),
        number("sojourn_h", "The mean length of a stay; null where it is never entered or never left."),
        method(),
    ),
)

SYSTEM_TRANSITIONS = Table(
    "system_transitions",
    "The way from one state of a system to another.",
    (
        SYSTEM,
        text("from_state", "The state that is left."),
        text("to_state", "The state that is entered."),
        text("timing", "The rates or times that lead this way, and the clocks they share."),
        share("probability", "The chance that a stay in `from_state` ends this way."),
    ),
)

SYSTEM_BLOCKS = Table(
    "system_blocks",
    "One block of a system, its rates, and the availability to be won from it.",
    (
        SYSTEM,
        BLOCK,
        integer("units", "Its like units."),
        integer("needed", "How many of them must work."),
        text("standby", "How its spare units wait; null where it has none.", "hot", "warm", "cold"),
        number("failure_rate", "Failures of one running unit per hour."),
        number("failure_rate_lower", "The lower 90% bound of a rate from the register."),
        number("failure_rate_upper", "The upper 90% bound of a rate from the register."),
        text(
            "failure_basis",
            "Where the failure rate is from. `present` follows a trend; `bound` is half a failure, for none.",
            *("stated", "register", "present", "bound"),
        ),
        integer("failures", "The recorded failures behind the failure rate."),
        number("repair_rate", "One over the mean hours to repair one unit."),
        text(
            "repair_basis",
            "Where the repair rate is from; `site` borrows the site's.",
            "stated",
            "register",
            "site",
        ),
        share("blame", "The share of time for which it holds the system down."),
        number(
            "availability_to_win", "The gain if it never failed; null where a large model left it unsolved."
        ),
        integer("rank", "1 for the most to win. Blocks with no recorded failure come last."),
    ),
)

SYSTEM_BLOCK_ASSETS = Table(
    "system_block_assets", "One asset of a block.", (SYSTEM, BLOCK, text("asset", "The asset's name."))
)

SYSTEM_STRUCTURE = Table(
    "system_structure",
    "One group or block in a system's diagram, each group before its members.",
    (
        SYSTEM,
        integer("node", "Its number in the system; the whole diagram is 0."),
        integer("parent", "The `node` of the group that holds it."),
        text("block", "The block's name; null for a group."),
        integer("needed", "How many of a group's members must work: all of them in a series."),
    ),
)

_RATES = (
    number("failure_rate", "The failure rate tried for one unit, per hour."),
    number("repair_rate", "The repair rate tried for one unit, per hour."),
)

SYSTEM_SENSITIVITY = Table(
    "system_sensitivity",
    "A system in the long run, with one block at one pair of rates.",
    (SYSTEM, BLOCK, *_RATES, share("availability", "The availability."), method(), MARGIN),
)

SYSTEM_SENSITIVITY_CURVES = Table(
    "system_sensitivity_curves",
    "A system at one of its `times`, with one block at one pair of rates from its `sensitivity`.",
    (
        SYSTEM,
        BLOCK,
        *_RATES,
        TIME,
        share("availability", "The chance that it is up."),
        share("reliability", "The chance that it has not yet been down."),
        number("uptime_h", "The expected hours up so far."),
        method(),
        MARGIN,
    ),
)

SYSTEM_SWEEPS = Table(
    "system_sweeps",
    "A system at one point of one of its `sweeps`.",
    (
        SYSTEM,
        integer("sweep", "The sweep's number in the system, from 1."),
        text("parameter", "The first parameter."),
        number("value", "Its value, as written in the settings."),
        text("other_parameter", "The second parameter, if there is one."),
        number("other_value", "Its value, as written in the settings."),
        share("availability", "The long-run availability."),
        number("mttff_h", "The mean time to first failure."),
        number("profit_per_h", "The long-run profit."),
        method(),
        MARGIN,
    ),
)

SYSTEM_WHAT_IFS = Table(
    "system_what_ifs",
    "One change to a system, made alone, and what it would save. The savings of changes do not add.",
    (
        SYSTEM,
        text(
            "change",
            "One more unit, half the repair time, or one more crew.",
            "standby",
            "half_repair",
            "extra_crew",
        ),
        text("block", "The block that changes; null for a crew."),
        share("availability", "The availability after the change."),
        number("hours_saved_per_year", "The system's downtime saved."),
        number(
            "money_saved_per_year", "Those hours at `costs.downtime_per_h`, before the change is paid for."
        ),
        method(),
        MARGIN,
    ),
)

SYSTEM_WEIBULL_CHECKS = Table(
    "system_weibull_checks",
    "One system simulated with its assets' fitted Weibull lives in place of constant failure rates.",
    (
        SYSTEM,
        integer("assets", "The assets that have a Weibull life."),
        share("availability", "The long-run availability."),
        MARGIN,
        number("mtbf_h", "Hours up for each failure of the system."),
    ),
)

SYSTEM_NOTES = notes_table("system_notes", "modelling the systems")

SYSTEM_TABLES = (
    SYSTEM_RESULTS,
    SYSTEM_CURVES,
    SYSTEM_ACTIVITIES,
    SYSTEM_ACTIVITY_CURVES,
    SYSTEM_STATES,
    SYSTEM_TRANSITIONS,
    SYSTEM_BLOCKS,
    SYSTEM_BLOCK_ASSETS,
    SYSTEM_STRUCTURE,
    SYSTEM_SENSITIVITY,
    SYSTEM_SENSITIVITY_CURVES,
    SYSTEM_SWEEPS,
    SYSTEM_WHAT_IFS,
    SYSTEM_WEIBULL_CHECKS,
    SYSTEM_NOTES,
)
