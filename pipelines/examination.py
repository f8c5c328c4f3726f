"""Reads a site's registers without running anything, to show how they are understood."""

from dataclasses import dataclass, field
from pathlib import Path

from wearline.pipelines.inputs.registers import read_files
from wearline.pipelines.site import Site, load_site
from wearline.pipelines.steps.intake import clean_logs
from wearline.transforms.errors import InputError
from wearline.transforms.questions import Question, Unanswered
from wearline.transforms.reading.registers import Registers
from wearline.transforms.records.clean import Cleaned
from wearline.transforms.records.log import Log


@dataclass(frozen=True)
class Examination:
    """As far as it got. `refusal` is what would stop a run."""

    site: Site | None
    registers: Registers | None
    cleaned: Cleaned | None
    refusal: InputError | None
    sha256_by_file: dict[str, object] = field(default_factory=dict)

    @property
    def logs(self) -> list[Log]:
        return self.registers.logs if self.registers else []

    @property
    def questions(self) -> list[Question]:
        """One that stops the run comes first."""
        asker = self.cleaned or self.registers
        questions = asker.questions if asker else []
        if not isinstance(self.refusal, Unanswered):
            return questions
        first = self.refusal.question
        return [first, *(each for each in questions if each.choices != first.choices)]


def examine(path: Path) -> Examination:
    site = registers = None
    try:
        site = load_site(path)
        registers, fingerprints = read_files(site)
        cleaned = clean_logs(site, registers) if registers.logs else None
    except InputError as refusal:
        return Examination(site, registers, None, refusal)
    hashes = {file: each["sha256"] for file, each in fingerprints.items()}
    return Examination(site, registers, cleaned, cleaned.refusal if cleaned else None, hashes)
