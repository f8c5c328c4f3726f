"""Where everything goes under the output folder."""

from dataclasses import dataclass
from pathlib import Path

WAREHOUSE = "warehouse.duckdb"
REPORT_HTML = "report.html"
REPORT_PDF = "report.pdf"
WORKBOOK = "tables.xlsx"
MESSAGE = "report.eml"
HISTORY = "history"
INPUTS = "inputs"
FLEET_STEM = "fleet"


def state_folder(output: Path) -> Path:
    """What Wearline keeps for itself. It is beside the results, so a rename can move files between them."""
    return output / ".wearline"


@dataclass(frozen=True)
class SiteOutput:
    output: Path
    key: str

    @property
    def folder(self) -> Path:
        """The published run."""
        return self.output / self.key

    @property
    def warehouse(self) -> Path:
        return self.folder / WAREHOUSE

    @property
    def report(self) -> Path:
        """The PDF if there is one, and otherwise the HTML."""
        pdf = self.folder / REPORT_PDF
        return pdf if pdf.exists() else self.folder / REPORT_HTML

    @property
    def state(self) -> Path:
        """The site's lock, unfinished run and unsent mail."""
        return state_folder(self.output) / "sites" / self.key
