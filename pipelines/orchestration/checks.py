"""The asset checks. They warn and never block: a report on doubtful data says so, and is still of use."""

from collections.abc import Collection, Iterator
from contextlib import closing
from datetime import date

import dagster as dg
import pandas as pd

from wearline.pipelines.deployment import Deployment
from wearline.pipelines.faults import explanation
from wearline.pipelines.site_run import SiteRun
from wearline.pipelines.step import all_tables
from wearline.reports.wording import counted, day
from wearline.transforms.notes import some

_TOLERATED_SHARE_SET_ASIDE = 0.05

DESCRIPTIONS = {
    "data_quality": f"At most {_TOLERATED_SHARE_SET_ASIDE:.0%} of rows were set aside for a fault.",
    "register_is_fresh": "The newest record is no older than `quality.stale_after_days`.",
    "declared_values": "Every column of every table keeps to its declared values and bounds.",
}


def check_results(run: SiteRun) -> Iterator[dg.AssetCheckResult]:
    yield _data_quality(run.table("register_rows"))
    yield _register_is_fresh(run)
    faults = [fault for table in all_tables() for fault in table.faults(run.table(table.name))]
    yield _result("declared_values", not faults, "; ".join(faults) or "No table breaks its declaration.")


def evaluations_of_all_sites(
    deployment: Deployment, names: Collection[str]
) -> Iterator[dg.AssetCheckEvaluation]:
    """For a run that names no site. Each site's results go to its partition, and the run's own sum them up.

    Evaluations and not results, since Dagster can't record a result without the run's partition.
    """
    sites = {key: _results_of_site(deployment, key) for key in deployment.sites()}
    for name in sorted(names):
        results = {key: found[name] for key, found in sites.items()}
        failed = [key for key, result in results.items() if not result.passed]
        finding = f"{len(sites) - len(failed)} of {counted(len(sites), 'site')} passed."
        finding += f" Not passed: {some(failed)}." if failed else ""
        by_site = {f"site {key}": str(result.metadata["finding"].value) for key, result in results.items()}
        for key, result in [*results.items(), (None, _result(name, not failed, finding, **by_site))]:
            yield dg.AssetCheckEvaluation(
                dg.AssetKey("warehouse"),
                name,
                result.passed,
                result.metadata,
                severity=result.severity,
                partition=key,
            )


def _results_of_site(deployment: Deployment, key: str) -> dict[str | None, dg.AssetCheckResult]:
    """A site that can't be read fails every check, and keeps no other site from being checked."""
    try:
        with closing(SiteRun(deployment, key)) as run:
            return {result.check_name: result for result in check_results(run)}
    except Exception as error:
        if not (message := explanation(error)):
            raise
        return {name: _result(name, False, message) for name in DESCRIPTIONS}


def _data_quality(rows: pd.DataFrame) -> dg.AssetCheckResult:
    reasons = rows["reason"][rows["is_faulty"].fillna(False)]
    commonest = {str(reason): int(count) for reason, count in reasons.value_counts().head(5).items() if count}
    return _result(
        "data_quality",
        len(reasons) <= _TOLERATED_SHARE_SET_ASIDE * len(rows),
        f"{len(reasons):,} of {counted(len(rows), 'row')} set aside for a fault.",
        commonest_reasons=commonest,
    )


def _register_is_fresh(run: SiteRun) -> dg.AssetCheckResult:
    """A site whose period has a stated end is a study of the past, and is measured from that end."""
    newest = run.table("events")["started_at"].max()
    if pd.isna(newest):
        return _result("register_is_fresh", True, "The site has no dated records.")
    settings = run.site.settings
    today = min(end for end in (run.site.as_of, settings.period.last_day, date.today()) if end)
    age_days = max((today - newest.date()).days, 0)
    return _result(
        "register_is_fresh",
        age_days <= settings.quality.stale_after_days,
        f"The newest record is of {day(newest)}, {counted(age_days, 'day')} before {day(today)}.",
        age_days=age_days,
    )


def _result(
    name: str, passed: bool, finding: str, **figures: int | str | dict[str, int]
) -> dg.AssetCheckResult:
    return dg.AssetCheckResult(
        check_name=name,
        asset_key="warehouse",
        passed=passed,
        severity=dg.AssetCheckSeverity.WARN,
        metadata={"finding": finding, **figures},
    )
