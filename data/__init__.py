"""Example sites, and the seeded generators of the simulated ones."""

from pathlib import Path


def example_sites() -> list[Path]:
    return sorted(settings.parent for settings in Path(__file__).parent.glob("*/site.yaml"))
