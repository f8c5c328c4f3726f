"""The asset that emails the report."""

import dagster as dg

from wearline.pipelines.faults import UnsentMail
from wearline.pipelines.mail.sending import send_report
from wearline.pipelines.orchestration.assets import SITES
from wearline.pipelines.orchestration.failures import explained_failures
from wearline.pipelines.orchestration.health import look_after_run
from wearline.pipelines.site_run import SiteRun


@dg.asset(deps=["report"], group_name="deliver", partitions_def=SITES)
def email(context: dg.AssetExecutionContext, site_run: dg.ResourceParam[SiteRun]) -> dg.MaterializeResult:
    """The published report, sent to each address in `email.to` unless it is the last that they were sent."""
    with explained_failures():
        delivery = send_report(site_run.site, site_run.output)
        for line in look_after_run(site_run.site, site_run.output):
            context.log.warning(line)
        outcome = "\n".join(delivery.outcome())
        if delivery.problems:
            raise UnsentMail(f"The report is published as {site_run.output.report}\n{outcome}")
    context.log.info(outcome)
    return dg.MaterializeResult(metadata={"outcome": outcome, "sent": len(delivery.sent)})
