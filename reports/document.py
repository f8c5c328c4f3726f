"""The order of the report's sections."""

from wearline.reports.page import Document
from wearline.reports.results import Results
from wearline.reports.sections import (
    actions,
    belts,
    data_quality,
    fault_trees,
    forecast,
    front,
    life,
    losses,
    monthly,
    sources,
    spares,
    systems,
    trends,
    worst_assets,
)
from wearline.reports.wording import day

SECTIONS = (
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
    return Document(
        results.site_name, " · ".join(dateline), list(built.values()), front.build(results, findings)
    )
