"""Rewrites YAML to hold other content, keeping its comments, its order and the style of what stays."""

import io
from collections import Counter, defaultdict
from difflib import SequenceMatcher
from typing import Any

import yaml
from ruamel.yaml import YAML
from ruamel.yaml.comments import CommentedMap, CommentedSeq
from ruamel.yaml.scalarstring import DoubleQuotedScalarString
from ruamel.yaml.util import load_yaml_guess_indent


def rewritten(source: str, old: dict[str, Any], new: dict[str, Any]) -> str:
    """`old` is what `source` holds, as Wearline reads it. Only what differs from it is touched."""
    _, indent, dash_offset = load_yaml_guess_indent(source) if old else (None, None, None)
    editor = YAML()
    editor.preserve_quotes, editor.width = True, 1 << 30
    if dash_offset is None:
        indent, dash_offset = 4, 2
    editor.indent(mapping=2, sequence=indent, offset=dash_offset)
    text = io.StringIO()
    if new:
        editor.dump(_updated(editor.load(source) if old else CommentedMap(), old, new), text)
    return _with_comments_of(source, text.getvalue())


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


def _with_comments_of(source: str, text: str) -> str:
    """ruamel ties a comment to the value before it, and drops it with that value. This puts it back."""
    comments = _comments(source)
    lost = Counter(comments.values()) - Counter(_comments(text).values())
    old_lines, lines = source.split("\n"), text.removesuffix("\n").split("\n") if text else []
    for kind, start, stop, new_start, _ in reversed(
        SequenceMatcher(None, old_lines, lines, False).get_opcodes()
    ):
        for number in reversed(range(start, stop)) if kind != "equal" else ():
            if lost[comment := comments.get(number, "")]:
                lost[comment] -= 1
                line = old_lines[number]
                lines.insert(new_start, line[: len(line) - len(line.lstrip())] + comment)
    return "\n".join([*lines, ""])


def _comments(text: str) -> dict[int, str]:
    """By line number. A comment starts at a `#` that is in no value."""
    in_values = defaultdict(list)
    for token in yaml.scan(text):
        if isinstance(token, yaml.ScalarToken):
            for number in range(token.start_mark.line, token.end_mark.line + 1):
                in_values[number].append(
                    token.end_mark.column if number == token.end_mark.line else len(text)
                )
    found = {}
    for number, line in enumerate(text.split("\n")):
        if (start := line.find("#", max(in_values[number], default=0))) >= 0:
            found[number] = line[start:].rstrip()
    return found
