"""Writes the reference pages of the docs from the code. A test fails when they are out of date."""

import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any, Literal, get_args, get_origin

import typer.main
from pydantic import BaseModel
from pydantic.fields import FieldInfo

from wearline.pipelines.cli import app
from wearline.pipelines.settings.root import Settings
from wearline.pipelines.settings.validation import sections_in
from wearline.pipelines.step import all_steps
from wearline.pipelines.tables.runs import BOOKKEEPING_TABLES
from wearline.pipelines.tables.schema import Table

DOCS = Path(__file__).resolve().parents[1] / "docs"
_GENERATED = "<!-- Written from the code by `make docs`. -->"


def pages() -> dict[str, str]:
    parts = {"settings.md": _settings(), "tables.md": _tables(), "commands.md": _commands()}
    return {name: "\n\n".join([_GENERATED, *blocks]) + "\n" for name, blocks in parts.items()}


def _grid(headers: list[str], rows: list[list[str]]) -> str:
    lines = [headers, ["---"] * len(headers), *rows]
    return "\n".join("| " + " | ".join(cell.replace("|", "\\|") for cell in line) + " |" for line in lines)


def _settings() -> Iterator[str]:
    yield "# `site.yaml`"
    yield (
        "Every top-level key is optional, and paths start from the site's folder. An unknown key is "
        "refused with its line and the nearest known key. [Registers](registers.md), [operating "
        "time](operating-time.md), [systems](systems.md) and [fault trees](fault-trees.md) show the keys "
        "at work."
    )
    yield from _section(Settings, "", set())


def _section(section: type[BaseModel], path: str, shown: set[type[BaseModel]]) -> Iterator[str]:
    shown.add(section)
    fields = {field.alias or name: field for name, field in section.model_fields.items()}
    yield f"## `{path}`" if path else "## The top level"
    rows = [[f"`{key}`", _default(field), _meaning(field)] for key, field in fields.items()]
    yield _grid(["key", "default", "meaning"], rows)
    for key, field in fields.items():
        for inner in sections_in(field.annotation):
            if inner not in shown:
                yield from _section(inner, f"{path}.{key}".lstrip("."), shown)


def _default(field: FieldInfo) -> str:
    if field.is_required():
        return "required"
    default = field.get_default(call_default_factory=True)
    return (
        "" if default in (None, [], {}, ()) or isinstance(default, BaseModel) else f"`{json.dumps(default)}`"
    )


def _meaning(field: FieldInfo) -> str:
    return _with_choices(field.description or "", list(_choices(field.annotation)))


def _choices(annotation: Any) -> Iterator[str]:
    for argument in get_args(annotation):
        yield from [argument] if get_origin(annotation) is Literal else _choices(argument)


def _with_choices(text: str, choices: list[str]) -> str:
    is_said = all(f"`{choice}`" in text for choice in choices)
    return text if is_said else f"{text} One of {', '.join(f'`{choice}`' for choice in choices)}."


def _tables() -> Iterator[str]:
    yield "# Tables"
    yield (
        "Every table exists in every [warehouse](warehouse.md), and holds the latest run. Times are hours, "
        "rates are per hour, and what the data can't support is null."
    )
    stages: dict[str, list[Table]] = {}
    for step in all_steps():
        stages.setdefault(step.stage, []).extend(step.tables)
    stages["runs"] = list(BOOKKEEPING_TABLES)
    links = {stage: ", ".join(f"[{t.name}](#{t.name})" for t in tables) for stage, tables in stages.items()}
    yield _grid(["stage", "tables"], [list(row) for row in links.items()])
    for table in (table for tables in stages.values() for table in tables):
        yield f"## {table.name}"
        yield table.comment + (" Earlier runs' rows are not kept." if table.is_detail else "")
        rows = [[f"`{c.name}`", c.sql_type, _with_choices(c.comment, list(c.values))] for c in table.columns]
        yield _grid(["column", "type", "meaning"], rows)


def _commands() -> Iterator[str]:
    yield "# Commands"
    yield (
        "A command exits 0 on success; 2 on input that you must mend, with one message that names the place, "
        "the cause and the mend; and 1 otherwise."
    )
    group: Any = typer.main.get_command(app)
    for name, command in group.commands.items():
        yield f"## `wearline {name}`"
        yield command.help
        rows = [
            [
                f"`{each.opts[0] if each.param_type_name == 'option' else each.name.upper()}`",
                "required" if each.required else f"`{each.default}`" if each.default else "",
                each.help or "",
            ]
            for each in command.params
        ]
        yield _grid(["argument", "default", "meaning"], rows)


if __name__ == "__main__":
    for file_name, text in pages().items():
        (DOCS / file_name).write_text(text, encoding="utf-8")
