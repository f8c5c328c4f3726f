"""The section on systems says what the tables hold, stays short, and copes with odd systems."""

import re
from dataclasses import astuple
from pathlib import Path

import pytest

from wearline.pipelines.report_inputs import results_of
from wearline.pipelines.site import load_site
from wearline.reports.blocks import Aside, Chart, Grid, Heading
from wearline.reports.sections.systems import section as systems

DATA = Path(__file__).parents[2] / "data"
PUMP = "{failure_rate: 0.01, repair_rate: 0.1}"


@pytest.fixture
def section_of(tables_of):
    return lambda path: systems.build(results_of(load_site(path), tables_of(path, "system_results")))


@pytest.fixture
def section_for(section_of, make_site):
    return lambda *listed: section_of(make_site({"site.yaml": f"systems: [{', '.join(listed)}]"}))


def of_kind(section, kind):
    return [block for block in section.blocks if isinstance(block, kind)]


def words(section):
    return section.lead + " ".join(str(astuple(block)) for block in section.blocks)


def test_a_site_without_systems_has_no_section(section_of):
    assert section_of(DATA / "tamnava-belts") is None


def test_the_tippler_example_has_its_diagrams_curves_and_savings(section_of):
    section = section_of(DATA / "tippler")
    assert "Tippler A, Tippler B and Tippler C" in section.lead
    assert len(of_kind(section, Chart)) == 6
    assert all(
        phrase in words(section) for phrase in ("any 2 of 3", "Emergency", "one more repair crew", "USD")
    )


def test_the_simulated_plant_is_set_beside_its_register(section_of):
    text = words(section_of(DATA / "coal-plant"))
    assert all(phrase in text for phrase in ("Observed availability", "90% range", "a trend in", "Weibull"))


def test_many_systems_and_many_blocks_stay_short(section_for):
    blocks = ", ".join(f"B{n}: {{failure_rate: {n}e-5, repair_rate: 1}}" for n in range(1, 61))
    others = [f"{{name: S{n}, blocks: {{Pump: {PUMP}}}}}" for n in range(14)]
    section = section_for(f"{{name: Long, blocks: {{{blocks}}}}}", *others)
    assert [heading.text for heading in of_kind(section, Heading)] == ["Long", "S0"]
    assert max(len(cells) for grid in of_kind(section, Grid) for cells in grid.columns.values()) <= 12
    assert "40 more" in of_kind(section, Chart)[0].svg
    assert len(of_kind(section, Aside)) == 1


@pytest.mark.parametrize(
    ("system", "lead"),
    [
        ("blocks: {A: {failure_rate: 0, repair_rate: 1}}", "up 100.0% of the time"),
        ("blocks: {A: {failure_rate: 0.1, repair_rate: 0, units: 2}}", "first fails after 15.0 h"),
        ("blocks: {A: {failure_rate: 1e-6, repair_rate: 1, units: 3}}", "up >99.9999%"),
        ("states: {On: up}", "up 100.0% of the time"),
        ("states: {Off: , On: up}, transitions: [{from: Off, to: On, rate: 1}]", "up 100.0% of the time"),
    ],
)
def test_odd_systems_print_no_nan(section_for, system, lead):
    section = section_for(f"{{name: Odd, {system}}}")
    assert lead in section.lead
    assert not re.search(r"\b(nan|None|inf|NA)\b", words(section))


def test_markup_in_a_name_stays_text_in_the_charts(section_for):
    section = section_for(f"{{name: Line, blocks: {{'<b>$x$</b>': {PUMP}}}}}")
    assert "&lt;b&gt;$x$" in of_kind(section, Chart)[0].svg
