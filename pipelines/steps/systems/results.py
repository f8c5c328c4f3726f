"""The step that solves every system of a site."""

from collections import defaultdict
from dataclasses import replace
from typing import Any

import pandas as pd

from wearline.models.markov import Diagram, UnsolvableError
from wearline.pipelines.site import Site
from wearline.pipelines.step import Outputs, step
from wearline.pipelines.steps.systems.block_rates import Register
from wearline.pipelines.steps.systems.block_rows import diagram_rows
from wearline.pipelines.steps.systems.lines import line_systems, observed_on_lines
from wearline.pipelines.steps.systems.result_rows import result_rows
from wearline.pipelines.steps.systems.state_rows import state_rows
from wearline.pipelines.steps.systems.study import Rows, Study
from wearline.pipelines.steps.systems.sweep_rows import sweep_rows
from wearline.pipelines.tables.systems import SYSTEM_NOTES, SYSTEM_TABLES


@step("systems", *SYSTEM_TABLES)
def system_results(
    site: Site, kpis: pd.DataFrame, chosen_models: pd.DataFrame, assets: pd.DataFrame, stops: pd.DataFrame
) -> Outputs:
    """One system's availability, with its model, its curves, and what would improve it."""
    systems = site.settings.systems or line_systems(assets, kpis)
    if not systems:
        return {}
    is_of_lines = not site.settings.systems
    site = replace(site, settings=site.settings.model_copy(update={"systems": systems}))
    named = {asset for system in systems for block in system.blocks.values() for asset in block.assets}
    register = Register(
        kpis, chosen_models, assets, stops[stops["asset"].isin(named) & (stops["kind"] == "failure")]
    )
    rows: dict[str, list[dict[str, Any]]] = defaultdict(list)
    for position, system in enumerate(systems):
        study = Study(site, position, register)
        if system.name in [earlier.name for earlier in systems[:position]]:
            raise study.refusal(("name",), f"two systems are called `{system.name}`", "Rename one.")
        try:
            for table, row in _rows(study):
                rows[table].append(row if table == SYSTEM_NOTES.name else {"system": system.name} | row)
        except UnsolvableError as error:
            cause = f"`{system.name}` can't be solved exactly or simulated: {error}"
            raise study.refusal((), cause, "Merge small blocks or states, or split the system.") from None
    tables = {table: pd.DataFrame(found) for table, found in rows.items()}
    if is_of_lines:
        results = tables["system_results"]
        results["observed_availability"] = results["system"].map(observed_on_lines(kpis))
    return tables


def _rows(study: Study) -> Rows:
    yield from result_rows(study)
    yield from state_rows(study)
    if isinstance(study.model, Diagram):
        yield from diagram_rows(study, study.model)
    yield from sweep_rows(study)
