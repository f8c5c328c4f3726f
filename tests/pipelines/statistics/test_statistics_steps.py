"""The statistics steps and their report sections, from registers with known truths."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import wearline.data
from wearline.data.simulation import coal_plant, lhd_fleet
from wearline.pipelines.inputs import units
from wearline.pipelines.site import load_site
from wearline.pipelines.steps.statistics.chosen_models import chosen_models
from wearline.pipelines.steps.statistics.maintenance import pm_intervals
from wearline.reports.blocks import Chart
from wearline.reports.results import Results
from wearline.reports.sections.statistics import belts, life, trends
from wearline.transforms.errors import InputError

EXAMPLES = Path(wearline.data.__file__).parent
WANTED = ("pm_intervals", "mixture_fits", "life_comparisons", "kpis")


def sections_of(tables):
    results = Results(tables, "Site", "0")
    return {module: section for module in (trends, life, belts) if (section := module.build(results))}


def dated(hours_by_asset, date_format="%Y-%m-%d %H:%M"):
    rows = [
        f"{asset},{pd.Timestamp('1980-01-01') + pd.Timedelta(hours=hour):{date_format}}"
        for asset, hours in hours_by_asset.items()
        for hour in hours
    ]
    return {"registers/stops.csv": "\n".join(["asset,start", *rows])}


def alarms(tables):
    models, jobs = tables["chosen_models"], tables["pm_intervals"]
    return {
        *models["unit"][(models["trend"] != "none") | models["is_wearing_out"]],
        *jobs["unit"][jobs["is_worthwhile"]],
    }


@pytest.fixture(scope="module")
def fleet(tables_of):
    return tables_of(EXAMPLES / "lhd-fleet", *WANTED)


def test_the_lhd_example_is_its_generators_and_has_the_papers_counts(fleet, tmp_path):
    lhd_fleet.write(tmp_path)
    register = Path("registers/breakdowns.csv")
    assert (tmp_path / register).read_text() == (EXAMPLES / "lhd-fleet" / register).read_text()
    failures = fleet["kpis"].set_index(["level", "unit"])["failures"]
    assert list(failures["asset"]) == [61, 55, 65, 78, 87]
    assert failures["subsystem"].to_dict() == lhd_fleet.FAILURES.sum().to_dict()


def test_the_lhd_examples_truths_are_found_and_reported(fleet):
    planted = {lhd_fleet.DETERIORATING, lhd_fleet.WEARING_PART, "Tyre worn through"}
    assert alarms(fleet) == planted | {"LHD fleet (simulated)"}
    assert set(fleet["pm_intervals"].query("is_worthwhile")["unit"]) == planted
    sections = sections_of(fleet)
    assert sections[trends].lead.startswith("E6-LHD6 and Whole site are getting worse")
    assert "rises with age for Tyre (subsystem)." in sections[life].lead


def test_every_unit_has_one_model_with_bounds_and_reasons(fleet):
    models = fleet["chosen_models"]
    assert len(models) == len(fleet["intervals"].groupby(["level", "unit"], observed=True))
    assert (models["rate_now_lower"] < models["rate_now"]).all() and models["reasoning"].notna().all()
    assert (models["rate_now"] < models["rate_now_upper"]).all()


def test_batching_changes_nothing(fleet, tables_of, monkeypatch):
    monkeypatch.setattr(units, "_BATCH_ROWS", 300)
    batched = tables_of(EXAMPLES / "lhd-fleet", "pm_intervals")
    for name in ("chosen_models", "trend_tests", "power_law_fits", "mcf", "pm_intervals"):
        pd.testing.assert_frame_equal(batched[name], fleet[name], rtol=1e-3)


def test_tables_are_joined_by_unit_and_not_by_position(fleet):
    site, random = load_site(EXAMPLES / "lhd-fleet"), np.random.default_rng(0)
    passed = ("trend_tests", "power_law_fits", "rates", "life_evidence", "chosen_models")
    shuffled = fleet | {
        name: fleet[name].sample(frac=1, random_state=random, ignore_index=True) for name in passed
    }
    for name, made in (chosen_models(site, shuffled) | pm_intervals(site, shuffled)).items():
        assert len(made)
        ordered = (table.sort_values(["level", "unit"], ignore_index=True) for table in (made, fleet[name]))
        pd.testing.assert_frame_equal(*ordered)


def test_the_coal_plants_truths_are_found(tables_of):
    tables = tables_of(EXAMPLES / "coal-plant", "pm_intervals")
    models = tables["chosen_models"]
    assert list(models["unit"][(models["level"] == "asset") & (models["trend"] != "none")]) == [
        coal_plant.DETERIORATING
    ]
    shapes = models["weibull_shape"][models["is_wearing_out"]]
    assert len(shapes) and shapes.max() == pytest.approx(coal_plant.WEAR_SHAPE, rel=0.15)


def test_a_healthy_plant_raises_no_alarm(tables_of, tmp_path):
    coal_plant.write(tmp_path, is_healthy=True)
    (tmp_path / "site.yaml").write_text("assets: assets.csv")
    assert alarms(tables_of(tmp_path, "pm_intervals")) == set()


def test_unlike_assets_observed_for_unlike_spans_are_no_trend(tables_of, make_site):
    random = np.random.default_rng(1)
    spans = {"young": (1000, 150), "middling": (4000, 100), "old": (20_000, 50)}
    rows = [
        f"{name},{age:.2f},failure"
        for name, (end, count) in spans.items()
        for age in random.uniform(0, end, count)
    ]
    rows += [f"{name},{end},end" for name, (end, _) in spans.items()]
    settings = "registers: [{files: ages.csv, columns: {asset: asset, age: age, kind: kind}}]"
    site = make_site({"ages.csv": "\n".join(["asset,age,kind", *rows]), "site.yaml": settings})
    assert alarms(tables_of(site, "pm_intervals")) == set()


@pytest.mark.parametrize("per_day", [0.1, 0.4, 2])
def test_whole_days_do_not_pass_for_wear(tables_of, make_site, per_day):
    # Mirrored, so that no chance trend keeps the test from reaching the lives.
    gaps = np.random.default_rng(2).exponential(24 / per_day, 750)
    hours = np.append(gaps, gaps[::-1]).cumsum()
    tables = tables_of(make_site(dated({"pump": hours}, "%Y-%m-%d")), "pm_intervals")
    assert alarms(tables) == set() and not (tables["chosen_models"]["weibull_shape"] > 1).any()


def test_a_weekly_routine_does_not_pass_for_wear(tables_of, make_site):
    hours = 168 * np.arange(30) + np.random.default_rng(4).uniform(0, 5, 30)
    tables = tables_of(make_site(dated({"lift": hours})), "pm_intervals")
    assert alarms(tables) == set() and "planned work" in tables["chosen_models"]["reasoning"].iloc[-1]


def test_a_step_leads_to_the_recent_rate(tables_of, make_site):
    random = np.random.default_rng(3)
    hours = np.append(random.uniform(0, 16_000, 80), random.uniform(16_000, 20_000, 120))
    tables = tables_of(make_site(dated({"mill": hours})), *WANTED)
    model = tables["chosen_models"].set_index("unit").loc["mill"]
    assert (model["model"], model["trend"]) == ("recent_rate", "worse")
    assert model["rate_now"] == pytest.approx(0.03, rel=0.15)
    captions = [block.caption for block in sections_of(tables)[trends].blocks if isinstance(block, Chart)]
    assert any("its MTBF moved from" in caption for caption in captions)


@pytest.mark.filterwarnings("error::RuntimeWarning")
@pytest.mark.parametrize(
    ("role", "values"),
    [
        ("tbf", [0, 0, 0, 0]),
        ("tbf", [50] * 12),
        ("tbf", [3, 0, 0, 9, 0, 1, 0, 4, 0, 0, 7, 2]),
        ("life", [80]),
        ("life", [9] * 30),
    ],
)
def test_awkward_registers_give_a_model_and_a_clean_report(tables_of, make_site, role, values):
    settings = f"registers: [{{files: rows.csv, columns: {{asset: asset, {role}: hours}}}}]\nmixtures: [{{}}]"
    rows = "\n".join(["asset,hours", *(f"A,{value}" for value in values)])
    tables = tables_of(make_site({"rows.csv": rows, "site.yaml": settings}), *WANTED)
    assert len(tables["chosen_models"]) == 2 and alarms(tables) == set()
    for section in sections_of(tables).values():
        words = [repr(block.title if isinstance(block, Chart) else block) for block in section.blocks]
        assert "nan" not in " ".join([section.lead, *words]).replace("maintenance", "")


@pytest.mark.parametrize(
    ("mixture", "message"),
    [
        ("{class: blet}", "The nearest is `belt`"),
        ("{class: belt, size: lenght}", "The nearest is `length_m`"),
        ("{class: belt, sudden: [torn], gradual: [gradual]}", "neither list are sudden"),
        ("{sudden: [torn], gradual: [Torn]}", "both sudden and gradual"),
    ],
)
def test_a_bad_mixture_is_refused_with_its_line_and_the_mend(tables_of, make_site, mixture, message):
    example = EXAMPLES / "tamnava-belts"
    settings = f"""
        registers: [{{files: belts.csv, columns: {{asset: belt, mode: cause}}}}]
        assets: assets.csv
        mixtures: [{mixture}]
    """
    files = {path.name: path.read_bytes() for path in example.rglob("*.csv")}
    with pytest.raises(InputError, match=f"(?s)line 3.*{message}"):
        tables_of(make_site(files | {"site.yaml": settings}), "mixture_fits")


def test_the_belt_section_states_the_papers_findings(tables_of):
    section = sections_of(tables_of(EXAMPLES / "tamnava-belts", *WANTED))[belts]
    assert section.lead.startswith("42% of belt failures are sudden")
    assert section.blocks[0].title == "Wear life rises by 58 h for each unit of length_m"


def test_a_fleets_mean_cumulative_function_has_a_row_at_each_failure(make_site, tables_of):
    ages_h = np.random.default_rng(0).permutation(np.arange(1, 401)).reshape(20, 20)
    rows = [f"E{asset},{age_h},failure" for asset, own in enumerate(ages_h) for age_h in sorted(own)]
    rows += [f"E{asset},500,end" for asset in range(20)]
    site = make_site({"registers/ages.csv": "\n".join(["asset,age,kind", *rows])})
    curve = tables_of(site, "mcf")["mcf"].query("level == 'site'")
    assert curve["mcf"].to_numpy() == pytest.approx(np.arange(1, 401) / 20)
