"""The folder of sites that the app works in. Nothing outside it is read or written."""

from contextlib import AbstractContextManager, suppress
from dataclasses import dataclass
from datetime import date
from functools import lru_cache
from pathlib import Path
from threading import Lock

import pandas as pd

from wearline.pipelines.editing.copies import UNUSED_FOLDER, free_path, safe_name, store
from wearline.pipelines.editing.new_settings import site_yaml
from wearline.pipelines.editing.settings_file import Draft, editing
from wearline.pipelines.inputs.registers import input_paths
from wearline.pipelines.preview import Preview, preview
from wearline.pipelines.publishing.archive import file_hash
from wearline.pipelines.publishing.layout import SiteOutput
from wearline.pipelines.site import REGISTERS_FOLDER, SETTINGS_FILE, Site, is_site_folder, load_site, site_key
from wearline.pipelines.site_files import other_files, register_queries, relative_name
from wearline.transforms.errors import InputError

OUTPUT_FOLDER = "output"
# One large register in memory at a time is enough.
_previewing = Lock()


@dataclass(frozen=True)
class SitesFolder:
    path: Path

    @property
    def output(self) -> Path:
        return self.path / OUTPUT_FOLDER

    @property
    def is_one_site(self) -> bool:
        return is_site_folder(self.path)

    def sites(self) -> list["OpenSite"]:
        paths = [self.path] if self.is_one_site else sorted(self.path.iterdir())
        return [OpenSite(self, path) for path in paths if is_site_folder(path) and self.holds(path)]

    def find(self, key: str | None) -> "OpenSite | None":
        with suppress(OSError):
            return next((site for site in self.sites() if site.key == key), None)
        return None

    def site(self, key: str) -> "OpenSite":
        if site := self.find(key):
            return site
        raise InputError(key, f"there is no such site in {self.path}", "Pick one of your sites.")

    def holds(self, path: Path) -> bool:
        return path.resolve().is_relative_to(self.path)

    def new_site(self, file_name: str, content: bytes) -> "OpenSite":
        if self.is_one_site:
            raise InputError(str(self.path), "it is one site", "Start the app on the folder above it.")
        self.output.mkdir(exist_ok=True)
        name = safe_name(Path(file_name).stem)
        path = free_path(self.path, name)
        path.mkdir()
        store(path / REGISTERS_FOLDER, file_name, content)
        settings = site_yaml(path.name, [{"files": REGISTERS_FOLDER}], None, {})
        (path / SETTINGS_FILE).write_text(settings, encoding="utf-8")
        return OpenSite(self, path)


@dataclass(frozen=True)
class OpenSite:
    folder: SitesFolder
    path: Path

    @property
    def key(self) -> str:
        return site_key(self.path)

    @property
    def name(self) -> str:
        try:
            return self._settings_alone().name
        except InputError:
            return self.key

    @property
    def output(self) -> SiteOutput:
        output = SiteOutput(self.folder.output, self.key)
        self._keep_inside(output.folder, output.state)
        return output

    def load(self) -> Site:
        site = self._settings_alone()
        self._keep_inside(*_inputs(site), self.path / (site.settings.report.templates or ""))
        return site

    def preview(self) -> Preview:
        site = self.load()
        files = _inputs(site)
        # A database is asked again after each run, so that its rows are the report's.
        if register_queries(site) and self.output.warehouse.exists():
            files.append(self.output.warehouse)
        with _previewing:
            return _preview(self.path, tuple(map(_stamp, files)), date.today())

    def editing(self) -> AbstractContextManager[Draft]:
        self.load()
        return editing(self.path, self.output.state / "settings.lock")

    def has_changed_since(self, input_files: pd.DataFrame) -> bool:
        """Whether its files differ from those that a run read. No database is asked."""
        site = self.load()
        now = {relative_name(site, path): _hash(*_stamp(path)) for path in _inputs(site)}
        queried = {relative_name(site, query.snapshot) for query in register_queries(site)}
        then = input_files[~input_files["file"].isin(queried)]
        return now != dict(zip(then["file"], then["sha256"], strict=True))

    def _settings_alone(self) -> Site:
        self._keep_inside(*(self.path / name for name in (SETTINGS_FILE, REGISTERS_FOLDER, UNUSED_FOLDER)))
        return load_site(self.path)

    def _keep_inside(self, *paths: Path) -> None:
        for path in paths:
            if not self.folder.holds(path):
                raise InputError(
                    str(path),
                    f"it is outside {self.folder.path}, and the app keeps to that folder",
                    "Copy it into the site's folder, or run this site with `wearline run`.",
                )


def _inputs(site: Site) -> list[Path]:
    """A pattern that matches nothing stops the reading, which says so."""
    try:
        return input_paths(site)
    except InputError:
        return other_files(site)


def _stamp(path: Path) -> tuple[Path, int, int, int]:
    stat = path.stat()
    return path, stat.st_ino, stat.st_size, stat.st_mtime_ns


@lru_cache(maxsize=1)
def _preview(path: Path, *_what_it_depends_on: object) -> Preview:
    return preview(path)


@lru_cache(maxsize=1024)
def _hash(path: Path, *_what_it_depends_on: object) -> str:
    return file_hash(path)
