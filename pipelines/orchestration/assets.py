"""The assets: one for each step, then the warehouse, the report and the fleet report.

Tables pass between assets in the run's `SiteRun`, so dependencies here only order the work.
"""

from collections.abc import Iterator

import dagster as dg

from wearline.pipelines.deployment import Deployment
from wearline.pipelines.orchestration import checks, metadata
from wearline.pipelines.orchestration.failures import explained_failures
from wearline.pipelines.publishing.fleet import publish_fleet_report
from wearline.pipelines.publishing.publisher import publish
from wearline.pipelines.site_run import SiteRun
from wearline.pipelines.step import Step, all_steps

SITES = dg.DynamicPartitionsDefinition(name="site")


def step_asset(step: Step) -> dg.AssetsDefinition:
    @dg.asset(
        name=step.name,
        description=step.description,
        group_name=step.stage,
        deps=[earlier.name for earlier in all_steps() if set(earlier.outputs) & set(step.inputs)],
        partitions_def=SITES,
        metadata=metadata.schema_metadata(step.name, step.tables),
    )
    def asset(site_run: dg.ResourceParam[SiteRun]) -> dg.MaterializeResult:
        with explained_failures():
            site_run.run_step(step)
        frames = {table.name: site_run.table(table.name) for table in step.tables}
        main = metadata.main_table(step.name, step.tables)
        return dg.MaterializeResult(metadata=metadata.content_metadata(main, frames))

    return asset


def publishing_assets() -> dg.AssetsDefinition:
    """The warehouse and the report are made by one op, since neither is ever published without the other."""
    read_by_steps = {name for step in all_steps() for name in step.inputs}
    last_steps = [step.name for step in all_steps() if not read_by_steps & set(step.outputs)]
    warehouse = dg.AssetSpec(
        "warehouse",
        deps=last_steps,
        description="The site's DuckDB file: every table of the latest run, and the results of earlier runs.",
        kinds={"duckdb"},
    )
    report = dg.AssetSpec(
        "report",
        deps=[warehouse],
        description="The report as PDF and HTML, and its workbook. It is published with the warehouse.",
    )

    @dg.multi_asset(
        name="publish",
        specs=[warehouse, report],
        group_name="publish",
        partitions_def=SITES,
        can_subset=True,
        check_specs=[
            dg.AssetCheckSpec(name, asset=warehouse.key, description=description, partitions_def=SITES)
            for name, description in checks.DESCRIPTIONS.items()
        ],
    )
    def assets(
        context: dg.AssetExecutionContext, site_run: dg.ResourceParam[SiteRun]
    ) -> Iterator[dg.MaterializeResult | dg.AssetCheckResult]:
        selected_checks = {key.name for key in context.selected_asset_check_keys}
        with explained_failures():
            results = [
                check for check in checks.check_results(site_run) if check.check_name in selected_checks
            ]
            if context.selected_asset_keys:
                yield from _published(context, site_run)
        yield from results

    return assets


def _published(context: dg.AssetExecutionContext, run: SiteRun) -> Iterator[dg.MaterializeResult]:
    publication = publish(run, context.run.run_id)
    _warn(context, run.deployment, publication.warnings)
    facts = {
        "warehouse": {
            "path": dg.MetadataValue.path(run.output.warehouse),
            "run_id": publication.run_id,
            "size_bytes": run.output.warehouse.stat().st_size,
        },
        "report": {
            "link": dg.MetadataValue.url(run.deployment.link_to(run.output.report)),
            **metadata.summary_metadata(publication.summary),
        },
    }
    for name, asset_facts in facts.items():
        if dg.AssetKey(name) in context.selected_asset_keys:
            yield dg.MaterializeResult(asset_key=name, metadata=asset_facts)


@dg.asset(deps=["report"], group_name="deliver")
def fleet_report(
    context: dg.AssetExecutionContext, deployment: dg.ResourceParam[Deployment]
) -> dg.MaterializeResult:
    """A short report that compares the sites, from each one's published warehouse."""
    with explained_failures():
        failed = [key for key in deployment.sites() if _last_run_failed(context.instance, key)]
        path, warnings = publish_fleet_report(deployment, failed)
    _warn(context, deployment, warnings)
    link = dg.MetadataValue.url(deployment.link_to(path))
    return dg.MaterializeResult(metadata={"link": link, "path": dg.MetadataValue.path(path)})


def _last_run_failed(instance: dg.DagsterInstance, key: str) -> bool:
    """A run that published its report and then could not send it does not count."""
    runs = instance.get_runs(dg.RunsFilter(tags={"dagster/partition": key}), limit=1)
    reports = instance.fetch_materializations(
        dg.AssetRecordsFilter(dg.AssetKey("report"), asset_partitions=[key]), 1
    )
    return any(run.is_failure and run.run_id not in [made.run_id for made in reports.records] for run in runs)


def _warn(context: dg.AssetExecutionContext, deployment: Deployment, warnings: list[str]) -> None:
    for warning in warnings:
        context.log.warning(warning)
        deployment.show_warning(warning)
