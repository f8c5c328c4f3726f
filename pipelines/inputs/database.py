"""Asks a database for a register's rows: read-only, within a time limit, and without showing its URL."""

import math
import os
import re
from contextlib import suppress
from pathlib import Path
from threading import Thread
from typing import Any
from urllib.parse import quote, unquote

import pyarrow as pa
import sqlalchemy

from wearline.pipelines.settings.sql import has_order_by
from wearline.pipelines.site import Site
from wearline.pipelines.site_files import Query
from wearline.transforms.errors import InputError
from wearline.transforms.files.limits import MAX_TEXT_BYTES
from wearline.transforms.files.snapshot import snapshot_of, spelled_rows

_BATCH_ROWS = 5_000
_TIME_TO_CANCEL_S = 2
_READ_ONLY = {"sqlite": "PRAGMA query_only = ON"} | dict.fromkeys(
    ("postgresql", "mysql", "mariadb", "oracle"), "SET TRANSACTION READ ONLY"
)
_POSTGRES_TIMESTAMPS = (1114, 1184)  # The numbers of the types `timestamp` and `timestamptz`.
_DRIVER_PACKAGES = {"psycopg": "psycopg[binary]", "psycopg2": "psycopg2-binary", "MySQLdb": "mysqlclient"}
_SECRET_OPTION = re.compile("pass|pwd|secret|token|key|odbc_connect", re.IGNORECASE)
_URL_FORM = (
    "Write it like postgresql+psycopg2://USER:PASSWORD@HOST/NAME or sqlite:///FILE, "
    "with each @ in the password as %40 and each % as %25."
)


def fetch_snapshot(site: Site, query: Query) -> bytes:
    """The rows as a Parquet file. A thread fetches them, so the limit holds whatever a driver waits for."""
    fetch = _Fetch(site, query)
    fetch.start()
    try:
        fetch.join(query.register.time_limit_s)
        if fetch.is_alive():
            raise fetch.too_slow()
    finally:
        fetch.cancel()
    if fetch.refusal:
        raise fetch.refusal
    return snapshot_of(fetch.batches, is_ordered=has_order_by(fetch.sql))


class _Fetch(Thread):
    """A driver's own error may hold the URL, so it never leaves this thread, even as another's cause."""

    def __init__(self, site: Site, query: Query) -> None:
        super().__init__(daemon=True)
        self.sql = str(query.register.query)
        self.batches: list[pa.Table] = []
        self.refusal: InputError | None = None
        self._site, self._query = site, query
        self._variable = str(query.register.database)
        self._written_url = os.environ.get(self._variable, "").strip()
        self._link: Any = None
        self._is_cancelled = self._is_cut_off = False

    def run(self) -> None:
        try:
            with self._engine().connect() as connection:
                self._link = connection.connection.dbapi_connection
                try:
                    self._read(connection)
                except connection.dialect.loaded_dbapi.Error as error:
                    if connection.dialect.is_disconnect(error, self._link, None):
                        self._is_cut_off = True
                        connection.invalidate()
                    raise
        except InputError as refusal:
            self.refusal = InputError(*refusal.args)
        except Exception as error:
            self.refusal = self._explained(error)

    def cancel(self) -> None:
        """Stop a query that is still running. To cancel is itself a request, which may get no answer."""
        self._is_cancelled = True
        stop = getattr(self._link, "interrupt", None) or getattr(self._link, "cancel", None)

        def try_to_stop() -> None:
            with suppress(Exception):
                stop()  # type: ignore[misc]

        if stop and self.is_alive():
            Thread(target=try_to_stop, daemon=True).start()
            self.join(_TIME_TO_CANCEL_S)

    def too_slow(self) -> InputError:
        limit = f"{self._query.register.time_limit_s:g} s"
        if self._link is None:
            cause = f"the database in {self._variable} did not answer within {limit}"
            return self._refused(
                "database", cause, "Check that it is up, and that no firewall is in the way."
            )
        cause = f"the query on {self._variable} did not finish within {limit}"
        return self._refused("query", cause, "Ask for fewer rows, or raise `time_limit_s`.")

    def _engine(self) -> sqlalchemy.Engine:
        url = self._url()
        try:
            return sqlalchemy.create_engine(url, poolclass=sqlalchemy.NullPool)
        except ImportError as missing:
            module = (missing.name or url.get_driver_name()).partition(".")[0]
            package = _DRIVER_PACKAGES.get(module, module)
            raise self._refused(
                "database",
                f"the driver for {self._variable}, {module}, is not installed or can't be loaded",
                f'Install it beside Wearline with `pip install "{package}"`, or name another in the URL.',
            ) from None
        except sqlalchemy.exc.NoSuchModuleError:
            cause = f"{self._variable} begins with a kind of database or driver that is not installed"
            raise self._refused("database", cause, _URL_FORM) from None

    def _url(self) -> sqlalchemy.URL:
        if not self._written_url:
            cause = f"the environment variable {self._variable} is not set"
            raise self._refused("database", cause, "Set it to the database's URL, wherever Wearline runs.")
        url = _parsed(self._written_url)
        if url and url.get_backend_name() == "sqlite":
            return self._read_only_file(url)
        # Part of a password with a bare @ would be taken for the host, and sent to a name server.
        if url is None or "@" in f"{url.host}{url.database}":
            raise self._refused("database", f"{self._variable} does not hold a database URL", _URL_FORM)
        if url.get_backend_name() == "postgresql" and url.get_driver_name().startswith("psycopg"):
            limit = {"connect_timeout": str(math.ceil(self._query.register.time_limit_s) + 1)}
            return url.set(query=limit | dict(url.query))
        return url

    def _read_only_file(self, url: sqlalchemy.URL) -> sqlalchemy.URL:
        name = url.database or ""
        path = self._site.folder / (unquote(name.removeprefix("file:")) if "uri" in url.query else name)
        if not path.is_file():
            cause = f"the SQLite file that {self._variable} names is not there"
            mend = "A full path follows sqlite:/// as it is. Any other starts from the site's folder."
            raise self._refused("database", cause, mend)
        return url.set(database=_sqlite_uri(path), query={**url.query, "mode": "ro", "uri": "true"})

    def _read(self, connection: sqlalchemy.Connection) -> None:
        """The transaction is never committed, which is the only guard where it can't be made read-only."""
        if read_only := _READ_ONLY.get(connection.dialect.name):
            connection.exec_driver_sql(read_only)
        if connection.dialect.name == "postgresql":
            # The server then gives up by itself, even if this process is killed.
            limit_ms = math.ceil((self._query.register.time_limit_s + _TIME_TO_CANCEL_S) * 1000)
            connection.exec_driver_sql(f"SET LOCAL statement_timeout = {limit_ms}")
            connection.exec_driver_sql("SET LOCAL cursor_tuple_fraction = 1")
        cursor = _cursor(self._link, connection.dialect)
        cursor.execute(self.sql.rstrip("; \t\r\n"))
        size = 0
        while not self._is_cancelled:
            rows = cursor.fetchmany(_BATCH_ROWS)
            self.batches.append(spelled_rows([column[0] for column in cursor.description], rows))
            if not rows:
                break
            if (size := size + self.batches[-1].nbytes) > MAX_TEXT_BYTES:
                cause = f"the rows are over the limit of {MAX_TEXT_BYTES:,} bytes"
                raise self._refused("query", cause, "Ask for fewer rows or columns.")

    def _explained(self, error: Exception) -> InputError:
        said = str(getattr(error, "orig", None) or error).strip() or type(error).__name__
        secrets = _secrets_of(self._written_url)
        if self._link is None or self._is_cut_off:
            said = _without(said, secrets + _address_of(self._written_url))
            cause = f"the database in {self._variable} can't be reached ({said})"
            return self._refused(
                "database", cause, "Check that it is up, and the address and login in the URL."
            )
        cause = f"the database in {self._variable} refused the query ({_without(said, secrets)})"
        return self._refused(
            "query", cause, "Try it in the database's own tool, as the same user. It may only read."
        )

    def _refused(self, key: str, cause: str, mend: str) -> InputError:
        return self._site.refusal(("registers", self._query.number, key), cause, mend)


def _cursor(link: Any, dialect: sqlalchemy.Dialect) -> Any:
    """The driver's own cursor gives plain tuples, which SQLAlchemy would take as long again to wrap."""
    if not dialect.driver.startswith("psycopg"):
        return link.cursor()
    cursor = link.cursor("wearline")  # With no name, it takes in every row before it gives the first.
    if dialect.driver == "psycopg2":
        # The server sends these as ISO text. To parse them and spell them again would take most of the time.
        types = dialect.loaded_dbapi.extensions
        types.register_type(types.new_type(_POSTGRES_TIMESTAMPS, "as sent", types.UNICODE), cursor)
    return cursor


def _parsed(written_url: str) -> sqlalchemy.URL | None:
    try:
        return sqlalchemy.make_url(written_url)
    except (sqlalchemy.exc.ArgumentError, ValueError):
        return None


def _sqlite_uri(path: Path) -> str:
    """Unlike `as_uri`, it leaves a Windows share's server in the path, where SQLite wants it."""
    full = path.absolute().as_posix()
    return f"file://{'' if full.startswith('/') else '/'}{quote(full, safe='/:')}"


def _secrets_of(written_url: str) -> list[str]:
    """Patterns for the URL and its password, which may also be an option or inside an ODBC string."""
    secrets = [written_url]
    if url := _parsed(written_url):
        options = [
            value
            for key, values in url.normalized_query.items()
            if _SECRET_OPTION.search(key)
            for value in values
        ]
        inner = [
            found for value in options for found in re.findall(r"(?i)(?:pwd|password)=\{?([^;}]+)", value)
        ]
        secrets += [url.password or "", *options, *inner]
    spellings = {
        spelling for secret in secrets for spelling in (secret, quote(secret, safe=""), repr(secret)[1:-1])
    }
    return [re.escape(spelling) for spelling in sorted(filter(None, spellings), key=len, reverse=True)]


def _address_of(written_url: str) -> list[str]:
    """Patterns for the URL's other parts, which drivers quote when they can't connect."""
    parts = set(re.split(r"[:/@?&=;]+", unquote(re.sub(r"^.*?://|[?&]\w+=", "/", written_url)))) - {""}
    return [rf"(?<!\w){re.escape(part)}(?!\w)" for part in sorted(parts, key=len, reverse=True)]


def _without(message: str, patterns: list[str]) -> str:
    """The first line of a driver's message, with whatever matches starred out."""
    return " ".join(re.sub("|".join(patterns), "***", message).splitlines()[0].split()).rstrip(".")
