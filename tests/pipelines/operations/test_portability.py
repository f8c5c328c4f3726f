"""What Windows needs, as far as Linux can show it. tests/windows tries the rest under Wine."""

import io
import select
import signal
import subprocess
import sys
from importlib.resources import files
from pathlib import Path
from types import SimpleNamespace

import pytest

from wearline.pipelines.cli import terminal

SCRIPT = """
    import subprocess, sys, time

    def main():
        child = [sys.executable, "-c", "import sys; print(repr(sys.stdin.read()))"]
        print(repr(sys.stdin.read()), subprocess.check_output(child, text=True), end="", flush=True)
        time.sleep(60)
"""


def test_a_tethered_script_and_its_child_never_wait_on_the_tether_which_still_stops_them(make_site):
    folder = make_site(
        {
            "reader.py": SCRIPT,
            "reader-1.dist-info/METADATA": "Name: reader\nVersion: 1",
            "reader-1.dist-info/entry_points.txt": "[console_scripts]\nreader = reader:main",
        }
    )
    command = [sys.executable, "-m", "wearline.pipelines.orchestration.tethered", "reader"]
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen(command, cwd=folder, text=True, start_new_session=True, **pipes) as process:
        assert select.select([process.stdout], [], [], 60)[0], "it is waiting for input"
        assert (process.stdout.readline(), process.poll()) == ("'' ''\n", None)
        process.stdin.close()
        assert process.wait(30) == -signal.SIGTERM


def test_the_checkouts_dagster_yaml_is_a_plain_copy_of_the_shipped_one():
    """Git on Windows checks a link out as a file that holds the target's name."""
    copy = Path(__file__).parents[3] / "dagster.yaml"
    assert not copy.is_symlink()
    assert copy.read_bytes() == files("wearline.pipelines.orchestration").joinpath(copy.name).read_bytes()


@pytest.mark.parametrize(
    ("platform", "chosen", "written"),
    [
        ("win32", None, "Zoë Шахта\n".encode()),
        ("win32", "cp1252", b"Zo\xeb ?????\n"),
        ("linux", None, b"Zo\xeb ?????\n"),
    ],
)
def test_redirected_output_on_windows_is_utf8_unless_the_user_chose(platform, chosen, written, monkeypatch):
    file = io.TextIOWrapper(io.BytesIO(), encoding="cp1252")
    monkeypatch.setattr(terminal, "sys", SimpleNamespace(platform=platform, stdout=file))
    monkeypatch.setattr(sys, "stdout", file)
    monkeypatch.delenv("PYTHONIOENCODING", raising=False)
    if chosen:
        monkeypatch.setenv("PYTHONIOENCODING", chosen)
    terminal.show("Zoë Шахта")
    assert file.buffer.getvalue() == written


def test_progress_shows_on_a_console_with_an_old_code_page(monkeypatch):
    console = io.TextIOWrapper(io.BytesIO(), encoding="cp437")
    monkeypatch.setattr(sys, "stderr", console)
    monkeypatch.setenv("TTY_COMPATIBLE", "1")
    monkeypatch.setenv("TERM", "xterm")
    with terminal.Screen().working_on("Zoë Ким"):
        pass
    assert "Zoë ???: starting" in console.buffer.getvalue().decode("cp437")
