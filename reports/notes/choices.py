"""Why a unit's model was chosen, in plain words."""

from collections.abc import Sequence

HIDDEN_WEAR = "A machine has several such parts and the rows don't say which, so wear can't be seen."
_ONLY_A_RATE = "so only a constant rate is given, with exact bounds."
_GROUNDS = {
    "no_failure": f"No failure was seen, {_ONLY_A_RATE}",
    "one_failure": f"One failure is too few to test for a trend or fit a life, {_ONLY_A_RATE}",
    "two_failures": f"Two failures are too few to test for a trend or fit a life, {_ONLY_A_RATE}",
    "worse": "Failures are coming faster, by more than chance or clusters explain.",
    "better": "Failures are coming more slowly, by more than chance or clusters explain.",
    "correlated": "There is no clear trend, but each time between failures depends on the one before.",
    "untested": "The record allows no test of trend.",
    "no_trend": "There is no clear trend.",
    "power_law_fits": "The power law fits, and gives the present rate.",
    "dated_change": "The power law does not fit, so the rate since the last change is used.",
    "undated_change": "The power law does not fit and no change can be dated, so the average rate is used.",
    "hidden_wear": HIDDEN_WEAR,
    "no_distribution": "The lives support no distribution, so a constant rate is used.",
    "stated_shape": "The Weibull shape is stated as {shape:g}, and the failures give only its scale.",
    "levels_off": "The failures level off with age: only a share of the parts can fail in this way.",
    "coarse_times": "Times are recorded too coarsely to tell wear from chance, so a constant rate is used.",
    "routine": (
        "Most stops come at one fixed spacing, like planned work logged as failures. Check their kind."
    ),
    "best_fit": "The times between failures best follow {distribution}.",
    "rough_fit": "Even that fit is only rough.",
    "wears_out": "The risk of failure clearly rises with age: it wears out.",
    "may_wear": "The risk may rise with age, but the evidence is too weak to act on.",
    "falling_risk": "Failures tend to follow soon after another, or some assets fail far more than others.",
}
_DISTRIBUTIONS = {
    "exponential": "a constant failure rate (the exponential distribution)",
    "weibull": "the Weibull distribution",
    "weibull3": "the Weibull distribution with a failure-free time",
    "lognormal": "the lognormal distribution",
    "gamma": "the gamma distribution",
    "truncated_normal": "the truncated normal distribution",
    "sudden_and_wear": "a mixture of sudden and wear failures",
    "two_weibull": "a mixture of two Weibull populations",
}


def reasoning(grounds: Sequence[str], distribution: str | None, shape: float) -> str:
    sentences = " ".join([_GROUNDS[ground] for ground in grounds])
    return sentences.format(distribution=_DISTRIBUTIONS.get(distribution or ""), shape=shape)
