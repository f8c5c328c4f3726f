"""Why a maintenance interval is worth acting on or is not, for each verdict on it."""

_SMALL_SAVING = "It would save less than 5%, which is not worth the disturbance."

REPLACEMENT_REASONS = {
    "no_fit": "No Weibull life could be fitted.",
    "not_rising": "The risk does not rise with age, so early replacement cannot pay.",
    "as_dear_as_failure": "A planned replacement costs as much as a failure, so it cannot pay.",
    "no_one_life": "The failures do not follow one life distribution, so no age can be trusted.",
    "routine": "Its stops are too evenly spaced for wear.",
    "weak_evidence": "The evidence of wear-out is too weak to act on.",
    "small_saving": _SMALL_SAVING,
    "beyond_lives": "The best age lies beyond every life seen so far.",
    "unconfirmed": "The distribution that fits best does not confirm the saving.",
    "worthwhile": "It clearly wears out, and replacing it at this age costs less than failures do.",
}
OVERHAUL_REASONS = {
    "no_fit": "No power law could be fitted.",
    "not_rising": "The failure rate is not rising, so an overhaul cannot pay.",
    "replaced": "These parts are replaced when they fail, so there is nothing to overhaul.",
    "weak_evidence": "The evidence of deterioration is too weak to act on.",
    "few_assets": "The rise may come from just a few of its assets. Look at those first.",
    "no_power_law": "It is getting worse, but not by the power law. Look for what changed.",
    "small_saving": _SMALL_SAVING,
    "worthwhile": "It is getting worse. This pays if an overhaul returns it to how it began.",
}
