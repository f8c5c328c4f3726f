"""The zip for Windows, as its user meets it."""

import io
import re
import shutil
import subprocess
import sys
import time
from pathlib import Path, PurePosixPath

import duckdb
import pandas as pd
import pytest
import requests
from pypdf import PdfReader

from wearline.data import example_sites
from wearline.pipelines.step import all_tables

SITE = "Уголь plant"
PARENT = """
import subprocess, sys, time
import scipy.linalg

def main():
    subprocess.Popen([sys.executable, "-uc", "import time; print('the child is up'); time.sleep(3600)"])
    while True:
        time.sleep(0.1)
"""


def tables_in(folder):
    with duckdb.connect(folder / "warehouse.duckdb", read_only=True) as warehouse:
        tables = {table.name: warehouse.table(table.name).df() for table in all_tables()}
    # Where no interval pays, the search for this bound is so flat that rounding moves its answer.
    intervals = tables["pm_intervals"]
    intervals["interval_lower_h"] = intervals["interval_lower_h"].where(intervals["is_worthwhile"])
    return tables


def test_the_zip_has_short_paths_and_bytecode_and_nothing_of_the_rig(built_zip):
    names = built_zip.namelist()
    assert max(map(len, names)) <= 120
    assert {"ucrtbase.dll", "bcryptprimitives.dll", "direct_url.json"}.isdisjoint(
        PurePosixPath(name).name for name in names
    )
    ours = [PurePosixPath(name) for name in names if name.startswith("lib/wearline/")]
    compiled = {path.parents[1] / f"{path.name.split('.')[0]}.py" for path in ours if path.suffix == ".pyc"}
    assert compiled == {path for path in ours if path.suffix == ".py"} != set()


def test_a_register_becomes_a_pdf_with_the_figures_that_linux_gives(windows, tmp_path):
    site, out = windows.home / "Sites" / SITE, windows.home / "My reports"
    shutil.copytree(next(site for site in example_sites() if site.name == "coal-plant"), site)
    code, said = windows.wearline("run", windows.name_of(site), "--out", windows.name_of(out))
    assert code == 0, said
    assert f"Report: {windows.name_of(out / SITE / 'report.pdf')}" in said
    assert "error" not in said.lower() and "warning" not in said.lower()
    linux = [Path(sys.executable).with_name("wearline"), "run", site, "--out", tmp_path, "--no-pdf"]
    subprocess.run(linux, check=True)
    found, expected = tables_in(out / SITE), tables_in(tmp_path / SITE)
    for name in expected:
        pd.testing.assert_frame_equal(found[name], expected[name], rtol=1e-4, obj=name)
    pdf = PdfReader(out / SITE / "report.pdf")
    first = " ".join(pdf.pages[0].extract_text().split())
    assert [action for action in expected["actions"]["action"][:5] if action[:40] not in first] == []
    assert len(pdf.pages) > 10 and len(pdf.outline) > 10


def test_a_double_click_opens_the_app_and_a_dropped_register_becomes_a_pdf(windows):
    register = "asset,start,end,description\n" + "".join(
        f"Дробилка,2024-03-{day} 08:00,2024-03-{day} 10:00,Belt torn\n" for day in range(13, 20)
    )
    with windows.start("cmd", "/c", "Start Wearline.cmd", "--no-browser") as app, requests.Session() as user:
        address = windows.wait_for_words(app, r"http://127\.0\.0\.1:\d+/\?key=\S+")
        origin = address.partition("/?")[0]
        user.trust_env, user.headers["Origin"] = False, origin
        first = user.get(address).text
        assert re.search(r"<h1[^>]*>Your sites</h1>", first)
        for file, kind in re.findall(r'"(/static/[^"]+\.(css|js))\b', first):
            media_type = user.get(origin + file).headers["Content-Type"]
            assert {"css": "text/css", "js": "javascript"}[kind] in media_type
        dropped = user.post(f"{origin}/add", files={"files": ("Шахта 1.csv", register.encode())})
        assert dropped.ok, dropped.text
        run = dropped.url.rpartition("/")[0] + "/run"
        page = user.post(run)
        while page.url == run and len(windows.pythons()) > 1:
            time.sleep(1)
            page = user.get(run)
        overview = user.get(run).text
        link = re.search(r'href="([^"]+/report\.pdf)"', overview)
        assert link, overview
        pdf = PdfReader(io.BytesIO(user.get(origin + link[1]).content))
    assert "7 failures and 14.0 h of downtime" in " ".join(pdf.pages[0].extract_text().split())
    assert (windows.home / "Wearline/Шахта 1/site.yaml").is_file()


@pytest.mark.parametrize("launcher", ["Start Wearline.cmd", "wearline.cmd"])
def test_inside_the_zip_it_says_to_extract(launcher, windows, built_zip):
    """Explorer unpacks only the file that was double-clicked."""
    folder = windows.home / "Temp" / launcher.replace(".cmd", ".zip")
    built_zip.extract(launcher, folder)
    code, said = windows.run("cmd", "/c", launcher, cwd=folder)
    assert code == 2 and "Extract All" in said, said


def test_an_unpacking_that_was_cut_short_is_explained(windows, built_zip):
    folder = windows.home / "Half"
    built_zip.extractall(folder, ["wearline.cmd", "python/python.exe"])
    code, said = windows.run("cmd", "/c", "wearline.cmd", cwd=folder)
    assert code == 2 and "too long" in said, said


def test_after_an_error_the_window_waits_for_a_key(windows):
    code, said = windows.run("cmd", "/c", "Start Wearline.cmd", "--port", "none")
    assert code == 2, said
    assert "--port" in said and "any key" in said.splitlines()[-1]


def test_dagsters_processes_start_and_end_with_the_server(windows, free_port):
    (windows.home / "Served").mkdir()
    serve = ["serve", windows.name_of(windows.home / "Served"), "--out", r"C:\served", "--port", free_port]
    with windows.start("cmd", "/c", "wearline.cmd", *serve) as server:
        windows.wait_for_words(server, rf"http://127\.0\.0\.1:{free_port}")
        oldest, *others = windows.pythons()
        assert len(others) >= 4
        oldest.kill()
        windows.wait_until_no_python_runs()


def test_a_child_that_ignores_the_stop_ends_with_its_tethered_parent(windows):
    package = windows.unpacked / "lib/parent-1.dist-info"
    package.mkdir()
    (package / "METADATA").write_text("Name: parent\nVersion: 1")
    (package / "entry_points.txt").write_text("[console_scripts]\nparent = parent:main")
    (package.parent / "parent.py").write_text(PARENT)
    tethered = ["python/python.exe", "-m", "wearline.pipelines.orchestration.tethered", "parent"]
    with windows.start(*tethered) as parent:
        windows.wait_for_words(parent, "the child is up")
        assert len(windows.pythons()) == 2
        parent.stdin.close()
        windows.wait_until_no_python_runs()
