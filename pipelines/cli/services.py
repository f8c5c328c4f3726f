"""Dagster's three long-lived processes: the code server, the webserver and the daemon."""

import json
import os
import signal
import socket
import subprocess
import sys
from collections.abc import Mapping
from contextlib import suppress
from http.client import HTTPConnection, HTTPException
from pathlib import Path

from wearline.pipelines.cli.report_server import LOOPBACK
from wearline.pipelines.publishing.exchange import write_whole

_LOCATION = "wearline"
_DEFINITIONS = "wearline.pipelines.orchestration.served"
_RELOAD = f'mutation {{ reloadRepositoryLocation(repositoryLocationName: "{_LOCATION}") {{ __typename }} }}'
# Dagster's scripts are seldom on the PATH of a service, so they are found by their entry points.
_RUN_SCRIPT = (
    "from importlib.metadata import entry_points; entry_points(group='console_scripts')['{}'].load()()"
)
_GRACE_S = 8


class Services:
    """The webserver and the daemon share one code server, so the analyses are in memory once."""

    def __init__(self, home: Path, port: int, environment: Mapping[str, str]) -> None:
        self._home = home
        self._port = port
        self._code_port = _free_port()
        self._workspace = home / "wearline-workspace.yaml"
        self._environment = {**os.environ, **environment, "DAGSTER_HOME": str(home)}
        self._processes: dict[str, subprocess.Popen[bytes]] = {}

    def start_code_server(self) -> None:
        address = ["--host", LOOPBACK, "--port", str(self._code_port)]
        code = ["--module-name", _DEFINITIONS, "--location-name", _LOCATION]
        self._start("code server", "dagster", "code-server", "start", *address, *code)

    def has_code_server(self) -> bool:
        return is_listening(self._code_port)

    def start_webserver_and_daemon(self) -> None:
        location = {"host": LOOPBACK, "port": self._code_port, "location_name": _LOCATION}
        write_whole(self._workspace, json.dumps({"load_from": [{"grpc_server": location}]}).encode())
        workspace = ["--workspace", str(self._workspace)]
        address = ["--host", LOOPBACK, "--port", str(self._port), "--dagster-log-level", "warning"]
        self._start("webserver", "dagster-webserver", *workspace, *address)
        self._start("daemon", "dagster-daemon", "run", *workspace)

    def has_webserver(self) -> bool:
        return is_listening(self._port)

    def reload_definitions(self) -> bool:
        """Runs in progress are not disturbed. False if the webserver did not answer."""
        connection = HTTPConnection(LOOPBACK, self._port, timeout=60)
        try:
            connection.request(
                "POST", "/graphql", json.dumps({"query": _RELOAD}), {"Content-Type": "application/json"}
            )
            return b"WorkspaceLocationEntry" in connection.getresponse().read()
        except (OSError, HTTPException):
            return False
        finally:
            connection.close()

    def dead(self) -> list[str]:
        return [name for name, process in self._processes.items() if process.poll() is not None]

    def stop(self) -> None:
        """The daemon goes first, so that it launches nothing more. Runs go with the code server."""
        for process in reversed(self._processes.values()):
            _signal_group(process, signal.SIGTERM)
            with suppress(subprocess.TimeoutExpired):
                process.wait(_GRACE_S)
            _signal_group(process, getattr(signal, "SIGKILL", signal.SIGTERM))
            process.wait()

    def _start(self, name: str, script: str, *arguments: str) -> None:
        """Each has a process group of its own, which takes in whatever it starts."""
        self._processes[name] = subprocess.Popen(
            [sys.executable, "-c", _RUN_SCRIPT.format(script), *arguments, "--log-level", "warning"],
            cwd=self._home,
            env=self._environment,
            stdin=subprocess.DEVNULL,
            start_new_session=True,
        )


def is_listening(port: int) -> bool:
    with socket.socket() as probe:
        return probe.connect_ex((LOOPBACK, port)) == 0


def _free_port() -> int:
    with socket.create_server((LOOPBACK, 0)) as probe:
        return probe.getsockname()[1]


def _signal_group(process: subprocess.Popen[bytes], number: int) -> None:
    if sys.platform == "win32":
        process.terminate()
    else:
        with suppress(ProcessLookupError, PermissionError):
            os.killpg(process.pid, number)
