"""The tables of forecasts, changes, spares and ranked actions."""

from wearline.pipelines.tables.schema import LEVEL, UNIT, Table, flag, integer, moment, number, share, text

FORECASTS = Table(
    "forecasts",
    "One unit's failures, downtime and cost over the horizon, for the assets now in service.",
    (
        LEVEL,
        UNIT,
        number("horizon_h", "Calendar hours from the end of the period."),
        number("expected", "Expected failures."),
        number("lower", "The lower end of the 90% interval of failures."),
        number("upper", "The upper end of the 90% interval of failures."),
        number("downtime_h", "Expected downtime from failures."),
        number("downtime_lower_h", "The lower end of its 90% interval."),
        number("downtime_upper_h", "The upper end of its 90% interval."),
        number("cost", "Expected recorded cost of failures."),
        number("cost_lower", "The lower end of its 90% interval."),
        number("cost_upper", "The upper end of its 90% interval."),
        integer("n", "The unit's failures so far."),
    ),
)

BACKTESTS = Table(
    "backtests",
    "How one way of forecasting failures fared at one level, replayed from earlier dates.",
    (
        LEVEL,
        text("method", "The way of forecasting.", "model", "whole_history", "last_period"),
        number("deviance", "The mean Poisson deviance of one forecast; less is better."),
        share("coverage", "The share of outcomes inside the 90% interval; Poisson for the naive methods."),
        number("horizon_h", "The horizon replayed: at most a quarter of the period."),
        integer("origins", "The earlier dates forecast from."),
        integer("n", "The forecasts scored."),
    ),
)

FORECAST_REPLAYS = Table(
    "forecast_replays",
    "One earlier forecast of the site's failures, on the assets then in service, and what happened.",
    (
        moment("origin", "When the forecast was made."),
        number("expected", "Expected failures."),
        number("lower", "The lower end of the 90% interval."),
        number("upper", "The upper end of the 90% interval."),
        integer("actual", "The failures that followed."),
    ),
)

CHANGES = Table(
    "changes",
    "One measure of one unit in the latest stretch of days, against the stretch before.",
    (
        text("since", "What the latest stretch began with.", "previous_period", "last_report"),
        moment("first_day", "The first day of the latest stretch."),
        integer("days", "The length of the latest stretch."),
        LEVEL,
        UNIT,
        text("measure", "What is compared.", "failures", "downtime_h", "cost"),
        number("before", "The earlier total, scaled to the same time in service."),
        number("after", "The latest total."),
        share("q_value", "The false discovery rate at which the change would be called."),
        flag("is_real", "Whether the change is beyond chance, at a false discovery rate of 5%."),
    ),
)

HEADLINES = Table(
    "headlines",
    "What this report says, beside what the last different one said. There is one row.",
    (
        moment("last_day", "The last day of the period."),
        integer("failures", "The site's failures."),
        text("actions", "The kinds and units of the actions, as JSON."),
        moment("previous_last_day", "The last day of the last report's period."),
        integer("previous_failures", "The site's failures in the last report."),
        text("new_actions", "The units whose actions the last report did not have."),
        text("dropped_actions", "The units whose actions only the last report had."),
        integer("withheld_actions", "How many actions are held back until the open questions are answered."),
    ),
)

SPARES = Table(
    "spares",
    "The stock of one part that covers its failures in one lead time.",
    (
        LEVEL,
        UNIT,
        text("size", "The size that the stock is for, where parts come in sizes."),
        integer("positions", "The parts in service."),
        number("lead_time_days", "The time from order to delivery."),
        number("lead_time_h", "The hours that one part runs in that time."),
        number("expected", "Expected failures in the lead time."),
        integer("stock", "The least stock that meets the wanted service level."),
        share("service_level", "The chance that this stock does not run out."),
        text("method", "The life distribution used, and what is known of the parts' ages."),
    ),
)

ACTIONS = Table(
    "actions",
    "One thing to do, or to keep watching. Savings leave out what higher actions already save.",
    (
        integer("rank", "The order: actions by what they save, then modelled options, then things to watch."),
        text(
            "kind",
            "The kind of action.",
            *("overhaul", "investigate", "replace_at_age", "stop_pm", "remove_chronic", "shorten_repair"),
            *(
                "stop_repeats",
                "add_standby",
                "add_crew",
                "maintain_first",
                "watch",
                "reduce_loss",
                "record_causes",
            ),
        ),
        text("unit", "What the action is on."),
        text("action", "What to do, in a sentence."),
        text("evidence", "What in the records supports it."),
        text(
            "strength",
            "How firm the evidence is. A loss that is just `recorded` is large, and needs no test.",
            *("strong", "moderate", "modelled", "weak", "recorded"),
        ),
        number("failures_saved_per_year", "The failures that it would prevent in a year."),
        number("hours_saved_per_year", "The downtime that it would save in a year."),
        number("money_saved_per_year", "The recorded cost and priced downtime saved, before its own price."),
        text("assumption", "What the savings take for granted."),
        *(
            number(f"{name}_saved_{end}", f"The {end} end of the range of `{name}_saved_per_year`.")
            for name in ("failures", "hours", "money")
            for end in ("lower", "upper")
        ),
        text("assets", "The machines that it is on, one to a line; null where it is not kept to some."),
        text(
            "cause_level", "What kind of cause to follow once it is `done`.", "problem", "subsystem", "mode"
        ),
        text("cause", "That cause. For an action on a part, it is the part's largest problem."),
    ),
)

ACTION_ROWS = Table(
    "action_rows",
    "One register row that an action rests on.",
    (integer("rank", "The action."), integer("row_id", "The row in `events` and `register_rows`.")),
    is_detail=True,
)

ADVICE_REPLAYS = Table(
    "advice_replays",
    "The advice as it would have stood at one earlier date, and where the loss fell after that.",
    (
        moment("origin", "The date. Only the failures before it were used."),
        number("days_ahead", "The days after it whose loss is counted."),
        text("pareto_level", "What the Pareto ranks.", "problem", "subsystem", "mode", "asset"),
        share("advised_share", "The share of that loss that fell on the first five things advised."),
        share("pareto_share", "The share that fell on the five that had lost most before the date."),
        share(
            "like_pareto_share",
            "The same for a Pareto of as many machines, parts and subsystems as were advised.",
        ),
    ),
)
