"""One run of one site: its settings, read once, and its tables, each made once and held in memory."""

import hashlib
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from functools import cached_property
from pathlib import Path
from typing import Any

import pandas as pd
from filelock import FileLock

from wearline.pipelines.deployment import Deployment
from wearline.pipelines.mail.mailings import Mailings
from wearline.pipelines.orchestration.standing_orders import standing_orders
from wearline.pipelines.publishing.layout import SiteOutput
from wearline.pipelines.site import SETTINGS_FILE, Site, load_site
from wearline.pipelines.step import LAST_RUN, PREVIOUS_RESULTS, Step, all_steps, all_tables
from wearline.pipelines.warehouse.reader import last_run, previous_results
from wearline.transforms.errors import InputError

_TABLES_COMPARED_BETWEEN_RUNS = {"headlines"}
_SETTINGS_THAT_SHAPE_NO_RESULT = {"schedule", "email", "retention"}


class SiteRun:
    """Asking for a table first runs every step behind it that has not yet run.

    So whichever assets are selected in the UI, no figure is ever made from an earlier run's tables.
    """

    def __init__(self, deployment: Deployment, key: str) -> None:
        self.deployment = deployment
        self.output = SiteOutput(deployment.output, key)
        self.seconds: dict[tuple[str, str], float] = {}
        self._made: dict[str, Any] = {}
        self._waiting = list(all_steps())
        self._held = ExitStack()

    @cached_property
    def site(self) -> Site:
        """Reading the settings takes the site's lock, so of two runs the later reads the later inputs."""
        path = self.deployment.sites().get(self.output.key)
        if path is None:
            raise InputError(self.output.key, "this site is no longer there", "Put its folder back.")
        if path.is_relative_to(self.output.folder.resolve()):
            cause = f"the results would go to {self.output.folder}, among the inputs"
            raise InputError(str(path), cause, "Give another folder with --out.")
        self.deployment.show_progress("waiting for another run of this site")
        self.output.state.mkdir(parents=True, exist_ok=True)
        self._held.close()
        self._held.enter_context(FileLock(self.output.state / "lock"))
        standing_orders(path, self.output)  # Remembered now, so that a failure finds whom to tell.
        return load_site(path, self.deployment.as_of)

    def close(self) -> None:
        self._held.close()
        self._made.clear()

    def table(self, name: str) -> pd.DataFrame:
        self._make(name)
        return self._made[name]

    def tables(self) -> dict[str, pd.DataFrame]:
        return {table.name: self.table(table.name) for table in all_tables()}

    def run_step(self, step: Step) -> None:
        if step not in self._waiting:
            return
        site = self.site
        for name in step.inputs:
            self._make(name)
        self.deployment.show_progress(step.name.replace("_", " "))
        with self.timed(step.stage, step.name):
            self._made |= step(site, self._made)
        self._waiting.remove(step)
        self._release_passed_values()

    @contextmanager
    def timed(self, stage: str, name: str) -> Iterator[None]:
        began = time.perf_counter()
        yield
        self.seconds[stage, name] = time.perf_counter() - began

    @cached_property
    def input_hashes(self) -> dict[Path, str]:
        """The hash of every file that the run read."""
        files = self.table("input_files")
        return {self.site.folder / file: sha256 for file, sha256 in files[["file", "sha256"]].to_numpy()}

    @cached_property
    def fingerprint(self) -> str:
        """Equal for two runs with the same content, even if a recipient or a comment was added between."""
        files = sorted(digest for path, digest in self.input_hashes.items() if path.name != SETTINGS_FILE)
        settings = self.site.settings.model_dump_json(
            exclude=_SETTINGS_THAT_SHAPE_NO_RESULT, exclude_unset=True, warnings=False
        )
        return hashlib.sha256(repr((files, settings, str(self.site.as_of))).encode()).hexdigest()

    def _make(self, name: str) -> None:
        if name in self._made:
            return
        if name == PREVIOUS_RESULTS:
            wanted = [table for table in all_tables() if table.name in _TABLES_COMPARED_BETWEEN_RUNS]
            mailed = Mailings.of(self.output).fingerprints if self.site.settings.email.to else []
            self._made[name] = previous_results(self.output.warehouse, self.fingerprint, wanted, mailed)
        elif name == LAST_RUN:
            self._made[name] = last_run(self.output.warehouse)
        else:
            self.run_step({output: step for step in all_steps() for output in step.outputs}[name])

    def _release_passed_values(self) -> None:
        still_needed = {name for step in self._waiting for name in step.inputs}
        for name in {name for step in all_steps() for name in step.passes} - still_needed:
            self._made.pop(name, None)
