"""Fixtures for the app: a served folder, a client that uses its forms, and a register in doubt."""

import html
import re
import socket
from datetime import datetime, timedelta
from threading import Thread

import pytest
import requests
import uvicorn

from wearline.pipelines.app.guard import Guard, Keys
from wearline.pipelines.app.runs import Runs
from wearline.pipelines.app.server import build_app


@pytest.fixture(scope="session")
def doubtful():
    """Stops three days apart. Two columns may name the machine, and a callout may or may not be a failure.

    Of each five rows, two are breakdowns of 2 h, two are callouts of 1 h, and one is a service of 4 h.
    """

    def text(rows=range(60)):
        kinds = ["Breakdown,2,Belt torn", "Preventive,4,Service", "Callout,1,Pump leaking"]
        lines = ["Date,Machine,Equipment,Type,Downtime hours,Remark"]
        for row in rows:
            began = datetime(2024, 1, 13, 6 + row % 12) + timedelta(days=3 * row)
            lines.append(
                f"{began:%Y-%m-%d %H:%M},CV-0{row % 3},EQ-{row % 4},{kinds[(0, 1, 2, 0, 2)[row % 5]]}"
            )
        return "\n".join([*lines, ""])

    return text


class Client(requests.Session):
    """A browser with no script. `site` is the address of the site that it last made."""

    def __init__(self, url, folder, keys):
        super().__init__()
        self.url, self.folder, self.keys, self.site, self.trust_env = url, folder, keys, None, False
        self.headers["Origin"] = url
        self.get(f"{url}/?key={keys.lasting}")

    def drop(self, name, content, to=None):
        page = self.post(f"{to or self.url}/add", files={"files": (name, content)})
        if page.ok:
            self.site = page.url.rpartition("/")[0]
            self.headers["Referer"] = f"{self.site}/register"
        return page

    def send_form(self, action, **fields):
        return self.post(f"{self.site}/{action}", data=fields)

    def choose(self, label):
        choices = re.findall(r'name="choice" value="(\w+)">(.*?)</span>', self.page("register").text, re.S)
        return self.send_form("answer", choice=next(mark for mark, text in choices if label in text))

    def page(self, path, **query):
        return self.get(f"{self.site}/{path}", params=query)

    @staticmethod
    def tiles(page):
        found = re.findall(r'<dt>(.*?)</dt><dd class="value">(.*?)</dd><dd class="remark">(.*?)<', page.text)
        return {label: f"{value} {remark}" for label, value, remark in found}

    @staticmethod
    def said(page):
        return html.unescape(re.search(r'<p class="(?:said|fault)">(.*?)</p>', page.text, re.S)[1])

    @staticmethod
    def fields(page):
        found = re.findall(r'<input type="hidden" name="(.*?)" value="(.*?)">', page.text, re.S)
        return {name: html.unescape(value) for name, value in found}


@pytest.fixture
def client(tmp_path):
    folder, keys, runs = tmp_path.resolve() / "sites", Keys(), Runs()
    folder.mkdir()
    with socket.create_server(("127.0.0.1", 0)) as listener:
        port = listener.getsockname()[1]
        app = Guard(build_app(folder, runs), keys, port)
        server = uvicorn.Server(uvicorn.Config(app, log_config=None, lifespan="off", ws="none"))
        serving = Thread(target=server.run, args=([listener],))
        serving.start()
        try:
            with Client(f"http://127.0.0.1:{port}", folder, keys) as session:
                yield session
        finally:
            runs.stop_all()
            server.should_exit = server.force_exit = True
            serving.join()
