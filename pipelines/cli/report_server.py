"""Serves the published reports on loopback, so that the links in the Dagster UI open."""

import re
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from http import HTTPStatus
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from threading import Thread
from typing import Any
from urllib.parse import unquote, urlsplit

from wearline.pipelines.publishing.layout import FLEET_STEM, HISTORY

LOOPBACK = "127.0.0.1"
_REPORT = re.compile(
    rf"/([^./\\\0][^/\\\0]*(/{HISTORY}/[\w-]+)?/report|{FLEET_STEM}(-[\dTZ-]+)?)\.(pdf|html)"
)


class _ReportsOnly(SimpleHTTPRequestHandler):
    """Warehouses and kept inputs are not served, nor is a page from elsewhere that has rebound its name."""

    def send_head(self) -> Any:
        host = self.headers.get("Host", "").partition(":")[0]
        if host in (LOOPBACK, "localhost") and _REPORT.fullmatch(unquote(urlsplit(self.path).path)):
            return super().send_head()
        return self.send_error(HTTPStatus.NOT_FOUND)

    def log_message(self, *_: Any) -> None:
        """Requests are not worth a line in the service's log."""


class _Server(ThreadingHTTPServer):
    # On Windows this would let it take a port that another program is using.
    allow_reuse_address = sys.platform != "win32"


@contextmanager
def serving_reports(output: Path, preferred_port: int) -> Iterator[str]:
    """Gives the server's URL. The same port each time keeps the links of earlier runs alive."""
    handler = partial(_ReportsOnly, directory=str(output))
    try:
        server = _Server((LOOPBACK, preferred_port), handler)
    except (OSError, OverflowError):
        server = _Server((LOOPBACK, 0), handler)
    with server:
        Thread(target=server.serve_forever, daemon=True).start()
        try:
            yield f"http://{LOOPBACK}:{server.server_port}"
        finally:
            server.shutdown()
