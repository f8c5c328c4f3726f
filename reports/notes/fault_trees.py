"""What a reader should know of a fault tree. `names` is a ready list. Each note continues `in_tree`."""

from collections.abc import Iterator

from wearline.reports.notes import Caveat

TOPIC = "Fault trees"
REGISTER_TREES = "the trees made from the register"
# Smaller gaps in the register than these are not worth a note.
_LEAST_SHARE_UNNAMED = 0.05
_AMPLE_SHARE_COSTED = 0.75

DEVIATES_AT_MEANS = Caveat("each uncertain figure (a deviate) is taken at its mean.")
PERIODIC_TESTS = Caveat(
    "a tested part's chance rises between tests and falls after each. It is given at the time asked, and is "
    "not an average."
)
EVENT_TREES_UNSOLVED = Caveat("the file's event trees are not solved.")
INDEPENDENT_BLOCKS = Caveat(
    "blocks fail and are repaired independently, even while the system is down, so the probability can "
    "differ from the system's own model."
)
NO_CUT_SETS = Caveat(
    "the cut sets are too intricate to find, so their count and Fussell-Vesely are blank. Every other figure "
    "is exact."
)
SOME_FUSSELL_VESELY_BLANK = Caveat("Fussell-Vesely is left blank where it is too intricate to find exactly.")
SATURATED = Caveat(
    "the top event is all but certain, so no one improvement helps and the ranking says little. Choose "
    "shorter `times`.",
    is_warning=True,
)
IMPOSSIBLE = Caveat("the top event can't occur. Check its gates and probabilities.", is_warning=True)


def in_tree(tree: str, caveat: Caveat) -> Caveat:
    return caveat._replace(text=f"In {tree}, {caveat.text}")


def unused(names: str) -> Caveat:
    return Caveat(f"nothing under the top uses {names}, which the tree leaves out.", is_warning=True)


def mission_time_taken(time_h: float) -> Caveat:
    return Caveat(f"no `times` are given, so the mission time is taken as {time_h:,.0f} hours.")


def unranked(names: str) -> Caveat:
    return Caveat(f"the ranking leaves out {names}, for want of a `cost`.", is_warning=True)


def never_failed(names: str) -> Caveat:
    return Caveat(f"no failure is recorded for {names}, so half of one is counted.", is_warning=True)


def site_mean_borrowed(names: str, is_warning: bool) -> Caveat:
    return Caveat(f"the site's mean stands in for the unrecorded cost or repair time of {names}.", is_warning)


def register_gaps(
    level: str, *, unnamed_share: float, costed_share: float | None, classes: int, ranked: int
) -> Iterator[Caveat]:
    """`costed_share` is None where recorded costs are not used."""
    if unnamed_share >= _LEAST_SHARE_UNNAMED:
        yield Caveat(f"about {unnamed_share:.0%} of failures are left out, since they name no {level}.")
    if costed_share is not None and costed_share < _AMPLE_SHARE_COSTED:
        yield Caveat(
            f"only {costed_share:.0%} of failures have a recorded cost, and the rest are taken to be "
            "like them."
        )
    if classes > ranked:
        yield Caveat(f"only the {ranked} costliest of {classes:,} classes are ranked.")


def line_tree(line: str) -> str:
    return f"{line}, by machine"


def top_event(level: str, kept: int, events: int) -> str:
    scope = f"any {level}" if kept == events else f"the {kept} costliest {level}s"
    return f"A failure in {scope}" if level == "asset" else f"One asset failing in {scope}"


def system_down(system: str) -> str:
    return f"{system} is down"
