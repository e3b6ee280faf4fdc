"""The terminal's end of a worker: it drains the output, types the input, and checks the screen."""

import json
import os
import select
import subprocess
import sys
import termios
import time

from asynccurses.testing._emulator import Emulator

from ..compiled import ROOT
from . import workloads

PATIENCE = 60


class Contender:
    def __init__(self, name, package=ROOT):
        """`package` is the folder that asynccurses is to be imported from."""
        self.name = name
        self.master, slave = os.openpty()
        termios.tcsetwinsize(slave, (workloads.ROWS, workloads.COLS))
        os.set_blocking(self.master, False)
        (their_orders, self.orders), (self.answers, their_answers) = os.pipe(), os.pipe()
        command = [sys.executable, "-Pm", "tests.benchmarks.worker", name, str(their_orders), str(their_answers)]
        env = {key: value for key, value in os.environ.items() if key not in ("LINES", "COLUMNS", "NO_COLOR")}
        env |= {"TERM": "xterm-256color", "COLORTERM": "truecolor", "LC_ALL": "C.UTF-8"}
        env["PYTHONPATH"] = os.pathsep.join([str(package), str(ROOT)])
        self.process = subprocess.Popen(
            command, stdin=slave, stdout=slave, env=env, pass_fds=(their_orders, their_answers), start_new_session=True
        )
        for fd in (slave, their_orders, their_answers):
            os.close(fd)
        self.output, self.lines = bytearray(), b""
        self.emulator = Emulator(workloads.ROWS, workloads.COLS, lambda reply: None)
        self.screen = {}
        self.answer()

    def close(self):
        self.process.kill()
        self.process.wait()
        for fd in (self.master, self.orders, self.answers):
            os.close(fd)

    def order(self, kind, seed, count):
        os.write(self.orders, json.dumps([kind, seed, count]).encode() + b"\n")

    def answer(self, typing=b""):
        typing, deadline = memoryview(typing), time.monotonic() + PATIENCE
        while b"\n" not in self.lines:
            wanted = [self.master, self.answers], [self.master] * bool(typing), []
            readable, writable, _ = select.select(*wanted, max(deadline - time.monotonic(), 0))
            if time.monotonic() > deadline:
                raise TimeoutError(f"over {PATIENCE} s")
            if writable:
                typing = typing[os.write(self.master, typing[: 1 << 16]) :]
            if self.master in readable:
                self.output += os.read(self.master, 1 << 16)
            if self.answers in readable:
                self.lines += os.read(self.answers, 4096)
        line, self.lines = self.lines.split(b"\n", 1)
        return json.loads(line)

    def drain(self):
        while select.select([self.master], [], [], 0)[0]:
            self.output += os.read(self.master, 1 << 16)

    def shown(self):
        """Each row's text and the colour of each letter, as an emulator shows them."""
        self.drain()
        self.emulator.feed(bytes(self.output))
        self.output.clear()
        for y, (text, cells, attrs) in self.emulator.changed_rows().items():
            self.screen[y] = text.rstrip(), [a for cell, a in zip(cells, attrs, strict=True) if cell != " "]
        return self.screen

    def frames(self, kind, seed, count):
        """Seconds and bytes for a frame. The worker writes a NUL where its clock starts."""
        self.order(kind, seed, count)
        seconds = self.answer()
        self.drain()
        return seconds, len(self.output.rpartition(b"\0")[2]) / count

    def reads(self, kind):
        self.order(kind, 0, 0)
        seconds, right = self.answer()
        assert right, f"{self.name} gave the wrong {kind}"
        return seconds

    def checkpoints(self, count):
        self.order("checkpoints", 0, count)
        return self.answer()

    def keys(self, kind, seed):
        """Seconds from the first byte typed until the program has all of it."""
        expected, data = workloads.paste(seed) if kind == "paste" else workloads.burst(seed)
        self.order(kind, seed, len(expected))
        self.answer()
        start = time.perf_counter()
        self.answer(data)
        seconds = time.perf_counter() - start
        assert self.answer(), "wrong keys"
        return seconds

    def echoes(self, count):
        """Seconds from each key to its echo. The pause lets the program go to sleep first, as it would."""
        self.order("echo", 0, count)
        self.answer()
        samples = []
        for index in range(count):
            time.sleep(0.0005)
            self.drain()
            key, start = b"%c" % (0x70 + index // 100 % 10), time.perf_counter()
            os.write(self.master, key)
            echo = b""
            while key not in echo:
                assert select.select([self.master], [], [], PATIENCE)[0], f"{self.name} echoed {echo!r} for {key!r}"
                echo += os.read(self.master, 4096)
            samples.append(time.perf_counter() - start)
            self.output += echo
        return samples
