"""A simulated register with nonsense for headers, or with decoy columns, is read right or asks."""

import csv
import io
import random
from datetime import datetime, timedelta

import pytest

from wearline.transforms.errors import InputError

FAULTS = ["Hose burst at the manifold", "Motor tripped on overload", "Bearing collapsed", "Belt torn at tail"]
SERVICES = ["Monthly inspection", "250 h service", "Weekly greasing round"]
KIND_WORDS = [("Breakdown", "Planned"), ("CM", "PM"), ("Mechanical", "Standby"), ("ZQ7", "ZQ2"), None]
NAMES = [["CV-01", "CV-02", "CR-11", "SC-04"], ["Dryer", "Kiln", "Saw", "Press"], ["4711", "4712", "5020"]]
TIMES = ["moments", "moments and minutes", "date and clocks", "date and minutes", "moment and hours"]


def simulated(rng):
    """The columns by header, and the true failures, downtime and assets."""
    names, words, times = rng.choice(NAMES), rng.choice(KIND_WORDS), rng.choice(TIMES)
    rows = rng.randint(40, 120)
    starts = [
        datetime(2024, 1, 1) + timedelta(days=2 * row, minutes=rng.randint(0, 1439)) for row in range(rows)
    ]
    minutes = [min(int(rng.lognormvariate(4.2, 0.8)) + 5, 600) for _ in starts]
    ends = [start + timedelta(minutes=each) for start, each in zip(starts, minutes, strict=True)]
    is_failure = [words is None or rng.random() < 0.6 for _ in starts]
    columns = {"Machine": [rng.choice(names) for _ in starts]}
    if times.startswith("date"):
        columns["Date"] = [f"{start:%d/%m/%Y}" for start in starts]
    else:
        columns["Start"] = starts
    if times.startswith("moments"):
        columns["End"] = ends
    if times.endswith("clocks"):
        columns |= {"From": [f"{each:%H:%M}" for each in starts], "To": [f"{each:%H:%M}" for each in ends]}
    if times.endswith("minutes"):
        columns["Downtime (min)"] = minutes
    if times.endswith("hours"):
        columns["Downtime (h)"] = [round(each / 60, 2) for each in minutes]
    if words:
        columns["Type"] = [words[not each] for each in is_failure]
    columns["Remarks"] = [
        f"{rng.choice(FAULTS if each else SERVICES)} no {rng.randint(1, 40)}" for each in is_failure
    ]
    downtime_h = sum(each for each, counts in zip(minutes, is_failure, strict=True) if counts) / 60
    return columns, (sum(is_failure), downtime_h, len(set(columns["Machine"])))


def decoys(rng, columns):
    rows = range(len(columns["Machine"]))
    fitted = {
        name: datetime(2011 + rng.randint(0, 8), 5, 16, 10, 12) for name in sorted(set(columns["Machine"]))
    }
    return {
        "Delay OID": [5530011200 + 37 * row for row in rows],
        "Lost MW": [round(rng.uniform(20, 600), 1) for _ in rows],
        "Date asset created": [fitted[name] for name in columns["Machine"]],
        "Labour hours": [rng.randint(1, 16) for _ in rows],
        "Estimated duration": [rng.choice([1, 2, 4, 8]) for _ in rows],
        "Shift": [rng.choice("ABC") for _ in rows],
        "Priority": [rng.choice(["Emergency", "Routine", "Planned"]) for _ in rows],
        "Production reporting flag": [rng.choice("YN") for _ in rows],
        "Machine type": [f"Model {len(name)}{name[0]}" for name in columns["Machine"]],
        "Reported by": [f"Fitter {rng.randint(1, 9)}" for _ in rows],
        "Hour meter": [8000 + 41 * row for row in rows],
        "Last updated": [datetime(2024, 11, 1) + timedelta(hours=rng.randint(0, 500)) for _ in rows],
        "Tonnes lost": [int(rng.lognormvariate(5, 1)) for _ in rows],
    }


def outcome(make_site, tables_of, rng, columns, truth):
    """Right, asked or wrong. The columns are shuffled, but a start and its end keep their order."""
    headers = sorted(columns, key=lambda header: rng.random() if rng.random() < 0.3 else 0.5)
    saved = io.StringIO()
    csv.writer(saved).writerows([headers, *zip(*(columns[header] for header in headers), strict=True)])
    try:
        tables = tables_of(make_site({"registers/log.csv": saved.getvalue()}), "kpis")
    except InputError:
        return "asked"
    kpis = tables["kpis"]
    site = kpis[kpis["level"] == "site"].iloc[0]
    assets = ((kpis["level"] == "asset") & (kpis["unit"] != "unassigned")).sum()
    if (site["failures"], site["downtime_h"], assets) == pytest.approx(truth, rel=0.02):
        return "doubted" if len(tables["questions"]) else "right"
    return "asked" if len(tables["questions"]) else "wrong"


def nonsense(rng):
    return "".join(rng.choice("bcgjkqvxz") + rng.choice("uyio") for _ in range(3)).capitalize()


@pytest.mark.parametrize("seed", range(40))
def test_with_nonsense_for_headers_it_is_read_right_or_asks(make_site, tables_of, seed):
    rng = random.Random(seed)
    columns, truth = simulated(rng)
    hidden_share = rng.choice([0.4, 1])
    renamed = {
        nonsense(rng) if rng.random() < hidden_share else name: cells for name, cells in columns.items()
    }
    assert outcome(make_site, tables_of, rng, renamed, truth) != "wrong"


@pytest.mark.parametrize("seed", range(100, 130))
def test_decoy_columns_change_nothing(make_site, tables_of, seed):
    rng = random.Random(seed)
    columns, truth = simulated(rng)
    added = dict(rng.sample(sorted(decoys(rng, columns).items()), 5))
    assert outcome(make_site, tables_of, rng, added | columns, truth) in ("right", "doubted")


@pytest.mark.parametrize("seed", range(200, 230))
def test_with_decoys_and_nonsense_together_it_is_read_right_or_asks(make_site, tables_of, seed):
    rng = random.Random(seed)
    columns, truth = simulated(rng)
    both = columns | dict(rng.sample(sorted(decoys(rng, columns).items()), 3))
    renamed = {nonsense(rng) if rng.random() < 0.5 else name: cells for name, cells in both.items()}
    assert outcome(make_site, tables_of, rng, renamed, truth) != "wrong"
