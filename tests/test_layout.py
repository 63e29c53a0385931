"""Imports run one way."""

import ast
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]


def imports(folder):
    found = set()
    for file in (ROOT / folder).rglob("*.py"):
        for node in ast.walk(ast.parse(file.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import):
                found |= {alias.name for alias in node.names}
            elif isinstance(node, ast.ImportFrom):
                found.add(node.module)
    assert found
    return found


def test_the_learner_is_a_pure_library():
    packages = {name.partition(".")[0] for name in imports("learner")}
    assert packages - sys.stdlib_module_names <= {
        "learner",
        "numpy",
        "regex",
        "anyascii",
        "rapidfuzz",
    }
    assert not packages & {"sqlite3", "pathlib", "wave"}


@pytest.mark.parametrize("layer", ["services", "storage", "formats", "audio"])
def test_lower_layers_know_nothing_of_higher_ones(layer):
    above = ("flask", "click", "webapp.views", "webapp.cli")
    if layer != "services":
        above += ("webapp.services",)
    assert [name for name in imports(f"webapp/{layer}") if name.startswith(above)] == []
