"""Pictures of the test card and the examples in each terminal: python -m tests.terminals.screenshots DIRECTORY"""

import sys
import tempfile
import time
from pathlib import Path

from ..support import ROOT
from . import hosts

PROGRAMS = {
    "card": ["-m", "tests.terminals.card"],
    "demo": ["-m", "asynccurses"],
    "dashboard": ["examples/dashboard.py"],
    "pager": ["examples/pager.py", "docs/drawing.md"],
    "urwid": ["examples/urwid_app.py"],
}
# The entries for 8 and for 256 colours.
ENTRIES = {
    hosts.Xterm: ("xterm", "xterm-256color"),
    hosts.WideXterm: ("xterm", "xterm-256color"),
    hosts.Kitty: ("xterm", "xterm-kitty"),
    hosts.St: ("st", "st-256color"),
    hosts.Urxvt: ("rxvt", "rxvt-unicode-256color"),
    hosts.Vte: ("xterm", "xterm-256color"),
    hosts.ShownTmux: ("screen", "tmux-256color"),
    hosts.Screen: ("screen", "screen-256color"),
}


def photograph(host, entry, arguments, path):
    env = {name: value for name, value in host.env.items() if name != "COLORTERM"} | {"TERM": entry}
    with hosts.running([sys.executable, *arguments], stdin=host.fd, stdout=host.fd, stderr=host.fd, env=env, cwd=ROOT):
        time.sleep(2)  # a picture is for a person to judge, and nothing says when the fonts have been drawn
        host.run("import", "-window", host.window, path)


def main(directory, *wanted):
    with hosts.x_server() as display:
        for kind, entries in ENTRIES.items():
            with tempfile.TemporaryDirectory() as scratch, kind(Path(scratch), display) as host:
                for name in wanted or PROGRAMS:
                    for entry, colours in zip(entries, (8, 256), strict=True):
                        path = Path(directory, f"{name}-{kind.__name__.lower()}-{colours}.png")
                        photograph(host, entry, PROGRAMS[name], path)


if __name__ == "__main__":
    main(*sys.argv[1:])
