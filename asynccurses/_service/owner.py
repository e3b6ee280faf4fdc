"""The tasks that own the device: one waits for input, one for room to write, one for the timers."""

from collections.abc import AsyncIterator
from contextlib import asynccontextmanager

from .loop import Job, TaskLoop, settle
from .session import Session
from .signals import Signals
from .streams import Stream


class Owner:
    def __init__(self, session: Session, loop: TaskLoop, stream: Stream | None) -> None:
        self._session = session
        self._loop = loop
        self._stream = stream
        self._suspensions = 0
        self._crash: Exception | None = None

    @asynccontextmanager
    async def running(self) -> AsyncIterator[None]:
        session = self._session
        signals = Signals(session)
        try:
            async with self._loop.owning(self._finish):
                signals.install()
                session.enter()
                self._stop_reading = self._loop.start(self._guarded(self._read))
                self._loop.start(self._guarded(self._write))
                self._loop.start(self._guarded(self._keep_time))
                await self._loop.checkpoint()
                yield
        finally:
            session.close()
            signals.remove()
        if self._crash:
            raise self._crash

    @asynccontextmanager
    async def suspended(self) -> AsyncIterator[None]:
        session = self._session
        session.check_open()
        self._suspensions += 1
        try:
            await session.leave()
            session.inflow.on_demand = False
            self._stop_reading()
            await settle(self._loop)
            yield
        finally:
            self._suspensions -= 1
            if not self._suspensions and not session.closed:
                self._stop_reading()
                self._stop_reading = self._loop.start(self._guarded(self._read_again))
                session.enter()

    async def _finish(self) -> None:
        try:
            await self._session.leave()
        finally:
            self._session.close()

    def _guarded(self, job: Job) -> Job:
        """A fault in one of our tasks ends the program's reads and comes out of the block."""

        async def run() -> None:
            try:
                await job()
            except Exception as crash:
                self._crash = crash
                self._session.outflow.fail(crash)
                self._session.inflow.end(crash)

        return run

    async def _read_again(self) -> None:
        await self._loop.checkpoint()  # the task before this one may still be on its way out
        await self._read()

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
        while not outflow.failure:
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
                else:
                    outflow.advance(len(data))
            outflow.flush()

    async def _keep_time(self) -> None:
        session = self._session
        while True:
            await session.inflow.rescheduled.wait(session.deadline)
            if self._stream and (deadline := session.deadline) is not None and self._loop.now() >= deadline:
                await settle(self._loop)
            session.tick()
