"""The test harness beside pexpect and tui-test: python -m tests.benchmarks.harness

Each drives the same programs in its own way, taking turns, and each result is checked.
"""

import asyncio
import contextlib
import re
import subprocess
import sys
import time
from importlib import metadata
from statistics import median

import pexpect
from tui_test import TuiTest

from asynccurses import testing

from .tables import duration, interleaved, row, table, verdict

ROUNDS, TRIPS, LINES = 9, 100, 100_000
ROWS, COLS, PATIENCE = 24, 80, 60
GREETER = ["sh", "-c", "echo ready; exec cat"]
REPL = [sys.executable, "-I", "-q"]
FLOOD = ["sh", "-c", f"echo ready; read go; seq -f 'line %.0f of a long build log' {LINES}; echo finished; exec cat"]


class Pexpect:
    name = "pexpect"

    @contextlib.asynccontextmanager
    async def running(self, argv):
        self.child = pexpect.spawn(argv[0], argv[1:], dimensions=(ROWS, COLS), timeout=PATIENCE, encoding="utf-8")
        self.child.delaybeforesend = None  # its 50 ms would be all that is measured
        with self.child:
            yield

    async def enter(self, line):
        self.child.sendline(line)

    async def see(self, text):
        self.child.expect_exact(text)
        return self.child.before


class Microsoft:
    name = "tui-test"

    @contextlib.asynccontextmanager
    async def running(self, argv):
        async with TuiTest.ephemeral() as self.terminal:
            await self.terminal.run(*argv, rows=ROWS, cols=COLS)
            yield

    async def enter(self, line):
        await self.terminal.submit(line)

    async def see(self, text):
        await self.terminal.get_by_text(text).first().expect(timeout=PATIENCE * 1000)


class Blocking:
    def __init__(self, wait):
        self.name, self.wait = f"`{wait}`", wait

    @contextlib.asynccontextmanager
    async def running(self, argv):
        with testing.spawn(argv, size=(ROWS, COLS), timeout=PATIENCE) as self.app:
            yield

    async def enter(self, line):
        self.app.type(line + "\n")

    async def see(self, text):
        return getattr(getattr(self.app, self.wait)(text), "before", None)


class Awaited:
    def __init__(self, wait):
        self.name, self.wait = f"`await {wait}`", wait

    @contextlib.asynccontextmanager
    async def running(self, argv):
        async with testing.spawn(argv, size=(ROWS, COLS), timeout=PATIENCE) as self.app:
            yield

    async def enter(self, line):
        await self.app.type(line + "\n")

    async def see(self, text):
        return getattr(await getattr(self.app, self.wait)(text), "before", None)


async def start_and_stop(driver):
    began = time.perf_counter()
    async with driver.running(GREETER):
        await driver.see("ready")
    return time.perf_counter() - began


async def round_trip(driver):
    """The answer is not in the question, so the echo cannot pass for it."""
    times = []
    async with driver.running(REPL):
        await driver.see(">>>")
        for number in range(1, TRIPS + 1):
            began = time.perf_counter()
            await driver.enter(f"{number} + 10**6")
            await driver.see(str(number + 10**6))
            times.append(time.perf_counter() - began)
    return median(times)


async def flood(driver):
    async with driver.running(FLOOD):
        await driver.see("ready")
        began = time.perf_counter()
        await driver.enter("")
        before = await driver.see("finished")
        seconds = time.perf_counter() - began
    assert before is None or re.findall(r"line (\d+) ", before) == [str(n) for n in range(1, LINES + 1)], driver.name
    return seconds


def peak_memory():
    """In a process of its own, and by the system's count, which has the emulator's memory in it."""
    with testing.spawn(GREETER) as app:
        app.expect("ready")
    with open("/proc/self/clear_refs", "w") as peak:
        peak.write("5")
    before = _resident("VmRSS")
    with testing.spawn(FLOOD, timeout=PATIENCE) as app:
        app.press("enter")
        assert app.expect("finished").before.count("long build log") == LINES
        grown = _resident("VmHWM") - before
    print(grown / len(app.output))


def _resident(field):
    with open("/proc/self/status") as status:
        return int(re.search(rf"{field}:\s*(\d+)", status.read())[1]) * 1024


def main():
    ours = [kind(wait) for wait in ("expect", "wait_for") for kind in (Blocking, Awaited)]
    drivers = [Pexpect(), Microsoft(), *ours]
    print(f"\npexpect {metadata.version('pexpect')}, tui-test {metadata.version('tui-test')}")
    table("work", *(driver.name for driver in drivers))
    times = {}
    for title, work in (
        ("start and stop", start_and_stop),
        ("a round trip of one line", round_trip),
        (f"{LINES:,} lines of output", flood),
    ):
        results = interleaved(drivers, lambda driver, _, work=work: asyncio.run(work(driver)), ROUNDS)
        times[work] = dict(zip(drivers, map(median, results), strict=True))
        row(title, *map(duration, times[work].values()))
    table("figure", "measured", "target")
    for driver in ours:
        rival, limit = (drivers[0], 2) if driver.wait == "expect" else (drivers[1], 0.5)
        ratio = times[round_trip][driver] / times[round_trip][rival]
        row(f"round trip, {driver.name} / {rival.name}", f"{ratio:.2f}", verdict(ratio, limit))
    if sys.platform == "linux":
        code = f"import {__spec__.name} as harness; harness.peak_memory()"
        ratio = float(subprocess.run([sys.executable, "-c", code], stdout=subprocess.PIPE, check=True).stdout)
        row(f"peak memory for the {LINES:,} lines / their bytes", f"{ratio:.1f}", "none")


if __name__ == "__main__":
    main()
