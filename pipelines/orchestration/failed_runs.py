"""Remembers a site's last unattended failure, and whether it cost the readers a report."""

import time

from pydantic import BaseModel

from wearline.pipelines.mail.alerts import DAY_S, HOUR_S
from wearline.pipelines.mail.mailings import Mailings
from wearline.pipelines.mail.stored import read_record, write_record
from wearline.pipelines.publishing.layout import SiteOutput

_FILE = "failed_run.json"


class FailedRun(BaseModel):
    """`unsent_since` is when a run that should have sent first failed, or could not be started."""

    cause: str = ""
    failed_at: float = 0
    unsent_since: float | None = None

    @staticmethod
    def of(output: SiteOutput) -> "FailedRun | None":
        failure = read_record(output.state / _FILE, FailedRun)
        if failure and failure.unsent_since and Mailings.of(output).last_asked_at > failure.unsent_since:
            failure.unsent_since = None
        return failure

    def is_due_again(self) -> bool:
        """After an hour, and then ever less often, so that a wrong password locks no database account."""
        if self.unsent_since is None:
            return False
        if self.failed_at < self.unsent_since:
            return True  # The run was missed, and has yet to be tried.
        return time.time() - self.failed_at >= min(max(self.failed_at - self.unsent_since, HOUR_S), DAY_S)


def record_failure(output: SiteOutput, cause: str, failed_at: float, *, was_to_send: bool) -> None:
    earlier = FailedRun.of(output)
    unsent_since = (earlier.unsent_since if earlier else None) or (failed_at if was_to_send else None)
    write_record(output.state / _FILE, FailedRun(cause=cause, failed_at=failed_at, unsent_since=unsent_since))


def record_missed_run(output: SiteOutput) -> None:
    """The schedule fell due while the site was away."""
    failure = FailedRun.of(output) or FailedRun()
    failure.unsent_since = failure.unsent_since or time.time()
    write_record(output.state / _FILE, failure)
