"""The files of one model: those that are named, and those that they include."""

from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from wearline.transforms.errors import InputError
from wearline.transforms.open_psa.elements import MAX_BYTES, Element, read_elements

_ALL_DEFINITIONS = "xpointer(/opsa-mef/*)"


def read_files(paths: Iterable[Path]) -> dict[Path, Element]:
    """Each file's root, less its <xi:include>s. A file is read once, however often it is named."""
    roots: dict[Path, Element] = {}
    waiting, seen = list(paths), set()
    while waiting:
        if (path := waiting.pop(0)).resolve() in seen:
            continue
        seen.add(path.resolve())
        roots[path] = root = read_elements(path)
        if root.tag not in ("opsa-mef", "open-psa"):
            cause = f"it starts with <{root.tag}>, so it is not an Open-PSA model"
            raise InputError(root.place, cause, "Export the tree as Open-PSA MEF.")
        waiting += [_included(child, path.parent) for child in root.children if child.tag == "include"]
        root.children[:] = [child for child in root.children if child.tag != "include"]
    return roots


def with_included(path: Path) -> list[Path]:
    """The file and all that it includes. It is parsed only if it may include some, and never refused."""
    with suppress(InputError, OSError), path.open("rb") as file:
        if b"include" in file.read(MAX_BYTES).replace(b"\0", b""):  # UTF-16 too
            return list(read_files([path]))
    return [path]


def _included(element: Element, folder: Path) -> Path:
    mend = "Remove the <include>, and list the model's files under `file`."
    if element.attributes.get("xpointer", _ALL_DEFINITIONS) != _ALL_DEFINITIONS:
        raise InputError(element.place, "only a whole file can be included", mend)
    href = element.required("href")
    if Path(href).anchor or ".." in Path(href).parts or not (folder / href).is_file():
        raise InputError(element.place, f"there is no file {href} in or under this file's folder", mend)
    return folder / href
