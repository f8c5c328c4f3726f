"""Which of a site's reports were last mailed, and for how long its sending runs have had nothing new."""

import time

from pydantic import BaseModel

from wearline.pipelines.mail.stored import read_record, write_record
from wearline.pipelines.publishing.layout import SiteOutput

_FILE = "mailings.json"


class Mailings(BaseModel):
    """`fingerprints` ends with the latest. The one before is what a rerun of the latest is compared with."""

    fingerprints: list[str] = []
    first_mailed_at: float = 0
    last_asked_at: float = 0

    @staticmethod
    def of(output: SiteOutput) -> "Mailings":
        return read_record(output.state / _FILE, Mailings) or Mailings()


def record_mailing(output: SiteOutput, fingerprint: str) -> None:
    mailings = Mailings.of(output)
    mailings.last_asked_at = time.time()
    if mailings.fingerprints[-1:] != [fingerprint]:
        mailings.fingerprints = [*mailings.fingerprints[-1:], fingerprint]
        mailings.first_mailed_at = mailings.last_asked_at
    write_record(output.state / _FILE, mailings)
