"""The process that has all the terminals. The clients are in others, so that their work is not counted as its own."""

import contextlib
import gc
import json
import os
import resource
import socket
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

import trio
import trio.testing

import asynccurses as ac

from .clients import Tally, role_of

IDLE_SECONDS, TIME_LIMIT = 5, 1800


class Figures(NamedTuple):
    open_kb: float
    peak_kb: float
    idle_ms: float
    rush_seconds: float
    delivered: int
    wronged: int
    leaked: int
    echoes: list[float]
    tuned_echoes: list[float]


def draw(term, tally, typed):
    """Every row changes."""
    for y in range(1, term.LINES):
        term.stdscr.addstr(y, 0, f"{hash((tally.checksum, y)) % 2**64:016x}" * 4, ac.color_pair(y % 4))
    term.stdscr.addstr(0, 0, typed)
    term.stdscr.refresh_nowait()


async def serve(stream, role, tally):
    options = {"term": "xterm-256color", "size": (24, 80), "max_size": (200, 500), "mode": "raw", "mouse": "motion"}
    with contextlib.suppress(ac.TerminalClosed):
        async with stream, ac.open_terminal(stream, **options) as term:
            typed = ""
            while True:
                draw(term, tally, typed)
                if role == "pastes":
                    tally.add(await term.stdscr.getstr())
                else:
                    events = [event for event in await term.get_events() if not isinstance(event, ac.ResizeEvent)]
                    tally.add(b"".join(event.raw for event in events))
                    typed = getattr(events[-1], "text", "") if events else ""
                    del events


def note(step):
    print(f"{time.strftime('%X')}, {time.process_time():.0f} s of CPU: {step}", file=sys.stderr, flush=True)


def resources():
    def count_tasks(task):
        return 1 + sum(count_tasks(child) for nursery in task.child_nurseries for child in nursery.child_tasks)

    return count_tasks(trio.lowlevel.current_root_task()) + len(os.listdir("/dev/fd"))


def peak_kb():
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1000


def resident_kb():
    return int(subprocess.check_output(["ps", "-o", "rss=", "-p", str(os.getpid())])) * 1.024


@contextlib.contextmanager
def without_full_collections():
    before = gc.get_threshold()
    gc.set_threshold(*before[:2], 2**31 - 1)
    yield
    gc.set_threshold(*before)


@contextlib.asynccontextmanager
async def client_process(*arguments):
    """Gives the way to start its next step, and to get what that found."""
    command = [sys.executable, "-m", "tests.load.clients", *map(str, arguments)]
    process = await trio.lowlevel.open_process(
        command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, cwd=Path(__file__).parents[2]
    )

    async def step():
        await process.stdin.send_all(b"\n")
        line = b""
        while not line.endswith(b"\n"):
            line += (more := await process.stdout.receive_some())
            assert more, "a client's process has failed"
        return json.loads(line)

    try:
        yield step
    finally:
        process.kill()
        with trio.CancelScope(shield=True):
            await process.wait()
            await process.stdin.aclose()
            await process.stdout.aclose()


async def run(count, seconds, idle_seconds=IDLE_SECONDS, memory_kb=resident_kb):
    tallies, before = [Tally() for _ in range(count)], resources()
    with (
        trio.fail_after(TIME_LIMIT),
        tempfile.TemporaryDirectory() as folder,
        trio.socket.socket(socket.AF_UNIX) as door,
    ):
        await door.bind(path := f"{folder}/door")
        door.listen(128)
        async with (
            client_process("quiet", path, seconds) as quiet,
            client_process("crowd", path, count, seconds) as crowd,
            trio.open_nursery() as nursery,
        ):

            async def admit():
                # They connect one by one, so the order says who is who.
                for number, tally in enumerate(tallies):
                    stream = trio.SocketStream((await door.accept())[0])
                    stream.setsockopt(socket.SOL_SOCKET, socket.SO_SNDBUF, 4096)  # so that a stall is felt soon
                    nursery.start_soon(serve, stream, role_of(number), tally)

            note("opening")
            gc.collect()
            empty = memory_kb()
            nursery.start_soon(admit)
            await quiet()
            await crowd()
            await trio.testing.wait_all_tasks_blocked(0.2)
            opened, cpu = memory_kb(), time.process_time()
            await trio.sleep(idle_seconds)
            cpu, began = time.process_time() - cpu, time.monotonic()

            note("the rush")
            await crowd()
            await trio.testing.wait_all_tasks_blocked(0.2)
            rush = time.monotonic() - began

            note("floods, and the quiet client")
            await crowd()
            with without_full_collections():
                tuned_echoes = await quiet()
            echoes = await quiet()
            note("closing")
            sent = [await quiet(), *await crowd()]
    return Figures(
        open_kb=(opened - empty) / count,
        peak_kb=(peak_kb() - empty) / count,
        idle_ms=cpu * 1000,
        rush_seconds=rush,
        delivered=sum(tally.size for tally in tallies),
        wronged=sum([tally.size, tally.checksum] != theirs for tally, theirs in zip(tallies, sent, strict=True)),
        leaked=resources() - before,
        echoes=echoes,
        tuned_echoes=tuned_echoes,
    )
