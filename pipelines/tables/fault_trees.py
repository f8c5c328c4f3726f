"""The tables of fault trees: the trees themselves, and what is worked out from them."""

from wearline.pipelines.tables.schema import Table, flag, integer, notes_table, number, share, text

_TREE = text("tree", "The tree's name.")
_EVENT = text("event", "The basic event's name.")
_TIME = number("time_h", "Operating hours from now; null for the long run, or for fixed probabilities.")
_IMPROVEMENT = text(
    "improvement", "The improvement by which events are ranked.", "parallel", "standby", "repair", "maintain"
)

FAULT_TREE_RESULTS = Table(
    "fault_tree_results",
    "One tree at one time.",
    (
        _TREE,
        _TIME,
        share("probability", "The exact probability of the top event."),
        number(
            "cut_sets", "How many minimal cut sets the tree has; null where they are too intricate to find."
        ),
    ),
)

FAULT_TREES = Table(
    "fault_trees",
    "One tree, where it is from, and how it was solved.",
    (
        _TREE,
        text("source", "Where its gates are from.", "settings", "file", "system", "register"),
        text("top", "The gate or event at its top."),
        text("top_label", "The top event in words."),
        integer("events", "Its basic events."),
        flag("is_coherent", "False where a NOT or XOR gate may let a failure prevent the top event."),
        text("measure", "What an event's probability is of.", "unreliability", "unavailability"),
        _IMPROVEMENT,
        text("cost_unit", "What the events' costs are in; null where they have none.", "money", "hours"),
        number("main_time_h", "The time of the cut sets, resampling and purchase."),
        integer("draws", "How many times the fitted parameters were resampled."),
        number("budget", "The money to spend on improvements."),
        share("probability_after", "The top probability with the purchase made."),
        flag("is_proven_best", "Whether no other purchase within the budget can do better."),
    ),
)

FAULT_TREE_GATES = Table(
    "fault_tree_gates",
    "One input of a gate.",
    (
        _TREE,
        text("gate", "The gate's name. One that was written without a name is numbered within its parent."),
        text("label", "The gate in words; null where it has no name."),
        text("kind", "The gate's logic.", "and", "or", "at_least", "not", "xor"),
        integer("least", "How many inputs an `at_least` gate needs."),
        text("input", "A gate or a basic event. With none, an `and` always occurs and an `or` never does."),
    ),
)

FAULT_TREE_EVENTS = Table(
    "fault_tree_events",
    "One basic event of a tree, as it was solved.",
    (
        _TREE,
        _EVENT,
        text("label", "The event in words."),
        share("probability", "Its fixed probability."),
        number(
            "failure_rate", "Its failures per operating hour in the long run; of one unit, for a standby set."
        ),
        number("weibull_scale_h", "The scale of its life, where that is one Weibull."),
        number("weibull_shape", "The shape of its life, where that is one Weibull."),
        number("age_h", "The present age of that life."),
        number("repair_rate", "One over the mean hours to repair it."),
        number("failures", "The failures behind its rate or life."),
        number("cost", "Its cost, in the tree's `cost_unit`."),
        number("price", "The price of improving it."),
        flag("is_bought", "Whether its improvement is in the best purchase within the tree's budget."),
    ),
)

LIKELIEST_CUT_SETS = Table(
    "likeliest_cut_sets",
    "One of a tree's likeliest minimal cut sets.",
    (
        _TREE,
        _TIME,
        integer("rank", "1 for the likeliest."),
        text("events", "Its events' labels, joined by ` + `."),
        integer("size", "How many events it has."),
        share("probability", "The probability that all of them have occurred."),
    ),
)

IMPORTANCE = Table(
    "importance",
    "One basic event of a tree at one time. The ratios are null where the top event is impossible.",
    (
        _TREE,
        _TIME,
        _EVENT,
        share("probability", "The event's own probability."),
        number("birnbaum", "The top probability with the event, less that without it."),
        number("criticality", "The share of the top probability that goes if the event never occurs."),
        number(
            "fussell_vesely",
            "The probability of some minimal cut set that holds the event, over the top probability; null "
            "where it is too intricate to find exactly.",
        ),
        share("diagnosis", "The probability of the event, given the top event."),
        number("raw", "Risk achievement worth: the top probability with the event, over that now."),
        number("rrw", "Risk reduction worth: the top probability now, over that without the event."),
    ),
)

CEI = Table(
    "cei",
    "One basic event of a tree at one time, ranked by what its improvement is worth.",
    (
        _TREE,
        _IMPROVEMENT,
        _TIME,
        _EVENT,
        share("improved_probability", "The event's own probability with the improvement."),
        number(
            "gi", "Generalised importance: the share of the top probability that the improvement removes."
        ),
        number("cei", "Cost-effective importance: `gi` times the event's share of all the events' costs."),
        integer("rank", "1 for the highest `cei`; for the highest `gi`, where no event has a cost."),
        number("gi_per_price", "`gi` for each unit of money in the improvement's price."),
        share("rank_kept", "The share of resamples in which it kept its rank, at the tree's main time."),
        share("rank_first", "The share of resamples in which it came first."),
        integer("rank_lower", "The lower 90% bound of its rank."),
        integer("rank_upper", "The upper 90% bound of its rank."),
    ),
)

FAULT_TREE_NOTES = notes_table("fault_tree_notes", "solving fault trees")

ALL = (
    FAULT_TREE_RESULTS,
    FAULT_TREES,
    FAULT_TREE_GATES,
    FAULT_TREE_EVENTS,
    LIKELIEST_CUT_SETS,
    IMPORTANCE,
    CEI,
    FAULT_TREE_NOTES,
)
