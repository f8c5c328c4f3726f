"""The assets: the registers, one for each step, then the warehouse, the report and the fleet report.

Tables pass between assets in the run's `SiteRun`, so dependencies here only order the work.
"""

from collections.abc import Iterator

import dagster as dg

from wearline.pipelines.deployment import Deployment
from wearline.pipelines.orchestration import checks, metadata
from wearline.pipelines.orchestration.failures import explained_failures
from wearline.pipelines.orchestration.jobs import REPORT_AND_EMAIL_JOB, REPORT_JOB
from wearline.pipelines.publishing.fleet import publish_fleet_report
from wearline.pipelines.publishing.layout import HISTORY
from wearline.pipelines.publishing.publisher import publish
from wearline.pipelines.report_inputs import results_of
from wearline.pipelines.site_run import SiteRun
from wearline.pipelines.step import Step, all_steps

SITES = dg.DynamicPartitionsDefinition(name="site")
REGISTERS = dg.AssetSpec(
    "registers",
    description="The site's register files and database queries. Each run records which it read.",
    group_name="sources",
    partitions_def=SITES,
)
_SOURCES_TABLE = "input_files"
_RUNS_SEARCHED = 50


def step_asset(step: Step) -> dg.AssetsDefinition:
    reads_registers = _SOURCES_TABLE in step.outputs
    earlier_steps = [earlier.name for earlier in all_steps() if set(earlier.outputs) & set(step.inputs)]

    @dg.asset(
        name=step.name,
        description=step.description,
        group_name=step.stage,
        deps=[REGISTERS, *earlier_steps] if reads_registers else earlier_steps,
        partitions_def=SITES,
        metadata=metadata.schema_metadata(step.name, step.tables),
    )
    def asset(context: dg.AssetExecutionContext, site_run: dg.ResourceParam[SiteRun]) -> dg.MaterializeResult:
        _require_site(context)
        with explained_failures():
            site_run.run_step(step)
        frames = {table.name: site_run.table(table.name) for table in step.tables}
        if reads_registers:
            facts = metadata.register_metadata(site_run.site, frames[_SOURCES_TABLE])
            context.log_event(
                dg.AssetObservation(REGISTERS.key, partition=site_run.output.key, metadata=facts)
            )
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
        context: dg.AssetExecutionContext,
        site_run: dg.ResourceParam[SiteRun],
        deployment: dg.ResourceParam[Deployment],
    ) -> Iterator[dg.MaterializeResult | dg.AssetCheckResult | dg.AssetCheckEvaluation | dg.Output]:
        selected_checks = {key.name for key in context.selected_asset_check_keys}
        if context.selected_asset_keys:
            _require_site(context)
        with explained_failures():
            if not context.has_partition_key:
                yield from checks.evaluations_of_all_sites(deployment, selected_checks)
                yield from (
                    dg.Output(None, name) for name in context.op_execution_context.selected_output_names
                )
                return
            results = [
                check for check in checks.check_results(site_run) if check.check_name in selected_checks
            ]
            if context.selected_asset_keys:
                yield from _published(context, site_run)
        yield from results

    return assets


def _require_site(context: dg.AssetExecutionContext) -> None:
    if not context.has_partition_key:
        raise dg.Failure("This run names no site. Choose one partition.", allow_retries=False)


def _published(context: dg.AssetExecutionContext, run: SiteRun) -> Iterator[dg.MaterializeResult]:
    publication = publish(run, context.run.run_id)
    _warn(context, run.deployment, publication.warnings)
    own_copy = run.output.folder / HISTORY / publication.run_id / run.output.report.name
    facts = {
        "warehouse": {
            "path": dg.MetadataValue.path(run.output.warehouse),
            "run_id": publication.run_id,
            "size_bytes": run.output.warehouse.stat().st_size,
        },
        "report": {
            "link": dg.MetadataValue.url(run.deployment.link_to(own_copy)),
            "headline": publication.summary.headline,
            **metadata.headline_figures(results_of(run.site, run.tables())),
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
    of_partition = instance.get_runs(dg.RunsFilter(tags={"dagster/partition": key}), limit=_RUNS_SEARCHED)
    runs = [run for run in of_partition if _is_for_a_report(run)][:1]
    reports = instance.fetch_materializations(
        dg.AssetRecordsFilter(dg.AssetKey("report"), asset_partitions=[key]), 1
    )
    return any(run.is_failure and run.run_id not in [made.run_id for made in reports.records] for run in runs)


def _is_for_a_report(run: dg.DagsterRun) -> bool:
    """Others' jobs may have a partition of the same name as a site."""
    published = {dg.AssetKey("warehouse"), dg.AssetKey("report")}
    is_our_job = run.job_name in (REPORT_JOB.name, REPORT_AND_EMAIL_JOB.name)
    return is_our_job or bool(published & set(run.asset_selection or ()))


def _warn(context: dg.AssetExecutionContext, deployment: Deployment, warnings: list[str]) -> None:
    for warning in warnings:
        context.log.warning(warning)
        deployment.show_warning(warning)
