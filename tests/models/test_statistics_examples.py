"""The examples in the docs of the statistics API give what they print."""

import doctest
from pathlib import Path


def test_the_documented_examples_run():
    page = Path(__file__).parents[2] / "docs" / "api-statistics.md"
    outcome = doctest.testfile(str(page), module_relative=False, encoding="utf-8")
    assert outcome.attempted > 15 and not outcome.failed
