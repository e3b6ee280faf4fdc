"""The import rules of docs/layers.md."""

import ast
import graphlib
import importlib.util
import subprocess
import sys

import pytest

from .support import ROOT

SOURCES = sorted((ROOT / "asynccurses").rglob("*.py"))
LEAVES = {"_errors", "_memo"}
CORE = LEAVES | {"_terminfo", "_input", "_cells", "_render"}
ROOMS = CORE | {"_loops", "_device", "_service", "_api"}
PUBLIC = {""}
MAY_IMPORT = {
    "_errors": set(),
    "_memo": set(),
    "_terminfo": {"_errors"},
    "_input": LEAVES | {"_terminfo", "wcwidth"},
    "_cells": LEAVES | {"mypy_extensions", "wcwidth"},
    "_render": LEAVES | {"_cells", "_terminfo", "wcwidth"},
    "_loops": {"trio"},
    "_device": {"_errors", "_loops"},
    "_service": CORE | {"_loops", "_device", "wcwidth"},
    "_api": CORE | {"_loops", "_device", "_service", "wcwidth"},
    "__init__": ROOMS,
    "xsi": PUBLIC | ROOMS,
    "compat": ROOMS,
    "testing": PUBLIC | ROOMS | {"pyghostty", "pytest", "trio"},
    "adapters": PUBLIC | {"asyncssh", "prompt_toolkit", "rich", "textual", "trio", "urwid"},
    "_tools": PUBLIC | {"_input", "_terminfo", "compat", "trio", "wcwidth"},
    "__main__": PUBLIC | {"_tools", "trio"},
}
IO_AND_CLOCKS = {"asyncio", "fcntl", "os", "select", "signal", "socket", "sys", "termios", "threading", "time"}


def imports(path):
    """The layers of ours, and the other top-level packages, that a file imports."""
    package = ".".join(path.relative_to(ROOT).parent.parts)
    for node in ast.walk(ast.parse(path.read_text())):
        names = [alias.name for alias in node.names] if isinstance(node, ast.Import) else []
        if isinstance(node, ast.ImportFrom):
            names = [importlib.util.resolve_name("." * node.level + (node.module or ""), package)]
            if names == ["asynccurses"]:
                names += [f"asynccurses.{alias.name}" for alias in node.names if alias.name in MAY_IMPORT]
        for name in names:
            top, _, rest = name.partition(".")
            yield rest.partition(".")[0] if top == "asynccurses" else top


@pytest.mark.parametrize("path", SOURCES, ids=lambda path: path.name)
def test_a_file_imports_only_what_its_layer_may(path):
    layer = path.relative_to(ROOT / "asynccurses").parts[0].removesuffix(".py")
    imported = set(imports(path))
    assert imported - sys.stdlib_module_names - {layer} <= MAY_IMPORT[layer]
    if layer in ("_input", "_cells", "_render"):
        assert not imported & IO_AND_CLOCKS
    if layer == "_loops" and path.name != "on_trio.py":
        assert "trio" not in imported


def test_no_modules_import_each_other_in_a_circle():
    """Imports inside functions and for type checking count too."""
    paths = {".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): path for path in SOURCES}
    graph = {module: set() for module in paths}
    for module, path in paths.items():
        package = ".".join(path.relative_to(ROOT).parent.parts)
        for node in ast.walk(ast.parse(path.read_text())):
            if isinstance(node, ast.ImportFrom):
                source = importlib.util.resolve_name("." * node.level + (node.module or ""), package)
                names = (f"{source}.{alias.name}" for alias in node.names)
                graph[module] |= {name if name in paths else source for name in names} & paths.keys()
    assert {*graphlib.TopologicalSorter(graph).static_order()} == {*paths}


def test_nothing_loads_curses_and_the_package_loads_no_event_loop():
    code = "import sys, asynccurses.xsi, asynccurses.compat.textpad, asynccurses.compat.panel; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout.split()
    assert not {"curses", "_curses", "trio", "asyncio"} & {*loaded}
