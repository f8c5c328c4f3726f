"""The form for what a register can't tell."""

import pytest

from wearline.pipelines.site import load_site


@pytest.fixture
def site(client, doubtful):
    client.drop("north.csv", doubtful())
    return client.folder / "north"


def open_form(client):
    """Gives a function that sends the form as it was shown, with some fields changed."""
    shown = {name: text for name, text in client.fields(client.page("details")).items() if ":" in name}
    fields = {name.removeprefix("shown:"): text for name, text in shown.items()}
    return lambda changes: client.send_form("details", **shown | fields | changes)


def test_each_field_reaches_its_setting_and_is_shown_again(client, site):
    typed = {
        "name": 'No: "North" #1',
        "hours": "shift",
        "hours.from": "22:00",
        "hours.to": "06:00",
        "hours.days": "mon,sat",
        "lines": "one",
        "costs.downtime_per_h": "2500.5",
        "targets.availability": "92.5",
        "email.to": "a@example.com, b@example.com",
        "schedule": "fri",
        "schedule.at": "05:30",
        "timezone": "Australia/Perth",
        "period.from": "2024-02-01",
    }
    shown = client.fields(open_form(client)(typed))
    assert {name: shown[f"shown:{name}"] for name in typed} == typed
    settings = load_site(site).settings
    [shift] = settings.operating_time.shifts
    assert (shift.start_h, shift.end_h, shift.days) == (22, 6, ["mon", "sat"])
    assert (settings.name, settings.schedule) == ('No: "North" #1', "30 5 * * FRI")
    assert (settings.targets.availability, settings.costs.downtime_per_h) == (0.925, 2500.5)
    assert list(settings.lines.values()) == [["*"]]
    open_form(client)({"hours": "all", "schedule": "", "email.to": "", "lines": "none"})
    settings = load_site(site).settings
    assert (settings.operating_time.shifts, settings.schedule, settings.email.to, settings.lines) == (
        [],
        None,
        [],
        {},
    )


def test_addresses_are_taken_as_outlook_copies_them(client, site):
    open_form(client)({"email.to": "Planner, North <a@example.com>; b@example.com; Stores <c@example.com>"})
    assert load_site(site).settings.email.to == ["a@example.com", "b@example.com", "c@example.com"]


def test_what_the_form_has_no_field_for_is_left_as_written(client, site):
    written = 'operating_time: {utilisation: 0.7}  # from the meters\nschedule: "0 6 1,15 * *"\n'
    (site / "site.yaml").write_text(written)
    open_form(client)({"currency": "AUD"})
    assert (site / "site.yaml").read_text() == f"{written}currency: AUD\n"


def test_two_tabs_and_an_editor_lose_nothing(client, site):
    first_tab, second_tab = open_form(client), open_form(client)
    first_tab({"name": "First", "currency": "AUD"})
    with (site / "site.yaml").open("a") as file:
        file.write("forecast: {horizon_days: 30}  # agreed with stores\n")
    page = second_tab({"name": "Second", "costs.downtime_per_h": "900"})
    assert client.said(page).startswith("Not saved: Name")
    settings = load_site(site).settings
    assert (settings.name, settings.currency, settings.costs.downtime_per_h) == ("First", "AUD", 900)
    assert "# agreed with stores" in (site / "site.yaml").read_text()


@pytest.mark.parametrize(
    ("typed", "cause"),
    [
        ({"email.to": "nobody"}, "not a mail address"),
        ({"costs.downtime_per_h": "nan"}, "not a number"),
        ({"hours": "per_day", "hours.per_day": "25"}, "less than or equal to 24"),
        ({"timezone": "Perth"}, "not a time zone"),
    ],
)
def test_a_bad_value_is_refused_and_nothing_is_saved(client, site, typed, cause):
    before = (site / "site.yaml").read_text()
    assert cause in client.said(open_form(client)(typed | {"name": "Other"}))
    assert (site / "site.yaml").read_text() == before


def test_a_broken_file_is_named_and_left_alone(client, site):
    send = open_form(client)
    (site / "site.yaml").write_text("name: [North\n")
    assert "not valid YAML" in client.said(send({"name": "Other"}))
    assert (site / "site.yaml").read_text() == "name: [North\n" and "north" in client.get(client.url).text
