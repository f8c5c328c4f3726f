"""Each detector by itself, on failures whose truth is known."""

import numpy as np
import pandas as pd
import pytest
from scipy import integrate

from wearline.models.decisions.advice import findings_in, replay_advice
from wearline.models.decisions.doubts import standing_findings
from wearline.models.decisions.losses import COST, HOURS, Subject
from wearline.models.decisions.options import system_options
from wearline.models.decisions.peers import chronic_faults, slow_repairs
from wearline.models.decisions.planned_work import needless_replacements
from wearline.models.decisions.ranking import rank_findings
from wearline.models.decisions.recurring import recurring_losses
from wearline.models.decisions.repeats import repeat_failures
from wearline.models.decisions.rises import rises
from wearline.models.decisions.wear import age_replacements, lives_cut_short

FLEET = range(8)


def subjects(findings):
    return [each.subject for each in findings if each.strength != "weak"]


def test_a_steady_loss_is_expected_again_unless_its_machine_has_left(failing, losses_of):
    rows = failing(range(2), 100, hours=3)
    assert losses_of(rows).totals[HOURS] == pytest.approx(300, rel=0.01)
    assert losses_of(rows, is_in_service=[True, False]).totals[HOURS] == pytest.approx(150, rel=0.01)


def test_neither_a_freak_nor_a_reversed_bill_sets_the_year(failing, losses_of):
    rows = failing([0], 100, cost=10.0).reset_index(drop=True)
    rows.loc[0, ["repair_h", "cost"]], rows.loc[99, "cost"] = (5000, 9010), -8990
    assert losses_of(rows).totals[HOURS] == pytest.approx(100, rel=0.05)
    assert losses_of(rows).totals[COST] < 500


def test_the_loss_that_goes_on_comes_before_a_larger_one_that_has_eased(failing, losses_of):
    mended = failing(FLEET, 12, "fan", days_ago=[200, *np.linspace(400, 700, 11)])
    found = recurring_losses(losses_of(mended, failing(FLEET, 10, "nozzle")))
    assert [each.subject.cause for each in found] == ["nozzle", "fan"]


def test_small_or_scattered_losses_call_for_nothing(failing, losses_of):
    assert recurring_losses(losses_of(failing(FLEET, 5, hours=0.1))) == []
    assert recurring_losses(losses_of(*(failing(FLEET, 2, f"part {n}", hours=5) for n in range(150)))) == []


def test_a_register_with_no_causes_is_told_to_record_them(failing, losses_of):
    assert [each.kind for each in recurring_losses(losses_of(failing(FLEET, 20, None)))] == ["record_causes"]


def test_a_chronic_fault_is_told_from_a_bad_machine(failing, losses_of):
    usual = failing(FLEET, 20), failing(FLEET, 20, "belt")
    [fault] = chronic_faults(losses_of(*usual, failing([3], 60, "belt")), [])
    assert (fault.subject, fault.numbers) == (Subject("part", "belt", (3,)), {"count": 80, "due": 20})
    bad = losses_of(*usual, failing([5], 25), failing([5], 25, "belt"))
    assert subjects(chronic_faults(bad, [])) == [Subject(assets=(5,))]
    assert chronic_faults(losses_of(*usual, failing([5], 60), peers=[0] * 5 + [1] + [0] * 2), []) == []


def test_a_fault_that_has_been_cured_is_not_chronic(failing, losses_of):
    cured = failing([3], 60, days_ago=np.linspace(380, 720, 60))
    assert chronic_faults(losses_of(failing(FLEET, 10), cured), []) == []


def test_repairs_are_slow_only_against_the_same_repair(failing, losses_of):
    usual = failing(FLEET, 20, hours=np.linspace(1, 3, 20)), failing(FLEET, 4, "gearbox", hours=20)
    assert slow_repairs(losses_of(*usual, failing([2], 30, "gearbox", hours=20))) == []
    [slow] = slow_repairs(losses_of(*usual, failing([8], 20, hours=3 * np.linspace(1, 3, 20))))
    assert (slow.subject.assets, slow.numbers["ratio"]) == ((8,), pytest.approx(3))


def test_repeats_are_set_against_chance(failing, losses_of):
    random = np.random.default_rng(1)
    first = pd.concat(failing([asset], 25, days_ago=random.uniform(2, 730, 25)) for asset in FLEET)
    assert repeat_failures(losses_of(first)) == []
    [found] = repeat_failures(losses_of(first, first.assign(days_ago=first["days_ago"] - 1)[::2]))
    assert found.numbers["repeat_share"] - found.numbers["chance_share"] == pytest.approx(0.27, abs=0.05)


@pytest.mark.parametrize(("newest", "kind"), [(0, "overhaul"), (200, "investigate")])
def test_a_rise_is_acted_on_only_while_it_lasts(failing, losses_of, newest, kind):
    rows = failing(FLEET, 10), failing([1], 40, days_ago=np.linspace(newest + 1, 360, 40))
    [found] = rises(losses_of(*rows), {("asset", "M1"): (1e-4, True)})
    assert (found.kind, found.strength, found.numbers) == (
        kind,
        "weak" if newest else "strong",
        {"early": 5, "late": 45},
    )


@pytest.mark.parametrize(("is_part", "kinds"), [(True, ["replace_at_age"]), (False, [])])
def test_only_a_real_part_is_replaced_at_an_age(failing, losses_of, is_part, kinds):
    fit = {
        "shape": 3,
        "shape_lower": 2.5,
        "shape_upper": 3.5,
        "scale_h": 1000,
        "mean_h": 893,
        "is_stated": False,
    }
    best = {
        "interval_h": 600,
        "interval_lower_h": 550,
        "interval_upper_h": 650,
        "saving_share": 0.3,
        "cost_ratio": 0.3,
    }
    policy = pd.DataFrame([{"level": "problem", "unit": "pump", "n": 80, "is_part": is_part} | fit | best])
    assert [each.kind for each in age_replacements(losses_of(failing(FLEET, 10)), policy)] == kinds


def test_doubling_a_life_halves_its_failures(failing, losses_of):
    causes = pd.DataFrame(
        {"level": "site", "unit": "", "mode": ["cut", "burnt"], "n": 30, "is_of_largest": False}
    )
    causes = causes.assign(mean_life_h=1000, mean_life_without_h=[2000, 1100])
    [found] = lives_cut_short(losses_of(failing(FLEET, 10)), causes)
    assert (found.names["mode"], found.saving.failures) == ("cut", 0.5 / 2)


def planned(shape, at_any_age=False, hours=0.2):
    random = np.random.default_rng(3)
    life_h = 1500 * random.weibull(shape, 900)
    plan_h = random.uniform(0, 2000, 900) if at_any_age else 1000
    ends = {
        "operating_h": np.minimum(life_h, plan_h),
        "is_failure": life_h < plan_h,
        "is_planned": life_h >= plan_h,
    }
    return pd.DataFrame(ends).assign(
        unit="Seal", is_from_new=True, hours=hours * ends["is_planned"], cost=np.nan
    )


def test_less_maintenance_comes_with_a_bound_on_the_harm(failing, losses_of):
    losses = losses_of(failing(FLEET, 20, subsystem="Seal"))
    [found] = needless_replacements(losses, lives := planned(1))
    shape = found.numbers["shape_upper"]
    scale_h = ((lives["operating_h"] ** shape).sum() / lives["is_failure"].sum()) ** (1 / shape)

    def rate(age_h):
        lasting = lambda h: np.exp(-((h / scale_h) ** shape))  # noqa: E731
        return (1 - lasting(age_h)) / integrate.quad(lasting, 0, age_h)[0]

    assert found.numbers["harm"] == pytest.approx(rate(1500) / rate(1000) - 1)
    for unsafe in (planned(2), planned(1, at_any_age=True), planned(1, hours=1e-4)):
        assert needless_replacements(losses, unsafe) == []


def test_findings_that_share_a_cause_make_one_action(failing, losses_of):
    losses = losses_of(failing(FLEET, 20), failing(FLEET, 3, "cord"), failing([3], 90, "cord"))
    actions = rank_findings(findings_in(losses, {}, is_in_hours=True), losses)
    assert [each.finding.subject for each in actions] == [
        Subject("part", "cord", (3,)),
        Subject("part", "pump"),
    ]
    assert [each.pattern for each in actions[0].joined] == ["steady", "steady"]


@pytest.mark.parametrize("seed", range(5))
def test_savings_never_pass_the_last_years_loss(failing, losses_of, seed):
    random = np.random.default_rng(seed)
    rows = [
        failing(
            [asset],
            count,
            part,
            random.lognormal(1, 1, count),
            730 * random.random(count) ** random.uniform(0.3, 3),
        )
        for asset in range(4)
        for part, count in zip("abc", random.integers(3, 90, 3), strict=True)
    ]
    losses = losses_of(*rows)
    systems = pd.DataFrame({"system": ["one", "two"], "availability": 0.9, "unavailability": 0.1})
    systems = systems.assign(downtime_h_per_year=900, hours_per_year=8760)
    what_ifs = systems.assign(
        change=["standby", "half_repair"], block="all", margin=0, hours_saved_per_year=1e4
    )
    blocks = what_ifs.merge(losses.assets[["asset"]], how="cross")
    found = findings_in(losses, {}, is_in_hours=True) + system_options(losses, what_ifs, systems, blocks)
    saved = [each.hours for each in rank_findings(found, losses) if each.hours.usual >= 0]
    assert all(each.lower <= each.usual <= each.upper for each in saved)
    assert (
        0
        < sum(each.upper for each in saved)
        <= losses.failures.query("days_ago <= 365")["lost_h"].sum() + 1e-6
    )


def test_a_short_record_claims_no_yearly_saving(failing, losses_of):
    losses = losses_of(failing(FLEET, 10, days_ago=np.arange(1, 11)), days=11)
    [action] = rank_findings(recurring_losses(losses), losses)
    assert np.isnan([action.hours.usual, action.failures.usual, *action.expected]).all()


def test_a_doubt_withholds_only_what_rests_on_it(failing, losses_of):
    losses = losses_of(failing([0], 20, "fan"), failing([1], 20))
    found, none, first = recurring_losses(losses), np.zeros(2, bool), np.array([True, False])
    assert subjects(standing_findings(found, losses, (first, none), 0.05)) == [Subject("part", "pump")]


def test_a_replay_sees_only_the_past(failing, losses_of):
    steady = [failing(FLEET, 10 + rank, f"part {rank}") for rank in range(10)]
    replays = replay_advice(losses_of(*steady), is_in_hours=True)
    assert len(replays) == 4
    assert np.mean([each.advised_share for each in replays]) == pytest.approx(85 / 145, abs=0.03)
    surprise = failing(FLEET, 10, "new", hours=1e4, days_ago=np.linspace(1, 80, 10))
    assert replay_advice(losses_of(*steady, surprise), is_in_hours=True)[-1].advised_share < 0.01


def test_a_machine_whose_peers_are_guessed_must_fail_twice_as_often(failing, losses_of):
    rows = failing(FLEET, 100, None), failing([5], 70, None)
    assert subjects(chronic_faults(losses_of(*rows), [])) == [Subject(assets=(5,))]
    assert chronic_faults(losses_of(*rows, **{"class": None}), []) == []


def test_a_rise_that_ended_weeks_ago_is_only_watched(failing, losses_of):
    spell = failing([0], 120, days_ago=np.linspace(70, 360, 120))
    [finding] = rises(losses_of(failing(FLEET, 12), spell), {("asset", "M0"): (1e-6, True)})
    assert (finding.pattern, finding.strength) == ("eased", "weak")


def test_a_part_that_rises_no_faster_than_the_rest_is_not_singled_out(failing, losses_of):
    def rising(part, late):
        return failing(FLEET, 10, part), failing(FLEET, late, part, days_ago=np.linspace(1, 360, late))

    losses = losses_of(*rising("pump", 10), *rising("fan", 30))
    trends = {("problem", part): (1e-6, True) for part in ("pump", "fan")}
    assert subjects(rises(losses, trends)) == [Subject("problem", "fan")]


def test_a_bare_part_is_not_named_below_its_fuller_name(failing, losses_of):
    found = recurring_losses(losses_of(failing(FLEET, 30, "bogie brake"), failing(FLEET, 10, "brake")))
    assert [each.subject.cause for each in found] == ["bogie brake"]


@pytest.mark.parametrize(("hours", "named"), [(9.0, ["pump", "fan"]), (np.nan, ["pump"])])
def test_a_handful_of_failures_is_a_large_loss_only_by_its_hours(failing, losses_of, hours, named):
    losses = losses_of(failing([0], 12, "pump", hours), failing([0], 6, "fan", hours))
    assert [each.subject.cause for each in recurring_losses(losses)] == named


@pytest.mark.parametrize(("quiet_days", "named"), [(20, ["drive", "pump"]), (60, ["pump"])])
def test_a_loss_that_has_ceased_is_not_named(failing, losses_of, quiet_days, named):
    weekly = failing([0], 40, "drive", hours=9.0, days_ago=quiet_days + 7 * np.arange(40))
    found = recurring_losses(losses_of(weekly, failing([0], 60, "pump")))
    assert [each.subject.cause for each in found] == named
