"""`wearline run` and `wearline demo`: one Dagster run for each site, then the fleet report."""

from collections.abc import Callable, Sequence
from datetime import date
from functools import partial
from pathlib import Path

from wearline.pipelines.cli import terminal
from wearline.pipelines.deployment import Deployment
from wearline.pipelines.orchestration.health import telling_of_failure
from wearline.pipelines.orchestration.instance import open_instance
from wearline.pipelines.orchestration.launch import Launcher
from wearline.pipelines.publishing.layout import SiteOutput
from wearline.pipelines.warehouse.reader import published_run

_ACTIONS_SHOWN = 3


def run_sites(
    paths: Sequence[Path],
    output: Path,
    *,
    as_of: date | None = None,
    with_pdf: bool = True,
    with_email: bool = False,
) -> int:
    """The exit code. One bad site fails alone; if any failed for a reason other than its input, it is 1."""
    screen = terminal.Screen()
    deployment = Deployment(
        tuple(paths),
        output.resolve(),
        as_of,
        with_pdf,
        show_progress=screen.show_progress,
        show_warning=screen.warn,
    )
    keys = list(deployment.sites())
    for folder in deployment.unreadable_folders():
        terminal.show_error(f"{folder} can't be read, and is passed over.")
    with open_instance(deployment.output) as instance:
        launcher = Launcher(deployment, instance)
        codes = {
            key: _exit_code(
                partial(_run_site, launcher, screen, SiteOutput(deployment.output, key), with_email)
            )
            for key in keys
        }
        failed = [key for key, code in codes.items() if code]
        if len(keys) > 1 and len(failed) < len(keys):
            codes[""] = _exit_code(partial(_compare_sites, launcher, screen))
    if len(keys) > 1 and failed:
        terminal.show_error(f"{len(failed)} of {len(keys)} sites failed: {', '.join(failed)}.")
    return min(filter(None, codes.values()), default=0)


def _run_site(launcher: Launcher, screen: terminal.Screen, output: SiteOutput, with_email: bool) -> None:
    with screen.working_on(output.key), telling_of_failure(output, with_email):
        facts = launcher.run_site(output.key, with_email=with_email)
    run = published_run(output.warehouse)
    terminal.show(run.site_name, "bold")
    terminal.show(run.summary.headline)
    width = max((len(tile.label) for tile in run.summary.tiles), default=0)
    for tile in run.summary.tiles:
        terminal.show(
            f"  {tile.label:<{width}}  {tile.value}" + (f"  ({tile.remark})" if tile.remark else "")
        )
    for rank, action in enumerate(run.summary.actions[:_ACTIONS_SHOWN], start=1):
        terminal.show(f"  {rank}. {action}")
    for question in run.summary.questions:
        terminal.show(f"  ? {question}", "yellow")
    if run.summary.questions:
        terminal.show(
            "  `wearline check` lists the choices, and the line for site.yaml that makes each.", "yellow"
        )
    terminal.show(f"Report: {output.report}", "green")
    if with_email:
        terminal.show(str(facts["email"]["outcome"]))
    terminal.show()


def _compare_sites(launcher: Launcher, screen: terminal.Screen) -> None:
    with screen.working_on("the fleet report"):
        facts = launcher.compare_sites()
    terminal.show(f"Fleet report: {facts['fleet_report']['path']}", "green")


def _exit_code(work: Callable[[], None]) -> int:
    try:
        work()
    except Exception as error:
        return terminal.report_failure(error)
    return 0
