import ast
import re
import sys
import tomllib
from importlib.metadata import packages_distributions
from pathlib import Path

ROOT = Path(__file__).parents[1]


def normalised(requirement):
    return re.match(r"[\w-]+", requirement)[0].lower().replace("_", "-")


def imported_packages():
    for path in (ROOT / "zaehlwerk").rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text())):
            if isinstance(node, ast.Import):
                yield from (each.name.partition(".")[0] for each in node.names)
            elif isinstance(node, ast.ImportFrom) and node.level == 0:
                yield node.module.partition(".")[0]


def test_every_library_that_the_product_imports_is_declared():
    declared = set(
        map(normalised, tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["dependencies"])
    )
    libraries = set(imported_packages()) - sys.stdlib_module_names - {"zaehlwerk"}
    providers = packages_distributions()

    assert [name for name in libraries if declared.isdisjoint(map(normalised, providers[name]))] == []
