"""Passes a module or name that the package does not have on to `released_names`.

Programs written against an earlier release keep working that way, and no module holds an alias.
"""

import sys
from collections.abc import Sequence
from functools import partial
from importlib import import_module
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from types import ModuleType
from typing import Any

# Django looks for these in every app and URL module. Their absence is no question about an old name.
_PROBED_BY_DJANGO = {
    *("admin", "apps", "management", "models", "templatetags"),
    *("app_name", "handler400", "handler403", "handler404", "handler500"),
}


def install() -> None:
    sys.meta_path.insert(0, _Finder())


def _released_names() -> Any:
    return import_module("zaehlwerk.released_names")


def _missing_attribute(module_name: str, name: str) -> Any:
    if name.startswith("_") or name in _PROBED_BY_DJANGO:
        raise AttributeError(f"module {module_name!r} has no attribute {name!r}")
    return _released_names().find_name(module_name, name)


class _Loader(SourceFileLoader):
    def create_module(self, spec: ModuleSpec) -> ModuleType:
        """Creates the module with a `__getattr__`, which Python calls for missing names only."""
        module = ModuleType(spec.name)
        vars(module)["__getattr__"] = partial(_missing_attribute, spec.name)
        return module


class _Finder:
    def find_spec(
        self, name: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        if not name.startswith("zaehlwerk.") or name.startswith("zaehlwerk.config"):
            return None
        spec = PathFinder.find_spec(name, path)
        # A folder that an update has left with nothing but `__pycache__` has no origin.
        if spec is None or spec.origin is None:
            if name.rpartition(".")[2] in _PROBED_BY_DJANGO:
                return None
            return _released_names().find_module(name)
        if isinstance(spec.loader, SourceFileLoader) and spec.submodule_search_locations is None:
            spec.loader = _Loader(name, spec.origin)
        return spec
