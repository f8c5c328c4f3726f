"""The step that solves the site's fault trees."""

import pandas as pd

from wearline.models.fault_tree.answer import answer
from wearline.pipelines.inputs.register_trees import register_trees
from wearline.pipelines.inputs.stated_trees import stated_trees
from wearline.pipelines.inputs.trees import TreeRegister
from wearline.pipelines.rows.fault_trees import tree_frames
from wearline.pipelines.site import Site
from wearline.pipelines.step import Outputs, step
from wearline.pipelines.tables import fault_trees as tables
from wearline.transforms.frames import tables_of_frames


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
        trees = stated_trees(site, TreeRegister(site, intervals, kpis, chosen_models), system_blocks)
    else:
        trees = register_trees(site, intervals, kpis, assets, chosen_models)
    return tables_of_frames(frame for tree in trees for frame in tree_frames(tree, answer(tree.question)))
