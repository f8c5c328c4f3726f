"""Runs a site in a process of its own, so that a run's memory, or its crash, is not the app's."""

import multiprocessing
import os
import signal
import sys
import traceback
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from multiprocessing.connection import Connection
from pathlib import Path
from threading import Lock, Thread

from wearline.pipelines.deployment import Deployment
from wearline.pipelines.faults import explanation
from wearline.pipelines.garbage import collect_seldom
from wearline.pipelines.site import site_key
from wearline.pipelines.step import all_steps
from wearline.pipelines.windows_job import end_with_this_process
from wearline.reports.app import words

# The steps take about half of a run's time. Loading and publishing take the rest.
_SHARE_BEFORE_STEPS, _SHARE_OF_STEPS = 0.2, 0.5


class Run:
    def __init__(self, site: Path, output: Path, with_email: bool) -> None:
        self.activities: list[str] = []
        self.warnings: list[str] = []
        self.fault: str | None = None
        self.is_over = False
        context = multiprocessing.get_context("spawn")
        news, sender = context.Pipe(duplex=False)
        self._process = context.Process(target=_run, args=(site, output, with_email, sender), daemon=True)
        self._process.start()
        if sys.platform == "win32":
            end_with_this_process(self._process.sentinel)
        sender.close()
        Thread(target=self._listen, args=(news,), daemon=True).start()

    @property
    def share_done(self) -> float:
        steps = min(len(self.activities) / len(all_steps()), 1)
        return _SHARE_BEFORE_STEPS + _SHARE_OF_STEPS * steps if self.activities else 0.05

    def stop(self) -> None:
        """Publishing is all or nothing, so the last report stays whole."""
        if not self.is_over:
            self.fault = words.RUN_STOPPED
            self._process.kill()

    def _listen(self, news: Connection) -> None:
        has_published = False
        with news, suppress(EOFError, OSError):
            while not has_published:
                match news.recv():
                    case "activity", text:
                        self.activities.append(text)
                    case "warning", text:
                        self.warnings.append(text)
                    case "fault", text:
                        self.fault = text
                    case _:
                        has_published = True
        self.fault = None if has_published else self.fault or words.RUN_DIED
        self.is_over = True
        self._process.join()


class Runs:
    """The latest run of each site. A second click, or a second tab, joins the one in progress."""

    def __init__(self) -> None:
        self._latest: dict[Path, Run] = {}
        self._starting = Lock()

    def start(self, site: Path, output: Path, *, with_email: bool) -> None:
        with self._starting:
            if site not in self._latest or self._latest[site].is_over:
                self._latest[site] = Run(site, output, with_email)

    def latest(self, site: Path) -> Run | None:
        return self._latest.get(site)

    def stop_all(self) -> None:
        for run in self._latest.values():
            run.stop()


def _run(site: Path, output: Path, with_email: bool, news: Connection) -> None:
    def tell(kind: str, text: str = "") -> None:
        news.send((kind, text))

    collect_seldom()
    # Ctrl-C is for the app, which then stops its runs.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    Thread(target=_end_with_the_app, daemon=True).start()
    try:
        _launch(site, output, with_email, tell)
    except Exception as error:
        if not (message := explanation(error)):
            traceback.print_exception(error)
        tell("fault", message or words.own_fault(error))
    else:
        tell("published")


def _launch(site: Path, output: Path, with_email: bool, tell: Callable[[str, str], None]) -> None:
    from wearline.pipelines.orchestration.instance import open_instance
    from wearline.pipelines.orchestration.launch import Launcher

    deployment = Deployment(
        (site,), output, show_progress=partial(tell, "activity"), show_warning=partial(tell, "warning")
    )
    with open_instance(output) as instance:
        facts = Launcher(deployment, instance).run_site(site_key(site), with_email=with_email)
    if with_email:
        tell("warning", str(facts["email"]["outcome"]))


def _end_with_the_app() -> None:
    if app := multiprocessing.parent_process():
        app.join()
        os._exit(1)
