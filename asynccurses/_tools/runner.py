"""Running a curses program, as it is, on `asynccurses.compat`."""

import builtins
import os
import runpy
import shutil
import sys
import sysconfig
import zipfile
from importlib.machinery import SourceFileLoader, SourcelessFileLoader
from types import CodeType, ModuleType
from typing import NoReturn

from .. import compat

_USAGE = "usage: python -m asynccurses run (script.py | command | -m module | -c code) [ARGS]"


def run(argv: list[str]) -> None:
    if argv[:1] in (["-h"], ["--help"]):
        print(_USAGE)
        return
    if argv[:1] and argv[0][:2] in ("-m", "-c") and argv[0][2:]:
        argv = [argv[0][:2], argv[0][2:], *argv[1:]]
    if argv in ([], ["-m"], ["-c"]):
        _refuse(_USAGE)
    compat.install()
    if argv[0] == "-m":
        sys.argv = argv[1:]
        _run_module(argv[1])
    elif argv[0] == "-c":
        sys.argv = ["-c", *argv[2:]]
        _look_first_in("")
        exec(compile(argv[1], "<string>", "exec", dont_inherit=True), vars(_new_main()))
    else:
        sys.argv = [_find(argv[0]), *argv[1:]]
        _run_path(sys.argv[0])


def _refuse(message: str) -> NoReturn:
    print(message, file=sys.stderr)
    raise SystemExit(2)


def _find(name: str) -> str:
    """A file here, as `python` would take it; or else a command, as a shell would."""
    is_folder_of_no_program = os.path.isdir(name) and not os.path.exists(os.path.join(name, "__main__.py"))
    command = shutil.which(name)
    if os.path.exists(name) and not (command and is_folder_of_no_program):
        return name
    if not command:
        _refuse(f"asynccurses: there is no file {name!r}, and no such command")
    with open(command, "rb") as file:
        # pip's scripts begin with /bin/sh where the interpreter's path is awkward, and name it on the next line.
        start = file.readline(300) + file.readline(300)
    if not (start.startswith(b"#!") and (b"python" in start.partition(b"\n")[0] or b"\n'''exec'" in start)):
        _refuse(f"asynccurses: {command} is not a Python program. If it starts one, run that with -m")
    return command


def _new_main() -> ModuleType:
    """runpy's public calls take __main__ away again before the program's threads and exit handlers end."""
    sys.modules["__main__"] = main = ModuleType("__main__")
    vars(main).update(__builtins__=builtins, __annotations__={})
    return main


def _look_first_in(folder: str) -> None:
    if not sys.flags.safe_path:
        sys.path[0] = folder


def _as_python_does(name: str, alter_argv: bool) -> None:
    _new_main()
    runpy._run_module_as_main(name, alter_argv)  # type: ignore[attr-defined]  # noqa: SLF001 (what python -m calls)


def _run_module(name: str) -> None:
    # These names now stand for modules of ours, but their demonstrations are in the standard library's files.
    helper = os.path.join(sysconfig.get_path("stdlib"), *name.split(".")) + ".py"
    if name.startswith("curses.") and os.path.exists(helper):
        sys.argv[0] = helper
        _run_file(helper)
    else:
        _as_python_does(name, True)


def _run_path(path: str) -> None:
    if os.path.isdir(path) or zipfile.is_zipfile(path):
        sys.path[: not sys.flags.safe_path] = [os.path.abspath(path)]
        _as_python_does("__main__", False)
    else:
        _look_first_in(os.path.dirname(os.path.realpath(path)))
        _run_file(os.path.abspath(path))


def _run_file(path: str) -> None:
    loader = (SourcelessFileLoader if path.endswith(".pyc") else SourceFileLoader)("__main__", path)
    code: CodeType | None
    if isinstance(loader, SourcelessFileLoader):
        code = loader.get_code("__main__")
    else:  # its get_code would leave bytecode beside the script
        code = compile(loader.get_data(path), path, "exec", dont_inherit=True)
    assert code
    main = _new_main()
    vars(main).update(__file__=path, __cached__=None, __loader__=loader)
    exec(code, vars(main))
