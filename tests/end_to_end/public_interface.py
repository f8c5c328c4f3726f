"""Describes what is public in whichever Wearline is imported, so that two releases can be compared.

As a program, it writes the description to the file named first, and runs `wearline` with the other words.
"""

import dataclasses
import importlib
import inspect
import json
import re
import sys
from pathlib import Path
from typing import Literal, get_args, get_origin

import typer.main
import yaml
from pydantic import BaseModel, ValidationError

from wearline.pipelines import cli
from wearline.pipelines.settings.root import Settings
from wearline.pipelines.step import all_tables
from wearline.pipelines.tables.runs import BOOKKEEPING_TABLES

ROOT = Path(cli.__file__).resolve().parents[2]
MANUAL = "\n".join(page.read_text("utf-8") for page in sorted(ROOT.glob("docs/*.md")))


def describe(is_promised=lambda member: True):
    """For each kind, what is offered, and what each thing demands of whoever uses it."""
    kinds = {
        "python": _python(is_promised),
        "commands": _commands(),
        "settings": _settings(Settings, "site.yaml", ()),
        "tables": _tables(),
        "environment": _environment(),
    }
    return {kind: dict(things) for kind, things in kinds.items()}


def settings_in_the_manual():
    """The examples of `site.yaml` in the docs that this release accepts."""
    return [text for text in re.findall(r"```yaml\n(.*?)```", MANUAL, re.DOTALL) if not refusal_of(text)]


def refusal_of(text):
    try:
        Settings.model_validate(yaml.safe_load(text))
    except (ValidationError, yaml.YAMLError) as error:
        return str(error)
    return None


def _python(is_promised):
    for package in re.findall(r"^\| `(wearline\.[\w.]+)`", (ROOT / "docs/api.md").read_text("utf-8"), re.M):
        module = importlib.import_module(package)
        for name in module.__all__:
            value, path = getattr(module, name), f"{package}.{name}"
            yield from _callable(path, value)
            if inspect.isclass(value):
                yield from _members(path, value, is_promised)


def _members(path, cls, is_promised):
    fields = [field.name for field in dataclasses.fields(cls)] if dataclasses.is_dataclass(cls) else []
    for name in {*fields, *dir(cls)}:
        if not name.startswith("_") and is_promised(name):
            member = getattr(cls, name, None)
            yield from _callable(f"{path}.{name}", member if inspect.isroutine(member) else None)


def _callable(path, value):
    try:
        arguments = list(inspect.signature(value).parameters.values())
    except (TypeError, ValueError):
        arguments = []
    named = [each for each in arguments if each.kind not in (each.VAR_POSITIONAL, each.VAR_KEYWORD)]
    yield path, [each.name for each in named if each.default is each.empty]
    for place, each in enumerate(named):
        if each.kind != each.POSITIONAL_ONLY:
            yield f"{path}({each.name}=)", []
        if each.kind != each.KEYWORD_ONLY:
            yield f"{path}({each.name} in place {place})", []


def _commands():
    for name, command in typer.main.get_command(cli.app).commands.items():
        yield f"wearline {name}", [each.name for each in command.params if each.required]
        arguments = [each for each in command.params if each.param_type_name == "argument"]
        for place, each in enumerate(arguments):
            yield f"wearline {name} {each.name} in place {place}", []
        for each in command.params:
            for flag in [] if each in arguments else each.opts:
                yield f"wearline {name} {flag}{'' if each.is_flag else ' VALUE'}, default {each.default}", []


def _settings(section, path, outer_sections):
    fields = {field.alias or name: field for name, field in section.model_fields.items()}
    yield path, [key for key, field in fields.items() if field.is_required()]
    for key, field in fields.items():
        yield f"{path}.{key} is known", []
        for part in _parts(field.annotation):
            if get_origin(part) is Literal:
                yield from ((f"{path}.{key}: {choice}", []) for choice in get_args(part))
            elif inspect.isclass(part) and issubclass(part, BaseModel) and part not in outer_sections:
                yield from _settings(part, f"{path}.{key}", (*outer_sections, section))


def _parts(annotation):
    yield annotation
    for argument in get_args(annotation):
        yield from _parts(argument)


def _tables():
    for table in (*all_tables(), *BOOKKEEPING_TABLES):
        for schema in ["main"] if table.is_detail else ["main", "history"]:
            yield from ((f"{schema}.{table.name}.{each.name} {each.sql_type}", []) for each in table.columns)


def _environment():
    source = "\n".join(file.read_text("utf-8") for file in ROOT.glob("pipelines/**/*.py"))
    return ((name, []) for name in re.findall(r'"((?:WEARLINE|DAGSTER)_[A-Z_]+)"', source))


if __name__ == "__main__":
    # A class's fields and methods are promised only where the manual shows them.
    public = describe(is_promised=set(re.findall(r"\w+", MANUAL)).__contains__)
    described = {"root": str(ROOT), "public": public, "examples": settings_in_the_manual()}
    Path(sys.argv.pop(1)).write_text(json.dumps(described))
    cli.main()
