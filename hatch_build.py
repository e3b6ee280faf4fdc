"""Compiles the hot modules with mypyc when a wheel is built. Where that cannot be done, the wheel is pure Python."""

import os
import platform
import shlex
import shutil
import subprocess
import sys
import sysconfig
import tempfile
from pathlib import Path

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

# None of these may define anything public: mypyc drops docstrings, and its classes cannot be subclassed.
COMPILED = {
    "_cells": "area brush buffer clustered clusters cursor grid marks placement reading row run screen writing",
    "_render": "changes motion painter pens pictures renderer scrolls",
}
SOURCES = [f"asynccurses/{layer}/{name}.py" for layer, names in COMPILED.items() for name in names.split()]
TOOLS = ["mypy>=2.5,<2.6", "setuptools>=77", "wcwidth>=0.9.2"]
SETUP = """
import sys, mypyc.build, setuptools
options = ["--follow-imports=silent", "--ignore-missing-imports", *sys.argv[1:]]
modules = mypyc.build.mypycify(options, opt_level="1", debug_level="0", group_name="asynccurses._compiled")
for module in modules:
    module.extra_compile_args = [flag for flag in module.extra_compile_args if flag != "-Werror"]
setuptools.setup(name="asynccurses", packages=[], ext_modules=modules, script_args=["build_ext", "--inplace"])
"""


def obstacle() -> str | None:
    """Why not to try."""
    if os.environ.get("ASYNCCURSES_INTERPRETED", "") not in ("", "0"):
        return "ASYNCCURSES_INTERPRETED is set"
    # mypyc, and what it needs, may not even install on other Pythons.
    if platform.python_implementation() != "CPython" or sysconfig.get_config_var("Py_GIL_DISABLED"):
        return "only CPython with the GIL is compiled for"
    compiler = shlex.split(os.environ.get("CC") or sysconfig.get_config_var("CC") or "cc")[0]
    if not shutil.which(compiler):
        return f"there is no C compiler ({compiler})"
    if not Path(sysconfig.get_path("include"), "Python.h").exists():
        return "Python's C headers are not installed"
    return None


def compile_copy(root: Path, folder: Path) -> list[Path]:
    """Copy the package into a folder, and compile it there. Returns the extension modules."""
    package = folder / "asynccurses"
    shutil.copytree(root / "asynccurses", package, ignore=shutil.ignore_patterns("__pycache__"))
    # mypyc would check all that the package imports, which takes longer and needs trio.
    (package / "__init__.py").write_text("")
    run = {"cwd": folder, "check": True, "stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "text": True}
    subprocess.run([sys.executable, "-c", SETUP, *SOURCES], **run)
    shutil.copy(root / "asynccurses/__init__.py", package)
    subprocess.run([sys.executable, "-B", "-c", "import asynccurses"], **run)
    return sorted(package.rglob("*.so"))


class MypycHook(BuildHookInterface):
    folder: tempfile.TemporaryDirectory[str] | None = None

    def dependencies(self) -> list[str]:
        return [] if obstacle() else TOOLS

    def initialize(self, version: str, build_data: dict) -> None:
        if version == "editable":
            return
        if reason := obstacle():
            self.app.display_info(f"asynccurses will be interpreted: {reason}")
            return
        self.folder = tempfile.TemporaryDirectory()
        folder = Path(self.folder.name)
        try:
            extensions = compile_copy(Path(self.root), folder)
        except subprocess.CalledProcessError as failure:
            self.app.display_warning(f"{failure.output}\nasynccurses will be interpreted: compiling failed")
            return
        build_data["force_include"].update({str(path): str(path.relative_to(folder)) for path in extensions})
        build_data.update(pure_python=False, infer_tag=True)

    def finalize(self, version: str, build_data: dict, artifact_path: str) -> None:
        if self.folder:
            self.folder.cleanup()
