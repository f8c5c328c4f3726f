"""`wearline serve`: keeps Dagster's processes running, and their schedules in step with the sites."""

import os
import signal
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from threading import Event

from filelock import FileLock, Timeout

from wearline.pipelines.cli import terminal
from wearline.pipelines.cli.report_server import LOOPBACK, serving_reports
from wearline.pipelines.cli.services import Services, is_listening
from wearline.pipelines.deployment import Deployment
from wearline.pipelines.mail.server import MailServer, sender_from_environment
from wearline.pipelines.orchestration.instance import dagster_home, open_instance
from wearline.pipelines.orchestration.standing_orders import all_orders, timetable
from wearline.transforms.errors import InputError

_LOOK_EVERY_S = 5


def serve(path: Path, output: Path, port: int) -> int:
    """The exit code. If one of Dagster's processes dies, all stop, for a service manager to restart."""
    deployment = Deployment((path.resolve(),), output.resolve())
    _refuse_bad_setup(deployment, port)
    stopping = _event_for_stop_signals()
    open_instance(deployment.output).dispose()
    home = dagster_home(deployment.output)
    with _only_server(home), serving_reports(deployment.output, port + 1) as reports_url:
        environment = {
            "WEARLINE_SITES": str(deployment.paths[0]),
            "WEARLINE_OUTPUT": str(deployment.output),
            "WEARLINE_REPORTS_URL": os.environ.get("WEARLINE_REPORTS_URL", reports_url),
        }
        services = Services(home, port, environment)
        try:
            _supervise(services, deployment, port, stopping)
        finally:
            dead = [] if stopping.is_set() else services.dead()
            services.stop()
    if dead:
        terminal.show_error(f"Dagster's {' and '.join(dead)} stopped, so Wearline has stopped too.")
    return terminal.EXIT_FAILED if dead else 0


def _supervise(services: Services, deployment: Deployment, port: int, stopping: Event) -> None:
    def carries_on(wait_s: float) -> bool:
        return not stopping.wait(wait_s) and not services.dead()

    loaded = timetable(deployment)
    for start, is_up in (
        (services.start_code_server, services.has_code_server),
        (services.start_webserver_and_daemon, services.has_webserver),
    ):
        start()
        while not is_up():
            if not carries_on(0.2):
                return
    terminal.show(
        f"Wearline is at http://{LOOPBACK}:{port}. Results go to {deployment.output}. Ctrl-C stops it."
    )
    while carries_on(_LOOK_EVERY_S):
        if (current := timetable(deployment)) != loaded and services.reload_definitions():
            loaded = current


def _event_for_stop_signals() -> Event:
    """Closing the terminal stops the server too, unless it was started with `nohup`."""
    stopping = Event()
    numbers = [signal.SIGINT, signal.SIGTERM]
    if sys.platform == "win32":
        numbers.append(signal.SIGBREAK)
    elif signal.getsignal(signal.SIGHUP) != signal.SIG_IGN:
        numbers.append(signal.SIGHUP)
    for number in numbers:
        signal.signal(number, lambda *_: stopping.set())
    return stopping


def _refuse_bad_setup(deployment: Deployment, port: int) -> None:
    """Better now than on Monday at six."""
    if not deployment.paths[0].is_dir() and not all_orders(deployment):
        deployment.sites()
    if MailServer.from_environment():
        sender_from_environment()
    if is_listening(port):
        raise InputError(f"port {port}", "another program is using it", "Choose another with --port.")


@contextmanager
def _only_server(home: Path) -> Iterator[None]:
    """Two daemons on one instance would each fire every schedule."""
    try:
        lock = FileLock(home / "serve.lock").acquire(blocking=False)
    except Timeout:
        raise InputError(
            str(home), "another `wearline serve` is using it", "Stop that one, or give another --out."
        ) from None
    with lock:
        yield
