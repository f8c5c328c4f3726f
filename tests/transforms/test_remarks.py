"""Items, activities and recurring problems from remarks."""

from collections import Counter

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from wearline.transforms.files.cells import Cells
from wearline.transforms.text.remarks import StatedProblem, read_remarks


def read(remarks, stated=(), **own):
    blank = [""] * len(remarks)
    columns = {role: Cells.of(own.get(role, blank)) for role in ("subsystem", "mode")}
    found, notes = read_remarks(Cells.of(remarks), columns, np.ones(len(remarks)), stated)
    return {name: cells.texts() for name, cells in found.items()} | {"notes": notes}


def problems(remarks, **more):
    return Counter(read(remarks, **more)["problem"])


@pytest.mark.parametrize(
    ("remark", "item", "activity"),
    [
        ("REPLACE R/H REAR TRACK ROLLER", "track roller", "replace"),
        ("oil leaking from l/h final drive", "final drive", ""),
        ("Contractor to repair cracked feed chute", "feed chute", "repair"),
        ("inspect heat exchanger", "heat exchanger", "inspect"),
        ("v-belt worn, not replaced", "v-belt", ""),
        ("check and replace pos 3 tyre", "tyre", "replace"),
        ("Se realiza cambio de bomba de agua", "bomba de agua", "replace"),
        ("Troca do rolamento do motor", "rolamento do motor", "replace"),
        ("Nettoyage du filtre d'arrosage", "filtre d'arrosage", "service"),
        ("Lager am Antrieb getauscht", "lager", "replace"),
        ("Замена ремня генератора", "ремня генератора", "replace"),
        ("SİLECEK MOTORU DEĞİŞTİRİLDİ", "silecek motoru", "replace"),
        ("更换水泵", "水泵", "replace"),
        ("감속기 베어링교체", "감속기 베어링", "replace"),
    ],
)
def test_the_item_and_the_activity(remark, item, activity):
    found = read([remark])
    assert (found["item"], found["activity"]) == ([item], [activity])


def test_slips_abbreviations_compounds_and_word_orders_are_one_problem():
    spellings = ["Boom cylinder leaking"] * 6 + [
        "boom cylnder leak",
        "BOOM CYL WEEPING",
        "cylinder boom leaks",
    ]
    company = ["stick cylinder", "stick cyl", "gearbox noisy", "gear box noise", "Gearbox noisy 2"]
    found = problems(spellings + company)
    assert found == {"boom cylinder, leaking": 9, "stick cylinder": 2, "gearbox, noisy": 3}


def test_one_slip_does_not_join_a_part_to_a_word_for_trouble():
    assert problems(["motor problem"] * 6 + ["motor stopped"] * 3 + ["motorproblem"])["motor"] == 9


def test_words_that_only_look_alike_stay_apart():
    remarks = ["track worn"] * 9 + ["truck tray worn", "pivot pin worn", "drive pinion worn"] * 2
    assert set(problems(remarks)) == {
        "track, worn",
        "truck tray, worn",
        "pivot pin, worn",
        "drive pinion, worn",
    }


def test_a_rare_piece_of_a_part_goes_with_that_part():
    assert problems(["replace final drive"] * 3 + ["replace final drive bung"]) == {"final drive": 4}


def test_a_language_that_we_have_no_words_for():
    parts, faults = ["laakeri", "hihna", "moottori", "vaihde"], ["rikki", "jumissa"]
    found = read([f"{part} {fault}" for part in parts for fault in faults] * 2)
    assert set(found["item"]) == set(parts)
    assert set(found["problem"]) == {f"{part}, {fault}" for part in parts for fault in faults}


def test_the_sites_own_columns_name_what_the_remark_does_not():
    remarks = ["leaking", "leaking", "", "", "", "", "", ""]
    subsystem = ["Boom", "Boom", "Boiler", "Boiler", "Mechanical", "Mechanical", "", ""]
    mode = ["", "", "First reheater", "First reheater", "1040", "1040", "Repair", "Repair"]
    found = problems(remarks, subsystem=subsystem, mode=mode)
    assert found == {"Boom, leaking": 2, "Boiler, First reheater": 2, "": 4}


def test_the_site_renames_merges_and_splits():
    remarks = ["track roller leaking", "load roller worn", "hose burst", "hose burst on boom"] * 2
    stated = [
        StatedProblem("Rollers", merges=["Track roller, leaking", "load roller, worn", "idler"]),
        StatedProblem("Boom hoses", words=["on boom"]),
    ]
    found = read(remarks, stated)
    assert Counter(found["problem"]) == {"Rollers": 4, "hose, burst": 2, "Boom hoses": 2}
    assert "match no failure: idler." in found["notes"][0].text


@pytest.mark.parametrize("remarks", [[""], ["123", "4.5", "7"], ["ok", "ok", "n/a", "-", "other", "other"]])
def test_remarks_that_say_nothing_give_no_problem(remarks):
    assert set(problems(remarks)) == {""}


WORDS = [
    "pump",
    "not",
    "no",
    "7",
    "de",
    "leak",
    "replace",
    "-",
    "/",
    "l/h",
    "漏油",
    "泵",
    "ne",
    "pas",
    "o",
    "ring",
    "oring",
]


@given(st.lists(st.lists(st.sampled_from(WORDS) | st.text(max_size=4), max_size=6).map(" ".join), min_size=1))
def test_any_remarks_are_read_and_their_order_changes_nothing(remarks):
    assert read(remarks[::-1])["problem"][::-1] == read(remarks)["problem"]
