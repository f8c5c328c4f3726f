"""Open-PSA files: what is read, against closed forms and SCRAM, and what is refused."""

import math
import shutil
import subprocess
from xml.etree import ElementTree

import pytest
from scipy import stats

from wearline.pipelines.site import load_site
from wearline.pipelines.site_files import other_files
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


def tag(name, *values, time=""):
    return f"<{name}>{number(*values)}{time}</{name}>"


def pumps(kind, factors, distribution=FIXED, members=3):
    """A tree in which two of a common-cause group's members must fail."""
    events = "".join(f'<basic-event name="p{member}"/>' for member in range(members))
    return f"""<opsa-mef><define-fault-tree name="plant">
        {gate("top", f'<atleast min="2">{events}</atleast>')}</define-fault-tree>
        <define-CCF-group name="pumps" model="{kind}"><members>{events}</members>
        <distribution>{distribution}</distribution>
        <factors>{"".join(tag("factor", factor) for factor in factors)}</factors>
        </define-CCF-group></opsa-mef>"""


def include(href):
    return f'<include xmlns="http://www.w3.org/2001/XInclude" href="{href}"/>'


TESTED = model(first=tag("periodic-test", 1e-3, 100, 50, time=TIME))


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
        (model(first=tag("Weibull", 1000, 2, 8260, time=TIME)), 1 - math.exp(-0.25)),
        (model(first=tag("GLM", 0.3, 1e-4, 0, time=TIME)), 1 - 0.7 * math.exp(-0.876)),
        (model(first=tag("uniform-deviate", 0.1, 0.4)), 0.25),
        (model(first=tag("normal-deviate", 0.1, 0.01)), 0.1),
        (model(first=tag("lognormal-deviate", 0.05, 3, 0.95)), 0.05),
        (model(first=tag("lognormal-deviate", -4, 0.5)), stats.lognorm(0.5, scale=math.exp(-4)).mean()),
        (model(first=tag("gamma-deviate", 2, 0.03)), stats.gamma(2, scale=0.03).mean()),
        (model(first=tag("beta-deviate", 2, 30)), stats.beta(2, 30).mean()),
        (model(first=f"<histogram>{number(0)}{tag('bin', 0.2, 3)}{tag('bin', 0.8, 1)}</histogram>"), 0.2),
        (model(first=f"<ite>{tag('gt', 0, 1)}{tag('log', 0)}{number(0.4)}</ite>"), 0.4),
        (model(first=f"<switch>{tag('case', 0, 0.1)}{tag('case', 1, 0.2)}{number(0.3)}</switch>"), 0.2),
        (model().replace("<model-data>", '<define-event-tree name="e"/><model-data>'), 0.1),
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
        (model(first=tag("lognormal-deviate", 0.1, 0.5, 0.95)), "<lognormal-deviate> gives no number"),
        (model(first=tag("periodic-test", 1e-3, 0, 0, time=TIME)), "<periodic-test> gives no number"),
        (model(first=tag("periodic-test", 1e-3, 9, time=TIME)), "<periodic-test> gives no number"),
        (model(first=tag("extern-function", 0.1)), "<extern-function> is not supported"),
        (model(first=tag("mul", 0.1, time=TIME)), "the probability of `a` is 876"),
        (model(first=f"<exponential>{number(-1)}{TIME}</exponential>"), "failure_rate of `a` is -1"),
        (model(first='<parameter name="p"/>', more=parameter('<parameter name="p"/>')), "`p` is in a cycle"),
        (model(first='<parameter name="p"/>', more=parameter(FIXED, 'unit="fit"')), "unit `fit`"),
        (model(more='<define-substitution name="s"/>'), "<define-substitution> is not supported"),
        (pumps("MGL", [0.1, 0.2, 0.3]), "don't suit its 3 members"),
        (pumps("beta-factor", [0.1, 0.2]), "don't suit its 3 members"),
        (pumps("beta-factor", [1.1]), "the factor of `pumps` is 1.1"),
        (pumps("phi-factor", [0.8, 0.1]), "add up to 0.9"),
        (pumps("gamma-factor", [0.1]), "no common-cause model"),
        (pumps("MGL", [0.1] * 12, members=13), "over 4,095 ways"),
        (f"<opsa-mef>{include('../plant/tree.xml')}</opsa-mef>", "in or under this file's folder"),
        (f"<opsa-mef>{include('absent.xml')}</opsa-mef>", "there is no file absent.xml"),
        (model(f'<cardinality min="2" max="1">{A}{B}</cardinality>'), "`min` is 2 and `max` is 1"),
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


@pytest.mark.parametrize(
    ("kind", "factors", "alone", "pair", "all_three"),
    [
        ("beta-factor", [0.2], 0.08, 0, 0.02),
        ("MGL", [0.2, 0.3], 0.08, 0.007, 0.006),
        ("alpha-factor", [0.8, 0.15, 0.05], 0.064, 0.012, 0.012),
        ("phi-factor", [0.7, 0.2, 0.1], 0.07, 0.02, 0.01),
    ],
)
def test_common_causes_against_closed_forms(solve_file, kind, factors, alone, pair, all_three):
    tables = solve_file(pumps(kind, factors))
    survives = (1 - all_three) * (1 - pair) ** 3 * stats.binom(3, alone).cdf(1)
    assert tables["fault_tree_results"]["probability"].item() == pytest.approx(1 - survives)
    assert "Common cause of p0, p1, p2" in set(tables["likeliest_cut_sets"]["events"])


def test_a_member_and_a_common_cause_take_costs(solve_file):
    tables = solve_file(
        pumps("beta-factor", [0.2]), "improve: maintain, events: {p0: {cost: 1}, '[p0 p1 p2]': {cost: 1}}"
    )
    assert tables["cei"].set_index("event")["rank"].dropna().to_dict() == {"[p0 p1 p2]": 1, "p0": 2}


def test_a_second_unit_is_not_offered_against_a_common_cause(solve_file):
    with pytest.raises(InputError, match="would fail one more unit too"):
        solve_file(pumps("beta-factor", [0.2]), "improve: parallel")


def test_a_tested_part_is_followed_through_its_cycle(solve_file):
    tables = solve_file(TESTED, "times: [0, 50, 60, 150, 1075]")
    expected = [1 - math.exp(-1e-3 * untested_h) for untested_h in (0, 50, 10, 100, 25)]
    assert tables["fault_tree_results"]["probability"].tolist() == pytest.approx(expected)
    assert tables["fault_trees"]["measure"].item() == "unavailability"
    assert tables["fault_tree_events"]["probability"].isna().all()
    assert "not an average" in tables["fault_tree_notes"]["text"].item()


def test_a_tested_part_is_ranked_at_one_time_and_can_be_overruled(solve_file):
    tables = solve_file(TESTED, "improve: parallel, times: 150")
    assert tables["cei"]["gi"].item() == pytest.approx(math.exp(-0.1))
    tables = solve_file(TESTED, "times: [1, 2], events: {a: {probability: 0.5}}")
    assert tables["fault_tree_results"]["probability"].tolist() == [0.5, 0.5]


@pytest.mark.parametrize(
    "settings",
    [
        "improve: standby",
        "improve: maintain",
        "improve: parallel, times: [1, 2]",
        "measure: unreliability",
        "events: {a: {repair_rate: 1}}",
    ],
)
def test_what_needs_the_rates_of_a_tested_part_is_refused(solve_file, settings):
    with pytest.raises(InputError, match="`a` follows a formula of time"):
        solve_file(TESTED, settings)


@pytest.mark.parametrize(
    ("named", "link"), [("[tree.xml, data/a.xml]", ""), ("tree.xml", include("data/a.xml"))]
)
def test_a_model_in_several_files(make_site, tables_of, named, link):
    logic, _, data = model(f"<and>{A}{B}</and>").partition("<model-data>")
    site = make_site(
        {
            "tree.xml": f"{logic}{link}</opsa-mef>",
            "data/a.xml": f"<opsa-mef>{include('a.xml')}<model-data>{data}",
            "site.yaml": f"fault_trees: [{{name: t, file: {named}}}]",
        }
    )
    assert tables_of(site, "fault_trees")["fault_tree_results"]["probability"].item() == pytest.approx(0.02)
    assert [path.name for path in other_files(load_site(site))] == ["site.yaml", "tree.xml", "a.xml"]


def test_the_hardest_aralia_tree(shared, solve_file):
    tables = solve_file((shared / "data/aralia/cea9601.xml").read_bytes())
    assert tables["fault_tree_results"]["probability"].item() == pytest.approx(1.48409e-3, rel=1e-5)
    assert tables["importance"]["raw"].notna().all()


def scram_report(path, *options):
    if not shutil.which("scram"):
        pytest.skip("needs SCRAM")
    command = ["scram", "--bdd", "--probability", "true", *options, path]
    return ElementTree.fromstring(subprocess.run(command, capture_output=True, check=True).stdout)


@pytest.mark.parametrize(
    "xml",
    [
        model(first=tag("periodic-test", 1e-3, 0.05, 100, 50, time=TIME)),
        model(first=tag("periodic-test", 1e-3, 4e-3, 0.05, 100, 50, 0.02, 8, 1, 0.9, 0.03, time=TIME)),
        model(first=tag("periodic-test", 1e-3, 4e-3, 0.05, 100, 50, 0.02, 8, 0, 0.9, 0.03, time=TIME)),
        pumps("MGL", [0.2, 0.3], tag("exponential", 1e-4, time=TIME), members=5),
        pumps("alpha-factor", [0.9, 0.05, 0.03], tag("periodic-test", 1e-3, 100, 50, time=TIME), members=4),
    ],
    ids=["instant test", "works in test", "off in test", "MGL", "alpha"],
)
def test_formulas_of_time_agree_with_scram(solve_file, tmp_path, xml):
    times_h = [30, 50, 53, 150, 158, 1054, 1120]
    ours = solve_file(xml, f"times: {times_h}")["fault_tree_results"]["probability"]
    reports = (
        scram_report(tmp_path / "plant/tree.xml", "--ccf", "true", "--mission-time", str(time_h))
        for time_h in times_h
    )
    theirs = [float(report.find(".//sum-of-products").get("probability")) for report in reports]
    assert ours.tolist() == pytest.approx(theirs, rel=1e-5)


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
