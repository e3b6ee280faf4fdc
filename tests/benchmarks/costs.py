"""Start-up, memory, and how costs grow."""

import gc
import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
import tracemalloc

import trio
import trio.testing

import asynccurses as ac

from ..compiled import ROOT
from . import workloads
from .tables import row, table, verdict

IMPORT = "import time, trio, wcwidth; t = time.process_time(); import asynccurses; print(time.process_time() - t)"
FIRST_FRAME = """
import os, time, trio, asynccurses as ac
async def main():
    master, slave = os.openpty()
    start = time.process_time()
    async with ac.open_terminal(slave, term="xterm-256color", size=(50, 200)) as term:
        term.stdscr.addstr("hello")
        await term.stdscr.refresh()
        print(time.process_time() - start)
trio.run(main)
"""


def in_new_processes(code):
    """With compiled bytecode at hand, as after an install."""
    with tempfile.TemporaryDirectory() as cache:
        env = {**os.environ, "PYTHONPYCACHEPREFIX": cache, "PYTHONDONTWRITEBYTECODE": ""}
        runs = [float(subprocess.check_output([sys.executable, "-Pc", code], env=env)) for _ in range(8)]
    return statistics.median(runs[1:])


class Sink:
    async def send_all(self, data):
        pass

    async def receive_some(self, max_bytes):
        await trio.sleep_forever()


def sunk(rows, cols):
    return ac.open_terminal(Sink(), term="vt100", size=(rows, cols))


async def measure(work, size):
    """Median CPU seconds and peak bytes of what `work` prepares."""
    times = []
    for traced in [False] * 7 + [True]:
        async with sunk(1, 1) as term:
            run = await work(term, size)
            if traced:
                tracemalloc.start()
            start = time.process_time()
            await run()
            times.append(time.process_time() - start)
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


def typical(work, count):
    """The median CPU seconds of a call."""
    times = []
    for number in range(count):
        start = time.process_time()
        work(number)
        times.append(time.process_time() - start)
    return statistics.median(times)


async def watched_change(watch):
    """One `addstr` to a filled pad, until the task that watches it has looked."""
    async with sunk(1, 1) as term, trio.open_nursery() as nursery:
        workloads.draw_rows(pad := term.newpad(10_000, 200), workloads.coloured_lines(0, 100) * 100)
        nursery.start_soon(watch, pad)
        times = []
        for number in range(50):
            await trio.testing.wait_all_tasks_blocked()
            start = time.process_time()
            pad.addstr(5000, 0, str(number))
            await trio.testing.wait_all_tasks_blocked()
            times.append(time.process_time() - start)
        nursery.cancel_scope.cancel()
    return statistics.median(times)


async def follow(pad):
    async for _ in pad.changes():
        pass


async def newline(rows):
    async with sunk(24, 80) as term:
        pad = term.newpad(rows, 80)
        pad.scrollok(True)
        pad.move(rows - 1, 0)

        def log(number):
            pad.addstr(f"line {number}\n")
            pad.noutrefresh(rows - 1, 0, 0, 0, 0, 79)

        return typical(log, 5000)


async def panels(count):
    """Making them, and then a resize."""
    async with sunk(50, 200) as term:

        def work(number):
            kept = [term.new_panel(term.newwin(3, 200, y % 40, 0)) for y in range(count)]
            term.resize_term(50, 199 - number)
            del kept

        gc.disable()  # a full collection, which only the larger run sets off, takes as long as the work
        try:
            return typical(work, 7)
        finally:
            gc.enable()


async def with_dropped_subwindows(count):
    async with sunk(50, 200) as term:
        for _ in range(count):
            term.stdscr.derwin(1, 1, 0, 0).syncok(True)
        return typical(lambda _: term.stdscr.addstr(1, 1, "text"), 5000)


async def large_resize():
    async with sunk(1000, 1000) as term:
        times = []
        for number in range(9):
            await term.stdscr.refresh()
            times.append(typical(lambda _, size=999 + number % 2: term.resize_term(size, size), 1))
        return statistics.median(times)


async def longest_pad():
    async with sunk(1, 1) as term:
        return typical(lambda _: term.newpad(50_000_000, 1), 1)


async def growth():
    return [
        ("a change to a 10,000 x 200 pad that `changes` watches", await watched_change(follow) * 1000, "ms", None),
        ("the same under `wait_for`", await watched_change(lambda pad: pad.wait_for("NEVER")) * 1000, "ms", None),
        ("a newline in a scrolling pad, of ten times the rows", await newline(50_000) / await newline(5000), "x", 1.5),
        ("ten times the panels, made and resized", await panels(2000) / await panels(200), "x", 15),
        (
            "`addstr`, after 2,000 `syncok` subwindows",
            await with_dropped_subwindows(2000) / await with_dropped_subwindows(0),
            "x",
            1.2,
        ),
        ("resizing an empty screen of 1000 x 1000", await large_resize() * 1000, "ms", 5),
        ("`newpad(50_000_000, 1)`", await longest_pad(), "s", None),
    ]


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
    return [*found, ("one cell changed, on ten times the screen", ratio, "x", 1.2), *await growth()]


def main(compiled):
    """`compiled` is a folder that holds the compiled package."""
    builds = []
    for package in (compiled, ROOT):
        env = {**os.environ, "PYTHONPATH": os.pathsep.join([str(package), str(ROOT)])}
        builds.append(json.loads(subprocess.check_output([sys.executable, "-Pm", __name__], env=env)))
    table("cost", "compiled", "interpreted", "target")
    for (name, first, unit, limit), (_, second, _, _) in zip(*builds, strict=True):
        row(name, f"{first:.3g} {unit}", f"{second:.3g} {unit}", verdict(max(first, second), limit))


if __name__ == "__main__":
    print(json.dumps(trio.run(rows)))
