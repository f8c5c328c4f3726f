"""Fixtures for all tests."""

import os
from pathlib import Path
from textwrap import dedent

import pytest
from hypothesis import settings

from wearline.pipelines.garbage import collect_seldom
from wearline.pipelines.site import load_site
from wearline.pipelines.step import all_tables, run_steps

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=40, database=None)
settings.load_profile("seeded")
collect_seldom()


def pytest_collection_modifyitems(items):
    """The server's tests mostly wait for its clock. They go first, so that the others fill that time."""
    items.sort(key=lambda item: item.path.name != "test_serve.py")


@pytest.fixture(autouse=True, scope="module")
def _own_environment():
    """No test may meet the developer's own mail server or Dagster instance."""
    with pytest.MonkeyPatch.context() as patch:
        for name in list(os.environ):
            if name.startswith(("WEARLINE_", "DAGSTER_")):
                patch.delenv(name)
        yield


@pytest.fixture(scope="session")
def shared():
    """The folder of acceptance cases and public data, beside the checkout."""
    folder = Path(__file__).resolve().parents[2] / "shared"
    if not folder.is_dir():
        pytest.skip("needs the public data in ../shared")
    return folder


@pytest.fixture
def make_site(tmp_path):
    """Write a site from a mapping of file names to text or bytes, and give its folder."""

    def make(files, name="plant"):
        for file, content in files.items():
            path = tmp_path / name / file
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(dedent(content).lstrip("\n").encode() if isinstance(content, str) else content)
        return tmp_path / name

    return make


@pytest.fixture(scope="session")
def tables_of():
    """Run the steps that the wanted tables need (all, if none is named), and give what they made."""

    def run(path, *wanted, as_of=None):
        made = run_steps(load_site(Path(path), as_of), *wanted)
        tables = [table for table in all_tables() if table.name in made]
        assert [fault for table in tables for fault in table.faults(made[table.name])] == []
        return made

    return run
