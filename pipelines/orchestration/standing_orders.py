"""When a site runs and who hears of it, known even while its `site.yaml` is broken or its folder is gone.

A bad edit or a dropped mount must not silence the schedule or the alerts, so the last good answer is kept.
"""

from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

from wearline.pipelines.deployment import Deployment
from wearline.pipelines.mail.stored import read_record, write_record
from wearline.pipelines.publishing.layout import SiteOutput, state_folder
from wearline.pipelines.settings.base import Section
from wearline.pipelines.settings.operations import Email
from wearline.pipelines.settings.validation import validate
from wearline.pipelines.settings.yaml_file import read_yaml
from wearline.pipelines.site import SETTINGS_FILE, load_site
from wearline.transforms.errors import InputError

ORDERS_FILE = "orders.json"


class Orders(Section):
    """`path` is where the site was when these were read."""

    timezone: str | None = None
    schedule: str | None = None
    email: Email = Email.model_validate({})
    path: str | None = None

    @property
    def is_unattended(self) -> bool:
        return bool(self.schedule or self.email.to or self.email.alerts)


def standing_orders(path: Path | None, output: SiteOutput) -> Orders:
    """`path` is None for a site that has gone."""
    remembered = read_record(output.state / ORDERS_FILE, Orders)
    if path is None or (remembered and has_lost_settings(path, remembered)):
        return remembered or Orders()
    try:
        settings = load_site(path).settings
    except (InputError, OSError):
        return remembered if remembered and remembered.is_unattended else _salvaged(path)
    orders = Orders(
        timezone=settings.timezone, schedule=settings.schedule, email=settings.email, path=str(path)
    )
    with suppress(OSError):
        write_record(output.state / ORDERS_FILE, orders)
    return orders


def has_lost_settings(path: Path, orders: Orders) -> bool:
    """Without its `site.yaml` a site is still valid, but would run on the defaults and tell nobody."""
    try:
        return orders.is_unattended and not (path / SETTINGS_FILE).is_file()
    except OSError:
        return True


def all_orders(deployment: Deployment) -> dict[str, Orders]:
    """The orders of the sites that are there, and of the unattended ones that were."""
    sites = deployment.sites_if_any()
    orders = {key: standing_orders(path, SiteOutput(deployment.output, key)) for key, path in sites.items()}
    for memory in sorted(state_folder(deployment.output).glob(f"sites/*/{ORDERS_FILE}")):
        if (key := memory.parent.name) not in sites:
            gone = standing_orders(None, SiteOutput(deployment.output, key))
            if gone.is_unattended and gone.path and deployment.covers(Path(gone.path)):
                orders[key] = gone
    return orders


def timetable(deployment: Deployment) -> dict[str, tuple[str, str]]:
    """The cron line and the time zone of each site that has a schedule."""
    orders = all_orders(deployment)
    return {key: (site.schedule, site.timezone or "UTC") for key, site in orders.items() if site.schedule}


def _salvaged(path: Path) -> Orders:
    """For a site with no good orders to fall back on: each of these keys that is sound by itself."""
    try:
        file = read_yaml(path / SETTINGS_FILE)
    except (InputError, OSError):
        return Orders()

    def sound(content: Any, keys: tuple[str, ...], section: str = "") -> dict[str, Any]:
        found: dict[str, Any] = {}
        for key in keys:
            if isinstance(content, dict) and content.get(key) is not None:
                with suppress(InputError):
                    alone = {key: content[key]}
                    validate(replace(file, content={section: alone} if section else alone))
                    found |= alone
        return found

    email = file.content.get("email") if isinstance(file.content, dict) else None
    timing = sound(file.content, ("timezone", "schedule"))
    return Orders.model_validate(timing | {"email": sound(email, tuple(Email.model_fields), "email")})
