"""A site: a folder with its settings, or one register file with the defaults."""

from dataclasses import dataclass, field
from datetime import date
from pathlib import Path

from wearline.pipelines.settings.root import Settings
from wearline.pipelines.settings.validation import validate
from wearline.pipelines.settings.yaml_file import KeyPath, YamlFile, read_yaml
from wearline.transforms.errors import InputError

SETTINGS_FILE = "site.yaml"
REGISTERS_FOLDER = "registers"


@dataclass(frozen=True)
class Site:
    """`path` is the site's folder, or its one register. Everything after the day `as_of` is ignored.

    `snapshots` holds the rows of each query once it has been asked, by the path under which they are kept.
    """

    path: Path
    settings: Settings
    settings_file: YamlFile
    as_of: date | None = None
    snapshots: dict[Path, bytes] = field(default_factory=dict, init=False, repr=False, compare=False)

    @property
    def folder(self) -> Path:
        """Where the settings' paths start from."""
        return self.path.parent if self.path.is_file() else self.path

    @property
    def key(self) -> str:
        return site_key(self.path)

    @property
    def name(self) -> str:
        return self.settings.name or self.key

    def refusal(self, keys: KeyPath, cause: str, mend: str) -> InputError:
        """An error that points at a setting's line."""
        return InputError(self.settings_file.place(keys), cause, mend)

    def file(self, keys: KeyPath, name: str) -> Path:
        """The file that the setting at `keys` names."""
        path = self.folder / name
        if not path.is_file():
            raise self.refusal(keys, f"there is no file {name}", f"Paths start from {self.folder}.")
        return path


def site_key(path: Path) -> str:
    """The name of the site's partition, and of its folder in the output."""
    return (path.stem if path.is_file() else path.name).strip(". ") or "site"


def is_site_folder(path: Path) -> bool:
    """False for a folder that can't be read, so that one `lost+found` doesn't stop the sites beside it."""
    try:
        return (path / SETTINGS_FILE).is_file() or (path / REGISTERS_FOLDER).is_dir()
    except OSError:
        return False


def unreadable_folders(path: Path) -> list[Path]:
    """What `find_sites` passes over in a folder of sites, though it might be a site."""
    try:
        inner = [] if is_site_folder(path) else sorted(path.iterdir())
    except OSError:
        return []
    return [folder for folder in inner if not _can_be_entered(folder)]


def _can_be_entered(folder: Path) -> bool:
    try:
        (folder / SETTINGS_FILE).stat()
    except (FileNotFoundError, NotADirectoryError):
        return True
    except OSError:
        return False
    return True


def find_sites(path: Path) -> list[Path]:
    """The sites at a path: one register file, a site folder, or a folder of sites."""
    path = path.resolve()
    if path.is_file() and path.name == SETTINGS_FILE:
        return [path.parent]
    if path.is_file() or is_site_folder(path):
        return [path]
    if not path.is_dir():
        raise InputError(str(path), "there is no such file or folder", "Check the spelling of the path.")
    if sites := sorted(inner for inner in path.iterdir() if is_site_folder(inner)):
        return sites
    raise InputError(
        str(path),
        f"this folder has no {SETTINGS_FILE}, no {REGISTERS_FOLDER} folder, and no folders that have them",
        f"Name one register file, or move the registers into {path / REGISTERS_FOLDER}.",
    )


def load_site(path: Path, as_of: date | None = None) -> Site:
    settings_path = path / SETTINGS_FILE
    file = read_yaml(settings_path) if settings_path.is_file() else YamlFile(Path(SETTINGS_FILE))
    return Site(path, validate(file), file, as_of)
