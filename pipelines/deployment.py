"""Which sites to run, where their results go, and how."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import date
from pathlib import Path
from urllib.parse import quote

from wearline.pipelines.site import find_sites, site_key, unreadable_folders
from wearline.transforms.errors import InputError


@dataclass(frozen=True)
class Deployment:
    """Each of `paths` is a register, a site folder or a folder of sites."""

    paths: tuple[Path, ...]
    output: Path
    as_of: date | None = None
    with_pdf: bool = True
    reports_url: str | None = None
    show_progress: Callable[[str], None] = lambda activity: None
    show_warning: Callable[[str], None] = lambda warning: None

    def sites(self) -> dict[str, Path]:
        """The sites that are there now, by key."""
        return {site_key(site): site for path in self.paths for site in find_sites(path)}

    def sites_if_any(self) -> dict[str, Path]:
        """For the daemon, to which an empty folder is one whose sites are still to come."""
        try:
            return self.sites()
        except (InputError, OSError):
            return {}

    def unreadable_folders(self) -> list[Path]:
        return [folder for path in self.paths for folder in unreadable_folders(path)]

    def covers(self, site: Path) -> bool:
        """Whether a site at this path would be one of these, were it there."""
        return any(path.resolve() in (site, site.parent) for path in self.paths)

    def link_to(self, report: Path) -> str:
        """A browser won't follow a link from a page to a file, so `wearline serve` gives reports a URL."""
        if self.reports_url is None:
            return report.absolute().as_uri()
        return f"{self.reports_url.rstrip('/')}/{quote(report.relative_to(self.output).as_posix())}"
