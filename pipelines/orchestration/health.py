"""Finds what is wrong in the running of each site and of the server, and hands it to the alerts."""

import os
import re
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from datetime import date
from functools import partial
from pathlib import Path

import duckdb
from filelock import Timeout

from wearline.pipelines.deployment import Deployment
from wearline.pipelines.faults import DamagedWarehouse, UnsentMail, explanation
from wearline.pipelines.mail.alerts import DAY_S, HOUR_S, PATIENCE_S, Alert, Alerts
from wearline.pipelines.mail.mailings import Mailings
from wearline.pipelines.mail.refusals import Fault
from wearline.pipelines.mail.sending import expects_new_records, outbox_in, stale_days
from wearline.pipelines.orchestration.failed_runs import FailedRun, record_failure
from wearline.pipelines.orchestration.standing_orders import (
    ORDERS_FILE,
    Orders,
    all_orders,
    has_lost_settings,
    standing_orders,
)
from wearline.pipelines.publishing.layout import FLEET_STEM, RUN_FILES, SiteOutput, state_folder
from wearline.pipelines.settings.operations import Email
from wearline.pipelines.site import REGISTERS_FOLDER, SETTINGS_FILE, Site, load_site
from wearline.pipelines.warehouse.reader import PublishedRun, published_run
from wearline.reports.wording import counted, day
from wearline.transforms.errors import InputError

# The state of the server as a whole is kept like a site's, under a key that no site can have.
SERVER_KEY = ".server"
# A mount that blinks, or an editor that saves by renaming, is no fault.
_BLINK_S = 20
# Short of seven days, so that a weekly run counts even if it is quicker than the last.
_A_WEEK_S = 6.5 * DAY_S
_TIME_FOR_A_ROUND_S = 20
_last_read: dict[SiteOutput, tuple[float, PublishedRun]] = {}


def look_after(deployment: Deployment, only: str | None = None) -> list[str]:
    """Retry the mail that is due and send the alerts that are. Gives lines for the log.

    One site's trouble stops no other's alerts. What a slow mail server leaves undone waits for next time.
    """
    sites, orders = deployment.sites_if_any(), all_orders(deployment)
    administrators = [address for site in orders.values() for address in site.email.alerts]
    chores: dict[str, Callable[[], list[str]]] = {
        SERVER_KEY: partial(_look_after_server, deployment, sites, orders, administrators)
    }
    for key, site_orders in orders.items():
        output = SiteOutput(deployment.output, key)
        chores[key] = partial(
            _look_after_site, output, sites.get(key), site_orders, administrators, not sites
        )
    log, deadline = [], time.monotonic() + _TIME_FOR_A_ROUND_S
    for key, chore in chores.items():
        if only in (None, key) and time.monotonic() < deadline:
            try:
                log += chore()
            except Timeout:
                continue  # A run is sending this site's mail just now.
            except (InputError, OSError) as error:
                log.append(f"{key}: alerts can't be sent. {explanation(error)}")
    return log


def look_after_run(site: Site, output: SiteOutput) -> list[str]:
    """After a run that sends, with or without a daemon. Readers are left out, since it has an exit code."""
    email = site.settings.email
    if email.alerts:
        with suppress(Timeout):
            alerts = [
                *_unsent_mail(output, email),
                *_failed_run(output, email),
                *_standing_faults(site, output),
            ]
            return Alerts(output.key, output.state, email.alerts).tell(alerts)
    return []


@contextmanager
def telling_of_failure(output: SiteOutput, is_to_send: bool) -> Iterator[None]:
    """Wraps a run from the command line, whose failure no sensor sees. It uses the last good addresses."""
    try:
        yield
    except Exception as error:
        with suppress(InputError, OSError):  # The run's own error matters more than these.
            email = standing_orders(None, output).email
            if is_to_send and email.alerts and not isinstance(error, UnsentMail):
                record_failure(output, explanation(error) or repr(error), time.time(), was_to_send=True)
                alerts = [*_unsent_mail(output, email), *_failed_run(output, email)]
                Alerts(output.key, output.state, email.alerts).tell(alerts, are_all=False)
        raise


def _look_after_server(
    deployment: Deployment, sites: dict[str, Path], orders: dict[str, Orders], administrators: Sequence[str]
) -> list[str]:
    output = SiteOutput(deployment.output, SERVER_KEY)
    if outbox := outbox_in(output.state, PATIENCE_S):
        outbox.retry([])
    alerts = list(_unreadable_folders(deployment.unreadable_folders(), orders))
    if orders and not sites:
        folders = ", ".join(map(str, deployment.paths))
        detail = f"{folders} is empty, missing or unreadable, so these can't run: {', '.join(orders)}."
        memory = state_folder(deployment.output) / "sites" / "SITE" / ORDERS_FILE
        mend = f"Their schedules are kept. Check the mount. To retire a site, delete {memory}."
        alerts.append(Alert("sites", "the sites' folder has no sites", detail, mend, grace_s=_BLINK_S))
    fleet_report = deployment.output / f"{FLEET_STEM}.html"
    if len(sites) > 1 and (failure := FailedRun.of(output)) and failure.failed_at > _written_at(fleet_report):
        alerts.append(Alert("run", "the fleet report failed", failure.cause))
    return Alerts("", output.state, administrators).tell(alerts, are_all=bool(sites) or not orders)


def _look_after_site(
    output: SiteOutput, path: Path | None, orders: Orders, everyone: Sequence[str], are_all_gone: bool
) -> list[str]:
    """A site whose settings can't be read, and never named anybody, borrows `everyone` else's `alerts`."""
    email, site = orders.email, None
    alerts = list(_unsent_mail(output, email))
    if path is None:
        # The server's one alert speaks for every site, to all who are named in `email.alerts`.
        alerts += [] if are_all_gone and email.alerts else [_site_is_gone(output, orders, "folder")]
    elif has_lost_settings(path, orders):
        alerts.append(_site_is_gone(output, orders, SETTINGS_FILE))
    else:
        alerts += _failed_run(output, email)
        try:
            site = load_site(path)
        except InputError:
            pass  # A change to the file starts a run, whose failure has the cause.
        except OSError as error:
            title, mend = f"{SETTINGS_FILE} can't be read", "Let Wearline's user read it."
            alerts.append(Alert("settings", title, str(explanation(error)), mend, email.to, grace_s=_BLINK_S))
        else:
            alerts += _standing_faults(site, output)
    administrators = email.alerts or ([] if site or email.to else everyone)
    return Alerts(output.key, output.state, administrators).tell(alerts, are_all=site is not None)


def _site_is_gone(output: SiteOutput, orders: Orders, what: str) -> Alert:
    return Alert(
        "gone",
        f"its {what} is missing or unreadable",
        f"The site's {what} can't be read at {orders.path or output.key}, so no report will be sent.",
        "Its schedule is kept. Check the mount and the permissions. "
        f"To retire the site, delete {output.state / ORDERS_FILE}.",
        orders.email.to,
        grace_s=_BLINK_S,
    )


def _failed_run(output: SiteOutput, email: Email) -> Iterator[Alert]:
    if (failure := FailedRun.of(output)) and failure.cause and failure.failed_at > _written_at(output.report):
        detail = (
            f"The run failed, so no new report was sent. Earlier results are untouched.\n\n{failure.cause}"
        )
        # Times and process numbers differ between two failures of one cause.
        identity = re.sub(r"\w*\d\w*", "", failure.cause)
        yield Alert("run", "the run failed", detail, readers=email.to, identity=identity)


def _unsent_mail(output: SiteOutput, email: Email) -> Iterator[Alert]:
    outbox = outbox_in(output.state, PATIENCE_S)
    if unsent := outbox.retry(email.to) if outbox else []:
        may_pass = all(each.is_kept and each.refusal.fault is Fault.TEMPORARY for each in unsent)
        yield Alert(
            "mail",
            "the report was not delivered",
            "\n".join(map(str, unsent)),
            readers=[to for to in email.to if to.lower() not in {each.recipient.lower() for each in unsent}],
            identity=repr([(each.recipient, each.refusal.mend, each.is_kept) for each in unsent]),
            grace_s=HOUR_S if may_pass else 0,
        )


def _standing_faults(site: Site, output: SiteOutput) -> Iterator[Alert]:
    errors: list[OSError] = []
    if site.path.is_dir() and (site.path / REGISTERS_FOLDER).is_dir():
        list(os.walk(site.path / REGISTERS_FOLDER, onerror=errors.append))
    yield from _unreadable_folders([Path(error.filename) for error in errors], {})
    if behind := [name for name in RUN_FILES if output.latest(name).parent != output.folder]:
        detail = f"{', '.join(behind)} in {output.folder} could not be replaced. The mail has the new report."
        mend = "Close the program that has it open, and the next run will tidy up."
        yield Alert("behind", "a result holds an earlier run", detail, mend)
    if run := _published(output):
        yield from _stale_register(site, run, Mailings.of(output))
        if missing := "\n".join(run.summary.missing):
            mend = "The report leads with this. If the oldest records were meant to go, set `period.from`."
            yield Alert("records", "records are missing", missing, mend, identity=missing, is_told_once=True)


def _stale_register(site: Site, run: PublishedRun, mailings: Mailings) -> Iterator[Alert]:
    """Readers hear of it only once their reports have stopped, since each report carries the caution."""
    today, email = date.fromtimestamp(time.time()), site.settings.email
    # Between its scheduled runs, nobody knows what a database holds.
    is_queried = site.settings.schedule and any(register.database for register in site.settings.registers)
    age_days = stale_days(site, run, run.published_at.date() if is_queried else today)
    is_skipped = mailings.last_asked_at - mailings.first_mailed_at >= _A_WEEK_S
    is_skipped &= mailings.fingerprints[-1:] == [run.fingerprint]
    if age_days or (is_skipped and expects_new_records(site, run, today)):
        detail = f"The newest record is of {day(run.newest_record)}"
        detail += f", and is {counted(age_days, 'day')} old." if age_days else "."
        detail += " No new report is sent until the register changes."
        mend = "Check that the export still runs. For a study of the past, set `period.to`."
        have_stopped = age_days and 0 < mailings.first_mailed_at <= time.time() - _A_WEEK_S
        yield Alert("stale", "the register is stale", detail, mend, email.to if have_stopped else ())


def _unreadable_folders(folders: Sequence[Path], orders: dict[str, Orders]) -> Iterator[Alert]:
    """A known site has an alert of its own. Every disk has a `lost+found`, so that gets no reminders."""
    if unknown := sorted(folder for folder in folders if folder.name not in orders):
        names = ", ".join(map(str, unknown))
        yield Alert(
            "unreadable",
            "a folder can't be read",
            f"Wearline can't read {names}, and carries on without.",
            "If it holds a site or registers, let Wearline's user read it. Otherwise move it elsewhere.",
            identity=names,
            grace_s=_BLINK_S,
            is_told_once=all(folder.name == "lost+found" for folder in unknown),
        )


def _written_at(path: Path) -> float:
    return path.stat().st_mtime if path.exists() else 0


def _published(output: SiteOutput) -> PublishedRun | None:
    """A warehouse is opened once, since that keeps writers out. While it is locked, the last read stands."""
    with suppress(OSError, DamagedWarehouse, InputError, duckdb.Error):
        written_at = _written_at(output.report)
        if written_at and (output not in _last_read or _last_read[output][0] != written_at):
            _last_read[output] = written_at, published_run(output.warehouse)
    return _last_read[output][1] if output in _last_read else None
