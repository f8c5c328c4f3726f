"""The step that solves every system of a site."""

import pandas as pd

from wearline.models.markov import Diagram, UnsolvableError, long_run
from wearline.models.markov.diagram_study import study_diagram
from wearline.models.markov.observed import observed_availability
from wearline.models.markov.study import study, study_variant
from wearline.pipelines.inputs.systems import StatedSystem, site_systems
from wearline.pipelines.rows.diagrams import diagram_rows
from wearline.pipelines.rows.systems import Row, Rows, result_rows, sweep_row
from wearline.pipelines.site import Site
from wearline.pipelines.step import Outputs, step
from wearline.pipelines.tables.systems import SYSTEM_NOTES, SYSTEM_TABLES
from wearline.transforms.frames import tables_of_rows


@step("systems", *SYSTEM_TABLES)
def system_results(
    site: Site, kpis: pd.DataFrame, chosen_models: pd.DataFrame, assets: pd.DataFrame, stops: pd.DataFrame
) -> Outputs:
    """One system's availability, with its model, its curves, and what would improve it."""
    rows: list[Row] = []
    for stated in site_systems(site, kpis, chosen_models, assets, stops):
        name = {"system": stated.system.name}
        try:
            rows += [
                (table, row if table == SYSTEM_NOTES.name else name | row) for table, row in _rows(stated)
            ]
        except UnsolvableError as error:
            raise stated.unsolvable(error) from None
    return tables_of_rows(rows)


def _rows(stated: StatedSystem) -> Rows:
    model, observed = stated.model, stated.line_availability
    base = long_run(model)
    if isinstance(model, Diagram) and (stops := stated.recorded_stops()):
        observed = observed_availability(model, stops)
    yield from result_rows(stated, study(model, base, stated.rates, stated.times_h), observed)
    if isinstance(model, Diagram):
        found = study_diagram(model, base, stated.rates, stated.grids(model, base), stated.times_h)
        yield from diagram_rows(stated, model, base, found)
    for point in stated.sweep_points(base):
        yield sweep_row(point, *study_variant(point.model, base))
