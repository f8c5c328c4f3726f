"""Makes one change to `site.yaml`, on the file as it is at that moment."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import ruamel.yaml
import yaml
from filelock import FileLock

from wearline.pipelines.editing.yaml_text import rewritten
from wearline.pipelines.publishing.exchange import write_whole
from wearline.pipelines.settings.validation import validate
from wearline.pipelines.settings.yaml_file import YamlFile, parse_yaml, text_of
from wearline.pipelines.site import SETTINGS_FILE, Site
from wearline.transforms.errors import InputError

Content = dict[str, Any]


@dataclass(frozen=True)
class Draft:
    """`site` is as it stands, and `content` is what its `site.yaml` is to hold."""

    site: Site
    content: Content

    def entries(self, key: str) -> list[Content]:
        """The entries under a top-level key, as a list to change in place."""
        self.content[key] = as_list(self.content.get(key))
        return self.content[key]


def as_list(written: Any) -> list[Any]:
    """Where a setting takes a list, one item may be written alone."""
    return written if isinstance(written, list) else [] if written is None else [written]


@contextmanager
def editing(folder: Path, lock: Path) -> Iterator[Draft]:
    """Nothing is written unless the outcome is valid, and reads back as it was meant to."""
    path = folder / SETTINGS_FILE
    lock.parent.mkdir(parents=True, exist_ok=True)
    with FileLock(lock):
        source = _source(path)
        file = parse_yaml(path, source)
        draft = Draft(Site(folder, validate(file), file), _copy_of(file.content or {}))
        yield draft
        old = file.content or {}
        # An empty `lines` says that there is no line. Any other empty key says nothing.
        new = {
            key: value
            for key, value in draft.content.items()
            if value not in ([], {}) or key == "lines" or old.get(key) == value
        }
        if new == old:
            return
        validate(YamlFile(Path("That can't be saved"), new))
        text = _rewritten(path, source.replace("\r\n", "\n"), old, new)
        if _source(path) != source:
            raise InputError(str(path), "another program saved it just now", "Make your change again.")
        write_whole(path.resolve(), (text.replace("\n", "\r\n") if "\r\n" in source else text).encode())


def _source(path: Path) -> str:
    return text_of(path) if path.exists() else ""


def _copy_of(value: Any) -> Any:
    """Unlike `deepcopy`, it parts what an alias shares."""
    if isinstance(value, dict):
        return {key: _copy_of(each) for key, each in value.items()}
    return list(map(_copy_of, value)) if isinstance(value, list) else value


def _rewritten(path: Path, source: str, old: Content, new: Content) -> str:
    try:
        text = rewritten(source, old, new)
        if (parse_yaml(path, text).content or {}) == new:
            return text
    except (ruamel.yaml.YAMLError, yaml.YAMLError, InputError, KeyError, ValueError):
        pass
    raise InputError(
        str(path),
        "it is written in a way that can't be changed safely, so it was left as it is",
        "Make this change in a text editor.",
    )
