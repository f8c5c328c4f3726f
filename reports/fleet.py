"""The fleet report, which compares sites.

It reads one row a site: the site's row of `kpis`, with `site`, `currency`, `assets`, `observed_from`,
`observed_to`, `published_utc`, `headline`, `action`, `questions` and `has_failed`.
A site with no report has only `site` and `has_failed`.
"""

import pandas as pd

from wearline.reports import wording
from wearline.reports.blocks import Aside, Block, Bullets, Chart, Grid, Section
from wearline.reports.charts.style import ACCENT, STEEL, chart, new_figure

_MOST_SITES_IN_DETAIL = 20
_MOST_SITES_LISTED = 300


def fleet_sections(sites: pd.DataFrame) -> list[Section]:
    reported = sites[sites["published_utc"].notna()].sort_values(["availability", "mtbf_h", "site"])
    sections = [
        Section("The sites compared", _finding(reported), [*_cautions(sites), *_comparison(reported)])
    ]
    if advice := _advice(reported.head(_MOST_SITES_IN_DETAIL)):
        lead = "Each site's own report has the evidence, and its other actions."
        sections.append(Section("What each site should do first", lead, [Bullets(advice)]))
    return sections


def _finding(sites: pd.DataFrame) -> str:
    finding = f"{wording.counted(len(sites), 'site')} reported"
    if sites["failures"].notna().any():
        finding += f", with {wording.counted(sites['failures'].sum(), 'failure')} between them"
    known = sites.dropna(subset="availability")
    if known["availability"].nunique() < 2:
        return f"{finding}."
    lowest, highest = (
        f"{wording.percent(row.availability, 1)} at {row.site}" for row in known.iloc[[0, -1]].itertuples()
    )
    return f"{finding}. Availability runs from {lowest} to {highest}."


def _cautions(sites: pd.DataFrame) -> list[Block]:
    has_report = sites["published_utc"].notna()
    missing, outdated = sites["site"][~has_report], sites["site"][has_report & sites["has_failed"]]
    cautions = {
        "Left out, for want of a report: {}. `wearline check` says what to mend.": missing,
        "No register, and so no figures to compare: {}.": sites["site"][
            has_report & sites["failures"].isna()
        ],
        "Provisional, until the questions in their own reports are answered: {}.": sites["site"][
            sites["questions"] > 0
        ],
        "The last run failed for {}, so the figures here are from an earlier one.": outdated,
    }
    return [
        Aside(text.format(wording.listed(list(names), 12))) for text, names in cautions.items() if len(names)
    ]


def _comparison(sites: pd.DataFrame) -> list[Block]:
    sites = sites.dropna(subset="failures")
    if sites.empty:
        return []
    known = sites.dropna(subset="availability").head(_MOST_SITES_IN_DETAIL)
    listed = sites.head(_MOST_SITES_LISTED)
    charts = [_lost_time_chart(known)] if len(known) > 1 and known["availability"].min() < 1 else []
    return [*charts, _figures_grid(listed, len(sites)), _coverage_grid(listed)]


def _lost_time_chart(sites: pd.DataFrame) -> Chart:
    figure, [axes] = new_figure(0.75 + 0.25 * len(sites), left_in=2.0, right_in=0.5, top_in=0.05)
    lost = 1 - sites["availability"]
    bars = axes.barh(range(len(sites)), 100 * lost, height=0.6, color=[ACCENT] + [STEEL] * (len(sites) - 1))
    axes.bar_label(bars, [wording.percent(share, 1) for share in lost], padding=3)
    axes.set_yticks(range(len(sites)), [wording.label(name, 32) for name in sites["site"]])
    axes.invert_yaxis()
    axes.grid(visible=False, axis="y")
    axes.set_xlabel("Scheduled time lost to failures and planned work (%)")
    is_tied = lost.iloc[0] == lost.iloc[1]
    title = "No site loses more of its time than {}" if is_tied else "{} loses the largest share of its time"
    caption = "A site is shown only if its register says how long stops lasted."
    return chart(title.format(wording.label(sites["site"].iloc[0], 60)), figure, caption)


def _figures_grid(sites: pd.DataFrame, site_count: int) -> Grid:
    rows = list(sites.itertuples())
    cut = f" The first {len(rows)} of {site_count:,} sites are listed." if site_count > len(rows) else ""
    return Grid(
        "Headline figures, lowest availability first",
        {
            "Site": [wording.label(row.site, 40) for row in rows],
            "Failures": [wording.whole(row.failures) for row in rows],
            **_usage_column("MTBF", "MTBF (h)", sites, "mtbf_h"),
            "90% bounds": [wording.span(row.mtbf_lower_h, row.mtbf_upper_h) for row in rows],
            "MTTR (h)": [wording.figure(row.mttr_h, 2) for row in rows],
            "Availability": [wording.percent(row.availability, 1) for row in rows],
            "Recorded cost": [wording.money(row.cost, row.currency) for row in rows],
        },
        "MTBF is for one machine. Sites differ in their machines, their periods and what they record as a "
        f"failure, so a gap here is a question to ask and not a verdict. Costs are not converted.{cut}",
    )


def _coverage_grid(sites: pd.DataFrame) -> Grid:
    rows = list(sites.itertuples())
    return Grid(
        "What the figures cover",
        {
            "Site": [wording.label(row.site, 40) for row in rows],
            "Assets": [wording.whole(row.assets or None) for row in rows],
            **_usage_column("Running", "Operating hours", sites, "operating_h"),
            "From": [wording.day(row.observed_from) for row in rows],
            "To": [wording.day(row.observed_to) for row in rows],
            "Report made": [wording.day(row.published_utc) for row in rows],
        },
    )


def _usage_column(title: str, title_in_hours: str, sites: pd.DataFrame, column: str) -> dict[str, list[str]]:
    """Each figure has its own unit, unless all are hours. A warehouse that names none is in hours."""
    units = sites.reindex(columns=["usage_unit"])["usage_unit"].astype(object).fillna("h")
    figures = [wording.figure(value) for value in sites[column]]
    if (units == "h").all():
        return {title_in_hours: figures}
    return {title: [shown and f"{shown} {unit}" for shown, unit in zip(figures, units, strict=True)]}


def _advice(sites: pd.DataFrame) -> list[str]:
    first = sites["action"].where(sites["action"].notna(), sites["headline"]).fillna("")
    return [f"{site}: {text}" for site, text in zip(sites["site"], first, strict=True) if text]
