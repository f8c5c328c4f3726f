"""Real registers from public repositories: lays each out as a site, and says how it is read.

A list has the form of `field_registers.yaml`. The registers belong to other people, so none is kept here.
"""

import subprocess
from collections.abc import Iterator
from dataclasses import dataclass
from fnmatch import fnmatchcase
from pathlib import Path
from typing import Any

import duckdb
import yaml

from wearline.pipelines.answers import answered
from wearline.pipelines.examination import examine
from wearline.pipelines.site import SETTINGS_FILE, load_site
from wearline.pipelines.step import run_steps
from wearline.transforms.errors import InputError

_FIGURES = {
    "failures": "select failures from kpis where level = 'site'",
    "downtime_h": "select downtime_h from kpis where level = 'site'",
    "assets": "select count(*) from kpis where level = 'asset' and unit <> 'unassigned'",
}


@dataclass(frozen=True)
class FieldRegister:
    """`truth` has the range of each figure, by its name or its query."""

    site: Path
    truth: dict[str, list[float]]

    def is_right(self) -> bool:
        try:
            tables = run_steps(load_site(self.site), "kpis")
        except InputError:
            return False
        with duckdb.connect() as database:
            for name in ("kpis", "events"):
                categories = tables[name].select_dtypes("category")
                database.register(name, tables[name].astype(dict.fromkeys(categories, "string")))
            found = {name: database.sql(_FIGURES.get(name, name)).fetchall()[0][0] for name in self.truth}
        return all(
            found[name] is not None and low <= found[name] <= high for name, (low, high) in self.truth.items()
        )

    def verdict(self) -> str:
        """Right, doubted (right, with a question), asked (wrong or refused, with one), or wrong."""
        examined = examine(self.site)
        asks = bool(examined.questions or examined.refusal)
        return ("doubted" if asks else "right") if self.is_right() else "asked" if asks else "wrong"

    def fewest_answers(self, most: int) -> int | None:
        """How many of the offered choices it takes to come right; None if more than `most`."""
        settings = self.site / SETTINGS_FILE
        states: list[list[dict[str, Any]]] = [[{}]]
        try:
            for answers in range(most + 1):
                for entries in states:
                    settings.write_text(yaml.safe_dump({"registers": entries}), encoding="utf-8")
                    if self.is_right():
                        return answers
                after = (
                    [each for entries in states for each in self._answers_to(entries)]
                    if answers < most
                    else []
                )
                states = list({yaml.safe_dump(entries): entries for entries in after}.values())
        finally:
            settings.unlink(missing_ok=True)
        return None

    def _answers_to(self, entries: list[dict[str, Any]]) -> Iterator[list[dict[str, Any]]]:
        (self.site / SETTINGS_FILE).write_text(yaml.safe_dump({"registers": entries}), encoding="utf-8")
        examined = examine(self.site)
        for question in examined.questions:
            for choice in question.choices:
                if examined.site and choice.settings and choice is not question.taken:
                    yield answered(examined.site, examined.logs, question.places, choice.settings)


def lay_out(listed: Path, clones: Path, folder: Path) -> Iterator[FieldRegister]:
    """Each register of the list that has a clone, somewhere under a folder named owner+name in `clones`."""
    for entry in yaml.safe_load(listed.read_text(encoding="utf-8")):
        heads = sorted(
            clones.glob(f"{entry['repo'].replace('/', '+')}/**/HEAD"), key=lambda path: len(path.parts)
        )
        gits = [["git", f"--git-dir={head.parent}"] for head in heads]
        commit = entry.get("commit", "HEAD")
        git = next(
            (
                each
                for each in gits
                if not subprocess.run([*each, "cat-file", "-e", commit], capture_output=True).returncode
            ),
            None,
        )
        if git is None:
            print(f"No clone of {entry['repo']}")
            continue
        paths = subprocess.check_output([*git, "ls-tree", "-rz", "--name-only", commit], text=True).split(
            "\0"
        )
        registers = folder / entry["name"] / "registers"
        registers.mkdir(parents=True)
        for path in paths:
            if any(path == wanted or fnmatchcase(path, wanted) for wanted in entry["files"]):
                (registers / Path(path).name).write_bytes(
                    subprocess.check_output([*git, "show", f"{commit}:{path}"])
                )
        yield FieldRegister(registers.parent, entry["truth"])
