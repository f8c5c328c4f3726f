"""The tables of life and repair distributions, and of what makes lives differ."""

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
from wearline.pipelines.tables.trends import FAILURES, SERIES

_DISTRIBUTIONS = ("exponential", "weibull", "weibull3", "lognormal", "gamma", "truncated_normal")
_SPECIAL = ("weibayes", "limited_weibull")

LIFE_FITS = Table(
    "life_fits",
    "One distribution fitted to one unit's series by maximum likelihood. "
    "A time that began before observation, at an unknown age, is left out.",
    (
        LEVEL,
        UNIT,
        SERIES,
        text(
            "distribution",
            "The distribution; `weibull3` has a failure-free time, `weibayes` a stated shape, "
            "and `limited_weibull` parts that never fail.",
            *_DISTRIBUTIONS,
            *_SPECIAL,
        ),
        FAILURES,
        integer("censored", "The lives that had not ended."),
        number("shape", "The Weibull or gamma shape, or the deviation of a lognormal's logarithm."),
        number("shape_lower", "The lower 90% bound of `shape`."),
        number("shape_upper", "The upper 90% bound of `shape`."),
        number("scale_h", "The scale: an exponential's mean, a lognormal's median, a normal's deviation."),
        number("scale_lower_h", "The lower 90% bound of `scale_h`."),
        number("scale_upper_h", "The upper 90% bound of `scale_h`."),
        number("location_h", "The failure-free time, or a normal's mean before truncation at zero."),
        number("location_lower_h", "The lower 90% bound of `location_h`."),
        number("location_upper_h", "The upper 90% bound of `location_h`."),
        share(
            "failing_share",
            "In `limited_weibull`, the share of parts that can fail; shape and scale are theirs.",
        ),
        share("failing_share_lower", "The lower 90% bound of `failing_share`."),
        share("failing_share_upper", "The upper 90% bound of `failing_share`."),
        number("b10_h", "The age by which a tenth have failed."),
        number("b10_lower_h", "The lower 90% bound of `b10_h`; null for a lognormal."),
        number("b10_upper_h", "The upper 90% bound of `b10_h`; null for a lognormal."),
        number("median_h", "The age by which half have failed, or the time in which half the repairs end."),
        number("b90_h", "The same for nine tenths."),
        number("mean_h", "The mean."),
        number("log_likelihood", "The log-likelihood, with times in hours."),
        number("aicc", "Akaike's criterion for small samples; the least is best."),
        flag(
            "is_best",
            "Whether it is the one in use: by AICc, unless a stated shape or a limited share holds.",
        ),
        share("ks_distance", "The widest gap between the fit and the points of `life_curves`."),
        number("chi_square", "The χ² statistic of fit; null with too few failures."),
        share("fit_p_value", "Below 0.05, the distribution does not fit."),
        flag("is_extrapolated", "Whether the median is more than twice the longest time seen."),
        STATUS,
        REASON,
    ),
)

LIFE_CURVES = Table(
    "life_curves",
    "One of up to 25 steps of a unit's Kaplan-Meier curve. For `ttr` it is the maintainability curve.",
    (
        LEVEL,
        UNIT,
        SERIES,
        number("age_h", "The life, or the time to repair."),
        share("ended_share_before", "The share of lives or repairs that had ended just before that time."),
        share("ended_share", "The share that had ended by that time."),
        share("ended_share_lower", "The lower 90% bound of `ended_share`."),
        share("ended_share_upper", "The upper 90% bound of `ended_share`."),
        share("fitted_share", "The same by the distribution in use."),
        number("from_h", "The shares are of parts that lasted to this age, below which none was in view."),
        flag("is_inspected", "Whether failures lie between inspections, so that the curve is Turnbull's."),
    ),
    is_detail=True,
)

LIFE_MIXTURES = Table(
    "life_mixtures",
    "One mixture of two populations, fitted by EM to a unit's lives without regard to their modes.",
    (
        LEVEL,
        UNIT,
        text(
            "distribution",
            "Exponential and truncated normal, or two Weibulls.",
            "sudden_and_wear",
            "two_weibull",
        ),
        FAILURES,
        share("early_share", "The share of the sudden or shorter-lived population."),
        number("early_shape", "Its Weibull shape."),
        number("early_scale_h", "Its Weibull scale."),
        number("late_shape", "The other population's Weibull shape."),
        number("late_scale_h", "Its Weibull scale, or its normal deviation."),
        number("late_location_h", "Its normal mean, before truncation at zero."),
        number("log_likelihood", "The log-likelihood, with times in hours."),
        number("bic_gain", "How far its BIC lies below the best single distribution's."),
        flag("is_preferred", "Whether it is the better mixture, and gains more than 6."),
        STATUS,
        REASON,
    ),
)

COMPETING_RISKS = Table(
    "competing_risks",
    "One of the modes that compete to end the lives of a site's or a class's parts.",
    (
        LEVEL,
        UNIT,
        text("mode", "The mode, or `unrecorded`."),
        FAILURES,
        number("horizon_h", "The longest life seen. The other figures count up to this age."),
        share("incidence", "The chance that a part fails by this mode."),
        number("mean_life_h", "The mean life with all modes acting."),
        number("mean_life_without_h", "The mean life if this mode were prevented and the others unchanged."),
    ),
)

_ATTRIBUTE = text(
    "attribute", "The column of the asset list; or `asset`, where the parts' places are compared."
)

LIFE_COMPARISONS = Table(
    "life_comparisons",
    "One group of assets, and the log-rank test of whether its attribute makes a difference to lives.",
    (
        _ATTRIBUTE,
        text("value", "The group's value of the attribute."),
        FAILURES,
        number(
            "median_h",
            "The Kaplan-Meier median life; null where under half have failed, or no young part was seen.",
        ),
        number("median_lower_h", "The lower 90% bound of `median_h`."),
        number("median_upper_h", "The upper 90% bound of `median_h`."),
        number("log_rank", "The log-rank χ² over all the attribute's groups."),
        share("p_value", "Its p-value, which takes every life to be independent."),
        share("q_value", "The false discovery rate, allowing for differences between assets in a group."),
    ),
)

LIFE_REGRESSIONS = Table(
    "life_regressions",
    "One numeric attribute of the assets, and its own effect on their failure rate by Cox regression.",
    (
        _ATTRIBUTE,
        FAILURES,
        integer("assets", "The assets behind the estimate."),
        number("step", "The rise in the attribute that `hazard_ratio` is for."),
        number("hazard_ratio", "What one step multiplies the failure rate by."),
        number("hazard_ratio_lower", "The lower 90% bound, allowing for differences between assets."),
        number("hazard_ratio_upper", "The upper 90% bound, allowing for differences between assets."),
        share("p_value", "The p-value of no effect."),
        share("q_value", "The false discovery rate over the attributes."),
        STATUS,
        REASON,
    ),
)
