"""Subsystems and modes from remarks."""

import numpy as np
import pytest

from wearline.transforms.files.cells import Cells
from wearline.transforms.text.classify import classify

MOBILE = ["bucket tooth lost", "engine oil leak", "tyre flat", "boom cracked"] * 3
FIXED = ["chute blocked", "splice lifting", "scraper worn", "pull cord"] * 3


def classified(remarks, **own_words):
    blank = Cells.repeated("", len(remarks))
    texts = {"text": Cells.of(remarks), "subsystem": blank, "mode": blank, "kind": blank.renamed(["failure"])}
    return classify(texts, dict.fromkeys(texts, np.zeros(len(remarks), bool)), own_words, {})


@pytest.mark.parametrize(
    ("remark", "plant", "subsystem", "word"),
    [
        ("L/H BUCKET CYL LEAKING.", MOBILE, "Hydraulic", "cyl"),
        ("broken grease line on bucket", MOBILE, "Lubrication", "grease"),
        ("transmision slipping", MOBILE, "Transmission", "transmisión"),
        ("replace exaust clamps", MOBILE, "Engine", "exhaust"),
        ("idler worn", MOBILE, "Undercarriage", "idler"),
        ("idler worn", FIXED, "Idlers", "idler"),
        ("belt off track", FIXED, "Belt", "off track"),
        ("更换托辊两组", FIXED, "Idlers", "托辊"),
        ("Течь масла редуктора", FIXED, "Drive", "редуктор"),
        ("Fördergurt gerissen", FIXED, "Belt", "gurt"),
        ("radiator and brakes", MOBILE, "", ""),
        ("spline worn", FIXED, "", ""),
    ],
)
def test_the_subsystem_and_the_word_that_decided(remark, plant, subsystem, word):
    columns = classified([remark, *plant]).columns
    assert (columns["subsystem"][0], columns["subsystem_word"][0]) == (subsystem, word)


def test_belt_causes_are_sudden_or_gradual():
    columns = classified(["belt torn", "splice failed", "punctured", "belt worn out", "wear plate"]).columns
    assert columns["mode"].texts() == ["Tear", "Joint damage", "Puncture", "Wear", ""]
    assert columns["onset"].texts() == ["sudden", "sudden", "sudden", "gradual", ""]


def test_unknown_words_are_listed_until_the_site_gives_them_a_subsystem():
    remarks = ["replace flocculant doser", "flocculant leak", "hose on gearbox"]
    assert classified(remarks).unmatched_words.to_numpy().tolist() == [["flocculant", 2], ["doser", 1]]
    own = classified(remarks, Reagents=["flocculant"], hydraulic=["hose"])
    assert own.columns["subsystem"].texts() == ["Reagents", "Reagents", "Hydraulic"]
    assert own.unmatched_words.empty


def test_most_real_excavator_orders_get_a_subsystem(shared, tables_of):
    events = tables_of(shared / "data/excavators/work_orders.csv", "events")["events"]
    assert events["subsystem"].notna().mean() > 0.7
