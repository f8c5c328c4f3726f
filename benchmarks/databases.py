"""A million rows from a database, against the same rows from CSV.

The register is saved as CSV and in SQLite. If BENCHMARK_POSTGRES_URL is set, it is also saved with typed
columns in that PostgreSQL, in a table `wearline_benchmark` that is dropped afterwards. No query has an
ORDER BY, so Wearline sorts the rows too. The sources take turns, so that a busy machine slows them alike.
Reading and cleaning is the best of three, and the whole run is timed once.
"""

import os
import sqlite3
import sys
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager
from functools import partial
from pathlib import Path

import sqlalchemy
from measure import best_seconds, process_cost, show
from registers import simulated_register

from wearline.pipelines.site import load_site
from wearline.pipelines.steps.intake import events, raw_rows

ROWS, REPEATS, TABLE = 1_000_000, 3, "wearline_benchmark"
POSTGRES_VARIABLE = "BENCHMARK_POSTGRES_URL"
POSTGRES_COLUMNS = """
    "Equipment" text, "Start" timestamp, "End" timestamp, "Type" text, "Description" text, "Cost" numeric
"""


def site_on(variable: str, folder: Path) -> Path:
    folder.mkdir()
    (folder / "site.yaml").write_text(f"registers: {{database: {variable}, query: SELECT * FROM {TABLE}}}")
    return folder


@contextmanager
def in_postgres(csv: Path) -> Iterator[None]:
    """COPY is sent as psycopg2 does it."""
    engine = sqlalchemy.create_engine(os.environ[POSTGRES_VARIABLE])
    with engine.begin() as connection, csv.open() as rows:
        connection.exec_driver_sql(f"CREATE TABLE {TABLE} ({POSTGRES_COLUMNS})")
        connection.connection.cursor().copy_expert(f"COPY {TABLE} FROM STDIN CSV HEADER", rows)
    try:
        yield
    finally:
        with engine.begin() as connection:
            connection.exec_driver_sql(f"DROP TABLE {TABLE}")


def read_and_clean(path: Path) -> None:
    site = load_site(path)
    assert len(events(site, raw_rows(site, {}))["register_rows"]) == ROWS


def compare(what: str, seconds: dict[str, float]) -> None:
    for source, taken in seconds.items():
        show(f"{what}, from {source}, s", taken)
        if source != "CSV":
            show("  times as long as from CSV", taken / seconds["CSV"], at_most=2)


def main() -> None:
    register = simulated_register(ROWS)
    with ExitStack() as held:
        folder = Path(held.enter_context(tempfile.TemporaryDirectory()))
        register.to_csv(folder / "stops.csv", index=False)
        with closing(sqlite3.connect(folder / "stops.db")) as database:
            register.to_sql(TABLE, database, index=False)
        os.environ["BENCHMARK_SQLITE_URL"] = f"sqlite:///{folder / 'stops.db'}"
        sites = {"CSV": folder / "stops.csv", "SQLite": site_on("BENCHMARK_SQLITE_URL", folder / "sqlite")}
        if POSTGRES_VARIABLE in os.environ:
            held.enter_context(in_postgres(folder / "stops.csv"))
            sites["PostgreSQL"] = site_on(POSTGRES_VARIABLE, folder / "postgres")
        turns = [
            {source: best_seconds(partial(read_and_clean, path), 1) for source, path in sites.items()}
            for _ in range(REPEATS)
        ]
        compare(
            "A million rows read and cleaned",
            {source: min(turn[source] for turn in turns) for source in sites},
        )
        run = [Path(sys.executable).with_name("wearline"), "run", "--out", folder / "output"]
        compare("The whole run", {source: process_cost([*run, path])[0] for source, path in sites.items()})


if __name__ == "__main__":
    main()
