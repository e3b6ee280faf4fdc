"""Start-up, memory, and how costs grow."""

import os
import statistics
import subprocess
import sys
import tempfile
import time
import tracemalloc

import trio

import asynccurses as ac

from . import workloads

IMPORT = "import time, trio, wcwidth; t = time.perf_counter(); import asynccurses; print(time.perf_counter() - t)"
FIRST_FRAME = """
import os, time, trio, asynccurses as ac
async def main():
    master, slave = os.openpty()
    start = time.perf_counter()
    async with ac.open_terminal(slave, term="xterm-256color", size=(50, 200)) as term:
        term.stdscr.addstr("hello")
        await term.stdscr.refresh()
        print(time.perf_counter() - start)
trio.run(main)
"""


def in_new_processes(code):
    """With compiled bytecode at hand, as after an install."""
    with tempfile.TemporaryDirectory() as cache:
        env = {**os.environ, "PYTHONPYCACHEPREFIX": cache, "PYTHONDONTWRITEBYTECODE": ""}
        runs = [float(subprocess.check_output([sys.executable, "-c", code], env=env)) for _ in range(8)]
    return statistics.median(runs[1:])


class Sink:
    async def send_all(self, data):
        pass

    async def receive_some(self, max_bytes):
        await trio.sleep_forever()


def sunk(rows, cols):
    return ac.open_terminal(Sink(), term="vt100", size=(rows, cols))


async def measure(work, size):
    """Median seconds and peak bytes of what `work` prepares."""
    times = []
    for traced in [False] * 7 + [True]:
        async with sunk(1, 1) as term:
            run = await work(term, size)
            if traced:
                tracemalloc.start()
            start = time.perf_counter()
            await run()
            times.append(time.perf_counter() - start)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return statistics.median(times[:-1]), peak


async def cells(term, size):
    lines = workloads.coloured_lines(0, 50 * size)

    async def run():
        term.resize_term(len(lines), 200)
        workloads.draw_rows(term.stdscr, lines)
        await term.stdscr.refresh()

    return run


def decoding(make):
    async def work(term, size):
        data = make(size)

        async def run():
            decoder = ac.Decoder()
            return [decoder.feed(data[start : start + 4096]) for start in range(0, len(data), 4096)]

        return run

    return work


async def one_cell(rows, cols):
    async with sunk(rows, cols) as term:
        for y in range(rows):
            term.stdscr.addstr(y, 0, f"{y:03} " * (cols // 4 - 1))
        times = []
        for number in range(3000):
            start = time.perf_counter()
            term.stdscr.addch(20, 90, 65 + number % 26)
            await term.stdscr.refresh()
            times.append(time.perf_counter() - start)
    return statistics.median(times)


async def filled_pad(make):
    async with sunk(1, 1) as term:
        lines = [row for page in make(0, 200) for row in page]
        tracemalloc.start()
        workloads.draw_rows(pad := term.newpad(10_000, 200), lines)
        size = tracemalloc.get_traced_memory()[0]
        tracemalloc.stop()
        assert pad.inwstr_nowait(9999, 0).startswith(lines[-1][0])
    return size


async def bare_checkpoint():
    start = time.perf_counter()
    for _ in range(20_000):
        await trio.lowlevel.checkpoint()
    return (time.perf_counter() - start) / 20_000


async def rows():
    """Each figure's name, value, unit and limit."""
    found = [
        ("import, beyond trio and wcwidth", in_new_processes(IMPORT) * 1000, "ms", 30),
        ("open to first frame, in a new process", in_new_processes(FIRST_FRAME) * 1000, "ms", 20),
        ("a filled 10,000 x 200 pad", await filled_pad(workloads.full_frames) / 1e6, "MB", 40),
        ("the same with CJK", await filled_pad(workloads.wide_frames) / 1e6, "MB", 40),
    ]
    for name, work in (
        ("cells", cells),
        ("keys", decoding(lambda size: workloads.burst(0, 20_000 * size)[1])),
        ("paste", decoding(lambda size: workloads.paste(0, 1_000_000 * size)[1])),
    ):
        small, large = await measure(work, 1), await measure(work, 10)
        found.append((f"ten times the {name}: time", large[0] / small[0], "x", 12))
        found.append((f"ten times the {name}: memory", large[1] / small[1], "x", 12))
    ratio = await one_cell(158, 632) / await one_cell(50, 200)
    return [*found, ("one cell changed, on ten times the screen", ratio, "x", 1.2)]
