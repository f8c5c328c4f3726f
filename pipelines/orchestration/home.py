"""Where Dagster keeps its records. They are SQLite files, which a network share can corrupt."""

import hashlib
import os
import shutil
from pathlib import Path, PurePath

import platformdirs
import psutil

from wearline.pipelines.publishing.layout import state_folder

_SHARED_FILE_SYSTEMS = {
    *(
        "9p",
        "afpfs",
        "afs",
        "beegfs",
        "ceph",
        "cifs",
        "davfs",
        "drvfs",
        "fuse",
        "glusterfs",
        "gpfs",
        "lustre",
    ),
    *("nfs", "nfs4", "smb3", "smbfs", "vboxsf", "virtiofs", "webdav"),
}


def dagster_home(output: Path) -> Path:
    """The folder that DAGSTER_HOME names, or one beside the results, or a local one if they are shared."""
    if named := os.environ.get("DAGSTER_HOME"):
        return Path(named).resolve()
    beside = _beside_results(output)
    if not is_on_share(beside):
        return beside
    name = hashlib.sha256(os.fsencode(os.path.normcase(output.resolve()))).hexdigest()[:16]
    return (platformdirs.user_state_path("wearline", appauthor=False) / "dagster" / name).resolve()


def bring_history(output: Path, home: Path) -> None:
    """Begin a new home with a copy of the records that lie beside the results. Those are left as they are."""
    beside, partial = _beside_results(output), home.with_name(f"{home.name}.partial")
    if home.exists() or not beside.is_dir():
        return
    shutil.rmtree(partial, ignore_errors=True)
    # SQLite rebuilds its shared-memory index from the write-ahead log, which is copied.
    shutil.copytree(beside, partial, ignore=shutil.ignore_patterns("*-shm", "*.lock"))
    partial.rename(home)


def is_on_share(path: PurePath) -> bool:
    """`path` is resolved, and need not exist."""
    if path.drive.startswith("\\\\") and not path.drive.endswith(":"):
        return True
    mounts = [mount for mount in psutil.disk_partitions(all=True) if path.is_relative_to(mount.mountpoint)]
    # Of two mounts at one place, as with autofs, the later is the one in use.
    mount = max(reversed(mounts), key=lambda mount: len(mount.mountpoint), default=None)
    # Some containers give their own root such a type, and there no other folder would be better.
    if mount is None or mount.mountpoint == "/":
        return False
    return mount.fstype.partition(".")[0] in _SHARED_FILE_SYSTEMS or "remote" in mount.opts.split(",")


def _beside_results(output: Path) -> Path:
    return (state_folder(output) / "dagster").resolve()
