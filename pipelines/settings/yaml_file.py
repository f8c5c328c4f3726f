"""Reads a YAML file within limits, and remembers the line of every key."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import yaml

from wearline.transforms.errors import InputError

MAX_BYTES = 2_000_000
MAX_DEPTH = 60
MAX_VALUES = 500_000

KeyPath = Sequence[str | int]
_PLAIN_VALUES = {
    "null": r"~|null|Null|NULL|",
    "bool": r"true|True|TRUE|false|False|FALSE",
    "int": r"[-+]?(0|[1-9][0-9]*)",
    "float": r"[-+]?(([0-9]+\.[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?|[0-9]+[eE][-+]?[0-9]+)",
    "merge": r"<<",
}


class _Loader(getattr(yaml, "CSafeLoader", yaml.SafeLoader)):  # type: ignore[misc]
    """Leaves `No`, `0047` and `06:00` as text, where YAML 1.1 would make them false, 39 and 360."""

    yaml_implicit_resolvers: dict[Any, Any] = {}  # noqa: RUF012


for _tag, _pattern in _PLAIN_VALUES.items():
    _Loader.add_implicit_resolver(f"tag:yaml.org,2002:{_tag}", re.compile(f"^(?:{_pattern})$"), None)


@dataclass(frozen=True)
class YamlFile:
    path: Path
    content: Any = None
    root: yaml.Node | None = field(default=None, repr=False)

    def place(self, keys: KeyPath) -> str:
        """The file, line and dotted name of a value. Keys that the file lacks are passed over."""
        node, line, name = self.root, None, ""
        for key in keys:
            if isinstance(node, yaml.MappingNode):
                pairs = [pair for pair in node.value if pair[0].value == str(key)]
                if pairs:
                    line, node, name = pairs[-1][0].start_mark.line, pairs[-1][1], f"{name}.{key}"
            elif isinstance(node, yaml.SequenceNode) and isinstance(key, int) and key < len(node.value):
                node = node.value[key]
                line, name = node.start_mark.line, f"{name}[{key + 1}]"
        return str(self.path) if line is None else f"{self.path}, line {line + 1} ({name.lstrip('.')})"


def read_yaml(path: Path) -> YamlFile:
    return parse_yaml(path, text_of(path))


def parse_yaml(path: Path, source: str) -> YamlFile:
    try:
        _check_size(path, source)
        loader = _Loader(source)
        root = loader.get_single_node()
        if root is None:
            return YamlFile(path)
        _check_keys(path, root)
        return YamlFile(path, loader.construct_document(root), root)
    except (yaml.YAMLError, ValueError) as error:
        mark = getattr(error, "problem_mark", None)
        raise InputError(
            f"{path}, line {mark.line + 1}" if mark else str(path),
            f"this is not valid YAML ({getattr(error, 'problem', None) or error})",
            "Indent with spaces, close every bracket, and put quotes round text that holds : # or *.",
        ) from None


def text_of(path: Path) -> str:
    try:
        if path.stat().st_size > MAX_BYTES:
            raise InputError(str(path), f"the file is over {MAX_BYTES:,} bytes", "Split the site in two.")
        raw = path.read_bytes()
        return raw.decode("utf-16" if raw[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig")
    except OSError as error:
        raise InputError(
            str(path), f"it can't be read ({error.strerror})", "Check its permissions."
        ) from None
    except UnicodeDecodeError:
        raise InputError(str(path), "it is not UTF-8 text", "Save it again, choosing UTF-8.") from None


def _check_size(path: Path, source: str) -> None:
    """Count values and depth as they would be with every alias expanded, without expanding any."""
    anchors: dict[str, tuple[int, int]] = {}
    open_nodes: list[list[Any]] = []  # anchor, values before it, deepest level inside it
    values = 0
    for event in yaml.parse(source, _Loader):
        size, depth = 1, 0
        if isinstance(event, yaml.CollectionStartEvent):
            open_nodes.append([event.anchor, values, 0])
        elif isinstance(event, yaml.CollectionEndEvent):
            anchor, before, inside = open_nodes.pop()
            size, depth = 0, inside + 1
            anchors[anchor] = (values - before, depth)
        elif isinstance(event, yaml.AliasEvent):
            is_inside_itself = any(node[0] == event.anchor for node in open_nodes)
            size, depth = (MAX_VALUES, 0) if is_inside_itself else anchors.get(event.anchor or "", (1, 0))
        values += size
        if open_nodes:
            open_nodes[-1][2] = max(open_nodes[-1][2], depth)
        if values > MAX_VALUES or len(open_nodes) + depth > MAX_DEPTH:
            raise InputError(
                f"{path}, line {event.start_mark.line + 1 if event.start_mark else 1}",
                f"with aliases expanded it has over {MAX_VALUES:,} values or {MAX_DEPTH} levels of nesting",
                "Use fewer aliases and less nesting.",
            )


def _check_keys(path: Path, node: yaml.Node) -> None:
    """Refuse a key given twice, since YAML would keep the last without a word."""
    if isinstance(node, yaml.SequenceNode):
        for item in node.value:
            _check_keys(path, item)
    elif isinstance(node, yaml.MappingNode):
        seen = set()
        for key, value in node.value:
            if str(key.value) in seen:
                place = f"{path}, line {key.start_mark.line + 1}"
                raise InputError(place, f"`{key.value}` is given twice", "Join the two, or remove one.")
            seen.add(str(key.value))
            _check_keys(path, value)
