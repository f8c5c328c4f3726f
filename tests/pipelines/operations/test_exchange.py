"""Replacing a folder, with the process killed before each of its calls to the file system in turn."""

import itertools
import subprocess
import sys

import pytest

from wearline.pipelines.publishing.exchange import recover, replace_folder

OLD = {"warehouse": b"old", "report": b"old", "history/1": b"old"}
NEW = {"warehouse": b"new", "report": b"new", "history/1": b"old", "history/2": b"new"}
DIES_AT_A_CALL = """
import itertools, os, pathlib, sys
from wearline.pipelines.publishing import exchange

folder, staged, fatal_call, can_exchange = sys.argv[1:]
if can_exchange == "False":
    exchange._exchange = lambda *_: False
calls = itertools.count()
changes = {"os.rename", "os.remove", "os.rmdir", "os.link", "os.mkdir", "ctypes.dlopen"}
sys.addaudithook(lambda event, _: event in changes and next(calls) == int(fatal_call) and os._exit(9))
exchange.replace_folder(pathlib.Path(folder), pathlib.Path(staged))
"""


@pytest.mark.parametrize("can_exchange", [True, False])
def test_a_kill_at_any_call_leaves_all_the_old_files_or_all_the_new(make_site, contents, can_exchange):
    outcomes = []
    for fatal_call in itertools.count():
        folder, staged = make_site(OLD, f"{fatal_call}/site"), make_site(NEW, f"{fatal_call}/state/staged")
        words = map(str, (folder, staged, fatal_call, can_exchange))
        code = subprocess.run([sys.executable, "-c", DIES_AT_A_CALL, *words]).returncode
        if can_exchange:
            assert contents(folder) in (OLD, NEW)
        recover(folder, staged)
        outcomes.append(contents(folder))
        assert outcomes[-1] in (OLD, NEW) and list(staged.parent.iterdir()) == []
        if code != 9:
            break
    assert code == 0 and outcomes[0] == OLD and outcomes[-2:] == [NEW, NEW]


def test_a_shell_inside_the_folder_sees_the_new_files(make_site, monkeypatch, contents):
    folder = make_site(OLD, "site")
    monkeypatch.chdir(folder)
    replace_folder(folder, make_site(NEW, "state/staged"))
    assert contents(type(folder)()) == NEW
