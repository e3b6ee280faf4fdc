"""Prints what ncurses makes of terminfo entries: reads {name: [capability names]}, one child an entry."""

import curses
import json
import os
import sys

PARAMETERS = [
    (0,) * 9,
    (1, 2, 3, 4, 5, 6, 7, 8, 9),
    (23, 79, 1000, 0, 1, 0, 1, 1, 0),
    (200, 17, 500, 500, 0, 1, 0, 0, 1),
]


def describe(name, capabilities):
    curses.setupterm(name, os.open(os.devnull, os.O_WRONLY))
    strings = {cap: value for cap in capabilities if (value := curses.tigetstr(cap)) is not None}
    expanded = {}
    for cap, value in strings.items():
        # These take strings, which Python cannot pass; the user strings are patterns, not templates.
        takes_text = b"%s" in value or b"%l" in value or any(c in value for c in (b"s%", b"6s", b"2s", b"0s", b"8s"))
        if b"%" in value and not takes_text and cap not in ("u6", "u8", "acsc") and cap[0] != "k":
            try:
                expanded[cap] = [curses.tparm(value, *values).decode("latin-1") for values in PARAMETERS]
            except curses.error:
                continue
    return {
        "flags": sorted(cap for cap in capabilities if curses.tigetflag(cap) == 1),
        "numbers": {cap: value for cap in capabilities if (value := curses.tigetnum(cap)) >= 0},
        "strings": {cap: value.decode("latin-1") for cap, value in strings.items()},
        "expanded": expanded,
    }


if __name__ == "__main__":
    capabilities, *names = json.load(sys.stdin)
    for name in names:
        if not (pid := os.fork()):  # setupterm works once a process
            try:
                print(json.dumps(describe(name, capabilities)), flush=True)
            except curses.error:  # it refuses hard-copy and generic entries
                print("null", flush=True)
            os._exit(0)
        os.waitpid(pid, 0)
