"""`wearline init`: a site folder made from one register, with a commented `site.yaml`."""

import shutil
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from wearline.pipelines.answers import Entry, Place, answered
from wearline.pipelines.cli.asking import ask
from wearline.pipelines.cli.terminal import show
from wearline.pipelines.editing.new_settings import site_yaml
from wearline.pipelines.examination import Examination, examine
from wearline.pipelines.site import REGISTERS_FOLDER, SETTINGS_FILE, site_key
from wearline.reports.wording import counted
from wearline.transforms.errors import InputError
from wearline.transforms.files.formats import is_table_file
from wearline.transforms.questions import LINES, Settings


def init(file: Path, folder: Path | None) -> None:
    """At a terminal it asks the open questions. Those that stay open go into site.yaml with their choices."""
    if not file.is_file():
        raise InputError(str(file), "there is no such file", "Name one register, as CSV or a workbook.")
    folder = folder or Path(site_key(file))
    settings_path, copy = folder / SETTINGS_FILE, folder / REGISTERS_FOLDER / file.name
    is_in_place = copy.exists() and copy.samefile(file)
    for taken in (settings_path, *([] if is_in_place else [copy])):
        if taken.exists():
            raise InputError(str(taken), "it exists already", "Name another folder, or remove it.")
    alone = examine(file)
    if alone.refusal and alone.registers is None and not alone.questions:
        raise alone.refusal
    with _writing(folder):
        copy.parent.mkdir(parents=True, exist_ok=True)
        if not is_in_place:
            shutil.copyfile(file, copy)
    entries = [{"files": REGISTERS_FOLDER if is_table_file(file) else f"{REGISTERS_FOLDER}/{file.name}"}]
    entries, examined = _with_own_entries(folder, *_with_answers(folder, entries))
    if of_site := _answer_on_lines(examined):
        _write(folder, entries, None, of_site)
        examined = examine(folder)
    _write(folder, entries, examined, of_site)
    show(f"Wrote {settings_path}, with the register in {copy.parent}.")
    if examined.refusal:
        raise examined.refusal
    if questions := examined.questions:
        show(
            f"It lists {counted(len(questions), 'open question')}, so a report will be provisional.",
            "yellow",
        )
    show(f'Read the settings over, then run: wearline run "{folder}"')


def _with_answers(folder: Path, entries: list[Entry]) -> tuple[list[Entry], Examination]:
    """Each answer is saved as it is given, and may close or raise other questions."""
    passed_over: set[tuple[str, tuple[Place, ...]]] = set()
    entries, examined = _saved(folder, entries)
    while sys.stdin.isatty() and examined.site:
        of_registers = (each for each in examined.questions if each.setting != LINES)
        question = next(
            (each for each in of_registers if (each.question, each.places) not in passed_over), None
        )
        if question is None:
            break
        try:
            settings = ask(question)
        except (EOFError, KeyboardInterrupt):
            show()
            break
        if settings is None:
            passed_over.add((question.question, question.places))
        else:
            entries, examined = _saved(folder, answered(examined.site, examined.logs, question, settings))
    return entries, examined


def _answer_on_lines(examined: Examination) -> Settings:
    """This is asked last, since it depends on how the register is read."""
    question = next((each for each in examined.questions if each.setting == LINES), None)
    try:
        return (question and sys.stdin.isatty() and ask(question)) or {}
    except (EOFError, KeyboardInterrupt):
        show()
        return {}


def _with_own_entries(
    folder: Path, entries: list[Entry], examined: Examination
) -> tuple[list[Entry], Examination]:
    """Sheets with other headers get other entries, so that a comment's answer bears only on its own."""
    # Naming the sheets would close the question of which they are.
    if all(question.setting != "sheet" for question in examined.questions):
        for question in (each for each in examined.questions if each.setting != LINES):
            if examined.site and (split := answered(examined.site, examined.logs, question, {})) != entries:
                entries, examined = _saved(folder, split)
    return entries, examined


def _saved(folder: Path, entries: list[Entry]) -> tuple[list[Entry], Examination]:
    _write(folder, entries, None, {})
    return entries, examine(folder)


def _write(folder: Path, entries: list[Entry], examined: Examination | None, of_site: Settings) -> None:
    with _writing(folder):
        (folder / SETTINGS_FILE).write_text(
            site_yaml(folder.resolve().name, entries, examined, of_site), encoding="utf-8"
        )


@contextmanager
def _writing(folder: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise InputError(
            str(folder), f"it can't be written ({error.strerror})", "Name another folder."
        ) from None
