"""Shows its size, the last key and a count, and ends or leaves as each key tells it.

usage: lifecycle.py trio|asyncio [OPTION...]
"""

import asyncio
import os
import signal
import subprocess
import sys
import threading

import trio

import asynccurses as ac

LOOP, *OPTIONS = sys.argv[1:]
SIGNALS = (signal.SIGTERM, signal.SIGHUP, signal.SIGQUIT, signal.SIGTSTP, signal.SIGWINCH, signal.SIGCONT)


async def obey(term, key):
    if key == "e":
        raise ValueError("on purpose")
    if key == "x":
        sys.exit(7)
    if key == "h":
        term.stdscr.addstr(" hogging")
        term.stdscr.refresh_nowait()
        while True:
            pass
    if key == "l":
        term.stdscr.addstr(" line:")
        await term.stdscr.getstr()
    if key == "f":
        if not (child := os.fork()):
            os.kill(os.getpid(), signal.SIGTERM)
        os.waitpid(child, 0)
    if key == "s":
        command = ["sh", "-c", 'printf "editor> "; read line; echo "got $line"']
        async with term.suspended():
            if LOOP == "trio":
                await trio.run_process(command, stdin=None)
            else:
                await asyncio.to_thread(subprocess.run, command)


async def main():
    before = list(map(signal.getsignal, SIGNALS))
    options = {"mouse": True, "focus": True, "keyboard": "distinct" if "kitty" in OPTIONS else "auto"}
    try:
        async with ac.open_terminal(**options) as term:
            term.curs_set(0)
            key, count = None, 0
            while key != "q" and "at-once" not in OPTIONS:
                term.stdscr.erase()
                term.stdscr.box()
                term.stdscr.addstr(1, 1, f"size {term.LINES}x{term.COLS} key {key} count {count}", ac.A_BOLD)
                await obey(term, key)
                key, count = await term.stdscr.getkey(), count + 1
    except ac.TerminalClosed:
        sys.exit(9)
    print("handlers restored:", before == list(map(signal.getsignal, SIGNALS)))


def run():
    trio.run(main) if LOOP == "trio" else asyncio.run(main())


if "readline" in OPTIONS:
    import readline  # noqa: F401
if "nohup" in OPTIONS:
    signal.signal(signal.SIGHUP, signal.SIG_IGN)
if "handlers" in OPTIONS:
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(42))
    signal.signal(signal.SIGWINCH, lambda *_: os.write(1, b"\x1b]2;my handler\a"))
if "thread" in OPTIONS:
    threading.Thread(target=run).start()
else:
    run()
