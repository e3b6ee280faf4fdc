"""100,000 lines printed above a three-row live region, each contender in a new process on a real pty."""

import os
import re
import subprocess
import sys
import termios
import time
from importlib import metadata
from statistics import median

from .tables import duration, interleaved, row, table, verdict

LINES, ROWS, COLS = 100_000, 50, 200
ROUNDS = 5
# The region changes, and an event loop gets a turn, after each of these lots.
LOT = 100
LIVE = "live row"


def lots():
    for first in range(0, LINES, LOT):
        status = [f"{LIVE} {y}: {first}" for y in range(3)]
        yield status, [f"line {n:06} of the output, with some more words to fill it" for n in range(first, first + LOT)]


def plain():
    start = time.perf_counter()
    for _, lines in lots():
        for line in lines:
            print(line)
    return start


def ours(captured=False):
    import trio

    import asynccurses as ac

    async def main():
        start = time.perf_counter()
        async with ac.open_terminal(inline=3) as term:
            write = print if captured else term.print
            for status, lines in lots():
                for line in lines:
                    write(line)
                for y, text in enumerate(status):
                    term.stdscr.addstr(y, 0, text)
                await term.stdscr.refresh()
        return start

    return trio.run(main)


def rich():
    from rich.live import Live
    from rich.text import Text

    start = time.perf_counter()
    with Live(transient=True) as live:
        for status, lines in lots():
            for line in lines:
                live.console.out(line, highlight=False)
            live.update(Text("\n".join(status)))
    return start


def prompt_toolkit():
    import asyncio

    from prompt_toolkit import Application
    from prompt_toolkit.layout import FormattedTextControl, Layout, Window
    from prompt_toolkit.patch_stdout import patch_stdout

    async def main():
        start = time.perf_counter()
        control = FormattedTextControl()
        app = Application(Layout(Window(control, height=3)), erase_when_done=True)
        with patch_stdout():
            running = asyncio.create_task(app.run_async())
            for status, lines in lots():
                for line in lines:
                    print(line)
                control.text = "\n".join(status)
                app.invalidate()
                await asyncio.sleep(0)
            app.exit()
            await running
        return start

    return asyncio.run(main())


CONTENDERS = {
    "plain `print`, with no region": plain,
    "`term.print`": ours,
    "`print`, captured": lambda: ours(captured=True),
    "Rich's `Live`": rich,
    "prompt_toolkit's `patch_stdout`": prompt_toolkit,
}
ANSWERS = {b"\x1b[c": b"\x1b[?62c", b"\x1b[6n": b"\x1b[5;1R"}
QUESTION = re.compile(b"|".join(map(re.escape, ANSWERS)))


def numbers(output):
    """Of the lines sent. One that a frame caught unfinished is written again over itself, after a move up."""
    found = []
    for moved_up, number in re.findall(rb"(\x1b\[A)?line (\d{6})", output):
        if not (moved_up and found[-1:] == [int(number)]):
            found.append(int(number))
    return found


def run(name, _):
    """Seconds and bytes. The terminal only reads and answers, and the lines are checked afterwards."""
    master, slave = os.openpty()
    termios.tcsetwinsize(master, (ROWS, COLS))
    env = os.environ | {"TERM": "xterm-256color", "PYTHONUNBUFFERED": ""}
    command = [sys.executable, "-m", __name__, name]
    with subprocess.Popen(command, stdin=slave, stdout=slave, stderr=slave, env=env, start_new_session=True) as child:
        os.close(slave)
        chunks = []
        try:
            while chunk := os.read(master, 1 << 16):
                chunks.append(chunk)
                for question in QUESTION.findall(chunk):
                    os.write(master, ANSWERS[question])
        except OSError:  # Linux's end of file
            pass
    os.close(master)
    output = b"".join(chunks)
    assert child.returncode == 0, output[-2000:].decode()
    assert numbers(output) == list(range(LINES)), f"{name} lost or repeated a line"
    assert CONTENDERS[name] is plain or LIVE.encode() in output, f"{name} drew no region"
    return float(re.search(rb"seconds: (\S+)", output)[1]), len(output)


def main():
    print(f"\nRich {metadata.version('rich')}, prompt_toolkit {metadata.version('prompt_toolkit')}")
    quick = [name for name, contender in CONTENDERS.items() if contender is not rich]
    results = dict(zip(quick, interleaved(quick, run, ROUNDS), strict=True))
    results |= {name: [run(name, 0)] for name in CONTENDERS.keys() - quick}  # once: it takes as long as all the rest
    times = {name: median(seconds for seconds, _ in runs) for name, runs in results.items()}
    floor, _, _, *others = times.values()
    table(f"{LINES:,} lines", "time", "MB sent", "times plain `print`", "target", "faster than both others")
    for name, seconds in times.items():
        is_ours, size = name in list(CONTENDERS)[1:3], median(size for _, size in results[name])
        target = verdict(seconds / floor, 3 if is_ours else None)
        faster = ("yes" if seconds < min(others) else "NO") if is_ours else ""
        row(name, duration(seconds), f"{size / 1e6:.1f}", f"{seconds / floor:.2f}", target, faster)


if __name__ == "__main__":
    started = CONTENDERS[sys.argv[1]]()
    print("\nseconds:", time.perf_counter() - started)
