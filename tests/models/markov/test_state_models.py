"""Named states against closed forms, and each of their solvers against the others."""

import math
from dataclasses import replace

import pytest
from scipy import integrate, stats

from wearline.models.markov import (
    Duration,
    State,
    StateModel,
    Transition,
    curves,
    first_failure,
    long_run,
    state_figures,
)

UP = ("up",)
REPAIRS = [
    (Duration("erlang", 10, 3), stats.gamma(3, scale=10 / 3)),
    (Duration.from_sd("gamma", 10, 20), stats.gamma(0.25, scale=40)),
    (Duration.from_scale("weibull", 12, 1.7), stats.weibull_min(1.7, scale=12)),
    (Duration.from_scale("lognormal", 6, 1.2), stats.lognorm(1.2, scale=6)),
    (Duration("fixed", 10), None),
]


def at_rate(source, target, rate):
    return Transition(source, target, Duration("exponential", 1 / rate))


def cold_pair(repair, clock, life=None):
    life = life or Duration("exponential", 50)
    return StateModel(
        (State("Both", UP), State("One", ("up", "repair")), State("None", ("repair",))),
        (
            Transition("Both", "One", life),
            Transition("One", "None", life),
            Transition("One", "Both", repair, clock),
            Transition("None", "One", repair, clock),
        ),
    )


@pytest.mark.parametrize(("repair", "law"), REPAIRS)
def test_a_cold_pair_with_general_repairs_matches_the_textbook(repair, law):
    in_time = math.exp(-10 / 50)
    if law:
        in_time = integrate.quad(lambda hours: law.cdf(hours) * math.exp(-hours / 50) / 50, 0, math.inf)[0]
    mean_h = law.mean() if law else 10
    shared, restarting = cold_pair(repair, "crew"), cold_pair(repair, None)
    assert long_run(shared).method == ("exact" if repair.phases else "numerical")
    assert long_run(shared).availability == pytest.approx(1 / (in_time + mean_h / 50), rel=1e-7)
    assert long_run(restarting).availability == pytest.approx(50 / (50 + (1 - in_time) * mean_h), rel=1e-7)
    for model in (shared, restarting):
        assert first_failure(model).mean_h == pytest.approx(50 + 50 / (1 - in_time), rel=1e-7)
        assert state_figures(model).next_state[1, 0] == pytest.approx(in_time, rel=1e-7)
        assert state_figures(model).sojourn_h[1] == pytest.approx(50 * (1 - in_time), rel=1e-7)


@pytest.mark.parametrize("clock", ["crew", None])
@pytest.mark.parametrize("repair", [repair for repair, _ in REPAIRS])
def test_simulation_agrees_with_the_solution(repair, clock):
    model = cold_pair(repair, clock)
    solved, simulated = long_run(model), long_run(model, simulate=True)
    assert simulated.availability == pytest.approx(solved.availability, abs=2 * simulated.margin)
    assert simulated.fractions["repair"] == pytest.approx(solved.fractions["repair"], rel=0.015)
    assert simulated.mean_down_h == pytest.approx(solved.mean_down_h, rel=0.03)


def test_simulated_states_and_curves_agree_with_the_phases():
    model = cold_pair(Duration("erlang", 10, 3), "crew", life=Duration("erlang", 30, 2))
    solved, simulated = state_figures(model), state_figures(model, simulate=True)
    assert simulated.probabilities == pytest.approx(solved.probabilities, rel=0.02)
    assert simulated.sojourn_h == pytest.approx(solved.sojourn_h, rel=0.02)
    assert simulated.next_state.toarray() == pytest.approx(solved.next_state.toarray(), abs=0.005)
    course = curves(model, [20, 200], simulate=True)
    assert course.reliability == pytest.approx(curves(model, [20, 200]).reliability, abs=2 * course.margin)


def test_the_tippler_papers_erlang_transition_probability():
    moves = (Transition("S1", "S0", Duration("erlang", 10, 3)), at_rate("S1", "S5", 0.014))
    found = state_figures(StateModel((State("S1", UP), State("S0", UP), State("S5")), moves))
    assert found.next_state[0, 1] == pytest.approx((0.3 / (0.014 + 0.3)) ** 3)


def test_a_shared_clock_that_races_another_general_time_is_simulated():
    phased = cold_pair(Duration("erlang", 10, 3), "crew", life=Duration("erlang", 30, 2))
    nearly = cold_pair(Duration("gamma", 10, 3.000001), "crew", life=Duration("erlang", 30, 2))
    found = long_run(nearly)
    assert found.method == "simulated"
    assert found.availability == pytest.approx(long_run(phased).availability, abs=2 * found.margin)


@pytest.mark.parametrize("simulate", [False, True])
def test_absorbing_states_share_the_long_run(simulate):
    states = (State("New", UP), State("Worn", UP), State("Retired", UP), State("Wrecked"))
    moves = (("New", "Worn", 1), ("Worn", "New", 1), ("New", "Retired", 0.3), ("Worn", "Wrecked", 0.5))
    model = StateModel(states, tuple(at_rate(*move) for move in moves))
    found = long_run(model, simulate=simulate)
    assert found.availability == pytest.approx(0.45 / 0.95, abs=2 * found.margin + 1e-12)
    assert first_failure(model, simulate=simulate).mean_h == math.inf


def test_absorption_a_million_million_times_slower_than_the_rest():
    moves = (at_rate("A", "B", 1e3), at_rate("B", "A", 1e3), at_rate("B", "Dead", 2e-9))
    model = StateModel((State("A", UP), State("B", UP), State("Dead")), moves)
    assert long_run(model).availability == 0
    assert first_failure(model).mean_h == pytest.approx(1e9, rel=1e-10)
    assert curves(model, [1e9]).availability[0] == pytest.approx(math.exp(-1), rel=1e-9)


def test_fixed_times_alone_make_a_cycle_and_the_first_listed_wins_a_tie():
    fixed = Duration("fixed", 9)
    moves = (
        Transition("Run", "Rest", fixed),
        Transition("Run", "Never", fixed),
        Transition("Rest", "Run", replace(fixed, mean_h=1)),
    )
    model = StateModel((State("Run", UP), State("Rest"), State("Never")), moves)
    assert long_run(model).availability == pytest.approx(0.9)
    assert first_failure(model).mean_h == pytest.approx(9)
    assert curves(model, [8, 9.5, 25]).hours["up"] == pytest.approx([8, 9, 23])


def test_a_start_that_is_down_has_failed_already():
    model = StateModel((State("Off"), State("On", UP)), (at_rate("Off", "On", 1), at_rate("On", "Off", 0.25)))
    assert (first_failure(model).mean_h, curves(model, [1]).reliability[0]) == (0, 0)
    assert long_run(model).availability == pytest.approx(0.8)
