"""Publishes file by file, where the site's folder can't be swapped whole.

The run's files first arrive together in `waiting/RUN_ID/`. Writing the waiting list publishes them, since
`SiteOutput` follows it. Each then takes its usual name, unless another program has that file open.
"""

import shutil
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from pathlib import Path

from wearline.pipelines.faults import is_busy
from wearline.pipelines.publishing.archive import file_hash
from wearline.pipelines.publishing.exchange import flush, patiently, write_whole
from wearline.pipelines.publishing.layout import (
    RUN_FILES,
    WAITING,
    WAITING_LIST,
    WAREHOUSE,
    SiteOutput,
    WaitingList,
)
from wearline.pipelines.warehouse.files import companions_of, logs_of, spare_of, writers_kept_out

_ARRIVING = ".arriving"
# The hash of a waiting warehouse as it was published, which shows whether someone has since written to it.
_SEAL = ".warehouse.sha256"
_RUN_FOLDERS = "????-??-??T??????Z-*"


def publish_file_by_file(
    folder: Path, staged: Path, run_id: str, may_replace_warehouse: Callable[[], bool]
) -> list[str]:
    """Use up `staged`, and give a warning for each file that had to be left as it was."""
    waiting = _bring_in(folder, staged, run_id)
    made = [name for name in RUN_FILES if (waiting / name).exists()]
    unmade = [name for name in RUN_FILES if name not in made]
    _write_list(folder, WaitingList(run_id=run_id, blocked=unmade, moving=made))
    blocked = [
        name for name in RUN_FILES if name != WAREHOUSE and not _replaced(folder / name, waiting / name)
    ]
    if not _replaced_warehouse(folder / WAREHOUSE, waiting / WAREHOUSE, may_replace_warehouse):
        blocked.append(WAREHOUSE)
    if blocked:
        _write_list(folder, WaitingList(run_id=run_id, blocked=blocked))
    else:
        patiently((folder / WAITING_LIST).unlink)
    return [busy_warning(folder / name, waiting / name if name in made else None) for name in blocked]


def busy_warning(old: Path, new: Path | None) -> str:
    instead = f"The new one is {new}." if new else f"This run made no {old.name}."
    return (
        f"{old} is open in another program or is read-only, so it still holds an earlier run. "
        f"{instead} Close the old one, and the next run will tidy up."
    )


def clear_earlier_runs(output: SiteOutput) -> list[str]:
    """Remove waiting files that a later run has superseded. What is open now is left for the next run."""
    warnings = []
    in_use = {output.latest(name).parent for name in RUN_FILES}
    shutil.rmtree(output.folder / WAITING / _ARRIVING, ignore_errors=True)
    for half_written in output.folder.glob(f".{WAITING_LIST}.*"):
        half_written.unlink()
    for earlier in sorted(set((output.folder / WAITING).glob(_RUN_FOLDERS)) - in_use):
        for name in set(RUN_FILES) - {WAREHOUSE}:
            with suppress(OSError):
                (earlier / name).unlink()
        with suppress(OSError):
            warnings += _clear_warehouse(earlier / WAREHOUSE, output.warehouse)
            earlier.rmdir()  # Refused if the user has saved something there.
    with suppress(OSError):
        (output.folder / WAITING).rmdir()
    return warnings


def _bring_in(folder: Path, staged: Path, run_id: str) -> Path:
    """Get the files onto the folder's own file system, where a rename can move them."""
    arriving = folder / WAITING / _ARRIVING
    shutil.rmtree(arriving, ignore_errors=True)
    arriving.mkdir(parents=True)
    (staged / _SEAL).write_text(file_hash(staged / WAREHOUSE))
    usual = {_SEAL, *RUN_FILES, spare_of(staged / WAREHOUSE).name}
    # In this order the seal comes first, so a run that is killed leaves no warehouse without one.
    names = sorted(path.relative_to(staged) for path in staged.rglob("*") if path.is_file())
    waiting = arriving.with_name(run_id)
    try:
        for name in names:
            _move(staged / name, arriving / name)
        flush(arriving)
        for name in names:  # The others, such as the dated report, have names that no earlier run has used.
            _move(arriving / name, (waiting if str(name) in usual else folder) / name)
        flush(waiting)
    finally:
        shutil.rmtree(arriving, ignore_errors=True)
    return waiting


def _move(source: Path, target: Path) -> None:
    target.parent.mkdir(parents=True, exist_ok=True)
    patiently(partial(shutil.move, source, target, copy_function=shutil.copyfile))


def _write_list(folder: Path, listed: WaitingList) -> None:
    write_whole(folder / WAITING_LIST, listed.model_dump_json().encode())


def _replaced(old: Path, new: Path) -> bool:
    """Give `new` the name of `old`, or remove `old` if there is no `new`. False if either is busy."""
    return _done_unless_busy(
        partial(new.replace, old) if new.exists() else partial(old.unlink, missing_ok=True)
    )


def _replaced_warehouse(old: Path, new: Path, may_replace: Callable[[], bool]) -> bool:
    with writers_kept_out(old) as is_free:
        if not (is_free and may_replace()):
            return False
        if _replaced_with_companions(old, new):
            return True
    # On a Windows share, the file that held our own lock is enough to make the warehouse busy.
    with writers_kept_out(old) as is_free:
        may_try_again = is_free and may_replace()
    return may_try_again and _replaced_with_companions(old, new)


def _replaced_with_companions(old: Path, new: Path) -> bool:
    """The new warehouse must never meet the old one's log, nor the old one be parted from it."""
    logs = logs_of(old)
    if logs and not all(_done_unless_busy(partial(file.unlink, missing_ok=True)) for file in (old, *logs)):
        return False
    if not _replaced(old, new):
        return False
    _replaced(spare_of(old), spare_of(new))
    return True


def _done_unless_busy(change: Callable[[], object]) -> bool:
    try:
        patiently(change)
    except OSError as error:
        if not is_busy(error):
            raise
        return False
    return True


def _clear_warehouse(earlier: Path, latest: Path) -> list[str]:
    """One that the user has written to becomes theirs, and loses its seal so that they are told once."""
    seal = earlier.with_name(_SEAL)
    if not seal.exists():
        return []
    with writers_kept_out(earlier) as is_free:
        if not is_free:
            return [
                f"{earlier} is open in another program, and holds an earlier run. What is written to it "
                f"does not reach {latest}. Close it, and the next run will tidy up."
            ]
        # Closing a file frees this process's lock on it, so it is read last.
        is_changed = earlier.exists() and (bool(logs_of(earlier)) or file_hash(earlier) != seal.read_text())
        for file in [spare_of(earlier)] if is_changed else [earlier, *companions_of(earlier)]:
            file.unlink(missing_ok=True)
    seal.unlink()
    if not is_changed:
        return []
    return [
        f"{earlier} was written to after it was published, so it is kept. Tables that were added to it are "
        f"not in {latest}. Copy over what you need, then delete its folder."
    ]
