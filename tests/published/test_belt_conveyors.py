"""Selvam and Mukhopadhyay, "Numerical analysis of belt conveyors for maintenance decision support system".

`belt_conveyor_tables.csv` holds the 480 availability figures of their Tables 1-10, as printed.
Rates are per day.
"""

from pathlib import Path

import pandas as pd
import pytest

from wearline.models.markov import Block, Diagram, curves, first_failure, long_run

PRINTED = pd.read_csv(Path(__file__).with_name("belt_conveyor_tables.csv"), dtype={"availability": str})
STEADY_RATES = [(0.006, 0.3), (0.0015, 0.175), (0.0034, 0.3), (0.0008, 0.35), (0.015, 0.3), (0.003, 0.187)]
TRANSIENT_RATES = [(0.004, 0.1), (0.001, 0.125), (0.0027, 0.15), (0.0006, 0.2), (0.005, 0.1), (0.002, 0.125)]


def line(rates, **changed):
    named = {f"S{number}": pair for number, pair in enumerate(rates, start=1)} | changed
    blocks = tuple(Block(name, failing / 24, mending / 24) for name, (failing, mending) in named.items())
    return Diagram(blocks, crews=1).with_block("S6", units=2, spare_factor=0)


def last_digit(printed):
    return 10.0 ** -len(printed.partition(".")[2])


def test_every_printed_figure_is_here():
    assert PRINTED.groupby("table").size().tolist() == [16] * 6 + [96] * 4


def test_the_thirteen_states_fall_out_of_the_block_diagram():
    assert long_run(line(STEADY_RATES)).states == 13


@pytest.mark.parametrize("table", range(1, 7))
def test_steady_availability(table):
    for row in PRINTED[PRINTED["table"] == table].itertuples():
        found = long_run(line(STEADY_RATES, **{row.block: (row.failure_rate, row.repair_rate)}))
        assert found.availability == pytest.approx(
            float(row.availability), abs=last_digit(row.availability) / 2
        )


@pytest.mark.parametrize("table", range(7, 11))
def test_point_availability_which_the_paper_calls_reliability(table):
    for row in PRINTED[PRINTED["table"] == table].itertuples():
        found = curves(
            line(TRANSIENT_RATES, **{row.block: (row.failure_rate, row.repair_rate)}), [24 * row.day]
        )
        assert found.availability[0] == pytest.approx(float(row.availability), abs=1e-9)


def test_what_the_paper_calls_mtbf_is_uptime_by_simpsons_rule_without_its_first_term():
    found = curves(line(TRANSIENT_RATES, S1=(0.004, 0.3)), range(720, 8641, 720))
    assert found.availability @ [*[4, 2] * 5, 4, 1] * 30 / 3 == pytest.approx(320.42, abs=0.005)
    assert found.hours["up"][-1] / 24 == pytest.approx(330.12, abs=0.005)


def test_true_reliability_is_far_below_availability():
    assert first_failure(line(STEADY_RATES)).mean_h / 24 == pytest.approx(37.3958, abs=1e-4)
    assert curves(line(STEADY_RATES), [360 * 24]).reliability[0] < 1e-4
