"""Rewrites YAML to hold other content, keeping its comments, its order and the style of what stays."""

import io
from collections.abc import Iterator
from dataclasses import dataclass
from difflib import SequenceMatcher
from itertools import zip_longest
from typing import Any

import yaml
from ruamel.yaml import YAML
from ruamel.yaml.comments import CommentedMap, CommentedSeq
from ruamel.yaml.scalarstring import DoubleQuotedScalarString
from ruamel.yaml.util import load_yaml_guess_indent


@dataclass(frozen=True)
class _Line:
    above: list[str]
    settings: str
    beside: str


def rewritten(source: str, old: dict[str, Any], new: dict[str, Any]) -> str:
    """`old` is what `source` holds, as Wearline reads it. Only what differs from it is touched.

    ruamel is given no comments. It drops those of a value that goes, and garbles some that follow a `}`.
    """
    lines, below = _lines_of(source)
    bare = "".join(f"{line.settings}\n" for line in lines)
    _, indent, dash_offset = load_yaml_guess_indent(bare) if old else (None, None, None)
    if dash_offset is None:
        indent, dash_offset = 4, 2
    editor, text = YAML(), io.StringIO()
    editor.preserve_quotes, editor.width = True, 1 << 30
    editor.indent(mapping=2, sequence=indent, offset=dash_offset)
    if new:
        editor.dump(_updated(editor.load(bare) if old else CommentedMap(), old, new), text)
    return "".join(f"{line}\n" for line in _with_comments(lines, below, text.getvalue().splitlines()))


def _updated(node: Any, old: Any, new: Any) -> Any:
    if old == new:
        return node
    if isinstance(old, dict) and isinstance(new, dict):
        # What an anchor names is shared, and must change only here.
        node = _unshared(node) if node.yaml_anchor() or node.merge else node
        written = {str(key): key for key in node}
        for key in old.keys() - new.keys():
            del node[written[str(key)]]
        for key, value in new.items():
            own = written.get(str(key))
            if own is None:
                node[_styled(key)] = _styled(value)
            elif old[key] != value:
                node[own] = _updated(node[own], old[key], value)
        return node
    if isinstance(old, list) and isinstance(new, list) and old:
        return _updated_list(CommentedSeq(node) if node.yaml_anchor() else node, old, new)
    return _styled(new)


def _updated_list(node: CommentedSeq, old: list[Any], new: list[Any]) -> CommentedSeq:
    matcher = SequenceMatcher(None, list(map(repr, old)), list(map(repr, new)), autojunk=False)
    for _, start, stop, new_start, new_stop in reversed(matcher.get_opcodes()):
        paired = min(stop - start, new_stop - new_start)
        for place in reversed(range(start + paired, stop)):
            del node[place]
        for value in reversed(new[new_start + paired : new_stop]):
            node.insert(start + paired, _styled(value))
        for step in range(paired):
            if old[start + step] != new[new_start + step]:
                node[start + step] = _updated(node[start + step], old[start + step], new[new_start + step])
    return node


def _unshared(node: CommentedMap) -> CommentedMap:
    def copied(value: Any) -> Any:
        if isinstance(value, CommentedMap):
            return _unshared(value)
        return CommentedSeq(map(copied, value)) if isinstance(value, CommentedSeq) else value

    return CommentedMap((key, copied(value)) for key, value in node.items())


def _styled(value: Any) -> Any:
    """A list of plain values goes on one line, and text that might be read as something else in quotes."""
    if isinstance(value, dict):
        return CommentedMap((_styled(key), _styled(each)) for key, each in value.items())
    if isinstance(value, list):
        items = CommentedSeq(map(_styled, value))
        if not any(isinstance(each, dict | list) for each in value):
            items.fa.set_flow_style()
        return items
    if isinstance(value, str) and not (
        value[:1].isalpha() and value.isprintable() and not {*":?"} & {*value}
    ):
        return DoubleQuotedScalarString(value)
    return value


def _lines_of(source: str) -> tuple[list[_Line], list[str]]:
    """The lines that hold settings, and the comments below the last. A `#` in a value is no comment."""
    value_ends: dict[int, int] = {}
    for token in yaml.scan(source):
        if isinstance(token, yaml.ScalarToken):
            value_ends |= dict.fromkeys(range(token.start_mark.line, token.end_mark.line), len(source))
            value_ends[token.end_mark.line] = token.end_mark.column
    lines: list[_Line] = []
    above: list[str] = []
    for number, text in enumerate(source.splitlines()):
        start = text.find("#", value_ends.get(number, 0))
        settings = text if start < 0 else text[:start].rstrip()
        if settings.strip() or value_ends.get(number):
            lines.append(_Line(above, settings, text[len(settings) :]))
            above = []
        else:
            above.append(text)
    return lines, above


def _with_comments(old: list[_Line], below: list[str], new: list[str]) -> Iterator[str]:
    """A comment stays by its line, or by the line that takes its place, or else stands alone."""
    matcher = SequenceMatcher(None, [line.settings for line in old], new, autojunk=False)
    for _, start, stop, new_start, new_stop in matcher.get_opcodes():
        for line, settings in zip_longest(old[start:stop], new[new_start:new_stop]):
            if line is None:
                # A new top-level key goes at the very end, so that it parts no comment from its block.
                if stop == len(old) and not settings.startswith((" ", "-")):
                    yield from below
                    below = []
                yield settings
                continue
            yield from line.above
            if settings is not None:
                yield settings + line.beside
            elif line.beside:
                yield line.settings[: -len(line.settings.lstrip())] + line.beside.lstrip()
    yield from below
