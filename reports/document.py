"""The order of the report's sections."""

from dataclasses import replace
from types import ModuleType

from wearline.reports.blocks import Aside, Section
from wearline.reports.names import named_results
from wearline.reports.page import Document
from wearline.reports.results import Results
from wearline.reports.sections import (
    actions,
    data_quality,
    fixes,
    forecast,
    front,
    lines,
    losses,
    monthly,
    problems,
    questions,
    sources,
    spares,
    worst_assets,
)
from wearline.reports.sections.fault_trees import section as fault_trees
from wearline.reports.sections.statistics import belts, life, trends
from wearline.reports.sections.systems import section as systems
from wearline.reports.wording import day

SECTIONS = (
    questions,
    actions,
    fixes,
    lines,
    problems,
    losses,
    monthly,
    worst_assets,
    trends,
    life,
    belts,
    spares,
    systems,
    fault_trees,
    forecast,
    data_quality,
    sources,
)
_ON_PAGE_ONE = (life, belts, systems, fault_trees, trends, forecast)


def compose(results: Results) -> Document:
    results = named_results(results)
    built = _folded({module: section for module in SECTIONS if (section := module.build(results))})
    findings = [built[module] for module in _ON_PAGE_ONE if module in built]
    period = results.tables["period"]
    dateline = [f"{day(row.first_day)} to {day(row.last_day)}" for row in period.itertuples()]
    dateline += [f"As of {day(results.as_of)}"] if results.as_of else []
    dateline += ["Provisional"] if len(results.tables["questions"]) else []
    return Document(
        results.site_name, " · ".join(dateline), list(built.values()), front.build(results, findings)
    )


def _folded(built: dict[ModuleType, Section]) -> dict[ModuleType, Section]:
    """A section that only says what it lacks says so under Data quality."""
    thin = [
        module
        for module, section in built.items()
        if module is not data_quality
        and section.blocks
        and all(isinstance(block, Aside) for block in section.blocks)
    ]
    if data_quality not in built:
        return built
    blocks = [*built[data_quality].blocks, *(block for module in thin for block in built[module].blocks)]
    kept = {module: section for module, section in built.items() if module not in thin}
    return kept | {data_quality: replace(built[data_quality], blocks=blocks)}
