"""The tasks that own the device: one waits for input, one for room to write, one for the timers."""

from collections.abc import AsyncIterator, Callable
from contextlib import asynccontextmanager
from functools import partial

from .._device.streams import Stream
from .._loops.seam import Job, TaskLoop, settle
from .session import Session
from .signals import Signals


class Owner:
    def __init__(self, session: Session, loop: TaskLoop, stream: Stream | None) -> None:
        self._session = session
        self._loop = loop
        self._stream = stream
        self._suspensions = 0
        self._crash: Exception | None = None
        self._closing = self._reader_stopped = False
        self._running: dict[Job, Callable[[], None]] = {}

    @asynccontextmanager
    async def running(self) -> AsyncIterator[None]:
        session = self._session
        signals = Signals(session)
        try:
            async with self._loop.owning(self._finish):
                signals.install()
                session.enter()
                self._start_missing_jobs()
                await self._loop.checkpoint()
                yield
        finally:
            session.close()
            signals.remove()
        if self._crash is not None:
            raise self._crash

    @asynccontextmanager
    async def suspended(self) -> AsyncIterator[None]:
        session = self._session
        session.check_open()
        self._suspensions += 1
        try:
            await session.leave()
            session.inflow.on_demand = False
            if stop_reading := self._running.get(self._read):
                self._reader_stopped = True
                stop_reading()
            await settle(self._loop)
            yield
        finally:
            self._suspensions -= 1
            if not self._suspensions and not self._closing:
                self._start_missing_jobs()
                session.enter()

    async def _finish(self) -> None:
        self._closing = True
        try:
            self._start_missing_jobs()  # asyncio.run ends by cancelling every task, ours too
            await self._session.leave()
        finally:
            self._session.close()

    def _start_missing_jobs(self) -> None:
        for job in (self._read, self._write, self._keep_time):
            if job not in self._running:
                self._running[job] = self._loop.start(partial(self._run, job))

    async def _run(self, job: Job) -> None:
        try:
            await job()
        except Exception as crash:  # a fault of ours ends the program's reads, and comes out of the block
            self._crash = crash
            self._session.outflow.fail(crash)
            self._session.inflow.end(crash)
        finally:
            del self._running[job]
            if job == self._read and self._reader_stopped:
                self._reader_stopped = False
                if not self._suspensions and not self._closing:  # the suspension ended before this task did
                    self._start_missing_jobs()

    async def _read(self) -> None:
        inflow, tty = self._session.inflow, self._session.tty
        while not inflow.ended:
            if not inflow.listening:
                await inflow.resumed.wait()
            elif tty:
                await self._loop.wait_readable(tty.fd)
                inflow.pump_burst()
            else:
                assert self._stream
                try:
                    data = await self._stream.receive()
                except Exception as broken:  # each library has errors of its own for a lost connection
                    inflow.end(broken)
                else:
                    inflow.receive(bytes(data))
                    await self._loop.checkpoint()  # asyncio's streams do not yield while they hold data

    async def _write(self) -> None:
        outflow, tty = self._session.outflow, self._session.tty
        while outflow.failure is None:
            if not outflow.backlog:
                await outflow.stalled.wait()
            elif tty:
                await self._loop.wait_writable(tty.fd)
            else:
                assert self._stream
                data = bytes(outflow.backlog)
                try:
                    await self._stream.send(data)
                except Exception as broken:
                    outflow.fail(broken)
                finally:  # a stream that is cancelled while it drains has still taken the bytes
                    outflow.advance(len(data))
            outflow.flush()

    async def _keep_time(self) -> None:
        session = self._session
        while True:
            await session.inflow.rescheduled.wait(session.deadline)
            if self._stream and (deadline := session.deadline) is not None and self._loop.now() >= deadline:
                await settle(self._loop)
            session.tick()
