"""A common-cause group, as independent events that each fail one set of its members."""

import math
from dataclasses import dataclass
from itertools import combinations

from wearline.transforms.errors import InputError
from wearline.transforms.open_psa.elements import Element
from wearline.transforms.open_psa.expressions import Expressions, Law

_MODELS = ("beta-factor", "MGL", "alpha-factor", "phi-factor")
# Every set of members is an event, so their number doubles with each member. This is all the sets of 12.
_MOST_SETS = 4095
_ROUNDING_OF_FACTORS = 1e-4


@dataclass(frozen=True)
class Group:
    """`members` are the names that the members go by in the model."""

    element: Element
    scope: str
    members: list[str]

    def causes(self, expressions: Expressions) -> dict[tuple[str, ...], Law]:
        """The law of the event that fails just these members, for each set of them."""
        name, count = self.element.required("name"), len(self.members)
        if count < 2:
            raise InputError(self.element.place, f"the group `{name}` has one member", "Give it two or more.")
        (distribution,) = self.element.only("distribution").exactly(1)
        shares = _shares(self.element.required("model"), self._factors(expressions), count)
        if sum(math.comb(count, size) for size in shares) > _MOST_SETS:
            cause = f"the members of `{name}` can fail together in over {_MOST_SETS:,} ways"
            raise InputError(self.element.place, cause, "Give fewer factors, or use a beta factor.")
        laws = {size: expressions.share_of(name, distribution, self.scope, shares[size]) for size in shares}
        return {members: law for size, law in laws.items() for members in combinations(self.members, size)}

    def _factors(self, expressions: Expressions) -> dict[int, float]:
        """By level. A factor with no level is at the one after the factor before it."""
        group, count = self.element, len(self.members)
        name, model = group.required("name"), group.required("model")
        if model not in _MODELS:
            raise InputError(group.place, f"`{model}` is no common-cause model", f"Use {', '.join(_MODELS)}.")
        holder = group.exactly(3)[2]
        written = holder.children if holder.tag == "factors" else [holder]
        lowest = {"beta-factor": count, "MGL": 2}.get(model, 1)
        factors, level = {}, lowest - 1
        for factor in written:
            if factor.tag != "factor":
                raise factor.unsupported("A group holds <members>, <distribution> and <factors>, in order.")
            level = factor.whole("level") if "level" in factor.attributes else level + 1
            factors[level] = expressions.factor(name, factor.exactly(1)[0], self.scope)
        levels = range(lowest, lowest + len(written))
        if not written or levels[-1] > count or factors.keys() != set(levels):
            cause = f"the levels of the {len(written)} factors of `{name}` don't suit its {count} members"
            raise InputError(holder.place, cause, f"Give one a level, from {lowest} up to at most {count}.")
        total = sum(factors.values())
        if (model == "phi-factor" and abs(total - 1) > _ROUNDING_OF_FACTORS) or (
            model == "alpha-factor" and not total
        ):
            raise InputError(holder.place, f"the factors of `{name}` add up to {total:g}", "Make that 1.")
        return dict(sorted(factors.items()))


def _shares(model: str, factors: dict[int, float], count: int) -> dict[int, float]:
    """Qₖ / Q: the chance that one given set of k members fails together, over that of the distribution."""
    match model:
        case "beta-factor":
            return {1: 1 - factors[count], count: factors[count]}
        case "phi-factor":
            return factors
        case "alpha-factor":  # for tests that are not staggered
            mean_size = sum(size * alpha for size, alpha in factors.items())
            of_member = {size: size * alpha / mean_size for size, alpha in factors.items()}
        case _:
            greek = [1, *factors.values(), 0]
            of_member = {size: math.prod(greek[:size]) * (1 - greek[size]) for size in range(1, len(greek))}
    return {size: share / math.comb(count - 1, size - 1) for size, share in of_member.items()}
