"""Where everything goes under the output folder."""

from dataclasses import dataclass
from pathlib import Path

from pydantic import BaseModel, ValidationError

WAREHOUSE = "warehouse.duckdb"
REPORT_HTML = "report.html"
REPORT_PDF = "report.pdf"
WORKBOOK = "tables.xlsx"
MESSAGE = "report.eml"
# Each run replaces these, or removes them if it makes none.
RUN_FILES = (WAREHOUSE, REPORT_HTML, REPORT_PDF, WORKBOOK, MESSAGE)
HISTORY = "history"
INPUTS = "inputs"
WAITING = "waiting"
WAITING_LIST = ".waiting.json"
FLEET_STEM = "fleet"


def state_folder(output: Path) -> Path:
    """What Wearline keeps for itself. It is beside the results, so a rename can move files between them."""
    return output / ".wearline"


class WaitingList(BaseModel):
    """Which of the latest run's files are in `waiting/RUN_ID/`. There is no list when all are in place."""

    run_id: str
    # Their usual names hold an earlier run's files, which must not be used even if this run made none.
    blocked: list[str]
    # These are on their way, and have their usual names as soon as they are gone from the waiting folder.
    moving: list[str] = []


@dataclass(frozen=True)
class SiteOutput:
    """`warehouse`, `report`, `workbook` and `message` are the latest run's, and need not exist.

    Ask for them each time, and never join a name to `folder`: a file that was open in another program
    during the run is still there under its usual name, and holds an earlier run.
    """

    output: Path
    key: str

    @property
    def folder(self) -> Path:
        return self.output / self.key

    @property
    def warehouse(self) -> Path:
        return self.latest(WAREHOUSE)

    @property
    def report(self) -> Path:
        """The PDF if there is one, and otherwise the HTML."""
        pdf = self.latest(REPORT_PDF)
        return pdf if pdf.exists() else self.latest(REPORT_HTML)

    @property
    def workbook(self) -> Path:
        return self.latest(WORKBOOK)

    @property
    def message(self) -> Path:
        """Where the email is saved when no mail server is set."""
        return self.latest(MESSAGE)

    @property
    def state(self) -> Path:
        """The site's lock, unfinished run and unsent mail."""
        return state_folder(self.output) / "sites" / self.key

    def latest(self, name: str) -> Path:
        """The latest run's copy of one of `RUN_FILES`."""
        try:
            listed = WaitingList.model_validate_json((self.folder / WAITING_LIST).read_bytes())
        except (FileNotFoundError, NotADirectoryError, ValidationError):
            return self.folder / name
        waiting = self.folder / WAITING / listed.run_id / name
        is_waiting = name in listed.blocked or (name in listed.moving and waiting.exists())
        return waiting if is_waiting else self.folder / name
