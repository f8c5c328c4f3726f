"""The step that solves the site's fault trees."""

from collections import defaultdict

import pandas as pd

from wearline.pipelines.site import Site
from wearline.pipelines.step import Outputs, step
from wearline.pipelines.steps.fault_trees.answers import answer
from wearline.pipelines.steps.fault_trees.asset_events import Records
from wearline.pipelines.steps.fault_trees.register_trees import register_questions
from wearline.pipelines.steps.fault_trees.stated_trees import stated_questions
from wearline.pipelines.tables import fault_trees as tables


@step("fault_trees", *tables.ALL)
def fault_tree_results(
    site: Site,
    intervals: pd.DataFrame,
    kpis: pd.DataFrame,
    assets: pd.DataFrame,
    chosen_models: pd.DataFrame,
    system_blocks: pd.DataFrame,
) -> Outputs:
    """One fault tree at one time, with the exact probability of its top event."""
    if site.settings.fault_trees:
        questions = stated_questions(site, Records(site, intervals, kpis, chosen_models), system_blocks)
    else:
        questions = register_questions(site, intervals, kpis, assets, chosen_models)
    frames: dict[str, list[pd.DataFrame]] = defaultdict(list)
    for question in questions:
        for table, frame in answer(question):
            frames[table] += [frame] if len(frame) else []
    return {table: pd.concat(parts, ignore_index=True) for table, parts in frames.items() if parts}
