"""Running a curses program, as it is, on `asynccurses.compat`."""

import os
import runpy
import sys
import zipfile
from types import ModuleType

from .. import compat

_USAGE = "usage: python -m asynccurses run (script.py | -m module) [ARGS]"


def run(argv: list[str]) -> None:
    if argv[:1] in (["-h"], ["--help"]):
        print(_USAGE)
        return
    as_module = argv[:1] == ["-m"]
    if len(argv) <= as_module or not (as_module or os.path.exists(argv[0])):
        print(f"asynccurses: there is no file {argv[0]!r}" if argv[as_module:] else _USAGE, file=sys.stderr)
        raise SystemExit(2)
    compat.install()
    sys.argv = argv[as_module:]
    if not as_module and (os.path.isdir(argv[0]) or zipfile.is_zipfile(argv[0])):
        runpy.run_path(argv[0], run_name="__main__")
        return
    # runpy's public calls take __main__ away again before the program's threads and exit handlers end.
    sys.modules["__main__"] = main = ModuleType("__main__")
    if as_module:
        runpy._run_module_as_main(argv[1])  # type: ignore[attr-defined]  # noqa: SLF001 (what python -m calls)
        return
    main.__file__ = path = os.path.abspath(argv[0])
    if not sys.flags.safe_path:
        sys.path[0] = os.path.dirname(os.path.realpath(path))
    with open(path, "rb") as file:
        code = compile(file.read(), path, "exec", dont_inherit=True)
    exec(code, vars(main))
