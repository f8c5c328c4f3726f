"""The two ways of publishing a folder, with the process killed before each of its calls in turn."""

import itertools
import os
import stat
import sys

import pytest

from wearline.pipelines.publishing.exchange import exchange_folder, recover
from wearline.pipelines.publishing.layout import RUN_FILES, SiteOutput
from wearline.pipelines.publishing.waiting import clear_earlier_runs, publish_file_by_file

OLD = {
    "warehouse.duckdb": b"old",
    "report.html": b"old",
    "report.pdf": b"old",
    "history/1/report.html": b"old",
}
MADE = {"warehouse.duckdb": b"new", "report.html": b"new", "history/2/report.html": b"new"}
NEW = MADE | {"history/1/report.html": b"old"}
CHANGES = {"os.rename", "os.remove", "os.rmdir", "os.link", "os.mkdir", "ctypes.dlopen"}
KILLED = 9


def exit_code_if_killed(work, fatal_call):
    if child := os.fork():
        return os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
    calls = itertools.count()
    sys.addaudithook(lambda event, _: event in CHANGES and next(calls) == fatal_call and os._exit(KILLED))
    try:
        work()
        os._exit(0)
    finally:
        os._exit(1)


def swap(folder, staged):
    assert exchange_folder(folder, staged, RUN_FILES, lambda whole: None)


def publish_singly(output, staged, day):
    assert publish_file_by_file(output.folder, staged, f"2025-01-0{day}T060000Z-abcdef", lambda: True) == []
    assert clear_earlier_runs(output) == []


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_a_kill_during_a_swap_leaves_all_the_old_files_or_all_the_new(make_site, contents):
    outcomes = []
    for fatal_call in itertools.count():
        folder, staged = make_site(OLD, f"{fatal_call}/site"), make_site(MADE, f"{fatal_call}/state/staged")
        code = exit_code_if_killed(lambda: swap(folder, staged), fatal_call)  # noqa: B023
        outcomes.append(contents(folder))
        recover(folder, staged)
        assert contents(folder) == outcomes[-1] in (OLD, NEW) and list(staged.parent.iterdir()) == []
        if code != KILLED:
            break
    assert code == 0 and outcomes[0] == OLD and outcomes[-2:] == [NEW, NEW]


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_a_kill_between_files_leaves_one_whole_run_and_the_next_tidies_up(make_site, contents):
    outcomes = []
    for fatal_call in itertools.count():
        output = SiteOutput(
            make_site(OLD | {"warehouse.duckdb.wal": b"old"}, f"{fatal_call}/site").parent, "site"
        )
        staged = make_site(MADE, f"{fatal_call}/staged")
        code = exit_code_if_killed(lambda: publish_singly(output, staged, 1), fatal_call)  # noqa: B023
        has_log = output.warehouse.with_suffix(".duckdb.wal").exists()
        outcomes.append(
            (output.warehouse.read_bytes(), has_log, output.report.name, output.report.read_bytes())
        )
        publish_singly(output, make_site(MADE, f"{fatal_call}/next"), 2)
        assert contents(output.folder) == NEW and not (output.folder / "waiting").exists()
        if code != KILLED:
            break
    old, new = (b"old", True, "report.pdf", b"old"), (b"new", False, "report.html", b"new")
    assert code == 0 and [outcome for outcome, _ in itertools.groupby(outcomes)] == [old, new]


def test_a_shell_inside_the_folder_sees_the_new_files_and_its_permissions_stay(
    make_site, monkeypatch, contents
):
    folder = make_site(OLD, "site")
    folder.chmod(0o750)
    monkeypatch.chdir(folder)
    swap(folder, make_site(MADE, "state/staged"))
    assert contents(type(folder)()) == NEW and stat.S_IMODE(folder.stat().st_mode) == 0o750


def test_a_folder_that_the_first_release_left_between_two_renames_is_put_back(make_site, tmp_path, contents):
    make_site(OLD, "state/retired")
    recover(tmp_path / "site", make_site(NEW, "state/staged"))
    assert contents(tmp_path / "site") == OLD and list((tmp_path / "state").iterdir()) == []
