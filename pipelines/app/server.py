"""`wearline app`: serves the pages on loopback, and opens the browser."""

import mimetypes
import socket
import webbrowser
from contextlib import suppress
from http import HTTPStatus
from pathlib import Path
from threading import Thread

import uvicorn
from starlette.applications import Starlette
from starlette.exceptions import HTTPException
from starlette.requests import Request
from starlette.responses import Response
from starlette.routing import Mount, Route
from starlette.staticfiles import StaticFiles

from wearline.pipelines.app.folder import SitesFolder
from wearline.pipelines.app.guard import Guard, Keys
from wearline.pipelines.app.responses import endpoint, fault_page
from wearline.pipelines.app.routes import details, files, register, report, rows, running
from wearline.pipelines.app.runs import Runs
from wearline.pipelines.cli import terminal
from wearline.pipelines.cli.report_server import LOOPBACK
from wearline.pipelines.step import all_steps
from wearline.reports.app import words
from wearline.reports.app.pages import STATIC
from wearline.transforms.errors import InputError

_OF_A_SITE = {
    "GET": {
        "": report.overview,
        "reports/{run_id}": report.read,
        "reports/{run_id}/{file}": report.download,
        "register": register.show,
        "sheets": register.sheets,
        "details": details.show,
        "run": running.progress,
        "rows": rows.show,
        "row": rows.one_row,
    },
    "POST": {
        "add": files.add,
        "take-out": files.take_out,
        "put-back": files.put_back,
        "answer": register.answer,
        "role": register.give_role,
        "kinds": register.sort_kinds,
        "reading": register.set_reading,
        "sheets": register.choose_sheets,
        "forget": register.forget,
        "details": details.save,
        "undo": details.undo,
        "run": running.start,
        "stop": running.stop,
        "name-machine": rows.name_machine,
        "merge-machine": rows.merge_machine,
        "rename-problem": rows.rename_problem,
        "set-aside": rows.set_aside,
        "done": rows.record_work,
    },
}


def build_app(folder: Path, runs: Runs) -> Starlette:
    # Windows' registry may give these other types, which a browser would then refuse to use.
    for suffix, media_type in ((".js", "text/javascript"), (".css", "text/css"), (".svg", "image/svg+xml")):
        mimetypes.add_type(media_type, suffix)
    routes = [
        Route("/", endpoint(files.home)),
        Route("/add", endpoint(files.new_site), methods=["POST"]),
        Mount("/static", StaticFiles(directory=STATIC)),
        *(
            Route(f"/sites/{{key}}/{path}", endpoint(handle), methods=[method])
            for method, handlers in _OF_A_SITE.items()
            for path, handle in handlers.items()
        ),
    ]
    app = Starlette(routes=routes, exception_handlers={HTTPException: _http_fault})
    app.state.folder, app.state.runs = SitesFolder(folder), runs
    return app


def _http_fault(_: Request, error: Exception) -> Response:
    assert isinstance(error, HTTPException)
    is_missing = error.status_code in (HTTPStatus.NOT_FOUND, HTTPStatus.METHOD_NOT_ALLOWED)
    return fault_page(words.NO_SUCH_PAGE if is_missing else error.detail, error.status_code)


def serve_app(folder: Path, port: int, *, opens_browser: bool) -> None:
    if folder.exists() and not folder.is_dir():
        raise InputError(
            str(folder), "it is a file", "Name the folder for your sites, and drop it into the app."
        )
    folder.mkdir(parents=True, exist_ok=True)
    keys, runs = Keys(), Runs()
    with _listening(port) as listener:
        port = listener.getsockname()[1]
        address = f"http://{LOOPBACK}:{port}/?key="
        all_steps()
        config = uvicorn.Config(
            Guard(build_app(folder.resolve(), runs), keys, port),
            log_level="error",
            lifespan="off",
            ws="none",
            proxy_headers=False,
            timeout_graceful_shutdown=2,
        )
        terminal.show(f"Wearline is at {address}{keys.lasting}", "bold")
        terminal.show(f"Your sites are in {folder.resolve()}. Keep this window open. Ctrl-C stops it.")
        if opens_browser:
            Thread(target=webbrowser.open, args=(f"{address}{keys.once}",), daemon=True).start()
        try:
            with suppress(KeyboardInterrupt):
                uvicorn.Server(config).run([listener])
        finally:
            runs.stop_all()


def _listening(port: int) -> socket.socket:
    try:
        return socket.create_server((LOOPBACK, port))
    except OSError as error:
        raise InputError(
            f"port {port}", f"it can't be used ({error.strerror})", "Leave out --port."
        ) from None
