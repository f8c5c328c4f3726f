"""The asset that emails the report."""

import dagster as dg

from wearline.pipelines.faults import UnsentMail
from wearline.pipelines.mail.sending import send_report
from wearline.pipelines.orchestration.assets import SITES
from wearline.pipelines.orchestration.failures import explained_failures
from wearline.pipelines.site_run import SiteRun


@dg.asset(deps=["report"], group_name="deliver", partitions_def=SITES)
def email(context: dg.AssetExecutionContext, site_run: dg.ResourceParam[SiteRun]) -> dg.MaterializeResult:
    """The published report, sent to each address in `email.to` that has not yet had this content."""
    with explained_failures():
        delivery = send_report(site_run.output, site_run.site.settings.email.to)
        outcome = "\n".join(delivery.outcome())
        if delivery.problems:
            raise UnsentMail(f"The report is published as {site_run.output.report}\n{outcome}")
    context.log.info(outcome)
    return dg.MaterializeResult(metadata={"outcome": outcome, "sent": len(delivery.sent)})
