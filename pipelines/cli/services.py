"""Dagster's three long-lived processes: the code server, the webserver and the daemon."""

import json
import os
import signal
import socket
import subprocess
import sys
import time
from collections.abc import Mapping
from contextlib import suppress
from http.client import HTTPConnection, HTTPException
from pathlib import Path

from wearline.pipelines.cli.report_server import LOOPBACK
from wearline.pipelines.publishing.exchange import write_whole

_LOCATION = "wearline"
_DEFINITIONS = "wearline.pipelines.orchestration.served"
_RELOAD = f'mutation {{ reloadRepositoryLocation(repositoryLocationName: "{_LOCATION}") {{ __typename }} }}'
_TETHER = "wearline.pipelines.orchestration.tethered"
_GRACE_S = 20
# On Windows, what `start_new_session` is elsewhere: Ctrl-C reaches only this process, which stops the rest.
_OWN_GROUP = getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0)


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
        """Runs in progress are interrupted, and get time to record that. Whatever lingers is killed."""
        for process in self._processes.values():
            if process.stdin:
                process.stdin.close()
        deadline = time.monotonic() + _GRACE_S
        for process in self._processes.values():
            with suppress(subprocess.TimeoutExpired):
                process.wait(deadline - time.monotonic())
            _kill_group(process)
            process.wait()

    def _start(self, name: str, script: str, *arguments: str) -> None:
        """Each has a process group of its own, which takes in whatever it starts."""
        self._processes[name] = subprocess.Popen(
            [sys.executable, "-m", _TETHER, script, *arguments, "--log-level", "error"],
            cwd=self._home,
            env=self._environment,
            stdin=subprocess.PIPE,
            start_new_session=True,
            creationflags=_OWN_GROUP,
        )


def is_listening(port: int) -> bool:
    with socket.socket() as probe:
        return probe.connect_ex((LOOPBACK, port)) == 0


def _free_port() -> int:
    with socket.create_server((LOOPBACK, 0)) as probe:
        return probe.getsockname()[1]


def _kill_group(process: subprocess.Popen[bytes]) -> None:
    if sys.platform == "win32":
        process.kill()  # The tether has tied its children to it.
    else:
        with suppress(ProcessLookupError, PermissionError):
            os.killpg(process.pid, signal.SIGKILL)
