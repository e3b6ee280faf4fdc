"""The tasks that own the device: one waits for input, one for room to write, one for the timers."""

import errno
from collections.abc import AsyncIterator, Awaitable, Callable
from contextlib import asynccontextmanager
from functools import partial
from typing import Any

from .._device.streams import Stream
from .._device.tty import Argv
from .._errors import error
from .._loops.readiness import LOOK_AGAIN_SECONDS
from .._loops.seam import Job, TaskLoop, settle
from .inflow import is_bulk
from .lane import slow_lane
from .process import ProcessTies
from .session import Session

# So that closing can tell a slow stream from a stalled one.
_MOST_IN_A_SEND = 1 << 16


class Owner:
    def __init__(self, session: Session, loop: TaskLoop, stream: Stream | None) -> None:
        self._session = session
        self._link = session.link
        self._loop = loop
        self._stream = stream
        self._receiving = loop.interruption()
        self._receipts = 0
        self._undecoded = b""
        self._running: set[Job] = set()
        self._crash: Exception | None = None

    @asynccontextmanager
    async def running(self) -> AsyncIterator[None]:
        handover, ties = self._session.handover, ProcessTies(self._session)
        try:
            async with self._loop.owning(self._finish):
                ties.tie()
                self._session.printing.start_capturing()
                handover.end_loan()
                self._start_missing_jobs()
                await self._loop.checkpoint()
                yield
        finally:
            handover.close()
            ties.untie()
        if self._crash is not None:
            raise self._crash

    @asynccontextmanager
    async def suspended(self, *, keeps_capturing: bool = False) -> AsyncIterator[None]:
        self._link.tenure.check_open()
        try:
            await self._session.handover.lend(keeps_capturing=keeps_capturing)
            self._receiving.interrupt()  # the stream is the borrower's to read
            await settle(self._loop)
            yield
        finally:
            self._session.handover.end_loan()

    async def run_process(self, argv: Argv, options: dict[str, Any]) -> int:
        from .._device import children  # subprocess is slow to import

        children.check_arguments(argv, options)
        if not self._link.tty:
            raise error("a terminal on a stream has no tty to give to a process; use suspended() and relay the bytes")
        async with self.suspended(keeps_capturing=True):
            if capture := self._link.capture:
                options = children.without_streams_to(capture.diverted, options)
            return await children.run_child(self._link.tty, argv, options)

    async def _finish(self) -> None:
        try:
            if not self._link.tenure.closed:
                self._start_missing_jobs()  # asyncio.run ends by cancelling every task, ours too
                await self._session.handover.lend(is_end=True)
        finally:
            self._session.handover.close()

    def _start_missing_jobs(self) -> None:
        for job in (self._read, self._write, self._keep_time):
            if job not in self._running:
                self._running.add(job)  # first: an eager task may have ended before `start` returns
                self._loop.start(partial(self._run, job))

    async def _run(self, job: Job) -> None:
        try:
            await job()
        except Exception as crash:  # a fault of ours ends the program's reads, and comes out of the block
            self._crash = crash
            with self._link.lock:
                self._session.outflow.fail(crash)
                self._session.inflow.end(crash)
        finally:
            self._running.discard(job)

    async def _wait(self, until_ready: Callable[[int], Awaitable[None]], fd: int) -> None:
        try:
            await until_ready(fd)
        except OSError as problem:
            if problem.errno != errno.EINVAL:
                raise
            # macOS's kqueue refuses /dev/tty, which leaves nothing but to look again soon.
            await self._loop.alarm().wait(self._loop.now() + LOOK_AGAIN_SECONDS)

    async def _read(self) -> None:
        inflow, tty = self._session.inflow, self._link.tty
        while not self._link.tenure.hung_up:
            if inflow.waits_for_turn:
                await self._decode_in_turn()
            elif not inflow.listening:
                await inflow.resumed.wait()
            elif tty:
                await self._wait(self._loop.wait_readable, tty.fd)
                inflow.pump_burst()
            else:
                await self._receive()
                if not inflow.waits_for_turn:
                    await self._loop.checkpoint()  # asyncio's streams do not yield while they hold data

    async def _receive(self) -> None:
        assert self._stream
        inflow = self._session.inflow
        try:
            data = await self._receiving.run(partial(self._stream.receive, inflow.stream_read_size))
        except Exception as broken:  # each library has errors of its own for a lost connection
            with self._link.lock:
                inflow.end(broken)
        else:
            if data is not None:
                self._receipts += 1
                with self._link.lock:
                    if is_bulk(data := bytes(data)):
                        self._undecoded = data
                        inflow.wait_for_turn(True)
                    else:
                        inflow.receive(data)

    async def _decode_in_turn(self) -> None:
        inflow = self._session.inflow
        async with slow_lane(self._loop):
            with self._link.lock:
                size = inflow.share_of(self._undecoded)
                share, self._undecoded = self._undecoded[:size], self._undecoded[size:]
                if share:  # none if this task was cancelled as it left the lane
                    inflow.receive(share)
        if not self._undecoded:
            self._receipts += 1
            with self._link.lock:
                inflow.wait_for_turn(False)

    async def _write(self) -> None:
        outflow, tty = self._session.outflow, self._link.tty
        while not self._link.tenure.output_failed:
            if not outflow.backlog:
                await outflow.stalled.wait()
            elif tty:
                await self._wait(self._loop.wait_writable, tty.fd)
            else:
                await self._send(bytes(outflow.backlog[:_MOST_IN_A_SEND]))
            outflow.flush()

    async def _send(self, data: bytes) -> None:
        assert self._stream
        outflow = self._session.outflow
        try:
            await self._stream.send(data)
        except Exception as broken:
            while await self._more_arrives():  # a client's last keys must not be lost to its going
                pass
            with self._link.lock:
                outflow.fail(broken)
        finally:  # a stream that is cancelled while it drains has still taken the bytes
            with self._link.lock:
                outflow.advance(len(data))

    async def _keep_time(self) -> None:
        session = self._session
        while True:
            await self._link.timer.wait(session.deadline)
            due = self._stream and (deadline := session.inflow.deadline) is not None and self._loop.now() >= deadline
            if not (due and await self._more_arrives()):
                session.tick()

    async def _more_arrives(self) -> bool:
        """Whether a stream had bytes on their way up through its layers."""
        before = self._receipts
        await settle(self._loop)
        return self._receipts != before or self._session.inflow.waits_for_turn
