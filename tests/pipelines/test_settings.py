import pytest

from wearline.pipelines.site import find_sites, load_site
from wearline.transforms.errors import InputError

ALIASES = "a0: &a0 [x, x, x, x, x, x, x, x]\n" + "".join(
    f"a{n}: &a{n} [{', '.join([f'*a{n - 1}'] * 8)}]\n" for n in range(1, 12)
)


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ("name: A\ntimezon: UTC", ["line 2", "`timezon`", "`timezone`"]),
        ("name: A\nperiod:\n  form: 2024-01-01", ["line 3", "`from`"]),
        ("timezone: Perth", ["line 1", "Australia/Perth"]),
        ("period: {from: 2024-02-01, to: 2024-01-01}", ["before"]),
        ("period: {from: 2024-02-31}", ["period.from", "2024-02-31"]),
        ("name: A\nname: B", ["line 2", "twice"]),
        ("name: [A", ["not valid YAML"]),
        ("- name", ["key: value"]),
        ("operating_time: {hours_per_day: 25}", ["hours_per_day", "24"]),
        ("operating_time: {shifts: [{from: 6, to: '14:00'}]}", ["shifts[1].from", "06:00"]),
        ("name: !!python/name:os.getcwd", ["not valid YAML"]),
        (ALIASES, ["aliases"]),
        ("a: &a [*a]", ["aliases"]),
        ("a: " + "[" * 5000 + "]" * 5000, ["nesting"]),
        ("#" * 2_000_001, ["bytes"]),
    ],
    ids=lambda value: value[:24] if isinstance(value, str) else "",
)
def test_a_bad_setting_is_refused_with_its_place(make_site, settings, words):
    with pytest.raises(InputError) as refusal:
        load_site(make_site({"site.yaml": settings}))
    assert [word for word in ["site.yaml", *words] if word not in str(refusal.value)] == []


def test_names_and_times_stay_as_typed(make_site):
    text = "name: 0047\ncurrency: NO\noperating_time: {shifts: {from: 6:30, to: 14:00, days: Monday}}\nemail:"
    settings = load_site(make_site({"site.yaml": text})).settings
    shift = settings.operating_time.shifts[0]
    assert (settings.name, settings.currency, shift.start_h, shift.days) == ("0047", "NO", 6.5, ["mon"])


def test_a_path_is_a_file_a_site_or_a_folder_of_sites(make_site, tmp_path):
    north, south = make_site({"site.yaml": ""}, "north"), make_site({"registers/a.csv": "x"}, "south")
    assert find_sites(tmp_path) == [north, south]
    assert find_sites(north) == find_sites(north / "site.yaml") == [north]
    assert find_sites(south / "registers/a.csv") == [south / "registers/a.csv"]
