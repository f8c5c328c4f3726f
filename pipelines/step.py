"""What a step is: a function from a site and earlier tables to new tables.

Steps know nothing of Dagster or the warehouse. One factory turns each into an asset.
"""

import importlib
import inspect
import pkgutil
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cache
from graphlib import TopologicalSorter
from typing import Any

from wearline.pipelines.site import Site
from wearline.pipelines.tables.schema import Table

Outputs = Mapping[str, Any]
# An input that no step makes: the tables of the last run whose input differed, by name.
PREVIOUS_RESULTS = "previous_results"
_STEPS_PACKAGE = "wearline.pipelines.steps"


@dataclass(frozen=True)
class Step:
    """`function` takes the site, then its inputs, each named for a table or a value passed on."""

    function: Callable[..., Outputs]
    stage: str
    tables: tuple[Table, ...]
    passes: tuple[str, ...]

    @property
    def name(self) -> str:
        return self.function.__name__

    @property
    def description(self) -> str:
        return inspect.getdoc(self.function) or ""

    @property
    def inputs(self) -> tuple[str, ...]:
        return tuple(inspect.signature(self.function).parameters)[1:]

    @property
    def outputs(self) -> tuple[str, ...]:
        return (*(table.name for table in self.tables), *self.passes)

    def __call__(self, site: Site, available: Outputs) -> dict[str, Any]:
        return self.declared(self.function(site, **{name: available[name] for name in self.inputs}))

    def declared(self, made: Outputs) -> dict[str, Any]:
        """What the function made, held to the declaration. A table that it leaves out is empty."""
        if undeclared := set(made) - set(self.outputs):
            raise ValueError(f"the step {self.name} does not declare {sorted(undeclared)}")
        tables = {table.name: table.conform(made.get(table.name)) for table in self.tables}
        return tables | {name: made.get(name) for name in self.passes}


def step(stage: str, *tables: Table, passes: tuple[str, ...] = ()) -> Callable[..., Step]:
    """Declare a step that makes `tables`. What it `passes` goes to later steps and is not stored."""
    return lambda function: Step(function, stage, tables, passes)


@cache
def all_steps() -> tuple[Step, ...]:
    """Every step under `pipelines/steps`, each after those that it reads."""
    folders = importlib.import_module(_STEPS_PACKAGE).__path__
    names = [found.name for found in pkgutil.walk_packages(folders, f"{_STEPS_PACKAGE}.")]
    members = [member for name in names for member in vars(importlib.import_module(name)).values()]
    steps = {member.name: member for member in members if isinstance(member, Step)}
    makers = {output: made_by.name for made_by in steps.values() for output in made_by.outputs}
    inputs = {name: set(steps[name].inputs) - {PREVIOUS_RESULTS} for name in sorted(steps)}
    needs = {name: sorted({makers[each] for each in wanted}) for name, wanted in inputs.items()}
    return tuple(steps[name] for name in TopologicalSorter(needs).static_order())


def all_tables() -> tuple[Table, ...]:
    return tuple(table for made_by in all_steps() for table in made_by.tables)


def run_steps(site: Site, *wanted: str, given: Outputs | None = None) -> dict[str, Any]:
    """Run the steps behind the wanted tables, or all of them, but for those whose outputs are `given`."""
    made: dict[str, Any] = {PREVIOUS_RESULTS: {}, **(given or {})}
    needed, steps = set(wanted), []
    for each in reversed(all_steps()):
        if not wanted or needed & (set(each.outputs) - made.keys()):
            needed |= set(each.inputs)
            steps.append(each)
    for each in reversed(steps):
        made |= each(site, made)
    return made
