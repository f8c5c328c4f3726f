"""The small records that Wearline keeps between runs, each a JSON file."""

from pathlib import Path
from typing import TypeVar

from pydantic import BaseModel, ValidationError

from wearline.pipelines.publishing.exchange import write_whole

_Record = TypeVar("_Record", bound=BaseModel)


def read_record(path: Path, kind: type[_Record]) -> _Record | None:
    """A damaged record counts as none: at worst a message is repeated, where an error would stop them all."""
    try:
        return kind.model_validate_json(path.read_bytes())
    except (FileNotFoundError, ValidationError):
        return None


def write_record(path: Path, record: BaseModel) -> None:
    """The daemon looks every few seconds, so an unchanged record is not written again."""
    content = record.model_dump_json().encode()
    if not path.exists() or path.read_bytes() != content:
        write_whole(path, content)
