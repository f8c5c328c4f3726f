"""Renames and merges machines and problems, sets rows aside, and records work that was done."""

import json
from collections.abc import Callable, Iterator
from dataclasses import dataclass

from wearline.pipelines.editing.settings_file import Content, Draft, as_list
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
    for key in KEYS:
        yield from (Correction(key, entry) for entry in as_list((site.settings_file.content or {}).get(key)))


def undo(draft: Draft, key: str, mark: str) -> None:
    if key in KEYS:
        draft.content[key] = [entry for entry in draft.entries(key) if Correction(key, entry).mark != mark]


def name_machine(draft: Draft, asset: str, name: str) -> None:
    """A blank name gives it back the register's own."""
    entry = _machine(draft, asset)
    entry["name"] = name
    if not name:
        del entry["name"]
    if entry.keys() == {"asset"}:
        draft.entries("machines").remove(entry)


def merge_machine(draft: Draft, asset: str, into: str) -> None:
    """`into` is another machine, or a new number for this one. Work and lines that name it follow."""
    into = _merged_into(draft.entries("machines"), "asset", into, name_key) or into
    if not into or into == asset:
        raise InputError(asset, "no other machine or number was given", "Choose one, or type it.")
    merged, kept = _machine(draft, asset), _machine(draft, into)
    if merged is not kept:
        draft.entries("machines").remove(merged)
        names = [*as_list(kept.get("merges")), asset, *as_list(merged.get("merges"))]
        kept.update({**merged, **kept, "merges": [name for name in names if name != into]})
    kept["asset"] = into
    for work in draft.entries("done"):
        _follow(work, "where", asset, into)
    if isinstance(lines := draft.content.get("lines"), dict):
        for line in lines:
            _follow(lines, line, asset, into)


def _machine(draft: Draft, asset: str) -> Content:
    entries = draft.entries("machines")
    _refuse_if_merged(entries, "asset", asset, name_key)
    for entry in entries:
        if name_key(str(entry["asset"])) == name_key(asset):
            return entry
    entries.append({"asset": asset})
    return entries[-1]


def rename_problem(draft: Draft, problem: str, name: str, *, is_name_taken: bool) -> None:
    """Under another problem's name, it is merged with that one. Work that was done on it follows."""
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
    if found and not stated(name):
        entries.append({"name": name})
    for entry in stated(name)[:1] if found else ():
        entry["merges"] = [*as_list(entry.get("merges")), *found]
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


def _follow(holder: Content, key: str, old: str, new: str) -> None:
    names = [str(name) for name in as_list(holder.get(key))]
    if name_key(old) in map(name_key, names):
        holder[key] = list(dict.fromkeys(new if name_key(name) == name_key(old) else name for name in names))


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
