"""Tells the faults that a user can mend, which get one clear message, from Wearline's own."""

import errno

from wearline.transforms.errors import InputError

_SIGNS_OF_A_FULL_DISK = (
    "No space left",
    "quota exceeded",
    "File too large",
    "disk is full",
    "not enough space",
)


class DamagedWarehouse(Exception):
    """The file is not one that DuckDB can open."""


class LockedWarehouse(DamagedWarehouse):
    """The file can't be opened for now. Windows lets no one read it while a program has it for writing."""


class UnsentMail(Exception):
    """The report is published, and someone did not get it."""


def explanation(error: BaseException) -> str | None:
    """What to tell the user, or None for a fault that is Wearline's own."""
    if isinstance(error, InputError | DamagedWarehouse | UnsentMail):
        return str(error)
    if is_disk_full(error):
        return "The disk is full. Free some space, or set `retention` in site.yaml, and run again."
    if "disk I/O error" in str(error):  # All that SQLite says when it has no room even to open a database.
        return "The output folder's disk is full or failing. Free some space, and run again."
    if isinstance(error, OSError):
        return f"{error.filename}: {error.strerror}." if error.filename else str(error)
    return None


def is_busy(error: OSError) -> bool:
    """Windows calls a file that is open elsewhere forbidden. A Windows share on Linux calls it busy."""
    return isinstance(error, PermissionError) or error.errno in (errno.EBUSY, errno.ETXTBSY)


def is_disk_full(error: BaseException) -> bool:
    """DuckDB and SQLite pass on the system's words, and not its error number."""
    return any(sign in str(error) for sign in _SIGNS_OF_A_FULL_DISK)
