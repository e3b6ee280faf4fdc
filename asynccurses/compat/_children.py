"""Carrying `install` into the children of `multiprocessing` that start a new interpreter."""

import importlib
import sys
from multiprocessing import spawn
from typing import Any

_INSTALLER = f"{__package__}._installed"
_original = spawn.get_preparation_data


class _Installation:
    """A child unpickles this before it imports the program's main module."""

    def __reduce__(self) -> tuple[Any, ...]:
        return importlib.import_module, (_INSTALLER,)


def _get_preparation_data(name: str) -> dict[str, Any]:
    # A fork server is started only after this has been called, and imports modules for all its children.
    if server := sys.modules.get("multiprocessing.forkserver"):
        preloaded = server._forkserver._preload_modules  # noqa: SLF001 (there is a setter, and no getter)
        if _INSTALLER not in preloaded:
            server.set_forkserver_preload([_INSTALLER, *preloaded])
    return {**_original(name), __name__: _Installation()}


def follow() -> None:
    spawn.get_preparation_data = _get_preparation_data
