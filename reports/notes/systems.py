"""What a reader should know of a system's model. `assets` is a ready list of names."""

from wearline.reports.notes import Caveat


def topic(system: str) -> str:
    return f"System {system}"


def never_failed(block: str, mtbf_h: float, least_mtbf_h: float, borrows_repairs: bool) -> Caveat:
    borrowed = " Its repairs are taken to last the site's average." * borrows_repairs
    return Caveat(
        f"{block} has no recorded failure, so it is given half of one: an MTBF of {mtbf_h:,.0f} hours. "
        f"The record shows only that it is over {least_mtbf_h:,.0f}.{borrowed}",
        is_warning=True,
    )


def repaired_off_schedule(block: str) -> Caveat:
    return Caveat(
        f"{block} is often repaired outside scheduled hours, which the model counts as time down, so its "
        "downtime and savings are overstated. State a `repair_rate` from the scheduled hours that a repair "
        "takes.",
        is_warning=True,
    )


def waiting_counted_as_running(block: str, standby: str, excess: float) -> Caveat:
    return Caveat(
        f"{block} is in {standby} standby, but its spare units' waiting is counted as running, so its "
        f"failure rate may be {excess:.1f} times what is shown. Record the standby time, or state "
        "a `failure_rate`.",
        is_warning=True,
    )


def present_rate_used(block: str, assets: str) -> Caveat:
    return Caveat(f"{block} has a trend in {assets}, so the present failure rate is used.")


def named_in_several_blocks(assets: str) -> Caveat:
    return Caveat(
        f"More than one block names {assets}, and each is modelled as a separate machine. If they "
        "are the same one, give it a block of its own and name that block twice in the structure.",
        is_warning=True,
    )


def curves_fall_short(time_h: float) -> Caveat:
    return Caveat(f"Its simulated curves do not reach {time_h:,.0f} hours, one of its `times`.")


def weibull_lives_unchecked(reason: str) -> Caveat:
    return Caveat(f"It was not checked with the fitted Weibull lives: {reason}.")


def rate_timing(per_h: float) -> str:
    return f"{per_h:.6g} an hour"


def clock_timing(distribution: str, shape: float, mean_h: float, clock: str | None) -> str:
    shaped = "" if distribution == "fixed" else f" ({shape:.6g}), mean"
    return f"{distribution}{shaped} {mean_h:.6g} h" + (f", clock {clock}" if clock else "")
