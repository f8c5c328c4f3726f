"""Turns the content of `site.yaml` into `Settings`, or into one message for the user."""

import re
from collections.abc import Iterable, Iterator
from typing import Any, get_args

from pydantic import BaseModel, ValidationError
from rapidfuzz import fuzz, process, utils

from wearline.pipelines.settings.intake import NAME_A_VARIABLE, URL_IN_SETTINGS
from wearline.pipelines.settings.root import Settings
from wearline.pipelines.settings.yaml_file import KeyPath, YamlFile
from wearline.transforms.errors import InputError

_URL_WITH_PASSWORD = re.compile(r"\w://[^\s/:]*:[^\s@]*@")


def validate(file: YamlFile) -> Settings:
    _refuse_passwords(file, file.content, ())
    try:
        return Settings.model_validate(_without_blanks(file.content or {}))
    except ValidationError as invalid:
        errors = invalid.errors()
    # A misspelt key also shows as a missing one, and the misspelling is the better message.
    error = next((error for error in errors if error["type"] == "extra_forbidden"), errors[0])
    keys, place = error["loc"], file.place(error["loc"])
    if error["type"] == "extra_forbidden":
        suggestion = nearest(str(keys[-1]), _known_keys(keys[:-1]))
        mend = f"The nearest known key is `{suggestion}`." if suggestion else "Remove it."
        raise InputError(place, f"`{keys[-1]}` is not a known key", mend)
    if error["type"] == "missing":
        raise InputError(place, f"`{keys[-1]}` is missing", "Add it.")
    if error["type"] == "value_error":
        cause, _, mend = error["msg"].removeprefix("Value error, ").partition(". ")
        raise InputError(place, cause, mend or "Correct it.")
    wanted = "It should be a set of `key: value` lines" if error["type"] == "model_type" else error["msg"]
    raise InputError(
        place, f"{str(error['input'])[:80]!r} is not allowed", f"{wanted.replace('Input', 'It', 1)}."
    )


def _refuse_passwords(file: YamlFile, value: Any, keys: KeyPath) -> None:
    """Under whatever key it was written, some later message would quote it."""
    if not _URL_WITH_PASSWORD.search(str(value)):
        return
    if isinstance(value, dict | list):
        for key, inner in value.items() if isinstance(value, dict) else enumerate(value):
            if not _URL_WITH_PASSWORD.search(str(key)):
                _refuse_passwords(file, inner, (*keys, key))
    raise InputError(file.place(keys), URL_IN_SETTINGS, NAME_A_VARIABLE)


def nearest(name: str, known: Iterable[str]) -> str | None:
    """The known name that is most like this one."""
    found = process.extractOne(name, sorted(known), scorer=fuzz.ratio, processor=utils.default_process)
    return found[0] if found else None


def _without_blanks(content: Any) -> Any:
    """A top-level key with nothing after it, as when its lines are commented out, is not given."""
    if not isinstance(content, dict):
        return content
    return {key: value for key, value in content.items() if value is not None}


def sections_in(annotation: Any) -> Iterator[type[BaseModel]]:
    """The sections that a field of this type can hold."""
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        yield annotation
    for argument in get_args(annotation):
        yield from sections_in(argument)


def _known_keys(keys: KeyPath) -> set[str]:
    sections: list[type[BaseModel]] = [Settings]
    for key in keys:
        fields = [f for s in sections for name, f in s.model_fields.items() if (f.alias or name) == key]
        sections = [inner for field in fields for inner in sections_in(field.annotation)] or sections
    return {field.alias or name for section in sections for name, field in section.model_fields.items()}
