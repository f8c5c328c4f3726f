"""Open-PSA files: what is read, against closed forms and SCRAM, and what is refused."""

import math
import shutil
import subprocess
from xml.etree import ElementTree

import pytest

from wearline.transforms.errors import InputError

A, B, C = (f'<basic-event name="{name}"/>' for name in "abc")
TIME = "<system-mission-time/>"


def number(*values):
    return "".join(f'<float value="{value}"/>' for value in values)


FIXED = number(0.1)


def model(formula=A, first=FIXED, more=""):
    return f"""<opsa-mef><define-fault-tree name="plant">
        <define-gate name="top"><label>No  flow</label>{formula}</define-gate>
        {more}</define-fault-tree><model-data>
        <define-basic-event name="a">{first}</define-basic-event>
        <define-basic-event name="b">{number(0.2)}</define-basic-event>
        <define-basic-event name="c">{number(0.3)}</define-basic-event>
        </model-data></opsa-mef>"""


def gate(name, formula):
    return f'<define-gate name="{name}">{formula}</define-gate>'


def parameter(value, attributes=""):
    return f'<define-parameter name="p" {attributes}>{value}</define-parameter>'


@pytest.fixture
def solve_file(make_site, tables_of):
    def run(xml, more=""):
        files = {"tree.xml": xml, "site.yaml": f"fault_trees: [{{name: t, file: tree.xml, {more}}}]"}
        return tables_of(make_site(files), "fault_trees")

    return run


@pytest.mark.parametrize(
    ("xml", "expected"),
    [
        (model(f"<nand>{A}{B}</nand>"), 0.98),
        (model(f"<nor>{A}{B}</nor>"), 0.72),
        (model(f"<iff>{A}{B}</iff>"), 0.74),
        (model(f"<imply>{A}{B}</imply>"), 0.92),
        (model(f"<and>{A}<not><or>{B}{C}</or></not></and>"), 0.056),
        (model(f'<cardinality min="1" max="2">{A}{B}{C}</cardinality>'), 1 - 0.504 - 0.006),
        (model(f'<or>{A}<event name="h"/></or>', more='<define-house-event name="h"/>'), 0.1),
        (model(f'<or>{A}<constant value="true"/></or>'), 1),
        (model(first=f'<mul><parameter name="p"/>{number(2)}</mul>', more=parameter(number(0.2))), 0.4),
        (model(first=f"<exponential>{number(1e-3, 100)}</exponential>"), 1 - math.exp(-0.1)),
        (model(first=f"<exponential>{number(1e-5)}{TIME}</exponential>"), 1 - math.exp(-0.0876)),
        (model(first=f"<GLM>{number(0, 0.01, 0.09)}{TIME}</GLM>"), 0.1),
        (model(first=f"<Weibull>{number(17520, 2, 0)}{TIME}</Weibull>"), 1 - math.exp(-0.25)),
        (
            model(
                f'<and>{A}<gate name="inner.top"/></and>',
                more=f'<define-component name="inner" role="private">{gate("top", B)}</define-component>',
            ),
            0.02,
        ),
        (("<!DOCTYPE opsa-mef>" + model()).encode("utf-16"), 0.1),
    ],
)
def test_constructs(solve_file, xml, expected):
    tables = solve_file(xml)
    assert tables["fault_tree_results"]["probability"].item() == pytest.approx(expected)
    assert tables["fault_trees"]["top_label"].item() == "No flow"


def test_settings_choose_the_top_and_add_costs(solve_file):
    xml = model(more=gate("other", f"<or>{A}{B}{C}</or>"))
    tables = solve_file(xml, "top: other, improve: parallel, events: {a: {cost: 9}, b: {cost: 1}}")
    assert tables["cei"]["rank"].fillna(0).tolist() == [1, 2, 0]
    assert "leaves out c" in tables["fault_tree_notes"]["text"].item()


@pytest.mark.parametrize(
    ("xml", "words"),
    [
        (
            model('<gate name="g"/>', more=gate("g", f'<or>{A}<gate name="top"/></or>')),
            "cycle: top → g → top",
        ),
        (model('<basic-event name="ghost"/>'), "line 2: the basic event `ghost` is not defined"),
        (model(first=number(1.5)), "line 4: the probability of `a` is 1.5"),
        (model(first=number("0,5")), "no number"),
        (model(first=""), "how likely `a`"),
        (
            model(first=f"<lognormal-deviate>{number(0.1, 3)}</lognormal-deviate>"),
            "<lognormal-deviate> is not",
        ),
        (model(first=f"<exponential>{number(-1)}{TIME}</exponential>"), "failure_rate of `a` is -1"),
        (model(first=f"<GLM>{number(0.1, 0.01, 0.09)}{TIME}</GLM>"), "probability on demand"),
        (model(first='<parameter name="p"/>', more=parameter('<parameter name="p"/>')), "`p` is in a cycle"),
        (model(first='<parameter name="p"/>', more=parameter(FIXED, 'unit="fit"')), "unit `fit`"),
        (model(more='<define-CCF-group name="pumps" model="MGL"/>'), "<define-CCF-group> is not supported"),
        (model(more=gate("top", B)), "`top` is defined twice"),
        (model(more=gate("other", B)), "several top gates: top, other"),
        (model(f'<atleast min="3">{A}{B}</atleast>'), "asks for 3 of 2"),
        (model("<or/>"), "<or> has no inputs"),
        (model(A + B), "holds 2 elements"),
        (model("<not>" * 200 + A + "</not>" * 200), "nested over"),
        ('<!DOCTYPE m [<!ENTITY x "0.1">]>' + model(first=number("&x;")), "entity"),
        ('<!DOCTYPE m [<!ENTITY x SYSTEM "site.yaml">]>' + model("&x;"), "entity"),
        (model()[:-5], "not valid XML"),
        ("<html/>", "not an Open-PSA model"),
        ("<opsa-mef/>", "defines no gate"),
    ],
)
def test_refusals(solve_file, xml, words):
    with pytest.raises(InputError) as refusal:
        solve_file(xml)
    assert words in str(refusal.value)


def test_the_hardest_aralia_tree(shared, solve_file):
    tables = solve_file((shared / "data/aralia/cea9601.xml").read_bytes())
    assert tables["fault_tree_results"]["probability"].item() == pytest.approx(1.48409e-3, rel=1e-5)
    assert tables["importance"]["raw"].notna().all()


def scram_report(path, *options):
    if not shutil.which("scram"):
        pytest.skip("needs SCRAM")
    command = ["scram", "--bdd", "--probability", "true", *options, path]
    return ElementTree.fromstring(subprocess.run(command, capture_output=True, check=True).stdout)


@pytest.mark.parametrize("name", ["chinese", "isp9605"])
def test_importance_agrees_with_scram(shared, solve_file, name):
    path = shared / f"data/aralia/{name}.xml"
    ours = solve_file(path.read_bytes())["importance"].set_index("event")
    theirs = scram_report(path, "--importance", "true").findall(".//importance/basic-event")
    assert len(theirs) == len(ours)
    columns = {"MIF": "birnbaum", "CIF": "criticality", "DIF": "diagnosis", "RAW": "raw"}
    for event in theirs:
        expected = [float(event.get(key)) for key in columns]
        assert ours.loc[event.get("name"), list(columns.values())].tolist() == pytest.approx(
            expected, rel=1e-4
        )


def test_an_event_that_prevents_the_top_against_scram_with_that_event_forced(shared, solve_file, tmp_path):
    """SCRAM 0.16 gives such an event a positive Birnbaum measure, so its probabilities are used."""
    path = shared / "data/aralia/das9601.xml"
    tables = solve_file(path.read_bytes())
    products = scram_report(path).find(".//sum-of-products").get("products")
    assert tables["fault_tree_results"]["cut_sets"].item() == int(products)
    event, tree, tops = tables["importance"].nsmallest(1, "birnbaum").iloc[0], ElementTree.parse(path), []
    for chance in ("1", "0"):
        tree.find(f".//define-basic-event[@name='{event['event']}']/float").set("value", chance)
        tree.write(tmp_path / "forced.xml")
        tops.append(
            float(scram_report(tmp_path / "forced.xml").find(".//sum-of-products").get("probability"))
        )
    assert event["birnbaum"] == pytest.approx(tops[0] - tops[1], rel=1e-4)
    assert event["birnbaum"] < 0
