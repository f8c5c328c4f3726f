"""Only the user's own browser drives the app, and only within its folder."""

import html
from http.client import HTTPConnection

import pytest
import requests

from wearline.pipelines.app import guard
from wearline.pipelines.editing.copies import safe_name


@pytest.fixture
def stranger():
    with requests.Session() as session:
        session.trust_env = False
        yield session


def test_a_browser_without_the_key_is_told_where_to_find_it(client, stranger, doubtful):
    client.drop("north.csv", doubtful())
    for address in (client.url, f"{client.url}/?key=guess", f"{client.site}/register"):
        page = stranger.get(address)
        assert page.status_code == 403 and "own window" in page.text and "north" not in page.text
    assert stranger.post(f"{client.site}/run", headers={"Origin": client.url}).status_code == 403


def test_the_key_on_the_browsers_command_line_works_once(client, stranger):
    address = f"{client.url}/?key={client.keys.once}"
    assert stranger.get(address).url == f"{client.url}/"
    stranger.cookies.clear()
    assert stranger.get(address).status_code == 403


@pytest.mark.parametrize(
    "headers",
    [{"Host": "rebound.example"}, {"Origin": "http://127.0.0.1:1"}, {"Origin": "null"}, {"Origin": None}],
)
def test_a_page_from_elsewhere_changes_nothing_even_with_the_cookie(client, doubtful, headers):
    cookie = {"Cookie": "; ".join(map("=".join, client.cookies.items()))}
    sent = client.post(f"{client.url}/add", files={"files": ("a.csv", doubtful())}, headers=cookie | headers)
    assert sent.status_code == 403 and not any(client.folder.iterdir())


def test_an_upload_over_the_stated_limit_or_of_no_stated_length_is_refused(client, doubtful, monkeypatch):
    assert "up to 300 MB" in client.get(client.url).text
    monkeypatch.setattr(guard, "MAX_UPLOAD_BYTES", 1000)
    assert client.drop("a.csv", doubtful()).status_code == 413
    assert client.post(f"{client.url}/add", data=iter([b"x"])).status_code == 413
    assert not any(client.folder.iterdir())


@pytest.mark.parametrize(
    "name", ["../../up.csv", "..\\..\\up.csv", "C:\\up.csv", "CON.csv", "output.csv", ".h.csv"]
)
def test_a_files_name_is_never_a_path(client, doubtful, name):
    assert client.tiles(client.drop(name, doubtful()))
    [register] = client.folder.parent.rglob("*.csv")
    assert register.parents[2] == client.folder and register.parents[1].name != "output"


def test_names_are_safe_on_windows():
    names = ["CON", "a:b*[1]?", "~$log", "ends. ", "", "x" * 300]
    assert list(map(safe_name, names)) == ["_CON", "a b 1", "log", "ends", "register", "x" * 60]


def test_nothing_outside_the_folder_is_shown(client, doubtful, make_site):
    outside = make_site({"registers/log.csv": doubtful().replace("Belt", "Private")}, "outside")
    (client.folder / "linked").symlink_to(outside)
    client.drop("north.csv", doubtful())
    (client.folder / "north/site.yaml").write_text("registers: {files: ../../outside/registers}\n")
    assert "linked" not in client.get(client.url).text
    pages = [client.page("register"), client.get(f"{client.url}/sites/linked/register")]
    pages += [client.page("sheets", file="../../outside/registers/log.csv")]
    assert [page.status_code for page in pages] == [400] * 3 and "is outside" in pages[0].text
    assert not any("Private" in page.text for page in pages)
    connection = HTTPConnection(client.url.removeprefix("http://"))
    connection.request("GET", "/static/../pages.py")
    assert connection.getresponse().status == 404


def test_users_text_is_shown_as_text(client, doubtful):
    markup = "<img src=x onerror=alert(1)>"
    register = doubtful().replace("Belt torn", markup).replace("Equipment", f"Equipment {markup}")
    page = client.drop("north.csv", register.replace("Callout", f"`{markup}`"))
    assert html.escape(markup) in page.text and "<img" not in page.text
    assert "script-src 'self';" in page.headers["Content-Security-Policy"]
