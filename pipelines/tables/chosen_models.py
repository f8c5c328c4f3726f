"""The table of the one model chosen for each unit, which later analyses build on."""

from wearline.pipelines.tables.operating_time import LIFE_BASIS
from wearline.pipelines.tables.schema import LEVEL, UNIT, Table, flag, integer, number, share, text

CHOSEN_MODELS = Table(
    "chosen_models",
    "One unit, the model chosen for its failures, and why.",
    (
        LEVEL,
        UNIT,
        text("model", "The kind of model.", "constant_rate", "power_law", "recent_rate", "life"),
        text("distribution", "Where the model is `life`: the best of `life_fits`, or a better mixture."),
        text("trend", "The trend, after false discoveries are controlled.", "worse", "better", "none"),
        share("trend_q_value", "The false discovery rate at which the trend would be called."),
        integer("n", "The failures behind the model."),
        number("rate_now", "The present failures per operating hour of one asset in service."),
        number("rate_now_lower", "The lower 90% bound of `rate_now`."),
        number("rate_now_upper", "The upper 90% bound of `rate_now`."),
        number("weibull_shape", "The Weibull shape, where the model is `life` and it beats a constant rate."),
        number("weibull_scale_h", "The Weibull scale that goes with `weibull_shape`."),
        flag(
            "is_wearing_out",
            "Whether the risk clearly rises with age, after false discoveries are controlled.",
        ),
        LIFE_BASIS,
        text("reasoning", "The path to the choice, in plain words."),
    ),
)
