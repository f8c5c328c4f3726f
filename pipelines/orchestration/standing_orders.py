"""When a site runs and who hears of it, known even while its `site.yaml` is broken.

A bad edit must not silence the schedule or the failure notice, so the last good answer is remembered.
"""

from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from wearline.pipelines.deployment import Deployment
from wearline.pipelines.publishing.exchange import write_whole
from wearline.pipelines.publishing.layout import SiteOutput
from wearline.pipelines.settings.root import Settings
from wearline.pipelines.settings.validation import validate
from wearline.pipelines.settings.yaml_file import read_yaml
from wearline.pipelines.site import SETTINGS_FILE, load_site
from wearline.transforms.errors import InputError

_KEYS = {"timezone", "schedule", "email"}


def standing_orders(path: Path | None, output: SiteOutput) -> Settings:
    """Only `timezone`, `schedule` and `email` are filled in. `path` is None for a site that has gone."""
    memory = output.state / "orders.json"
    if path:
        with suppress(InputError):
            orders = load_site(path).settings.model_dump_json(include=_KEYS).encode()
            with suppress(OSError):
                if not memory.exists() or memory.read_bytes() != orders:
                    write_whole(memory, orders)
            return Settings.model_validate_json(orders)
    return Settings.model_validate_json(memory.read_bytes()) if memory.exists() else _salvaged(path)


def timetable(deployment: Deployment) -> dict[str, tuple[str, str]]:
    """The cron line and the time zone of each site that has a schedule."""
    sites = deployment.sites_if_any()
    orders = {key: standing_orders(path, SiteOutput(deployment.output, key)) for key, path in sites.items()}
    return {key: (site.schedule, site.timezone or "UTC") for key, site in orders.items() if site.schedule}


def _salvaged(path: Path | None) -> Settings:
    """For a site whose settings have never been good: these keys alone, if the fault is elsewhere."""
    with suppress(InputError):
        if path and isinstance((file := read_yaml(path / SETTINGS_FILE)).content, dict):
            return validate(replace(file, content={key: file.content.get(key) for key in _KEYS}))
    return Settings.model_validate({})
