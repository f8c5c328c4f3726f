"""What the register shows of a whole system, on the same terms as its model."""

import numpy as np
import pandas as pd

from wearline.models.markov import Diagram
from wearline.pipelines.settings.operating_time import OperatingTime
from wearline.pipelines.settings.systems import HOURS_IN, System
from wearline.pipelines.steps.systems.block_rates import Register

_HOUR = pd.Timedelta(hours=1)


def observed_availability(system: System, diagram: Diagram, register: Register) -> float | None:
    """Replay the recorded failures through the diagram, over the time in which all its assets were observed.

    As in the model, time counts only while the system runs or is stopped by failures. None unless the
    assets account for every unit, and their failures have clock times and lengths.
    """
    names = [asset for block in system.blocks.values() for asset in block.assets]
    is_covered = all(b.assets and b.units in (1, len(b.assets)) for b in system.blocks.values())
    if not is_covered or len(set(names)) < len(names):
        return None
    spans = _spans(register).reindex(names)
    stops = register.stops[register.stops["asset"].isin(names)]
    has_clock_times = (stops["started_at"] > stops["started_at"].dt.normalize()).any()
    if spans["span_h"].isna().any() or not has_clock_times or stops["duration_h"].isna().mean() > 0.1:
        return None
    first = spans["observed_from"].max()
    window_h = (spans["observed_to"].min() - first) / _HOUR
    if window_h <= 0:
        return None

    stops = stops.dropna(subset=["started_at", "duration_h"])
    row_of = {asset: row for row, block in enumerate(system.blocks.values()) for asset in block.assets}
    starts_h = ((stops["started_at"] - first) / _HOUR).to_numpy()
    edges_h = np.clip([starts_h, starts_h + stops["duration_h"].to_numpy()], 0, window_h)
    down_h = _hours_down(diagram, stops["asset"].astype(str).map(row_of).to_numpy(), edges_h)
    running = spans["operating_h"] / (spans["span_h"] - spans["downtime_h"])
    up_h = (window_h - down_h) * _of_system(system, running)
    return up_h / (up_h + down_h) if up_h + down_h > 0 else None


def hours_per_year(system: System, register: Register, schedule: OperatingTime) -> float:
    """The hours in a year for which the system is wanted, from its assets, else from the site's schedule."""
    spans = _spans(register)
    wanted = (spans["operating_h"] + spans["downtime_h"]) / spans["span_h"]
    shares = [_of_system(system, wanted), (spans["scheduled_h"] / spans["span_h"]).dropna().median()]
    return HOURS_IN["year"] * next((min(s, 1) for s in shares if s > 0), _scheduled_share(schedule))


def _hours_down(diagram: Diagram, rows: np.ndarray, edges_h: np.ndarray) -> float:
    """`edges_h` has the stops' starts above their ends, and `rows` their blocks."""
    moments_h, columns = np.unique(edges_h, return_inverse=True)
    changes = np.zeros((len(diagram.blocks), len(moments_h)), dtype=np.int16)
    np.add.at(changes, (rows, columns.reshape(edges_h.shape)), [[1], [-1]])
    is_up, _ = diagram.status(changes.cumsum(axis=1, dtype=np.int16))
    return float(np.diff(moments_h) @ ~is_up[:-1])


def _spans(register: Register) -> pd.DataFrame:
    """Each asset's hours, and the calendar hours over which it was observed."""
    spans = register.assets.set_index(register.assets["asset"].astype(str))[["observed_from", "observed_to"]]
    kpis = register.kpis[register.kpis["level"] == "asset"]
    hours = kpis.set_index(kpis["unit"].astype(str))[["scheduled_h", "operating_h", "downtime_h"]]
    # A line's machine is down whenever the line is, and for no reason that the system should count twice.
    lines = register.kpis[register.kpis["level"] == "line"]
    line_down_h = register.assets["line"].map(lines["downtime_h"].set_axis(lines["unit"].astype(str)))
    hours.update(line_down_h.astype(float).set_axis(spans.index).rename("downtime_h"))
    span_h = (spans["observed_to"] - spans["observed_from"]) / _HOUR
    return spans.assign(span_h=span_h.where(span_h > 0)).join(hours.fillna({"downtime_h": 0}))


def _of_system(system: System, shares: pd.Series) -> float:
    """A share of time for the system, from its assets' own. Units that take turns add theirs up."""
    of_blocks = []
    for block in system.blocks.values():
        own = shares.reindex(block.assets)
        takes_turns = block.standby != "hot" and len(own) == block.units > block.needed
        of_blocks.append((takes_turns, min(own.sum() / block.needed, 1) if takes_turns else own.mean()))
    found = pd.DataFrame(of_blocks, columns=["takes_turns", "share"]).dropna()
    steady = found[~found["takes_turns"].astype(bool)]
    return float((steady if len(steady) else found)["share"].median())


def _scheduled_share(schedule: OperatingTime) -> float:
    if schedule.shifts:
        week_h = sum(((s.end_h - s.start_h) % 24 or 24) * len(set(s.days)) for s in schedule.shifts)
        return min(week_h / HOURS_IN["week"], 1)
    if isinstance(schedule.utilisation, float):
        return schedule.utilisation
    return (schedule.hours_per_day or 24) / 24
