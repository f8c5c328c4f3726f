"""The order of the report's sections."""

from wearline.reports.page import Document
from wearline.reports.results import Results
from wearline.reports.sections import (
    actions,
    data_quality,
    forecast,
    front,
    losses,
    monthly,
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
    built = {module: section for module in SECTIONS if (section := module.build(results))}
    findings = [built[module] for module in _ON_PAGE_ONE if module in built]
    period = results.tables["period"]
    dateline = [f"{day(row.first_day)} to {day(row.last_day)}" for row in period.itertuples()]
    dateline += [f"As of {day(results.as_of)}"] if results.as_of else []
    dateline += ["Provisional"] if len(results.tables["questions"]) else []
    return Document(
        results.site_name, " · ".join(dateline), list(built.values()), front.build(results, findings)
    )
