"""Lets only this user's browser drive the app."""

import secrets
from http import HTTPStatus

from starlette.datastructures import MutableHeaders
from starlette.requests import Request
from starlette.responses import RedirectResponse, Response
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from wearline.pipelines.app.responses import fault_page
from wearline.reports.app import words
from wearline.transforms.files.limits import MAX_WORKBOOK_BYTES

MAX_UPLOAD_BYTES = MAX_WORKBOOK_BYTES
_HEADERS = {
    "Content-Security-Policy": (
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; "
        "frame-src 'self'; form-action 'self'; frame-ancestors 'none'; base-uri 'none'"
    ),
    "Cache-Control": "no-store",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
}


class Keys:
    """A key in the opening address is traded for the cookie.

    Other users of a computer can read a browser's command line, so the key that goes there works only once.
    """

    def __init__(self) -> None:
        self.lasting, self.cookie = secrets.token_urlsafe(24), secrets.token_urlsafe(24)
        self.once: str | None = secrets.token_urlsafe(24)

    def opens(self, key: str) -> bool:
        if self.once and _is_same(key, self.once):
            self.once = None
            return True
        return _is_same(key, self.lasting)


def _is_same(given: str, secret: str) -> bool:
    return secrets.compare_digest(given.encode(), secret.encode())


class Guard:
    def __init__(self, app: ASGIApp, keys: Keys, port: int) -> None:
        self._app, self._keys = app, keys
        self._hosts = {f"127.0.0.1:{port}", f"localhost:{port}"}
        # Browsers share cookies between ports, so two apps need two names.
        self._cookie = f"wearline-{port}"

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                headers = MutableHeaders(scope=message)
                for name, value in _HEADERS.items():
                    headers.setdefault(name, value)
            await send(message)

        if scope["type"] == "http":
            await (self._own_answer(Request(scope)) or self._app)(scope, receive, send_with_headers)

    def _own_answer(self, request: Request) -> Response | None:
        host, is_reading = request.headers.get("host"), request.method in ("GET", "HEAD")
        origin = request.headers.get("origin")
        # A browser names the origin of every form that it sends, but not of a page that it opens.
        is_own_origin = origin == f"http://{host}" or (origin is None and is_reading)
        if host not in self._hosts or not is_own_origin:
            return fault_page(words.FROM_ELSEWHERE, HTTPStatus.FORBIDDEN)
        if is_reading and request.url.path.startswith("/static/"):
            return None
        if is_reading and self._keys.opens(request.query_params.get("key", "")):
            opening = RedirectResponse("/", HTTPStatus.SEE_OTHER)
            opening.set_cookie(self._cookie, self._keys.cookie, httponly=True, samesite="lax")
            return opening
        if not _is_same(request.cookies.get(self._cookie, ""), self._keys.cookie):
            return fault_page(words.NO_KEY, HTTPStatus.FORBIDDEN)
        length = request.headers.get("content-length", "")
        # The server reads no more than the stated length, so a body with none has no limit.
        is_stated = length.isdecimal() and "transfer-encoding" not in request.headers
        if not is_reading and not (is_stated and int(length) <= MAX_UPLOAD_BYTES):
            return fault_page(words.too_large(MAX_UPLOAD_BYTES), HTTPStatus.REQUEST_ENTITY_TOO_LARGE)
        return None
