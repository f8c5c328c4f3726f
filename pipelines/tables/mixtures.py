"""The tables of the belt model: parts that fail both suddenly and by wear."""

from wearline.pipelines.tables.schema import REASON, STATUS, Table, flag, integer, number, share, text
from wearline.pipelines.tables.trends import FAILURES

_UNIT = text("unit", "The class, or the site where the setting names none.")
_METHOD = text("method", "The form of the model, and how it was fitted.", "moments", "mle", "competing_risks")
_SIZE = number("size", "The size; null where the setting names none.")

MIXTURE_FITS = Table(
    "mixture_fits",
    "One form of the sudden-and-wear model of one class, with wear at the largest size.",
    (
        _UNIT,
        _METHOD,
        FAILURES,
        share("sudden_share", "The share of failures that are sudden."),
        number("sudden_rate", "The rate of the exponential part."),
        number("sudden_rate_lower", "The lower 90% bound of `sudden_rate`."),
        number("sudden_rate_upper", "The upper 90% bound of `sudden_rate`."),
        number("wear_mean_h", "The mean of the normal part, before truncation at zero."),
        number("wear_sd_h", "Its standard deviation, before truncation."),
        text("size_attribute", "The asset list's column that holds the size."),
        number("size_intercept_h", "The intercept of the line of mean wear life against size."),
        number("size_slope", "Its slope, in hours for each unit of size."),
        number("size_r", "Its correlation coefficient."),
        number("size_t", "Student's t for the slope."),
        share("size_p_value", "The p-value of `size_t`."),
        flag("is_scaled", "Whether the line held, so that wear lives were scaled to the largest size."),
        STATUS,
        REASON,
    ),
)

MIXTURE_TESTS = Table(
    "mixture_tests",
    "One χ² test of a model in `mixture_fits` that has enough failures for it.",
    (
        _UNIT,
        _METHOD,
        text("part", "What is tested.", "sudden", "wear", "whole"),
        number("chi_square", "The statistic."),
        integer("degrees_of_freedom", "The cells less one, less the parameters."),
        share("p_value", "Below 0.05, the part does not fit."),
    ),
)

MIXTURE_SIZES = Table(
    "mixture_sizes",
    "One size of part under one form of the model.",
    (
        _UNIT,
        _METHOD,
        _SIZE,
        integer("wear_failures", "The gradual failures at this size; all failures, where none is labelled."),
        number("observed_wear_life_h", "Their mean life."),
        number("mean_life_h", "The model's mean life."),
        number(
            "wear_life_h",
            "The mean of its wear part. Under `competing_risks`, the life with no sudden failure.",
        ),
    ),
)

MIXTURE_RELIABILITY = Table(
    "mixture_reliability",
    "R(t, L): one age of one size under one form of the model.",
    (
        _UNIT,
        _METHOD,
        _SIZE,
        number("age_h", "The age."),
        share("reliability", "The chance of lasting to it."),
    ),
)
