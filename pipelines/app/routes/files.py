"""The list of sites, and registers coming in and going out."""

from contextlib import suppress
from pathlib import Path

import duckdb
from starlette.datastructures import UploadFile
from starlette.responses import Response

from wearline.pipelines.app.folder import OpenSite
from wearline.pipelines.app.guard import MAX_UPLOAD_BYTES
from wearline.pipelines.app.responses import Visit, changed_meanwhile
from wearline.pipelines.editing import copies, registers
from wearline.pipelines.editing.copies import UNUSED_FOLDER
from wearline.pipelines.faults import DamagedWarehouse
from wearline.pipelines.site import REGISTERS_FOLDER
from wearline.pipelines.site_files import register_files, relative_name
from wearline.pipelines.warehouse.browsing import past_runs
from wearline.pipelines.warehouse.connection import reading
from wearline.reports.app import words
from wearline.transforms.errors import InputError
from wearline.transforms.files.formats import is_lock_file, is_table_file
from wearline.transforms.records.log import Log


def home(visit: Visit) -> Response:
    sites = [(site, _last_run(site)) for site in visit.folder.sites()]
    return visit.page("home.html", folder=visit.folder, sites=sites, most_bytes=MAX_UPLOAD_BYTES)


def _last_run(site: OpenSite) -> object:
    if site.output.warehouse.exists():
        with suppress(DamagedWarehouse, InputError, duckdb.Error), reading(site.output.warehouse) as database:
            return next(past_runs(database).itertuples(), None)
    return None


def new_site(visit: Visit) -> Response:
    first, *others = _uploads(visit)
    site = visit.folder.new_site(*first)
    for name, content in others:
        copies.store(site.path / REGISTERS_FOLDER, name, content)
    return visit.go_to("register", site=site)


def add(visit: Visit) -> Response:
    site, sentences = visit.site, []
    for name, content in _uploads(visit):
        before = site.preview().examined.logs
        path = copies.store(site.path / REGISTERS_FOLDER, name, content)
        is_known = any(site.path / log.table.file == path for log in before)
        sentences.append(words.file_known(path.name) if is_known else _use(site, before, path))
        sentences += [] if is_known else _retire_older(site, path)
    return visit.go_to("register", " ".join(sentences))


def _use(site: OpenSite, before: list[Log], path: Path) -> str:
    with site.editing() as draft:
        registers.use_register(draft, before, path)
    after, file = site.preview().examined.logs, relative_name(draft.site, path)
    return words.file_added(path.name, registers.new_sheets_unread(site.path, before, after, file))


def _retire_older(site: OpenSite, path: Path) -> list[str]:
    older = registers.succeeded_files(site.preview().examined.logs, f"{REGISTERS_FOLDER}/{path.name}")
    return [words.file_succeeded(_put_away(site, site.path / file)[0], rows) for file, rows in older.items()]


def _put_away(site: OpenSite, path: Path) -> tuple[Path, bool]:
    with site.editing() as draft:
        are_answers_lost = registers.stop_using(draft, path)
        return copies.move(path, site.path / UNUSED_FOLDER), are_answers_lost


def _uploads(visit: Visit) -> list[tuple[str, bytes]]:
    """If one is no table, none is kept."""
    files = [each for each in visit.form.getlist("files") if isinstance(each, UploadFile) and each.filename]
    if not files:
        raise InputError("Spreadsheet", "no file was chosen", "Choose one, or drop it on the page.")
    contents = [(str(each.filename), each.file.read()) for each in files]
    return [(copies.register_name(name, content), content) for name, content in contents]


def take_out(visit: Visit) -> Response:
    site = visit.site
    if (path := used_files(site).get(visit.text("file"))) is None:
        raise changed_meanwhile(visit.text("file"))
    return visit.go_to("register", words.file_taken_out(*_put_away(site, path)))


def put_back(visit: Visit) -> Response:
    site = visit.site
    if (path := unused_files(site).get(visit.text("file"))) is None:
        raise changed_meanwhile(visit.text("file"))
    before = site.preview().examined.logs
    if path.parent.name == UNUSED_FOLDER:
        path = copies.move(path, site.path / REGISTERS_FOLDER)
    return visit.go_to("register", _use(site, before, path))


def used_files(site: OpenSite) -> dict[str, Path]:
    with suppress(InputError):
        loaded = site.load()
        return {relative_name(loaded, path): path for path, _ in register_files(loaded)}
    return {}


def unused_files(site: OpenSite) -> dict[str, Path]:
    """Those that were taken out, and any among the registers that the settings pass over."""
    used = set(used_files(site).values())
    return {
        f"{folder}/{path.name}": path
        for folder in (REGISTERS_FOLDER, UNUSED_FOLDER)
        for path in sorted((site.path / folder).glob("*"))
        if is_table_file(path) and not is_lock_file(path) and path not in used and site.folder.holds(path)
    }
