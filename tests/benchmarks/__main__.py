"""The tables of docs/performance.md: python -m tests.benchmarks [WORK...]"""

import curses
import platform
import sys
import tempfile
from contextlib import closing
from importlib import metadata
from statistics import median

from ..compiled import unpack_wheel
from . import against_ncurses, costs, printing
from .contender import Contender
from .tables import duration, row, table

PARSERS = ("blessed", "prompt_toolkit", "urwid", "textual")


def other_parser(name, kind):
    if (name, kind) == ("blessed", "paste"):
        return "not run"  # it reads pastes only once a terminal has answered its mode query
    with closing(Contender(name)) as contender:
        try:
            first = contender.keys(kind, 0)
            return duration(first if first > 5 else median([first, contender.keys(kind, 1), contender.keys(kind, 2)]))
        except (TimeoutError, AssertionError) as failure:
            return str(failure)


def main(wanted):
    print(f"Python {platform.python_version()}, ncurses {'.'.join(map(str, curses.ncurses_version))}, ", end="")
    print(f"trio {metadata.version('trio')}, {platform.system()} {platform.machine()}")
    kinds = [kind for kind in against_ncurses.WORK if wanted(kind) or wanted("ncurses")]
    with tempfile.TemporaryDirectory() as compiled:
        if kinds or wanted("costs"):
            unpack_wheel(compiled)
        if kinds:
            against_ncurses.main(kinds, compiled)
        if wanted("costs"):
            costs.main(compiled)
    if wanted("floors"):
        against_ncurses.floors()
    if "paste" in kinds:
        print(f"\nReading the paste from the pty, with no decoder, takes {other_parser('bare', 'paste')}.")
    if wanted("parsers"):
        table("library", "20,000 mixed keys", "a 1 MB paste")
        for name in PARSERS:
            row(f"{name} {metadata.version(name)}", other_parser(name, "events"), other_parser(name, "paste"))
    if wanted("printing"):
        printing.main()
    if wanted("harness"):
        from . import harness  # no other table needs tui-test

        harness.main()


main(lambda name: name in sys.argv[1:] or not sys.argv[1:])
