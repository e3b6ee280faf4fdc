"""Running the standard library's pure-Python curses helpers on top of this package."""

import builtins
import importlib
import os
import sysconfig
from importlib.machinery import PathFinder
from types import ModuleType
from typing import Any


def _import(name: str, *args: Any) -> ModuleType:
    if name.partition(".")[0] not in ("curses", "_curses"):
        return builtins.__import__(name, *args)
    assert __package__
    if "." in name:
        importlib.import_module(f"{__package__}.{name.partition('.')[2]}")
    return importlib.import_module(__package__)


def run_helper(name: str, namespace: dict[str, Any]) -> None:
    """Its ``import curses`` gives `compat`, whether or not `install` has been called."""
    spec = PathFinder.find_spec(name, [os.path.join(sysconfig.get_path("stdlib"), "curses")])
    code = spec.loader.get_code(name) if spec and spec.loader and hasattr(spec.loader, "get_code") else None
    if code is None:
        raise ImportError(f"this Python's standard library has no curses/{name}.py", name=namespace["__name__"])
    namespace["__builtins__"] = vars(builtins) | {"__import__": _import}
    exec(code, namespace)
