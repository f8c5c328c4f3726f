"""The tables of how failure rates change: trend tests, the power law, change points and repair effects."""

from wearline.pipelines.tables.schema import (
    LEVEL,
    REASON,
    STATUS,
    UNIT,
    Table,
    flag,
    integer,
    number,
    share,
    text,
)

SERIES = text("series", "Times between failures, or times to repair.", "tbf", "ttr")
FAILURES = integer("n", "The failures behind the estimate.")

TREND_TESTS = Table(
    "trend_tests",
    "One test of one unit's series. A fleet's assets are each judged in their own window, then pooled.",
    (
        LEVEL,
        UNIT,
        SERIES,
        text("test", "The test.", "u", "laplace", "lewis_robinson", "serial_correlation"),
        FAILURES,
        number(
            "statistic", "U, a normal score, or a correlation. Shortening times give a low U, a high score."
        ),
        share("p_value", "The textbook two-sided p-value."),
        share(
            "guarded_p_value",
            "For the two deciding tests: a p-value that holds with few or skewed times, and for trend with "
            "seasons, from the assets in service.",
        ),
        share("q_value", "The false discovery rate of `guarded_p_value`, over all the site's units."),
        number(
            "effect", "The end rate's excess over the average as a share, or the cube roots' correlation."
        ),
        flag(
            "is_found", "Whether a deciding test has a `q_value` below 0.05 and an `effect` of 0.1 or more."
        ),
        STATUS,
        REASON,
    ),
)

POWER_LAW_FITS = Table(
    "power_law_fits",
    "One unit's Crow-AMSAA fit by one method. A fleet's figures are for one of its assets.",
    (
        LEVEL,
        UNIT,
        text("method", "How it was fitted.", "mle", "unbiased", "graphical"),
        FAILURES,
        number("beta", "The shape: above 1 the failure rate rises, below 1 it falls."),
        number("beta_lower", "The lower 90% bound of `beta`."),
        number("beta_upper", "The upper 90% bound of `beta`."),
        number("scale_h", "The age by which one failure is expected."),
        number("crow_lambda", "λ, where λ·age^beta failures are expected."),
        number("end_h", "The longest that any of the unit's assets was observed."),
        number("mtbf_now_h", "One over the failure rate at `end_h`."),
        number("mtbf_now_lower_h", "Crow's lower 90% bound of `mtbf_now_h`."),
        number("mtbf_now_upper_h", "Crow's upper 90% bound of `mtbf_now_h`."),
        number("cvm", "The Cramér-von Mises statistic."),
        share("cvm_p_value", "Below 0.05, the power law does not fit."),
        STATUS,
        REASON,
    ),
)

CHANGE_POINTS = Table(
    "change_points",
    "One unit that the power law does not fit, and the last step in its failure rate.",
    (
        LEVEL,
        UNIT,
        FAILURES,
        number("change_h", "The age at the step; in a fleet, on the asset observed longest."),
        share("recent_share", "The share of each asset's operating hours that came after the step."),
        integer("recent_failures", "The failures after the step."),
        number("rate_before", "One asset's failures per operating hour before the step."),
        number("rate_recent", "The same, after it."),
        number("rate_recent_lower", "The lower 90% bound of `rate_recent`, given the step."),
        number("rate_recent_upper", "The upper 90% bound of `rate_recent`, given the step."),
        flag("is_clear", "Whether a step fits far better than a steady rate, allowing for clusters."),
        STATUS,
        REASON,
    ),
)

MCF = Table(
    "mcf",
    "One age on one unit's mean cumulative function. A long record is given at a selection of ages.",
    (
        LEVEL,
        UNIT,
        number("age_h", "Operating hours since observation began."),
        integer("at_risk", "The assets still observed at that age."),
        number("mcf", "The mean failures of one asset by that age."),
        number("se", "Its robust standard error; null for one asset alone."),
        number("mcf_lower", "The lower 90% bound of `mcf`."),
        number("mcf_upper", "The upper 90% bound of `mcf`."),
        number("cost", "The mean recorded cost of one asset's failures by that age."),
        number("cost_se", "Its robust standard error."),
        number("cost_lower", "The lower 90% bound of `cost`."),
        number("cost_upper", "The upper 90% bound of `cost`."),
    ),
    is_detail=True,
)

REPAIR_EFFECTS = Table(
    "repair_effects",
    "One repaired unit that is getting worse or wears out, and how much a repair restores (Kijima type I).",
    (
        LEVEL,
        UNIT,
        FAILURES,
        share("restoration", "The share of the age gained since the last repair that a repair takes back."),
        share("restoration_lower", "The lower 90% bound of `restoration`."),
        share("restoration_upper", "The upper 90% bound of `restoration`."),
        number("shape", "The Weibull shape of the time to first failure."),
        number("scale_h", "The Weibull scale of the time to first failure."),
        number("log_likelihood", "The log-likelihood at the estimate."),
        STATUS,
        REASON,
    ),
)
