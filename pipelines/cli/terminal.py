"""How commands speak: results on standard output, faults on standard error."""

import io
import os
import re
import sys
import traceback
from collections.abc import Iterator
from contextlib import contextmanager

from rich.console import Console
from rich.text import Text

from wearline.pipelines.faults import explanation
from wearline.transforms.errors import InputError

EXIT_FAILED = 1
EXIT_BAD_INPUT = 2


def show(text: str = "", style: str = "") -> None:
    _print(_console(), text, style)


def show_error(text: str) -> None:
    _print(_console(stderr=True), text, "red")


def report_failure(error: Exception) -> int:
    """Say what went wrong, in one message unless the fault is Wearline's own, and give the exit code."""
    show_error(explanation(error) or "".join(traceback.format_exception(error)))
    return EXIT_BAD_INPUT if isinstance(error, InputError) else EXIT_FAILED


class Screen:
    """Shows what a run is doing, and holds its warnings until it ends."""

    def __init__(self) -> None:
        self._console = _console(stderr=True)
        # The usual spinner is in Braille, which old consoles have no font or no code for.
        is_plain = self._console.legacy_windows or self._console.options.ascii_only
        self._spinner = self._console.status("", spinner="line" if is_plain else "dots")
        self._subject = ""
        self._warnings: list[str] = []

    @contextmanager
    def working_on(self, subject: str) -> Iterator[None]:
        self._subject = subject
        self.show_progress("starting")
        if not self._console.is_terminal:
            show(f"Running {subject}...")
        try:
            with self._spinner:
                yield
        finally:
            while self._warnings:
                _print(self._console, f"Warning: {self._warnings.pop(0)}", "yellow")

    def show_progress(self, activity: str) -> None:
        self._spinner.update(_plain(self._console, f"{self._subject}: {activity}"))

    def warn(self, warning: str) -> None:
        self._warnings.append(warning)


def _console(stderr: bool = False) -> Console:
    """Into a file or a pipe, Windows' Python writes the local code page, which lacks most names' letters."""
    stream = sys.stderr if stderr else sys.stdout
    is_left_to_windows = sys.platform == "win32" and "PYTHONIOENCODING" not in os.environ
    if is_left_to_windows and isinstance(stream, io.TextIOWrapper) and stream.encoding != "utf-8":
        stream.reconfigure(encoding="utf-8", errors=stream.errors)
    return Console(stderr=stderr)


def _print(console: Console, text: str, style: str) -> None:
    console.print(_plain(console, text), style=style, soft_wrap=True)


def _plain(console: Console, text: str) -> Text:
    """A user's text is never markup or a control code, and never too exotic for the terminal to encode."""
    harmless = re.sub(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]", " ", text)
    return Text(harmless.encode(console.encoding, "replace").decode(console.encoding))
