"""Turns a plain function into a route, and gives its answers: a page, a fault, or "go there next"."""

import logging
import secrets
from collections import OrderedDict
from collections.abc import Awaitable, Callable
from dataclasses import dataclass
from functools import cached_property
from http import HTTPStatus
from typing import Any
from urllib.parse import urlsplit

from starlette.concurrency import run_in_threadpool
from starlette.datastructures import URL, FormData
from starlette.requests import Request
from starlette.responses import HTMLResponse, RedirectResponse, Response

from wearline.pipelines.app.folder import OpenSite, SitesFolder
from wearline.pipelines.app.runs import Runs
from wearline.pipelines.faults import explanation
from wearline.reports.app import words
from wearline.reports.app.pages import render, site_link
from wearline.transforms.errors import InputError

_MESSAGES_KEPT = 50
# A message waits here for the page that follows, so that no address can put words on a page.
_messages: OrderedDict[str, str] = OrderedDict()


@dataclass(frozen=True)
class Visit:
    request: Request
    form: FormData

    @property
    def folder(self) -> SitesFolder:
        return self.request.app.state.folder

    @cached_property
    def site(self) -> OpenSite:
        return self.folder.site(self.request.path_params["key"])

    @property
    def runs(self) -> Runs:
        return self.request.app.state.runs

    def start_run(self, *, with_email: bool = False) -> None:
        self.runs.start(self.site.load().path, self.folder.output, with_email=with_email)

    def text(self, name: str) -> str:
        """A field of the form, or else of the address."""
        value = self.form.get(name, self.request.query_params.get(name, ""))
        return value.strip() if isinstance(value, str) else ""

    def whole(self, name: str) -> int | None:
        return int(text) if (text := self.text(name)).isdecimal() and len(text) < 10 else None

    def page(self, template: str, **context: Any) -> Response:
        about = {"site": self.site} if "key" in self.request.path_params else {}
        return HTMLResponse(render(template, message=_messages.get(self.text("said")), **about | context))

    def go_to(self, page: str, message: str = "", site: OpenSite | None = None) -> Response:
        """`page` is one of the site's."""
        return _redirect(site_link((site or self.site).key, page), message)

    def go_back(self, message: str) -> Response:
        return _redirect(self.came_from, message)

    @property
    def came_from(self) -> str:
        """The page that a form names as `back`, or else the one before this. It is always the app's."""
        page = urlsplit(self.text("back") or self.request.headers.get("referer", ""))
        return f"{page.path}?{page.query}" if page.path.startswith("/sites/") else site_link(self.site.key)


def _redirect(address: str, message: str) -> Response:
    url = URL(address).remove_query_params("said")
    if message:
        _messages[token := secrets.token_hex(4)] = message
        url = url.include_query_params(said=token)
        while len(_messages) > _MESSAGES_KEPT:
            _messages.popitem(last=False)
    return RedirectResponse(url, HTTPStatus.SEE_OTHER)


def endpoint(handle: Callable[[Visit], Response]) -> Callable[[Request], Awaitable[Response]]:
    """Whatever goes wrong is told on a page, and the app goes on."""

    async def answer(request: Request) -> Response:
        async with request.form() as form:
            return await run_in_threadpool(answered, Visit(request, form))

    def answered(visit: Visit) -> Response:
        try:
            return handle(visit)
        except Exception as error:
            site = visit.folder.find(visit.request.path_params.get("key"))
            if message := explanation(error):
                return fault_page(message, HTTPStatus.BAD_REQUEST, site)
            logging.getLogger(__name__).exception("Wearline failed on %s", visit.request.url.path)
            return fault_page(words.own_fault(error), HTTPStatus.INTERNAL_SERVER_ERROR, site)

    return answer


def fault_page(message: str, status: int, site: OpenSite | None = None) -> Response:
    return HTMLResponse(render("fault.html", fault=message, site=site), status)


def changed_meanwhile(what: str) -> InputError:
    return InputError(
        what, "it has changed since this page was shown", "Load the page again. Nothing was lost."
    )
