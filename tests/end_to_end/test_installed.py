"""The wheel, installed and run outside the checkout."""

import os
import shutil
import subprocess
import sys
import sysconfig
from pathlib import Path

import pytest

from wearline.data import example_sites

CHECKOUT = Path(__file__).parents[2]
UV = shutil.which("uv", path=sysconfig.get_path("scripts")) or "uv"
SOURCES = ["data", "models", "pipelines", "reports", "transforms"]


@pytest.fixture
def installed(tmp_path):
    """A new environment with the wheel in it. It borrows this one's dependencies, and not its Wearline."""
    source, environment = tmp_path / "source", tmp_path / "environment"
    for folder in SOURCES:
        shutil.copytree(CHECKOUT / folder, source / folder, ignore=shutil.ignore_patterns("__pycache__"))
    for file in ("pyproject.toml", "README.md", "LICENSE"):
        shutil.copy(CHECKOUT / file, source)
    subprocess.run([UV, "build", "--wheel", "--python", sys.executable, "-o", tmp_path, source], check=True)
    shutil.rmtree(source)
    subprocess.run([sys.executable, "-m", "venv", "--without-pip", environment], check=True)
    [wheel] = tmp_path.glob("*.whl")
    subprocess.run([UV, "pip", "install", "--python", environment, "--no-deps", wheel], check=True)
    [packages] = environment.glob("lib/*/site-packages")
    (packages / "dependencies.pth").write_text(sysconfig.get_path("purelib"))
    return environment


def test_the_demo_runs_from_the_wheel(installed, tmp_path):
    options = {
        "cwd": tmp_path,
        "env": {"PATH": os.defpath, "HOME": str(tmp_path)},
        "text": True,
        "capture_output": True,
    }
    where = "import wearline.pipelines.orchestration.served as served; print(served.__file__)"
    assert subprocess.run([installed / "bin/python", "-c", where], **options).stdout.startswith(
        str(installed)
    )
    demo = subprocess.run([installed / "bin/wearline", "demo"], **options)
    assert demo.returncode == 0, demo.stderr
    reported = {report.parent.name for report in tmp_path.glob("output/*/report.pdf")}
    assert reported == {site.name for site in example_sites()}
    instance_settings = (tmp_path / "output/.wearline/dagster/dagster.yaml").read_text()
    assert instance_settings.startswith((CHECKOUT / "dagster.yaml").read_text())
