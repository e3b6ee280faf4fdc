"""Running a curses program, as it is, on `asynccurses.compat`."""

import os
import runpy
import sys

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
    if as_module:
        runpy.run_module(argv[1], run_name="__main__", alter_sys=True)
    else:
        if not sys.flags.safe_path:
            sys.path[0] = os.path.dirname(os.path.realpath(argv[0]))
        runpy.run_path(argv[0], run_name="__main__")
