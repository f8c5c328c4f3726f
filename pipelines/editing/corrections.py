"""Renames and merges machines and problems, sets rows aside, and records work that was done."""

import json
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

from wearline.pipelines.editing.settings_file import Content, Draft, as_list
from wearline.pipelines.inputs.machines import asset_list_of
from wearline.pipelines.settings.validation import validate
from wearline.pipelines.site import Site
from wearline.transforms.errors import InputError
from wearline.transforms.names import name_key
from wearline.transforms.records.corrections import RowMark
from wearline.transforms.vocabulary import fold

KEYS = ("done", "machines", "problems", "set_aside")


@dataclass(frozen=True)
class Correction:
    """An entry under one of `KEYS`. Its `mark` finds it again, however the list has changed."""

    key: str
    entry: Content

    @property
    def mark(self) -> str:
        return json.dumps(self.entry, sort_keys=True, default=str)


def corrections(site: Site) -> Iterator[Correction]:
    """A machine's name and each of its merges are undone apart."""
    for key in KEYS:
        for entry in as_list((site.settings_file.content or {}).get(key)):
            yield from (
                Correction(key, part) for part in (_parts_of_machine(entry) if key == "machines" else [entry])
            )


def _parts_of_machine(entry: Content) -> list[Content]:
    parts = [{"name": entry["name"]}] if entry.get("name") else []
    parts += [{"merges": name} for name in as_list(entry.get("merges"))]
    return [{"asset": entry["asset"]} | part for part in parts or [{}]]


def undo(draft: Draft, key: str, mark: str) -> None:
    undone = next(
        (each.entry for each in corrections(draft.site) if (each.key, each.mark) == (key, mark)), None
    )
    if undone is None:
        raise InputError("That correction", "it has changed, or is undone already", "Load the page again.")
    if key != "machines":
        draft.entries(key).remove(undone)
    elif "merges" in undone:
        entry = _machine(draft, str(undone["asset"]))
        entry["merges"] = [name for name in as_list(entry["merges"]) if name != undone["merges"]]
        _tidy_machine(draft, entry)
    else:
        name_machine(draft, str(undone["asset"]), "")
    if key == "problems" and (found := as_list(undone.get("merges"))):
        _move_work(draft, str(undone["name"]), str(found[0]))


def name_machine(draft: Draft, asset: str, name: str) -> None:
    """A blank name gives it back the register's own."""
    entry = _machine(draft, asset)
    entry["name"] = name
    _tidy_machine(draft, entry)


def _tidy_machine(draft: Draft, entry: Content) -> None:
    for key in [key for key in ("name", "merges") if key in entry and not entry[key]]:
        del entry[key]
    if entry.keys() == {"asset"}:
        draft.entries("machines").remove(entry)


def merge_machine(draft: Draft, asset: str, into: str) -> None:
    """`into` is another machine, or a new number for this one."""
    into = _merged_into(draft.entries("machines"), "asset", into, name_key) or into
    if not into or into == asset:
        raise InputError(asset, "no other machine or number was given", "Choose one, or type it.")
    merged, kept = _machine(draft, asset), _machine(draft, into)
    if merged is not kept:
        draft.entries("machines").remove(merged)
        names = [*as_list(kept.get("merges")), asset, *as_list(merged.get("merges"))]
        kept.update({**merged, **kept, "merges": [name for name in names if name != into]})
    kept["asset"] = into
    # A run would refuse a merge that the asset list contradicts.
    asset_list_of(
        replace(draft.site, settings=validate(replace(draft.site.settings_file, content=draft.content))), []
    )


def _machine(draft: Draft, asset: str) -> Content:
    entries = draft.entries("machines")
    _refuse_if_merged(entries, "asset", asset, name_key)
    for entry in entries:
        if name_key(str(entry["asset"])) == name_key(asset):
            return entry
    entries.append({"asset": asset})
    return entries[-1]


def rename_problem(draft: Draft, problem: str, name: str, *, is_name_taken: bool) -> None:
    """Under another problem's name, it is merged with that one."""
    entries = draft.entries("problems")
    _refuse_if_merged(entries, "name", problem, fold)
    name = _merged_into(entries, "name", name, fold) or name
    if not name or name == problem:
        raise InputError(problem, "no other name was given", "Choose another problem, or type a new name.")

    def stated(called: str) -> list[Content]:
        return [entry for entry in entries if str(entry["name"]) == called]

    # The problem that it joins is listed too, so that a later renaming takes them both.
    found = [each for each in ([name] if is_name_taken else []) + [problem] if not stated(each)]
    for entry in stated(problem):
        entry["name"] = name
        _move_work(draft, problem, name)
    if found and not stated(name):
        entries.append({"name": name})
    for entry in stated(name)[:1] if found else ():
        entry["merges"] = [*as_list(entry.get("merges")), *found]


def _move_work(draft: Draft, problem: str, name: str) -> None:
    """Work on a found problem follows it by itself. Work under a name that the site gave must be moved."""
    for work in draft.entries("done"):
        if fold(str(work.get("problem"))) == fold(problem):
            work["problem"] = name


def _merged_into(entries: list[Content], key: str, name: str, spelling: Callable[[str], str]) -> str | None:
    """Until the next run, a report still shows names that have since been merged into others."""
    for entry in entries:
        merges = {spelling(str(each)) for each in as_list(entry.get("merges"))}
        if spelling(name) in merges - {spelling(str(entry[key]))}:
            return str(entry[key])
    return None


def _refuse_if_merged(entries: list[Content], key: str, name: str, spelling: Callable[[str], str]) -> None:
    if into := _merged_into(entries, key, name, spelling):
        raise InputError(name, f"it is already counted under {into}", "Undo that first.")


def set_aside(draft: Draft, mark: RowMark, reason: str) -> None:
    entry = {"reason": reason, "cells": dict(mark.cells)}
    _add(draft, "set_aside", entry | ({"row": mark.row_no} if mark.row_no else {}))


def record_work(draft: Draft, entry: Content) -> None:
    """`entry` has the keys of `done`, of which the blank ones are left out."""
    _add(draft, "done", {key: value for key, value in entry.items() if value not in (None, [])})


def _add(draft: Draft, key: str, entry: Content) -> None:
    """A form that is sent twice counts once."""
    if entry not in draft.entries(key):
        draft.entries(key).append(entry)
