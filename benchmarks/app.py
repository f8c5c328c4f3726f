"""The app's answers, timed by a client on loopback, against a process that only imports the dependencies.

One site has 5,000 simulated rows, on which a role and a kind are changed back and forth. Another has a
million, whose pages of rows are each asked for once. Every figure is the slowest of its kind.
"""

import re
import subprocess
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import requests
from measure import show
from pipeline import IMPORTS, WEARLINE, python_s
from registers import simulated_register


def seconds(ask: Callable[[], requests.Response], must_show: str) -> float:
    began = time.perf_counter()
    page = ask()
    if not page.ok or must_show not in page.text:
        raise SystemExit(f"{page.url} does not show {must_show}")
    return time.perf_counter() - began


def answer_seconds(client: requests.Session, site: str) -> list[float]:
    client.headers["Referer"] = f"{site}/register"
    value = re.findall(r'name="value" value="(\w+)"', client.get(f"{site}/register").text)[1]
    changes = [("kinds", {"value": value, "kind": kind}) for kind in ("failure", "other", "planned")]
    changes += [("role", {"header": "Cost", "role": role}) for role in ("", "cost")]
    return [
        seconds(
            lambda to=to, fields=fields: client.post(
                f"{site}/{to}", {"layout": "registers/log.csv"} | fields
            ),
            "MTBF",
        )
        for to, fields in changes
    ]


def row_seconds(client: requests.Session, site: str) -> list[float]:
    overview = client.get(f"{site}/").text.replace("&amp;", "&")
    firsts = [
        re.findall(rf'rows\?({kind}=.*?)"', overview)[0] for kind in ("action", "problem", "machine", "month")
    ]
    queries = [*firsts, "order=longest", "order=costliest&page=5000"]
    return [
        seconds(lambda query=query: client.get(f"{site}/rows?{query}"), "/row?file=") for query in queries
    ]


def main() -> None:
    imports_s = python_s(IMPORTS)
    with tempfile.TemporaryDirectory() as name, requests.Session() as client:
        folder = Path(name)
        for site, rows in (("small", 5_000), ("large", 1_000_000)):
            (folder / site / "registers").mkdir(parents=True)
            simulated_register(rows).to_csv(folder / site / "registers/log.csv", index=False)
        subprocess.run([WEARLINE, "run", "large", "--no-pdf"], cwd=folder, check=True, capture_output=True)
        with subprocess.Popen(
            [WEARLINE, "app", folder, "--no-browser"], stdout=subprocess.PIPE, text=True
        ) as app:
            try:
                opening = app.stdout.readline().split()[-1]
                client.trust_env = False
                origin = client.headers["Origin"] = client.get(opening).url.rstrip("/")
                answers = answer_seconds(client, f"{origin}/sites/small")
                pages = row_seconds(client, f"{origin}/sites/large")
                opening_s = seconds(lambda: client.get(f"{origin}/sites/large/register"), "MTBF")
            finally:
                app.terminate()
    show("The imports: seconds", imports_s)
    show(
        "5,000 rows, a changed answer to new figures: over the imports",
        max(answers) / imports_s,
        at_most=1 / 3,
    )
    show("A million rows, a page of them: over the imports", max(pages) / imports_s, at_most=1 / 3)
    show("A million rows, the register read afresh: over the imports", opening_s / imports_s)


if __name__ == "__main__":
    main()
