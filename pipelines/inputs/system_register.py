"""What the register gives a system: its blocks' rates, its hours in a year, and its recorded stops."""

from dataclasses import dataclass
from functools import cached_property

import pandas as pd

from wearline.models.markov.observed import RecordedStops
from wearline.models.markov.recorded import BlockRates, recorded_repairs, with_recorded_failures
from wearline.pipelines.inputs.named_assets import asset_records
from wearline.pipelines.settings.operating_time import OperatingTime
from wearline.pipelines.settings.systems import HOURS_IN, Block, System
from wearline.pipelines.settings.yaml_file import KeyPath
from wearline.pipelines.site import Site
from wearline.transforms.notes import some
from wearline.transforms.series.system_hours import BlockAssets, asset_spans, shared_stops, wanted_share


@dataclass(frozen=True)
class SystemRegister:
    """The tables that systems read. `failures` holds those stops of the systems' assets alone."""

    site: Site
    kpis: pd.DataFrame
    chosen_models: pd.DataFrame
    assets: pd.DataFrame
    failures: pd.DataFrame

    def block_rates(self, keys: KeyPath, block: Block) -> BlockRates:
        if not block.assets:
            return BlockRates()
        assets = asset_records(self.site, (*keys, "assets"), block.assets, self.kpis, self.chosen_models)
        rates: BlockRates | None = BlockRates()
        if block.repair_rate is None:
            is_own = self.failures["asset"].isin(assets.name[assets.is_timed])
            site_mttr_h = float(self.kpis["mttr_h"][self.kpis["level"] == "site"].max())
            rates = recorded_repairs(
                assets, self.failures["duration_h"][is_own].dropna().to_numpy(), site_mttr_h
            )
        if rates is None:
            raise self.site.refusal(
                keys,
                f"the register gives no repair time for {some(block.assets)}",
                "Add an `end` or `duration` column to it, or state the block's `repair_rate` "
                "(1 / mean repair time).",
            )
        if block.failure_rate is not None:
            return rates
        if unobserved := assets.name[~assets.has_run].tolist():
            cause = f"there are no operating hours for {some(unobserved)} in the period"
            raise self.site.refusal(
                (*keys, "assets"), cause, "Take them off the list, or state a `failure_rate`."
            )
        return with_recorded_failures(rates, assets, block.units, block.needed, block.spare_factor)

    def hours_per_year(self, system: System) -> float:
        """The hours in a year for which the system is wanted: by the register, or else by the schedule."""
        share = wanted_share(_block_assets(system), self._spans)
        return HOURS_IN["year"] * (share or _scheduled_share(self.site.settings.operating_time))

    def recorded_stops(self, system: System) -> RecordedStops | None:
        """None unless the assets account for every unit, once each."""
        names = [asset for block in system.blocks.values() for asset in block.assets]
        is_covered = all(b.assets and b.units in (1, len(b.assets)) for b in system.blocks.values())
        if not is_covered or len(set(names)) < len(names):
            return None
        found = shared_stops(_block_assets(system), self._spans, self.failures)
        return RecordedStops(*found) if found else None

    @cached_property
    def _spans(self) -> pd.DataFrame:
        return asset_spans(self.assets, self.kpis)


def _block_assets(system: System) -> list[BlockAssets]:
    return [
        BlockAssets(
            b.assets, b.needed, takes_turns=b.standby != "hot" and len(b.assets) == b.units > b.needed
        )
        for b in system.blocks.values()
    ]


def _scheduled_share(schedule: OperatingTime) -> float:
    if schedule.shifts:
        week_h = sum(((s.end_h - s.start_h) % 24 or 24) * len(set(s.days)) for s in schedule.shifts)
        return min(week_h / HOURS_IN["week"], 1)
    if isinstance(schedule.utilisation, float):
        return schedule.utilisation
    return (schedule.hours_per_day or 24) / 24
