"""The copy of the site's warehouse into which a run is written, and what it is made from."""

import shutil
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from wearline.pipelines.faults import DamagedWarehouse, LockedWarehouse
from wearline.pipelines.publishing.layout import WAREHOUSE, SiteOutput
from wearline.pipelines.warehouse import connection
from wearline.pipelines.warehouse.connection import Connection
from wearline.pipelines.warehouse.files import file_state, logs_of, spare_of


class WorkingCopy:
    """The file with the usual name has the user's own tables. If it was busy, a waiting one has more runs."""

    def __init__(self, output: SiteOutput, staged: Path, run_id: str) -> None:
        self.original = output.folder / WAREHOUSE
        self.path = staged / WAREHOUSE
        self.warnings: list[str] = []
        self._was_shut_out = False
        self._latest = output.warehouse
        self._kept_as = f"damaged-{run_id}.duckdb"
        self._state = file_state(self.original)

    def is_outdated(self) -> bool:
        """Whether someone has written to the original since it was copied."""
        return file_state(self.original) != self._state

    def has_all_of_original(self) -> bool:
        """Whether the original can be replaced with nothing lost."""
        return not self._was_shut_out and not self.is_outdated()

    @contextmanager
    def opened(self) -> Iterator[tuple[Connection, Connection | None]]:
        """The copy, and a copy of the waiting warehouse if there are runs to be taken from it."""
        for left_by_last_try in self.path.parent.glob(f"{self._kept_as}*"):
            left_by_last_try.unlink()
        with ExitStack() as stack:
            database = self._copy_original()
            if database is None:
                yield stack.enter_context(self._copy_waiting(self.path) or connection.create(self.path)), None
                return
            stack.enter_context(database)
            scratch = Path(stack.enter_context(tempfile.TemporaryDirectory(dir=self.path.parent)))
            later = self._copy_waiting(scratch / WAREHOUSE)
            yield database, later and stack.enter_context(later)

    def _copy_original(self) -> Connection | None:
        if not self.original.exists():
            return None
        try:
            return connection.open_copy(self.original, self.path, self._keep_unfit_log)
        except LockedWarehouse:
            self._was_shut_out = True
            return _copy_of_first([spare_of(self.original)], self.path)
        except DamagedWarehouse as damage:
            for file in (self.original, *logs_of(self.original)):
                self._keep(file)
            self.warnings.append(f"{damage}\nIt is kept as {self._kept_as}, and a new warehouse was begun.")
            return None

    def _copy_waiting(self, copy: Path) -> Connection | None:
        if self._latest == self.original:
            return None
        database = _copy_of_first([self._latest, spare_of(self._latest)], copy)
        if database is None:
            self.warnings.append(
                f"{self._latest} is gone or can't be read, so the runs that only it held are missing from "
                "the warehouse's history. Their reports are still in the history folder."
            )
        return database

    def _keep_unfit_log(self, log: Path) -> None:
        self.warnings.append(
            f"{log} does not fit the warehouse, so the changes in it were not made. It is kept as "
            f"{self._keep(log)}. If they were yours, make them again."
        )

    def _keep(self, file: Path) -> str:
        name = self._kept_as + file.name.removeprefix(WAREHOUSE)
        shutil.copyfile(file, self.path.with_name(name))
        return name


def _copy_of_first(warehouses: list[Path], copy: Path) -> Connection | None:
    """A copy of the first that is there and can be opened."""
    for warehouse in filter(Path.exists, warehouses):
        with suppress(DamagedWarehouse):
            return connection.open_copy(warehouse, copy)
    return None
