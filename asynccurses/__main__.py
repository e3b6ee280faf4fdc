"""``python -m asynccurses``: the key inspector, ``doctor`` and ``run``."""

import argparse
import sys

from . import TerminalClosed, error


def main() -> None:
    parser = argparse.ArgumentParser(
        prog="python -m asynccurses", description="With no command, shows each key and event as it is read."
    )
    parser.add_argument("--raw", action="store_true", help="read Ctrl-C and Ctrl-Z as keys")
    parser.add_argument("--releases", action="store_true", help="show repeats and releases (kitty's protocol)")
    commands = parser.add_subparsers(dest="command")
    commands.add_parser("doctor", help="print what is known about this terminal, for a bug report")
    commands.add_parser(
        "run", help="run a curses program on asynccurses.compat: run script.py | command | -m module [ARGS]"
    )
    # What follows "run" belongs to the program, whatever it looks like.
    if sys.argv[1:2] == ["run"]:
        from ._tools.runner import run

        run(sys.argv[2:])
        return
    arguments = parser.parse_args()

    import trio

    from ._tools import doctor, inspector

    try:
        if arguments.command == "doctor":
            print(trio.run(doctor.report))
        else:
            trio.run(inspector.inspect, arguments.raw, arguments.releases)
    except* (error, TerminalClosed) as failure:
        print(f"asynccurses: {failure.exceptions[0]}", file=sys.stderr)
        raise SystemExit(1) from None
    except* KeyboardInterrupt:
        raise SystemExit(130) from None


if __name__ == "__main__":
    main()
