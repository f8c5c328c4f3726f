"""What a site says of its machines, in its asset list and under `machines`."""

from collections.abc import Sequence
from dataclasses import replace

from wearline.pipelines.site import Site
from wearline.transforms.names import name_key
from wearline.transforms.records.corrections import with_stated_names
from wearline.transforms.records.options import StatedMachine
from wearline.transforms.timeline.asset_list import AssetList, read_asset_list


def stated_machines(site: Site) -> list[StatedMachine]:
    return [StatedMachine(each.asset, each.name, each.merges) for each in site.settings.machines]


def counted_under(site: Site, asset: str) -> str:
    """The asset that `machines` merges this one into, or else itself."""
    merging = (each for each in site.settings.machines if name_key(asset) in map(name_key, each.merges))
    return next((each.asset for each in merging), asset)


def asset_list_of(site: Site, register_assets: Sequence[str]) -> AssetList | None:
    """A listed asset whose rows went to another would count as running without a failure, so is refused."""
    if not (file := site.settings.assets):
        return None
    listed = read_asset_list(site.file(["assets"], file), register_assets)
    keys = set(map(name_key, listed.assets["asset"]))
    for place, machine in enumerate(site.settings.machines):
        for name in machine.merges:
            if name_key(name) in keys - {name_key(machine.asset)}:
                cause = f"`{name}` is merged into `{machine.asset}`, but {file} lists it by itself"
                raise site.refusal(["machines", place], cause, f"Take it out of {file}, or don't merge it.")
    return replace(listed, assets=with_stated_names(listed.assets, stated_machines(site)))
